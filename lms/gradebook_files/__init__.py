"""Write scores into a teacher's own gradebook export, ready to import again."""

from lms.gradebook_files.filling import FilledExport, grade_columns, write_scores
from lms.gradebook_files.matching import Score

__all__ = ["FilledExport", "Score", "grade_columns", "write_scores"]
