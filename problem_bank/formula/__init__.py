"""The formula language: arithmetic in Python's syntax, parsed once and never run as typed."""

from problem_bank.formula.compiled import FAILURES, Formula, Value, Values
from problem_bank.formula.syntax import FormulaError

__all__ = ["FAILURES", "Formula", "FormulaError", "Value", "Values"]
