"""Find who each row is about, in a class list or in the gradebook export of an LMS."""

import io
import re
from itertools import islice

from lms.sheets import Row, SheetError, Spoiled, Table, heading_key, read_tables

# Headings of columns that identify a student, the most lasting first.
_ID = (
    "sisuserid",
    "orgdefinedid",
    "studentid",
    "studentnumber",
    "studentno",
    "idnumber",
    "sisid",
    "id",
    "student",
    "sisloginid",
    "username",
    "userid",
    "netid",
    "login",
    "loginid",
)
_EMAIL = ("email", "emailaddress", "studentemail", "mail")
_NAME = ("name", "fullname", "studentname", "displayname")
_FIRST = ("firstname", "givenname", "forename", "first")
_LAST = ("lastname", "surname", "familyname", "last")
_KNOWN = frozenset((*_ID, *_EMAIL, *_NAME, *_FIRST, *_LAST))

_MOST_ROWS, _MOST_CELLS = 100_000, 5_000_000
_NOT_IN_CANVAS = ("Points Possible", "Student, Test", "Test Student")
_ROUNDED_ID = re.compile(r"\d[.,]\d*E\+\d+|\dE\+\d+", re.I)


class PeopleColumns:
    """Where a table keeps who each row is about."""

    def __init__(self, header: list[str]) -> None:
        keys = [heading_key(heading) for heading in header]
        self._at = {key: keys.index(key) for key in keys if key in _KNOWN}
        self.lms = _lms_of(set(keys))
        ids = [key for key in _ID if key in self._at]
        if self.lms == "Canvas":
            ids.sort(key=lambda key: key == "id")  # its internal number, which nobody knows
        if "student" in ids and self._find(_NAME + _LAST) is not None:
            ids.sort(key=lambda key: key not in ("studentid", "studentnumber", "student"))
        elif "student" in ids and set(ids) & set(_ID[: _ID.index("student")]):
            ids.remove("student")  # beside an id, as in Canvas, this column holds the name
            self._at["name"] = self._at["student"]
        #: Indexes of the identifying columns, best first.
        self.ids = [self._at[key] for key in ids]
        if (email := self._find(_EMAIL)) is not None:
            self.ids.append(email)

    def _find(self, keys: tuple[str, ...]) -> int | None:
        return next((self._at[key] for key in keys if key in self._at), None)

    def _cell(self, row: Row, keys: tuple[str, ...]) -> str:
        index = self._find(keys)
        return "" if index is None else " ".join(row.cells[index].split())

    def describes(self, index: int) -> bool:
        return index in self._at.values()

    def id_in(self, row: Row, index: int) -> str:
        text = " ".join(row.cells[index].split())
        if self.lms == "Brightspace":
            return text.removeprefix("#")
        return text.removesuffix(".0") if re.fullmatch(r"\d+\.0", text) else text

    def name(self, row: Row) -> str:
        parts = f"{self._cell(row, _FIRST)} {self._cell(row, _LAST)}"
        return self._cell(row, _NAME) or parts.strip()

    def email(self, row: Row) -> str:
        login = self._cell(row, ("sisloginid", "username"))
        return self._cell(row, _EMAIL) or (login if "@" in login else "")

    def is_student(self, row: Row) -> bool:
        """False for an LMS's rows of settings and its pretend student, and for a row of totals."""
        if self.lms == "Canvas":
            name = self.name(row)
            return bool(name or self._cell(row, ("id",))) and name not in _NOT_IN_CANVAS
        if self.lms == "Blackboard" and self._cell(row, ("username",)).endswith("_previewuser"):
            return False
        return not row.is_total


def _lms_of(keys: set[str]) -> str:
    if {"id", "section"} <= keys and keys & {"sisloginid", "sisuserid", "student"}:
        return "Canvas"
    if keys & {"endoflineindicator", "orgdefinedid"}:
        return "Brightspace"
    if {"idnumber", "emailaddress"} <= keys or "lastdownloadedfromthiscourse" in keys:
        return "Moodle"
    if "username" in keys and any(
        key in ("lastaccess", "availability") or "totalpts" in key for key in keys
    ):
        return "Blackboard"
    return ""


def _known_headings(cells: list[str]) -> int:
    return len(_KNOWN.intersection(map(heading_key, cells)))


def read_people(data: bytes, filename: str) -> list[Table]:
    """The file's tables of students, the likeliest first."""
    wanted = "a column headed student, id, email or name"
    tables = read_tables(io.BytesIO(data), filename, _known_headings, wanted)
    return sorted(tables, key=lambda table: -_known_headings(table.header.cells))


def all_rows(table: Table) -> list[Row]:
    """A small file can stand for a vast table: each short row is filled to the header's width."""
    most = min(_MOST_ROWS, _MOST_CELLS // len(table.header.cells))
    rows = list(islice(table.rows, most + 1))
    if len(rows) > most:
        raise SheetError(f"{table.source} has more than {most:,} rows, too many for one class")
    return rows


def id_fault(cell: str) -> str:
    """Why a cell is no longer the id that was typed into it, or nothing."""
    if isinstance(cell, Spoiled) or _ROUNDED_ID.fullmatch(cell):
        return f"a spreadsheet turned the id into {cell}. Format the column as text and retype it"
    if not " ".join(cell.split()).isprintable():
        return f"the id {cell!r} holds an invisible character"
    return ""
