"""Tables in CSV, TSV and xlsx: read as people really save them, and written so text stays text."""

from lms.sheets.model import Number, Row, SheetError, Spoiled, Table, heading_key
from lms.sheets.reading import read_tables
from lms.sheets.writing import MEDIA_TYPES, Cell, sheet_bytes, write_sheet, write_workbook

__all__ = [
    "MEDIA_TYPES",
    "Cell",
    "Number",
    "Row",
    "SheetError",
    "Spoiled",
    "Table",
    "heading_key",
    "read_tables",
    "sheet_bytes",
    "write_sheet",
    "write_workbook",
]
