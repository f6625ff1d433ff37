"""Read what students type: numbers with units, choices and formulas.

Text with two fair readings is refused, never guessed. Only UnreadableAnswer is raised for it.
"""

from grader.reading.choice import read_choice
from grader.reading.expression import Expression, read_expression
from grader.reading.quantity import Reading, read_answer, read_quantity
from problem_bank.errors import UnreadableAnswer

__all__ = [
    "Expression",
    "Reading",
    "UnreadableAnswer",
    "read_answer",
    "read_choice",
    "read_expression",
    "read_quantity",
]
