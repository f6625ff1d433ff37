"""LMS platforms, their courses and links, and the delivery of scores."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _create_platforms()
    _create_courses()
    _create_deliveries()


def _columns(nullable: bool, **kinds: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=nullable) for name, kind in kinds.items()]


def _owner(name: str, target: str, nullable: bool = False, **options: Any) -> sa.Column[int]:
    key = sa.ForeignKey(target, ondelete="CASCADE")
    return sa.Column(name, ID, key, nullable=nullable, **options)


def _create_platforms() -> None:
    op.create_table(
        "lti_platforms",
        sa.Column("id", ID, primary_key=True),
        *_columns(False, issuer=sa.Text, client_id=sa.Text, details=sa.Text),
        *_columns(True, key_set=sa.Text, key_set_at=sa.DateTime, key_missed_at=sa.DateTime),
        sa.Column("paused_until", sa.DateTime),
        sa.Column("outages", sa.Integer, nullable=False, server_default="0"),
        sa.UniqueConstraint("issuer", "client_id"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "lti_signing_keys",
        sa.Column("kid", sa.Text, primary_key=True),
        *_columns(False, pem=sa.Text, signs_from=sa.DateTime),
    )
    op.create_table(
        "lti_invitations",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("site", sa.Text),
        sa.Column("expires_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "lti_logins",
        sa.Column("state", sa.Text, primary_key=True),
        _owner("platform_id", "lti_platforms.id"),
        *_columns(False, nonce=sa.Text, binding=sa.Text),
        sa.Column("storage_target", sa.Text),
        sa.Column("expires_at", sa.DateTime, nullable=False, index=True),
    )
    op.create_table(
        "lti_access_tokens",
        _owner("platform_id", "lti_platforms.id", primary_key=True),
        sa.Column("scope", sa.Text, primary_key=True),
        *_columns(False, value=sa.Text, expires_at=sa.DateTime),
    )


def _create_courses() -> None:
    op.create_table(
        "lti_contexts",
        _owner("course_id", "courses.id", primary_key=True),
        _owner("platform_id", "lti_platforms.id"),
        *_columns(False, deployment=sa.Text, context=sa.Text),
        *_columns(True, roster_url=sa.Text, synced_at=sa.DateTime, error=sa.Text),
        sa.Column("run_at", sa.DateTime, index=True),
        sa.Column("tries", sa.Integer, nullable=False, server_default="0"),
        sa.UniqueConstraint("platform_id", "deployment", "context"),
    )
    op.create_table(
        "lti_users",
        _owner("member_id", "members.id", primary_key=True),
        _owner("course_id", "lti_contexts.course_id"),
        *_columns(False, sub=sa.Text, is_staff=sa.Boolean),
        sa.UniqueConstraint("course_id", "sub", "is_staff"),
    )
    kept = sa.ForeignKey("assignments.id", ondelete="SET NULL")
    op.create_table(
        "lti_tags",
        sa.Column("tag", sa.Text, primary_key=True),
        _owner("course_id", "lti_contexts.course_id", primary_key=True),
        sa.Column("assignment_id", ID, kept, index=True),
    )
    op.create_table(
        "lti_links",
        sa.Column("id", ID, primary_key=True),
        _owner("course_id", "lti_contexts.course_id"),
        *_columns(False, resource_link=sa.Text, title=sa.Text),
        _owner("assignment_id", "assignments.id", nullable=True, index=True),
        *_columns(True, line_item=sa.Text, line_items=sa.Text, scope=sa.Text),
        sa.UniqueConstraint("course_id", "resource_link"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "lti_picks",
        sa.Column("id", ID, primary_key=True),
        _owner("member_id", "members.id", index=True),
        *_columns(False, settings=sa.Text, expires_at=sa.DateTime),
        sqlite_autoincrement=True,
    )


def _create_deliveries() -> None:
    op.create_table(
        "lti_deliveries",
        sa.Column("id", ID, primary_key=True),
        _owner("link_id", "lti_links.id"),
        _owner("member_id", "lti_users.member_id", index=True),
        *_columns(False, state=sa.Text, version=sa.Integer, in_doubt=sa.Boolean),
        *_columns(True, run_at=sa.DateTime, busy_until=sa.DateTime, claim=sa.Text, error=sa.Text),
        sa.Column("tries", sa.Integer, nullable=False, server_default="0"),
        *_columns(True, sent_score=sa.Double, sent_max_score=sa.Double),
        *_columns(True, sent_submitted_at=sa.DateTime, sent_at=sa.DateTime),
        sa.UniqueConstraint("link_id", "member_id"),
        sqlite_autoincrement=True,
    )
    due = sa.text("run_at IS NOT NULL")
    op.create_index(
        "ix_lti_deliveries_due",
        "lti_deliveries",
        ["run_at"],
        sqlite_where=due,
        postgresql_where=due,
    )
