"""One run of marking: each submission goes to the marker, and its result to each output."""

from collections.abc import Sequence
from pathlib import Path

from grader import mark
from grader.answers import UnknownStep
from heatgrade import report
from heatgrade.marks_file import MarksFile
from heatgrade.messages import fail, say
from heatgrade.output import print_json, show
from heatgrade.submissions.model import BadRow, Submission
from heatgrade.tally import Tally


class Grading:
    def __init__(self, *, json: bool, out: Path | None, inputs: Sequence[Path]) -> None:
        self.marked = self.refused = 0
        self._json = json
        self._tally = Tally()
        self._marks = MarksFile(out) if out else None
        for path in self._marks.paths if self._marks else ():
            if not path.parent.is_dir():
                fail(f"{path}: there is no folder {path.parent}")
            if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
                fail(f"{path} holds the answers, so the marks need another file")

    def refuse(self, message: str) -> None:
        self.refused += 1
        say(f"error: {message[:600]}")

    def take(self, row: Submission | BadRow) -> None:
        if isinstance(row, BadRow):
            self.refuse(f"{row.place}: {row.cause}")
            return
        try:
            result = mark(row.variant, row.answers, row.rubric, decimal_comma=row.decimal_comma)
        except UnknownStep as error:
            self.refuse(f"{row.place}: {error}")
            return
        self.marked += 1
        if self._json:
            print_json({"student": row.student, **result.to_json()})
        elif not self._marks:
            report.show_submission(row, result)
        if self._marks:
            self._marks.add(row, result)
        if self._marks or not self._json:
            self._tally.add(row, result)

    def finish(self) -> None:
        if not self.marked:
            return
        if self._tally.replaced:
            say("note: where a student has several submissions for a problem, the last one counts")
        if self._marks:
            self._marks.write(self._tally)
        if not self._json and (self.marked > 1 or self._marks):
            report.show_steps(self._tally)
            report.show_students(self._tally)
        if not self._json and self._marks:
            show(f"\nWrote {' and '.join(map(str, self._marks.paths))}.")
