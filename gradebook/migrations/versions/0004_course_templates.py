"""Each course's own templates."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "course_templates",
        sa.Column("id", ID, primary_key=True),
        sa.Column("course_id", ID, sa.ForeignKey("courses.id", ondelete="CASCADE"), nullable=False),
        sa.Column("template", sa.Text, nullable=False),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("template_hash", sa.Text, nullable=False, index=True),
        sa.Column("earlier_hashes", sa.Text, nullable=False),
        sa.Column("saved_at", sa.DateTime, nullable=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.UniqueConstraint("course_id", "template"),
        sqlite_autoincrement=True,
    )
