"""`heatgrade grade`."""

import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from heatgrade.messages import BAD_INPUT, fail, failing_on, say
from heatgrade.options import JsonOption, RubricOption


def grade(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE", help="Answer sheets (CSV, xlsx) or JSON Lines. - is standard input."
        ),
    ],
    rubric: RubricOption = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the marks to this .csv or .xlsx file."),
    ] = None,
    template: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Your own template, for rows that name its id."),
    ] = None,
    decimal_comma: Annotated[
        bool | None,
        typer.Option(
            "--decimal-comma/--decimal-point",
            help="How to read 1,234. By default a sheet's other numbers tell; JSON uses points.",
        ),
    ] = None,
    json: JsonOption = False,
) -> None:
    """Mark typed answers step by step, and report by student and by step."""
    from grader.rubric import RubricError
    from grader.rubric_file import load_rubrics
    from heatgrade.grading import Grading
    from heatgrade.homework import warn_of_unmatched
    from heatgrade.output import with_progress
    from heatgrade.submissions.files import STANDARD_INPUT, read_submissions
    from heatgrade.submissions.sources import Sources
    from lms.sheets import SheetError
    from problem_bank import TemplateError, load_template

    # Marking makes few cycles, and searching the kept variants for them costs a tenth of its time.
    gc.set_threshold(100_000)
    with failing_on(TemplateError, RubricError, SheetError):
        templates = [load_template(path) for path in template or ()]
        rubrics = load_rubrics(rubric) if rubric else None
        grading = Grading(json=json, out=out, inputs=files)
        for path in files:
            sources = Sources(path.parent, templates, rubrics)
            rows = read_submissions(path, sources, decimal_comma)
            try:
                for row in with_progress(rows, "Marking", printing=json or not out):
                    grading.take(row)
                    if path == STANDARD_INPUT:
                        sys.stdout.flush()  # the sender may be waiting for this result
            except SheetError as error:
                grading.refuse(str(error))
            except IsADirectoryError:
                grading.refuse(f"{path} is a folder. Name the answer sheet that is in it")
            except (FileNotFoundError, PermissionError) as error:
                grading.refuse(f"{path}: {error.strerror}")
        grading.finish()
    if grading.marked:
        warn_of_unmatched(rubrics)
    if grading.refused:
        if grading.marked:
            say(f"Marked {grading.marked}; could not mark {grading.refused}.")
        raise typer.Exit(BAD_INPUT)
    if not grading.marked:
        fail(f"{', '.join(map(str, files))}: there are no submissions")
