"""What `1,234` means in a sheet. The row's other numbers tell, or else the sheet's."""

import re
from collections.abc import Iterable

from heatgrade.submissions.model import Unusable
from lms.sheets import Number

_MAX_ANSWER = 200
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,\s]+(?:(?:[eE]|[x×*]\s*10\^?)[-+−]?[\d⁻⁰¹²³⁴-⁹]+)?")
_EXPONENT = r"[eE][+-]?\d|\s*[x×*]\s*10"


def _decimal(mark: str) -> re.Pattern[str]:
    grouped = rf"(?<![\d.,])[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?!\d|{_EXPONENT})"
    return re.compile(rf"{grouped}|(\d[{mark}]\d)")


_DECIMAL = {mark: _decimal(mark) for mark in ",."}
_THREE_DECIMALS = re.compile(r"(?<![\d.,^])[1-9](?:\d*(?=,)|\d{0,2})([.,])\d{3}(?![\d.,])")


def is_bare_number(cell: str) -> bool:
    return len(cell) <= _MAX_ANSWER and bool(_BARE_NUMBER.fullmatch(cell))


class Marks:
    """The marks that can only be decimal marks where they stand in some cells.

    A spreadsheet rewrites bare numbers in its own locale and leaves `39.2 W` as it was typed, so
    the two kinds of cell are counted apart.
    """

    def __init__(self, cells: Iterable[str]) -> None:
        self._found: dict[bool, set[str]] = {True: set(), False: set()}
        for cell in cells:
            for mark, pattern in _DECIMAL.items():
                if mark in cell and not isinstance(cell, Number) and any(pattern.findall(cell)):
                    self._found[is_bare_number(cell)].add(mark)

    def among(self, bare: bool) -> set[str]:
        return self._found[bare]


def settled(cell: str, row: Iterable[str], sheet: Marks, semicolons: bool) -> str:
    """The cell, rewritten if a course of decimal points would misread it. Never guesses."""
    found = None if isinstance(cell, Number) else _THREE_DECIMALS.search(cell)
    if found is None:
        return cell
    own, bare = Marks(row), is_bare_number(cell)
    marks = own.among(bare) or sheet.among(bare) or own.among(not bare) or sheet.among(not bare)
    if marks == {","} and found[1] == ",":
        return cell[: found.start(1)] + "." + cell[found.end(1) :]
    if marks == {","} or (found[1] == "," and semicolons and marks != {"."}):
        clue = "decimal commas" if marks == {","} else "semicolons"
        raise Unusable(
            f"{cell[:40]!r} has two readings in a sheet with {clue}. "
            "Retype it, or give --decimal-comma or --decimal-point"
        )
    return cell
