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
)
from sqlalchemy.schema import SchemaItem

from gradebook.columns import (
    CleanText,
    Id,
    Json,
    Moment,
    id_column,
    partial_index,
    reference,
    required,
)

metadata = MetaData()


def numbered_table(name: str, *items: SchemaItem) -> Table:
    # Ids live on in links and other systems, so SQLite must never hand one out again.
    return Table(name, metadata, id_column(), *items, sqlite_autoincrement=True)


def job_columns() -> list[Column[Any]]:
    return [
        # When a worker may next take the row: at once, after a retry's delay or a lease's end.
        # It is null when there is nothing to do.
        Column("run_at", Moment),
        required("tries", Integer, server_default="0"),
        Column("claim", Text),
        Column("error", CleanText),
    ]


people = numbered_table(
    "people",
    required("name", CleanText),
    required("email", CleanText, unique=True),
    required("is_admin", Boolean),
)

courses = numbered_table(
    "courses",
    required("title", CleanText),
    required("time_zone", Text),
    required("decimal_comma", Boolean),
    required("created_at", Moment),
)

members = numbered_table(
    "members",
    reference("course_id", "courses.id"),
    reference("person_id", "people.id", nullable=True),
    required("role", Text),
    Column("student", CleanText),
    required("name", CleanText),
    Column("email", CleanText),
    required("active", Boolean, default=True),
    required("is_test", Boolean, default=False),
    # The hidden student as whom one of the staff tries assignments.
    required("is_trial", Boolean, default=False),
    UniqueConstraint("course_id", "student"),
    UniqueConstraint("person_id", "course_id"),
    Index("ix_members_course", "course_id", "id"),
)

api_keys = numbered_table(
    "api_keys",
    required("name", CleanText),
    required("digest", Text, unique=True),
    required("role", Text),
    reference("course_id", "courses.id", nullable=True),
    reference("member_id", "members.id", nullable=True, index=True),
    required("created_at", Moment),
    Column("revoked_at", Moment),
)

template_texts = Table(
    "template_texts",
    metadata,
    Column("hash", Text, primary_key=True),
    required("text", Json),
)

assignments = numbered_table(
    "assignments",
    reference("course_id", "courses.id", index=True),
    required("title", CleanText),
    required("policy", Text),
)

problems = numbered_table(
    "problems",
    reference("assignment_id", "assignments.id", index=True),
    required("position", Integer),
    required("template", CleanText),
    required("title", CleanText),
    Column("template_hash", Text, ForeignKey("template_texts.hash"), nullable=False),
    required("rubric", Text),
    required("givens", Json),
    required("max_score", Double),
)

# One student's standing in one assignment. Whoever changes any of their scores locks this row.
grades = numbered_table(
    "grades",
    reference("assignment_id", "assignments.id"),
    reference("member_id", "members.id", index=True),
    Column("due", Moment),
    required("extra_attempts", Integer, server_default="0"),
    required("excused", Boolean, default=False),
    Column("score", Double),
    Column("submitted_at", Moment),
    UniqueConstraint("assignment_id", "member_id"),
)

variants = numbered_table(
    "variants",
    reference("problem_id", "problems.id"),
    reference("grade_id", "grades.id"),
    # The score for this problem after any late penalty, and the submission that it comes from.
    Column("score", Double),
    Column("counted_id", Id),
    required("stored", Text),
    UniqueConstraint("grade_id", "problem_id"),
    Index("ix_variants_problem", "problem_id", "id"),
)

drafts = Table(
    "drafts",
    metadata,
    reference("variant_id", "variants.id", primary_key=True),
    required("answers", Json),
    required("saved_at", Moment),
)

submissions = numbered_table(
    "submissions",
    reference("variant_id", "variants.id"),
    required("number", Integer),
    required("uses_attempt", Boolean),
    required("received_at", Moment),
    required("digest", Text),
    Column("idempotency_key", Text),
    required("status", Text),
    *job_columns(),
    # With overrides, before any late penalty.
    Column("score", Double),
    Column("max_score", Double),
    required("answers", Json),
    Column("overrides", Json),
    Column("result", Json),
    # Of two parallel submits only one can take the next number, which holds the attempt limit.
    UniqueConstraint("variant_id", "number"),
    partial_index("ix_submissions_due", "run_at", "run_at IS NOT NULL"),
    partial_index("ix_submissions_parked", "id", "status = 'parked'"),
)

# The idempotency keys of unchanged resubmissions, which have no row of their own to hold them.
repeats = Table(
    "repeats",
    metadata,
    reference("submission_id", "submissions.id", primary_key=True),
    Column("idempotency_key", Text, primary_key=True),
)

audit_records = numbered_table(
    "audit_records",
    reference("grade_id", "grades.id", index=True),
    # No foreign key: the record outlives a deleted problem.
    Column("problem_id", Id),
    required("at", Moment),
    required("actor", CleanText),
    required("reason", Text),
    required("detail", CleanText),
    Column("before", Double),
    Column("after", Double),
)

regrades = numbered_table(
    "regrades",
    reference("problem_id", "problems.id", index=True),
    required("actor", CleanText),
    required("status", Text),
    # A digest of the template, rubric and way of reading that the preview was made with.
    required("basis", Text),
    required("applying", Boolean),
    required("lower", Boolean),
    required("last_variant_id", Id),
    required("done", Integer),
    required("total", Integer),
    *job_columns(),
)

regrade_changes = Table(
    "regrade_changes",
    metadata,
    reference("regrade_id", "regrades.id", primary_key=True),
    reference("member_id", "members.id", primary_key=True, index=True),
    required("before", Double),
    required("after", Double),
)
