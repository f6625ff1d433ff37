"""`heatgrade generate`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from heatgrade.messages import BAD_INPUT, fail, failing_on, say
from heatgrade.options import (
    JsonOption,
    PropertiesOption,
    RubricOption,
    SetOption,
    TemplatesArgument,
    UnitsOption,
)

_CLASS = "For a class"


def generate(
    templates: TemplatesArgument,
    seed: Annotated[int, typer.Option(help="The first seed, or the class's with --roster.")] = 1,
    count: Annotated[
        int | None, typer.Option(min=1, help="Variants of each template. By default, one.")
    ] = None,
    key: Annotated[bool, typer.Option("--key", help="Print the answer key too.")] = False,
    settings: SetOption = None,
    units: UnitsOption = None,
    properties: PropertiesOption = "printed",
    rubric: RubricOption = None,
    json: JsonOption = False,
    roster: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Deal to each student in this class list or LMS gradebook export.",
            rich_help_panel=_CLASS,
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Write the papers, the key and a blank answer sheet here.",
            rich_help_panel=_CLASS,
        ),
    ] = None,
    format: Annotated[
        Literal["csv", "xlsx"], typer.Option(help="Of the answer sheet.", rich_help_panel=_CLASS)
    ] = "csv",
    title: Annotated[
        str, typer.Option(help="The heading of each paper.", rich_help_panel=_CLASS)
    ] = "Homework",
) -> None:
    """Deal variants of problems: by seed, or one for each student of a class."""
    from grader.rubric import RubricError
    from heatgrade.homework import plan_homework
    from heatgrade.output import with_progress
    from heatgrade.pins import parse_pins
    from heatgrade.variant_report import print_problem, show_problem, warn_about
    from lms.paper import Paper
    from lms.roster import Roster, RosterEntry, read_roster
    from lms.sheets import SheetError
    from problem_bank import DealError, TemplateError

    if roster and count:
        fail("--roster deals one variant for each student, so it takes no --count")
    with failing_on(TemplateError, DealError, RubricError, SheetError):
        parts = plan_homework(templates, parse_pins(settings or ()), units, properties, rubric)
        students = read_roster(roster.read_bytes(), str(roster)) if roster else Roster()
        for note in students.notes:
            say(f"note: {note}")
        for problem in students.faults:
            say(f"error: {problem}. Nothing is dealt for this row")
        total = len(students.entries) if roster else count or 1
        papers, warned = [], set[str]()
        for index in with_progress(range(total), "Dealing", total, printing=json or not out):
            entry = students.entries[index] if roster else RosterEntry(str(seed + index))
            problems = [
                part.deal(part.seed_for(entry.student, seed) if roster else seed + index)
                for part in parts
            ]
            for dealt in problems:
                warn_about(dealt.variant, warned)
                if json or not out:
                    (print_problem if json else show_problem)(dealt, entry if roster else None, key)
            if out:
                papers.append(Paper(entry.student, entry.name, problems))
        if out and papers:
            from heatgrade.homework_folder import write_folder
            from heatgrade.output import show, show_table

            written = write_folder(out, title, parts, papers, format, rubric)
            if not json:
                names = ", ".join(part.template.id for part in parts)
                show(f"Dealt {names} to a class of {len(papers)}.")
                show_table(("Wrote", ""), ((str(path), use) for path, use in written))
    if students.faults:
        raise typer.Exit(BAD_INPUT)
