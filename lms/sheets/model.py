"""What a reader of sheets hands on: tables, rows and cells of text."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

_ERROR_VALUE = re.compile(r"#(NAME\?|VALUE!|REF!|DIV/0!|NUM!|NULL!|N/A|SPILL!|ERROR!)")


class SheetError(ValueError):
    """A file cannot be read as a table. The message names the file, the line and the cause."""


class Number(str):
    """A cell that a workbook stores as a number, so its point is a decimal point in any locale."""


class Spoiled(str):
    """A cell whose typed text a spreadsheet replaced. It reads as what is there now."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    #: Why the cells cannot be trusted, if they cannot.
    fault: str = ""
    #: Lines of a text file that the row takes up: a quoted cell may hold line breaks.
    span: int = 1

    @property
    def is_total(self) -> bool:
        first = next(filter(None, self.cells), "")
        return first.casefold().rstrip(":") in ("total", "totals", "grand total", "average")


@dataclass(frozen=True, slots=True)
class Table:
    """A header and the rows below it. Empty rows are left out, and short ones filled up."""

    #: The file's name, with the tab's where a workbook has several.
    source: str
    header: Row
    rows: Iterator[Row]
    #: Empty for a workbook.
    delimiter: str = ""
    #: None for a text file.
    tab: str | None = None
    #: What had to be guessed.
    notes: tuple[str, ...] = ()

    def place(self, row: Row) -> str:
        return f"{self.source}, {'line' if self.tab is None else 'row'} {row.line}"


def tidy(text: str) -> str:
    """A cell without the padding and invisible marks that exports add."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).strip("\ufeff\u200b\u200e\u200f")
    text = text.strip().strip("\x00\x1a").strip()
    return Spoiled(text) if text[:1] == "#" and _ERROR_VALUE.fullmatch(text) else text


def heading_key(heading: str) -> str:
    """A heading without case, spaces and punctuation: `Student ID` and `student_id` are one."""
    return re.sub(r"[\W_]+", "", heading.casefold())
