"""`heatgrade transfer`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from heatgrade.messages import BAD_INPUT, fail, failing_on, say


def transfer(
    marks: Annotated[Path, typer.Argument(help="The file that `heatgrade grade --out` wrote.")],
    export: Annotated[
        Path,
        typer.Argument(help="A gradebook export of Canvas, Moodle, Brightspace or Blackboard."),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the filled export here.")
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="TITLE", help="The assignment: one in the export, or new.")
    ] = None,
) -> None:
    """Put marks into your LMS's gradebook export, ready to import."""
    from heatgrade.marks_file import read_scores
    from heatgrade.output import show
    from lms.gradebook_files import grade_columns, write_scores
    from lms.sheets import SheetError

    with failing_on(SheetError):
        data = export.read_bytes()
        if column is None:
            known = ", ".join(map(repr, grade_columns(data, str(export)))) or "no assignment yet"
            fail(f"name the assignment with --column. {export} has {known}")
        if out is None:
            fail("name the file to write with --out")
        with marks.open("rb") as stream:
            scores = read_scores(stream, str(marks))
        if not scores:
            fail(f"{marks} holds no scores")
        if out.exists() and out.samefile(marks):
            fail(f"{out} holds the marks, so the export needs another file")
        # Scaling by a student's own maximum would reward a problem that is missing.
        most = max(score.max_points for score in scores)
        scaled = [replace(score, max_points=most) for score in scores]
        filled = write_scores(data, str(export), scaled, column)
        out.write_bytes(filled.data)
    for note in filled.notes:
        say(f"note: {note}")
    for score in scores:
        if score.max_points != most:
            say(f"note: {score.student} was marked on {score.max_points:g} of the {most:g} points")
    for student in filled.unscored:
        say(f"note: {student} has no marks, so their cell is as it was")
    for score in filled.unmatched:
        person = f"{score.student} {score.name}".strip()
        say(f"error: {export} has no single row for {person}, who scored {score.points:g}")
    show(f"Wrote {filled.matched} of {len(scores)} scores under {filled.column!r} in {out}.")
    if filled.unmatched:
        raise typer.Exit(BAD_INPUT)
