"""Courses, assignments, variants, submissions and scores."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.schema import SchemaItem

revision = "0001"
down_revision = None

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _create_courses()
    _create_assignments()
    _create_work()
    _create_history()


def _table(name: str, *items: SchemaItem) -> None:
    op.create_table(name, sa.Column("id", ID, primary_key=True), *items, sqlite_autoincrement=True)


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def _owner(name: str, table: str, nullable: bool = False, **options: Any) -> sa.Column[int]:
    key = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(name, ID, key, nullable=nullable, **options)


def _job() -> list[sa.Column[Any]]:
    return [
        sa.Column("run_at", sa.DateTime),
        sa.Column("tries", sa.Integer, nullable=False, server_default="0"),
        *_optional(sa.Text, "claim", "error"),
    ]


def _create_courses() -> None:
    _table(
        "people",
        *_required(sa.Text, "name", "email"),
        *_required(sa.Boolean, "is_admin"),
        sa.UniqueConstraint("email"),
    )
    _table(
        "courses",
        *_required(sa.Text, "title", "time_zone"),
        *_required(sa.Boolean, "decimal_comma"),
        *_required(sa.DateTime, "created_at"),
    )
    _table(
        "members",
        _owner("course_id", "courses"),
        _owner("person_id", "people", nullable=True),
        *_required(sa.Text, "role", "name"),
        *_optional(sa.Text, "student", "email"),
        *_required(sa.Boolean, "active", "is_test", "is_trial"),
        sa.UniqueConstraint("course_id", "student"),
        sa.UniqueConstraint("person_id", "course_id"),
        sa.Index("ix_members_course", "course_id", "id"),
    )
    _table(
        "api_keys",
        *_required(sa.Text, "name", "digest", "role"),
        _owner("course_id", "courses", nullable=True),
        _owner("member_id", "members", nullable=True, index=True),
        *_required(sa.DateTime, "created_at"),
        *_optional(sa.DateTime, "revoked_at"),
        sa.UniqueConstraint("digest"),
    )


def _create_assignments() -> None:
    op.create_table(
        "template_texts", sa.Column("hash", sa.Text, primary_key=True), *_required(sa.Text, "text")
    )
    _table(
        "assignments",
        _owner("course_id", "courses", index=True),
        *_required(sa.Text, "title", "policy"),
    )
    _table(
        "problems",
        _owner("assignment_id", "assignments", index=True),
        *_required(sa.Integer, "position"),
        *_required(sa.Text, "template", "title", "rubric", "givens"),
        sa.Column("template_hash", sa.Text, sa.ForeignKey("template_texts.hash"), nullable=False),
        *_required(sa.Double, "max_score"),
    )


def _create_work() -> None:
    _table(
        "grades",
        _owner("assignment_id", "assignments"),
        _owner("member_id", "members", index=True),
        *_optional(sa.DateTime, "due", "submitted_at"),
        sa.Column("extra_attempts", sa.Integer, nullable=False, server_default="0"),
        *_required(sa.Boolean, "excused"),
        *_optional(sa.Double, "score"),
        sa.UniqueConstraint("assignment_id", "member_id"),
    )
    _table(
        "variants",
        _owner("problem_id", "problems"),
        _owner("grade_id", "grades"),
        *_optional(sa.Double, "score"),
        *_optional(ID, "counted_id"),
        *_required(sa.Text, "stored"),
        sa.UniqueConstraint("grade_id", "problem_id"),
        sa.Index("ix_variants_problem", "problem_id", "id"),
    )
    op.create_table(
        "drafts",
        _owner("variant_id", "variants", primary_key=True),
        *_required(sa.Text, "answers"),
        *_required(sa.DateTime, "saved_at"),
    )
    _table(
        "submissions",
        _owner("variant_id", "variants"),
        *_required(sa.Integer, "number"),
        *_required(sa.Boolean, "uses_attempt"),
        *_required(sa.DateTime, "received_at"),
        *_required(sa.Text, "digest", "status"),
        *_optional(sa.Text, "idempotency_key"),
        *_job(),
        *_optional(sa.Double, "score", "max_score"),
        *_required(sa.Text, "answers"),
        *_optional(sa.Text, "overrides", "result"),
        sa.UniqueConstraint("variant_id", "number"),
    )
    for name, column, condition in [
        ("ix_submissions_due", "run_at", sa.text("run_at IS NOT NULL")),
        ("ix_submissions_parked", "id", sa.text("status = 'parked'")),
    ]:
        op.create_index(
            name, "submissions", [column], sqlite_where=condition, postgresql_where=condition
        )
    op.create_table(
        "repeats",
        _owner("submission_id", "submissions", primary_key=True),
        sa.Column("idempotency_key", sa.Text, primary_key=True),
    )


def _create_history() -> None:
    _table(
        "audit_records",
        _owner("grade_id", "grades", index=True),
        *_optional(ID, "problem_id"),
        *_required(sa.DateTime, "at"),
        *_required(sa.Text, "actor", "reason", "detail"),
        *_optional(sa.Double, "before", "after"),
    )
    _table(
        "regrades",
        _owner("problem_id", "problems", index=True),
        *_required(sa.Text, "actor", "status", "basis"),
        *_required(sa.Boolean, "applying", "lower"),
        *_required(ID, "last_variant_id"),
        *_required(sa.Integer, "done", "total"),
        *_job(),
    )
    op.create_table(
        "regrade_changes",
        _owner("regrade_id", "regrades", primary_key=True),
        _owner("member_id", "members", primary_key=True, index=True),
        *_required(sa.Double, "before", "after"),
    )
