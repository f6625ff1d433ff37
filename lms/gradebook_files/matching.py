"""Which row of an export belongs to which score. A doubtful match is no match."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from lms.people import PeopleColumns
from lms.sheets import Row


@dataclass(frozen=True, slots=True)
class Score:
    student: str
    points: float
    max_points: float
    email: str = ""
    name: str = ""


def match_rows(people: PeopleColumns, rows: list[Row], scores: list[Score]) -> dict[int, Row]:
    """The row for each score that has exactly one, by the score's position."""
    students = {score.student.casefold() for score in scores}

    def ids(row: Row, index: int) -> str:
        return people.id_in(row, index).casefold()

    main = max(people.ids, key=lambda i: sum(ids(row, i) in students for row in rows), default=None)
    by_id: defaultdict[str, set[int]] = defaultdict(set)
    by_number: defaultdict[str, set[int]] = defaultdict(set)
    by_other: defaultdict[str, set[int]] = defaultdict(set)
    for place, row in enumerate(rows):
        own = "" if main is None else ids(row, main)
        by_id[own].add(place)
        if own.isdigit():
            by_number[own.lstrip("0")].add(place)  # a spreadsheet may have dropped leading zeros
        for text in (*(ids(row, i) for i in people.ids), people.email(row), people.name(row)):
            # One student's number in one column can be a classmate's in another.
            if not (own and text.isdigit()):
                by_other[text.casefold()].add(place)

    found: dict[int, int] = {}
    for position, score in enumerate(scores):
        student = score.student.casefold()
        tries = (
            (by_id, student),
            (by_other, student),
            (by_other, score.email.casefold()),
            (by_number, student.lstrip("0")),
        )
        places = next((index[key] for index, key in tries if key and key in index), set())
        if len(places) == 1:
            found[position] = min(places)
    claims = Counter(found.values())
    return {position: rows[place] for position, place in found.items() if claims[place] == 1}
