"""Change one column of a table and leave the rest of its file as it is."""

import io
import re
from collections.abc import Iterable

from lms.sheets.decoding import detect_encoding
from lms.sheets.guard import guard
from lms.sheets.model import Row, Table
from lms.sheets.writing import Cell, set_text


def edit_column(
    data: bytes,
    table: Table,
    index: int,
    cells: Iterable[tuple[Row, Cell]],
    *,
    insert: bool,
    decimal_comma: bool,
) -> bytes:
    """The file with each row's cell at `index` replaced, or with a new one put before it."""
    if table.tab is not None:
        return _edit_workbook(data, table, index, cells, insert)
    stream = io.BytesIO(data)
    encoding = detect_encoding(stream)
    lines = list(encoding.lines(stream))
    delimiter = re.escape(table.delimiter)
    field = re.compile(rf'{delimiter}( *"(?:[^"]|"")*"[^{delimiter}]*|[^{delimiter}]*)')
    for row, value in cells:
        first = row.line - 1
        record = "".join(lines[first : first + row.span])
        body = record.rstrip("\r\n")
        fields = field.findall(table.delimiter + body)
        fields += [""] * (index - len(fields))
        text = _cell_text(value, decimal_comma)
        if all(each[:1] == '"' for each in fields) or re.search(f'[{delimiter}"\r\n]', text):
            text = '"' + text.replace('"', '""') + '"'
        fields[index : index if insert else index + 1] = [text]
        edited = table.delimiter.join(fields) + record[len(body) :]
        lines[first : first + row.span] = [edited] + [""] * (row.span - 1)
    return encoding.encode("".join(lines))


def _cell_text(value: Cell, decimal_comma: bool) -> str:
    if value is None or isinstance(value, str):
        return guard(value or "")
    return f"{value:.15g}".replace(".", "," if decimal_comma else ".")


def _edit_workbook(
    data: bytes, table: Table, index: int, cells: Iterable[tuple[Row, Cell]], insert: bool
) -> bytes:
    import openpyxl

    from lms.sheets.workbook import opening

    edited = io.BytesIO()
    with opening(table.source):
        book = openpyxl.load_workbook(io.BytesIO(data))
        tab = book[str(table.tab)]
        if insert:
            tab.insert_cols(index + 1)
        for row, value in cells:
            cell = tab.cell(row.line, index + 1)
            if isinstance(value, str):
                set_text(cell, value)
            else:
                cell.value = value
        book.save(edited)
    return edited.getvalue()
