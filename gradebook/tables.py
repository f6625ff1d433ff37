"""The gradebook's tables. A change here needs a revision in migrations/versions/."""

from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    text,
)
from sqlalchemy.schema import SchemaItem

from gradebook.columns import CleanText, Id, Json, Moment, id_column, reference

metadata = MetaData()


def _table(name: str, *items: SchemaItem) -> Table:
    # Ids live on in links and other systems, so SQLite must never hand one out again.
    return Table(name, metadata, id_column(), *items, sqlite_autoincrement=True)


def _required(name: str, kind: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, nullable=False, **options)


def job_columns() -> list[Column[Any]]:
    return [
        # When a worker may next take the row: at once, after a retry's delay or a lease's end.
        # It is null when there is nothing to do.
        Column("run_at", Moment),
        _required("tries", Integer, server_default="0"),
        Column("claim", Text),
        Column("error", CleanText),
    ]


def _partial_index(name: str, column: str, condition: str) -> Index:
    return Index(name, column, sqlite_where=text(condition), postgresql_where=text(condition))


people = _table(
    "people",
    _required("name", CleanText),
    _required("email", CleanText, unique=True),
    _required("is_admin", Boolean),
)

courses = _table(
    "courses",
    _required("title", CleanText),
    _required("time_zone", Text),
    _required("decimal_comma", Boolean),
    _required("created_at", Moment),
)

members = _table(
    "members",
    reference("course_id", "courses.id"),
    reference("person_id", "people.id", nullable=True),
    _required("role", Text),
    Column("student", CleanText),
    _required("name", CleanText),
    Column("email", CleanText),
    _required("active", Boolean, default=True),
    _required("is_test", Boolean, default=False),
    # The hidden student as whom one of the staff tries assignments.
    _required("is_trial", Boolean, default=False),
    UniqueConstraint("course_id", "student"),
    UniqueConstraint("person_id", "course_id"),
    Index("ix_members_course", "course_id", "id"),
)

api_keys = _table(
    "api_keys",
    _required("name", CleanText),
    _required("digest", Text, unique=True),
    _required("role", Text),
    reference("course_id", "courses.id", nullable=True),
    reference("member_id", "members.id", nullable=True, index=True),
    _required("created_at", Moment),
    Column("revoked_at", Moment),
)

template_texts = Table(
    "template_texts",
    metadata,
    Column("hash", Text, primary_key=True),
    _required("text", Json),
)

assignments = _table(
    "assignments",
    reference("course_id", "courses.id", index=True),
    _required("title", CleanText),
    _required("policy", Text),
)

problems = _table(
    "problems",
    reference("assignment_id", "assignments.id", index=True),
    _required("position", Integer),
    _required("template", CleanText),
    _required("title", CleanText),
    Column("template_hash", Text, ForeignKey("template_texts.hash"), nullable=False),
    _required("rubric", Text),
    _required("givens", Json),
    _required("max_score", Double),
)

# One student's standing in one assignment. Whoever changes any of their scores locks this row.
grades = _table(
    "grades",
    reference("assignment_id", "assignments.id"),
    reference("member_id", "members.id", index=True),
    Column("due", Moment),
    _required("extra_attempts", Integer, server_default="0"),
    _required("excused", Boolean, default=False),
    Column("score", Double),
    Column("submitted_at", Moment),
    UniqueConstraint("assignment_id", "member_id"),
)

variants = _table(
    "variants",
    reference("problem_id", "problems.id"),
    reference("grade_id", "grades.id"),
    # The score for this problem after any late penalty, and the submission that it comes from.
    Column("score", Double),
    Column("counted_id", Id),
    _required("stored", Text),
    UniqueConstraint("grade_id", "problem_id"),
    Index("ix_variants_problem", "problem_id", "id"),
)

drafts = Table(
    "drafts",
    metadata,
    reference("variant_id", "variants.id", primary_key=True),
    _required("answers", Json),
    _required("saved_at", Moment),
)

submissions = _table(
    "submissions",
    reference("variant_id", "variants.id"),
    _required("number", Integer),
    _required("uses_attempt", Boolean),
    _required("received_at", Moment),
    _required("digest", Text),
    Column("idempotency_key", Text),
    _required("status", Text),
    *job_columns(),
    # With overrides, before any late penalty.
    Column("score", Double),
    Column("max_score", Double),
    _required("answers", Json),
    Column("overrides", Json),
    Column("result", Json),
    # Of two parallel submits only one can take the next number, which holds the attempt limit.
    UniqueConstraint("variant_id", "number"),
    _partial_index("ix_submissions_due", "run_at", "run_at IS NOT NULL"),
    _partial_index("ix_submissions_parked", "id", "status = 'parked'"),
)

# The idempotency keys of unchanged resubmissions, which have no row of their own to hold them.
repeats = Table(
    "repeats",
    metadata,
    reference("submission_id", "submissions.id", primary_key=True),
    Column("idempotency_key", Text, primary_key=True),
)

audit_records = _table(
    "audit_records",
    reference("grade_id", "grades.id", index=True),
    # No foreign key: the record outlives a deleted problem.
    Column("problem_id", Id),
    _required("at", Moment),
    _required("actor", CleanText),
    _required("reason", Text),
    _required("detail", CleanText),
    Column("before", Double),
    Column("after", Double),
)

regrades = _table(
    "regrades",
    reference("problem_id", "problems.id", index=True),
    _required("actor", CleanText),
    _required("status", Text),
    # A digest of the template, rubric and way of reading that the preview was made with.
    _required("basis", Text),
    _required("applying", Boolean),
    _required("lower", Boolean),
    _required("last_variant_id", Id),
    _required("done", Integer),
    _required("total", Integer),
    *job_columns(),
)

regrade_changes = Table(
    "regrade_changes",
    metadata,
    reference("regrade_id", "regrades.id", primary_key=True),
    reference("member_id", "members.id", primary_key=True, index=True),
    _required("before", Double),
    _required("after", Double),
)
