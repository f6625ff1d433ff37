"""The table of each course's own templates."""

from sqlalchemy import Text, UniqueConstraint

from gradebook.columns import CleanText, Json, Moment, reference, required
from gradebook.tables import numbered_table

course_templates = numbered_table(
    "course_templates",
    reference("course_id", "courses.id"),
    # The id that the text gives itself.
    required("template", Text),
    required("title", CleanText),
    required("template_hash", Text, index=True),
    # The hashes of its earlier texts, which problems may still be using.
    required("earlier_hashes", Json),
    required("saved_at", Moment),
    required("text", Json),
    UniqueConstraint("course_id", "template"),
)
