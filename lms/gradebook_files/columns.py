"""How each LMS heads the column of an assignment."""

import re
from dataclasses import dataclass

from lms.sheets import Row, heading_key

_HEADINGS = {
    "Canvas": re.compile(r"(?P<title>.+) \(\d+\)", re.S),
    "Moodle": re.compile(r"(?P<title>.+) \(Real\)", re.S),
    "Brightspace": re.compile(r"(?P<title>.+) Points Grade(?: <.*)?", re.S),
    "Blackboard": re.compile(r"(?P<title>.+) \[Total Pts: .*", re.S),
}
_MAXIMUM = re.compile(r"(?:MaxPoints:|Total Pts: )(\d[\d.,]*)")
_CALCULATED = re.compile(r"(?:.* )?total", re.I)

#: What the teacher must know about a column that the LMS does not have yet.
NEW_COLUMN_ADVICE = {
    "Canvas": "Canvas will offer to create the assignment",
    "Moodle": "on import, map it to a grade item",
    "Brightspace": "on import, let Brightspace create the grade item",
    "Blackboard": "Blackboard will make it a text column of no points, unless you create it first",
}


@dataclass(frozen=True, slots=True)
class GradeColumn:
    index: int
    heading: str
    title: str
    maximum: float | None


def existing_columns(lms: str, header: list[str], points_row: Row | None) -> list[GradeColumn]:
    """The columns that take a score. `points_row` is Canvas's row of points possible."""
    columns = []
    for index, heading in enumerate(header):
        found = _HEADINGS[lms].fullmatch(heading) if lms else None
        points = points_row.cells[index] if points_row else ""
        if found is None or (lms in ("Moodle", "Blackboard") and _CALCULATED.fullmatch(found[1])):
            continue
        if stated := _MAXIMUM.search(heading):
            points = stated[1]
        columns.append(GradeColumn(index, heading, found["title"], _number(points)))
    return columns


def columns_called(columns: list[GradeColumn], wanted: str) -> list[GradeColumn]:
    """The columns that `wanted` names most exactly."""
    wanted = wanted.casefold()
    return (
        [column for column in columns if column.heading.casefold() == wanted]
        or [column for column in columns if column.title.casefold() == wanted]
        # Moodle puts the kind of activity first: "External tool: HW 1".
        or [column for column in columns if column.title.casefold().endswith(f": {wanted}")]
    )


def new_column(lms: str, header: list[str], title: str) -> GradeColumn:
    keys = [heading_key(heading) for heading in header]
    last = keys.index("endoflineindicator") if "endoflineindicator" in keys else len(header)
    return GradeColumn(
        last, f"{title} Points Grade" if lms == "Brightspace" else title, title, None
    )


def _number(text: str) -> float | None:
    """A number as any locale writes it. LMSs give points at most two decimals."""
    found = re.fullmatch(r"(\d[\d.,\s]{0,12}?)(?:[.,](\d{1,2}|\d{4,9}))?", text)
    return float(re.sub(r"\D", "", found[1]) + "." + (found[2] or "0")) if found else None
