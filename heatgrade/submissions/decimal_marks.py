"""What `1,234` means in a sheet. The row's other numbers tell, or else the sheet's."""

import re
from collections.abc import Iterable

from heatgrade.submissions.model import Unusable
from lms.sheets import Number


def _either_way(mark: str) -> str:
    return rf"(?<![\d.,^])[1-9]\d{{0,2}}[{mark}]\d{{3}}(?![\d.,]|[eE][+-]?\d)"


def _decimal(mark: str) -> re.Pattern[str]:
    grouped = rf"(?<![\d.,])[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?!\d|[eE][+-]?\d)"
    return re.compile(rf"{grouped}|(\d[{mark}]\d)")


_DECIMAL = {mark: _decimal(mark) for mark in ",."}
_EITHER_WAY = {mark: re.compile(_either_way(mark)) for mark in ",."}


def marks_in(cells: Iterable[str]) -> set[str]:
    """The marks that can only be decimal marks where they stand."""
    text = "\n".join(cell for cell in cells if not isinstance(cell, Number))
    return {mark for mark, pattern in _DECIMAL.items() if any(pattern.findall(text))}


def uses_decimal_comma(cells: list[str], in_sheet: set[str], semicolons: bool) -> bool:
    """Raises Unusable where an answer's value hangs on a guess."""
    typed = [cell for cell in cells if not isinstance(cell, Number)]
    marks = marks_in(typed) or in_sheet
    comma = marks == {","}
    if comma or (semicolons and marks != {"."}):
        for cell in typed:
            if _EITHER_WAY["." if comma else ","].search(cell):
                raise Unusable(
                    f"{cell!r} has two readings in a sheet with "
                    f"{'decimal commas' if comma else 'semicolons'}. "
                    "Retype it, or give --decimal-comma or --decimal-point"
                )
    return comma
