"""Write tables as CSV or xlsx. Text stays text, and numbers stay numbers."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO

from lms.sheets.guard import guard, looks_like_formula
from lms.sheets.model import SheetError

#: In a workbook, "" is a cell to type into, which keeps what is typed as text. None is no cell.
Cell = str | float | None
Rows = Iterable[Sequence[Cell]]

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def sheet_bytes(rows: Rows, format: str) -> bytes:
    """A file in the format `csv` or `xlsx`. The first row is the header."""
    stream = io.BytesIO()
    _WRITERS[format](stream, rows)
    return stream.getvalue()


def format_of(path: Path) -> str:
    format = path.suffix.lower().removeprefix(".")
    if format not in _WRITERS:
        raise SheetError(f"{path}: the name must end in .csv or .xlsx")
    return format


def write_sheet(path: Path, rows: Rows) -> None:
    write = _WRITERS[format_of(path)]
    with path.open("wb") as stream:
        write(stream, rows)


def write_workbook(stream: BinaryIO, tabs: Mapping[str, Rows]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, rows in tabs.items():
        tab = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", title)[:28])
        rest = iter(rows)
        top = list(islice(rest, 50))
        for index, column in enumerate(zip(*top, strict=False), 1):
            longest = max(len(cell) if isinstance(cell, str) else 0 for cell in column)
            tab.column_dimensions[get_column_letter(index)].width = min(max(longest + 3, 12), 40)
        tab.freeze_panes = "B2"
        for number, row in enumerate(chain(top, rest)):
            cells = [_workbook_cell(tab, value) for value in row]
            if number == 0:
                for cell in cells:
                    cell.font = Font(bold=True)
            tab.append(cells)
    book.save(stream)


def set_text(cell: Any, text: str) -> None:
    """Put text in an openpyxl cell, which would otherwise store `=…` as a formula."""
    # The reader takes a leading apostrophe for a guard, as it is in a CSV that was saved as xlsx.
    cell.value = NOT_XML.sub("\ufffd", guard(text) if text[:1] == "'" else text)
    cell.data_type = "s"
    cell.number_format = "@"
    if looks_like_formula(text):
        cell.quotePrefix = True


def _workbook_cell(tab: Any, value: Cell) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if not isinstance(value, str):
        return WriteOnlyCell(tab, value)
    cell = WriteOnlyCell(tab)
    set_text(cell, value)
    return cell


def _write_csv(stream: BinaryIO, rows: Rows) -> None:
    # Without the byte-order mark, Excel reads a CSV file in the local code page.
    text = io.TextIOWrapper(stream, "utf-8-sig", "replace", newline="")
    csv.writer(text).writerows([_csv_cell(value) for value in row] for row in rows)
    text.detach()


def _csv_cell(value: Cell) -> str:
    if value is None:
        return ""
    return guard(value) if isinstance(value, str) else f"{value:.15g}"


def _write_xlsx(stream: BinaryIO, rows: Rows) -> None:
    write_workbook(stream, {"Sheet1": rows})


_WRITERS = {"csv": _write_csv, "xlsx": _write_xlsx}
