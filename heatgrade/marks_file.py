"""Marks as CSV or xlsx: one table by student and one by step."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import orjson

from grader import Result
from heatgrade.messages import say
from heatgrade.submissions.model import Submission
from heatgrade.tally import Tally, who
from lms.gradebook_files import Score
from lms.people import id_fault
from lms.sheets import (
    Cell,
    SheetError,
    heading_key,
    read_tables,
    write_sheet,
    write_workbook,
)
from lms.sheets.writing import format_of

_SCORES = ("student", "name", "score", "max_score")
_STEPS = (*_SCORES[:2], "template", "step", "answer", "key", "verdict", "points", "max_points")
_DOUBTS_TOLD = 10


class MarksFile:
    """The steps wait on disk, so that memory grows only with the number of students."""

    def __init__(self, path: Path) -> None:
        self._path, self._format = path, format_of(path)
        self._steps = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `write`)
        steps_path = path.with_stem(f"{path.stem}-steps")
        self.paths = [path] if self._format == "xlsx" else [path, steps_path]
        self._doubts = 0

    def add(self, submission: Submission, result: Result) -> None:
        variant = submission.variant
        about = (_storable(who(submission)), _storable(submission.name), variant.template.id)
        for step in result.steps:
            answer = _storable(submission.answers.get(step.id, "")[:1000])
            marks = (step.verdict, round(step.points, 4), step.max_points, step.feedback)
            row = (*about, step.id, answer, variant.key_text[step.id], *marks)
            self._steps.write(orjson.dumps(row, option=orjson.OPT_APPEND_NEWLINE))
            if step.verdict == "unreadable":
                self._doubt(submission, f"{step.id} cannot be read. {step.feedback}")
        if all(step.verdict == "blank" for step in result.steps):
            self._doubt(submission, "every answer is blank, so it scores 0")

    def _doubt(self, submission: Submission, why: str) -> None:
        """The steps go to a file, where a zero that comes from the typing-in is easily missed."""
        self._doubts += 1
        if self._doubts <= _DOUBTS_TOLD:
            say(f"note: {submission.place}: {why}")

    def write(self, tally: Tally) -> None:
        if self._doubts > _DOUBTS_TOLD:
            say(f"note: and {self._doubts - _DOUBTS_TOLD} more like these; see {self.paths[-1]}")
        with self._steps:
            if self._format == "xlsx":
                with self._path.open("wb") as stream:
                    write_workbook(stream, {"Scores": _scores(tally), "Steps": self._step_rows()})
            else:
                write_sheet(self.paths[0], _scores(tally))
                write_sheet(self.paths[1], self._step_rows())

    def _step_rows(self) -> Iterator[Any]:
        yield (*_STEPS, "feedback")
        self._steps.seek(0)
        yield from map(orjson.loads, self._steps)


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _scores(tally: Tally) -> Iterator[list[Cell]]:
    yield [*_SCORES, *tally.steps]
    for student_id, student in tally.students.items():
        parts = (
            round(student.scores[t][0], 4) if t in student.scores else None for t in tally.steps
        )
        yield [student_id, student.name, round(student.score, 4), student.max_score, *parts]


def read_scores(stream: BinaryIO, source: str) -> list[Score]:
    """The table by student, perhaps edited since. One bad row refuses the file."""
    needed = {"student", "score", "maxscore"}
    table = read_tables(
        stream,
        source,
        lambda cells: int(needed <= set(map(heading_key, cells))),
        "the columns student, score and max_score, as `heatgrade grade --out` writes them",
    )[0]
    scores = []
    for row in table.rows:
        if row.is_total:
            continue
        cells = dict(zip(map(heading_key, table.header.cells), row.cells, strict=True))
        if fault := row.fault or id_fault(cells["student"]):
            raise SheetError(f"{table.place(row)}: {fault}")
        points, most = (_points(cells[name], table.place(row)) for name in ("score", "maxscore"))
        scores.append(Score(cells["student"], points, most, name=cells.get("name", "")))
    return scores


def _points(cell: str, place: str) -> float:
    # No homework is worth thousands of points, so a comma is a decimal mark.
    if not re.fullmatch(r"\d{1,6}(?:[.,]\d*)?(?:[eE][+-]?\d{1,2})?", cell, re.ASCII):
        raise SheetError(f"{place}: {cell!r} is not a number of points")
    return float(cell.replace(",", "."))
