"""Read typed answers and mark them.

The names in `__all__` are public. The modules behind them may change.
"""

from grader.marker import mark
from grader.reading import UnreadableAnswer, read_answer
from grader.result import Result
from grader.rubric import Rubric

__all__ = ["Result", "Rubric", "UnreadableAnswer", "mark", "read_answer"]
