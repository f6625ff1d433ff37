"""Put scores in one column of an export."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from lms.gradebook_files.columns import (
    NEW_COLUMN_ADVICE,
    GradeColumn,
    columns_called,
    existing_columns,
    new_column,
)
from lms.gradebook_files.matching import Score, match_rows
from lms.people import PeopleColumns, all_rows, read_people
from lms.sheets import Cell, Row, SheetError
from lms.sheets.editing import edit_column

# A teacher's decision in the LMS outranks a score.
_KEPT = {"ex": "excused", "exempt": "excused", "n/a": "not assigned this work"}


@dataclass(slots=True)
class FilledExport:
    #: The export in its own format, encoding and delimiter, with only the one column changed.
    data: bytes
    #: Empty for a class list that no known LMS wrote.
    lms: str
    column: str
    matched: int = 0
    #: Scores that fit no row, or more than one.
    unmatched: list[Score] = field(default_factory=list)
    #: Students in the export who have no score. Their cells are left as they were.
    unscored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class _Export:
    def __init__(self, data: bytes, filename: str) -> None:
        self.table = read_people(data, filename)[0]
        self.header = self.table.header.cells
        self.rows = all_rows(self.table)
        for row in self.rows:
            if row.fault:
                raise SheetError(f"{self.table.place(row)}: {row.fault}")
        self.people = PeopleColumns(self.header)
        self.lms = self.people.lms
        self.points_row = next((r for r in self.rows[:3] if "Points Possible" in r.cells[:2]), None)
        self.columns = existing_columns(self.lms, self.header, self.points_row)

    def column_called(self, wanted: str) -> GradeColumn | None:
        found = columns_called(self.columns, wanted)
        if len(found) > 1:
            headings = ", ".join(repr(column.heading) for column in found)
            raise SheetError(f"{self.table.source}: {wanted!r} could be any of {headings}")
        if found:
            return found[0]
        for index, heading in enumerate(self.header):
            if heading.casefold() == wanted.casefold():
                if self.people.describes(index):
                    raise SheetError(f"{self.table.source}: {heading!r} says who a student is")
                return GradeColumn(index, heading, heading, None)
        return None

    def uses_decimal_comma(self) -> bool:
        cells = [cell for row in self.rows for cell in row.cells]
        if any(re.fullmatch(r"\d+,\d\d?", cell) for cell in cells):
            return True
        has_point = any(re.fullmatch(r"\d+\.\d+", cell) for cell in cells)
        return self.lms == "Canvas" and self.table.delimiter == ";" and not has_point

    def who(self, row: Row) -> str:
        ids = (self.people.id_in(row, index) for index in self.people.ids)
        return self.people.name(row) or next(filter(None, ids), self.table.place(row))


def grade_columns(data: bytes, filename: str) -> list[str]:
    """The headings of the assignments in an export."""
    return [column.heading for column in _Export(data, filename).columns]


def write_scores(data: bytes, filename: str, scores: Iterable[Score], column: str) -> FilledExport:
    """Fill the column with that title or heading, adding it if the export has none."""
    export, scores, title = _Export(data, filename), list(scores), " ".join(column.split())
    if not title:
        raise SheetError("name the column that the scores go in")
    existing = export.column_called(title)
    target = existing or new_column(export.lms, export.header, title)
    filled = FilledExport(data, export.lms, target.heading, notes=list(export.table.notes))
    cells: dict[int, Cell] = {}
    if existing is None:
        cells = {row.line: None for row in export.rows} | {export.table.header.line: target.heading}
        if export.points_row and scores:
            cells[export.points_row.line] = max(score.max_points for score in scores)

    students = [row for row in export.rows if export.people.is_student(row)]
    rows = match_rows(export.people, students, scores)
    for position, score in enumerate(scores):
        row = rows.get(position)
        if row is None:
            filled.unmatched.append(score)
        elif existing and (reason := _KEPT.get(row.cells[target.index].casefold())):
            filled.notes.append(f"{export.who(row)} is {reason} in the export, and stays so")
        else:
            scale = target.maximum / score.max_points if target.maximum and score.max_points else 1
            cells[row.line] = round(score.points * scale, 2)
            filled.matched += 1
    scored = {row.line for row in rows.values()}
    filled.unscored = [export.who(row) for row in students if row.line not in scored]
    filled.notes += _advice(export, existing, title, scores)
    filled.data = edit_column(
        data,
        export.table,
        target.index,
        [
            (row, cells[row.line])
            for row in (export.table.header, *export.rows)
            if row.line in cells
        ],
        insert=existing is None,
        decimal_comma=export.uses_decimal_comma(),
    )
    return filled


def _advice(
    export: _Export, existing: GradeColumn | None, title: str, scores: list[Score]
) -> Iterable[str]:
    out_of = max((score.max_points for score in scores), default=0)
    if existing is None:
        advice = NEW_COLUMN_ADVICE.get(export.lms)
        yield f"{title!r} is a new column, out of {out_of:g}" + (f": {advice}" if advice else "")
    elif not existing.maximum:
        yield f"The export gives no maximum for {existing.title!r}. Scores are out of {out_of:g}"
    elif scores and existing.maximum != out_of:
        yield f"Scores are scaled from {out_of:g} points to the column's {existing.maximum:g}"
    if export.table.tab is not None and export.lms in ("Canvas", "Moodle", "Brightspace"):
        yield f"{export.lms} imports CSV, so save this workbook as CSV first"
