"""Rows of an xlsx workbook, with each cell turned back into what was typed, as far as it can be."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import openpyxl

from lms.sheets.guard import unguard
from lms.sheets.model import Number, Row, SheetError, Spoiled, tidy

_MOST_ROWS = 1_048_576
_MOST_TABS = 50
#: Workbooks pack about twentyfold.
_MOST_PACKING = 100
_ALWAYS_ALLOWED_BYTES = 2_000_000


@contextmanager
def opening(source: str) -> Iterator[None]:
    """Turn whatever a damaged workbook causes into one message."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except SheetError:
        raise
    except Exception:  # openpyxl passes on the errors of zip, zlib, XML and its own casts
        raise SheetError(
            f"{source} is damaged or is not an xlsx workbook. Save it again as xlsx or CSV"
        ) from None


def read_tabs(stream: BinaryIO, source: str, max_bytes: int) -> list[tuple[str, Iterator[Row]]]:
    """The name and the rows of each tab that is not hidden."""
    with opening(source):
        _refuse_bomb(stream, source, max_bytes)
        book = _load(stream, values=False)
        tabs = [tab for tab in book.worksheets if tab.sheet_state == "visible"]
    if len(tabs) > _MOST_TABS:
        raise SheetError(f"{source} has more than {_MOST_TABS} tabs")
    return [(tab.title, _rows(stream, tab, source, max_bytes)) for tab in tabs]


def _refuse_bomb(stream: BinaryIO, source: str, max_bytes: int) -> None:
    # zipfile reads no more of a member than its declared size, so the sizes can be trusted.
    size = stream.seek(0, 2)
    with zipfile.ZipFile(stream) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > min(max_bytes, max(_ALWAYS_ALLOWED_BYTES, _MOST_PACKING * size)):
        raise SheetError(
            f"{source} unpacks to {unpacked / 1e6:.0f} MB, which is too much. Save it as CSV"
        )


def _load(stream: BinaryIO, *, values: bool) -> Any:
    return openpyxl.load_workbook(stream, read_only=True, data_only=values, keep_links=False)


def _numbered(tab: Any) -> Iterator[tuple[int, Any]]:
    tab.reset_dimensions()  # many writers declare a wrong size, which would cut rows off
    return zip(range(1, _MOST_ROWS + 1), tab.iter_rows(), strict=False)


def _rows(stream: BinaryIO, tab: Any, source: str, room: int) -> Iterator[Row]:
    rows = _numbered(tab)
    # openpyxl gives formulas or their results, so results cost a second pass, begun when needed.
    results: Iterator[tuple[int, Any]] | None = None
    while True:
        with opening(source):
            number, cells = next((row for row in rows if row[1]), (0, ()))
            if not number:
                return
            # A far column or a long shared text costs a few bytes in the file, and many here.
            room -= 4 * len(cells) + sum(len(c.value) for c in cells if type(c.value) is str)
            if room < 0:
                raise SheetError(f"{source} holds too much. Delete the unused rows and columns")
            if any(cell.data_type == "f" for cell in cells):
                results = results or _numbered(_load(stream, values=True)[tab.title])
                computed = next(row for line, row in results if line == number)
                cells = [a if b.value is None else b for a, b in zip(cells, computed, strict=True)]
            texts = [_text(cell) for cell in cells]
        yield Row(number, texts)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "f":
        # Saved by a program that does not calculate.
        return Spoiled(value if isinstance(value, str) else "a formula")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Number(_as_typed(value, cell.number_format or ""))
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Spoiled(f"the date or time {value}".removesuffix(" 00:00:00"))
    return tidy(unguard(str(value)))


def _as_typed(value: float, number_format: str) -> str:
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        return f"{value * 100:.15g}%"
    text = f"{value:.15g}"
    if re.fullmatch("0{2,30}", number_format) and text.isdigit():
        return text.zfill(len(number_format))  # how a spreadsheet shows an id's leading zeros
    if re.fullmatch(r"0\.0{1,15}", number_format):
        # Trailing zeros count as digits when a rounded answer is judged.
        shown = f"{value:.{len(number_format) - 2}f}"
        return shown if float(shown) == float(text) else text
    return text
