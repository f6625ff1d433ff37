"""Rows of a CSV or TSV file."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator

from lms.sheets.guard import unguard
from lms.sheets.model import Row, tidy

DELIMITERS = ",;\t|"

_MOST_SPAN = 50
_OPEN_QUOTE = 'a quotation mark (") opens a cell and does not close it, or a cell is far too long'


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """Every row, empty ones too. A stray quotation mark spoils its own line and no other."""
    source = iter(lines)
    again: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while len(taken) < _MOST_SPAN:
            line = again.popleft() if again else next(source, None)
            if line is None:
                return
            taken.append(line)
            yield line

    number = 1
    while True:
        taken.clear()
        reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells = next(reader, None)
            if cells is None:
                return
            if len(taken) > 1 and _swallows_rows(cells, delimiter):
                raise csv.Error
            row = Row(number, _tidied(cells), span=len(taken))
        except csv.Error:
            again.extendleft(reversed(taken[1:]))
            row = _lenient_row(number, taken[0], delimiter)
        number += row.span
        yield row


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether two stray quotation marks on different lines have made one cell of whole rows."""
    least = max(len(cells) - 1, 2)
    return any(("\n" in cell or "\r" in cell) and cell.count(delimiter) >= least for cell in cells)


def _lenient_row(number: int, line: str, delimiter: str) -> Row:
    if line.count('"') % 2 or len(line) > csv.field_size_limit():
        return Row(number, [], _OPEN_QUOTE)
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return Row(number, _tidied(cells))


def _tidied(cells: list[str]) -> list[str]:
    return [tidy(unguard(cell)) for cell in cells]
