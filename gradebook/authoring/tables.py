"""The table of each course's own templates."""

from sqlalchemy import Column, Table, Text, UniqueConstraint

from gradebook.columns import CleanText, Json, Moment, id_column, reference
from gradebook.tables import metadata

course_templates = Table(
    "course_templates",
    metadata,
    id_column(),
    reference("course_id", "courses.id"),
    # The id that the text gives itself.
    Column("template", Text, nullable=False),
    Column("title", CleanText, nullable=False),
    Column("template_hash", Text, nullable=False, index=True),
    # The hashes of its earlier texts, which problems may still be using.
    Column("earlier_hashes", Json, nullable=False),
    Column("saved_at", Moment, nullable=False),
    Column("text", Json, nullable=False),
    UniqueConstraint("course_id", "template"),
    sqlite_autoincrement=True,
)
