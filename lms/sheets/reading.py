"""Find the tables in a file, whatever its format and whatever stands above the header."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import BinaryIO

from lms.sheets.decoding import detect_encoding
from lms.sheets.delimited import DELIMITERS, split_rows
from lms.sheets.model import Row, SheetError, Table

#: Gives 0 for a row that cannot be the header, and more the more headings it knows.
Recogniser = Callable[[list[str]], int]

_HEADER_WITHIN = 40
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (.xls), or a workbook with a password",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
}


def read_tables(
    stream: BinaryIO, source: str, recognise: Recogniser, wanted: str, max_bytes: int = 20_000_000
) -> list[Table]:
    """The table in a text file, or one for each tab of a workbook that has such a header.

    The content decides the format, not the name. Rows are read as they are asked for, so the
    stream must stay open, and must be seekable. `wanted` describes the header, for the error.
    """
    if stream.seek(0, 2) > max_bytes:
        raise SheetError(f"{source} is larger than {max_bytes / 1e6:.0f} MB")
    stream.seek(0)
    start = stream.read(256)
    if not start.strip():
        raise SheetError(f"{source} is empty")
    for magic, kind in _OTHER_FORMATS.items():
        if start.startswith(magic):
            raise SheetError(f"{source} is {kind}. Save the table as xlsx or CSV")
    if start.startswith(b"PK\x03\x04"):
        tables = _workbook_tables(stream, source, recognise, max_bytes)
    else:
        tables = _text_tables(stream, source, recognise)
    if not tables:
        raise SheetError(f"{source}, line 1: no header here or just below. It needs {wanted}")
    return tables


def _best_header(rows: Iterable[Row], recognise: Recogniser) -> tuple[int, Row | None]:
    scored = ((recognise(row.cells), row) for row in rows)
    return max((pair for pair in scored if pair[0]), key=lambda pair: pair[0], default=(0, None))


def _workbook_tables(
    stream: BinaryIO, source: str, recognise: Recogniser, max_bytes: int
) -> list[Table]:
    from lms.sheets.workbook import read_tabs  # openpyxl is slow to load

    tabs = read_tabs(stream, source, max_bytes)
    tables = []
    for title, rows in tabs:
        top = list(islice(rows, _HEADER_WITHIN))
        if header := _best_header(top, recognise)[1]:
            name = f"{source}, tab {title!r}" if len(tabs) > 1 else source
            tables.append(Table(name, header, _body(chain(top, rows), header, ""), tab=title))
    return tables


def _text_tables(stream: BinaryIO, source: str, recognise: Recogniser) -> list[Table]:
    encoding = detect_encoding(stream)
    lines = encoding.lines(stream)
    top = list(islice(lines, _HEADER_WITHIN))
    declared = re.fullmatch(r'"?sep=([^\w"\r\n ])"?[,;\t]*\r?\n?', top[0], re.I) if top else None
    found = {
        delimiter: _best_header(split_rows(top, delimiter), recognise)
        for delimiter in (declared[1] if declared else "") + DELIMITERS
    }
    delimiter = max(found, key=lambda each: found[each][0])
    header = found[delimiter][1]
    if header is None:
        return []
    if len(header.cells) == 1:
        delimiter = "\t"  # in a list of names, a comma is part of the name
    rows = _body(split_rows(chain(top, lines), delimiter), header, delimiter)
    notes = (f"{source} {encoding.note}",) if encoding.note else ()
    return [Table(source, header, rows, delimiter, notes=notes)]


def _body(rows: Iterable[Row], header: Row, delimiter: str) -> Iterator[Row]:
    width = len(header.cells)
    for row in rows:
        cells = row.cells
        if row.line <= header.line or not (row.fault or any(cells)) or cells == ["```"]:
            continue
        if delimiter and any(cells[width:]):
            row = row._replace(
                fault=f"{len(cells)} cells under {width} headings. "
                f"Put quotation marks around a cell that holds {delimiter!r}"
            )
        cells[width:] = []
        cells += [""] * (width - len(cells))
        yield row
