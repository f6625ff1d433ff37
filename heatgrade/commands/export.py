"""`heatgrade export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from heatgrade.messages import fail, failing_on, say
from heatgrade.options import RubricOption, SetOption, TemplatesArgument, UnitsOption

_NEXT = {
    "moodle": "Import it into the question bank as Moodle XML, then add a random question from "
    "each Heatgrade category to a quiz.",
    "qti": "Import it into Canvas as a QTI .zip file. Each variant is a quiz of its own: "
    "assign each to some of the class.",
}


def export(
    templates: TemplatesArgument,
    format: Annotated[Literal["moodle", "qti"], typer.Option(help="Moodle XML or Canvas QTI.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The .xml or .zip file to write.")],
    count: Annotated[int, typer.Option(min=1, help="Variants of each template.")] = 20,
    seed: Annotated[int, typer.Option(help="The first seed.")] = 1,
    settings: SetOption = None,
    units: UnitsOption = None,
    rubric: RubricOption = None,
    title: Annotated[str, typer.Option(help="The name of the quizzes in Canvas.")] = "Homework",
) -> None:
    """Write variants as quiz questions for Moodle or Canvas, to use with no server."""
    from grader.rubric import RubricError
    from heatgrade.homework import plan_homework
    from heatgrade.output import show, with_progress
    from heatgrade.pins import parse_pins
    from heatgrade.variant_report import warn_about
    from lms.question_files import canvas_qti, marking_lost, moodle_xml
    from problem_bank import DealError, TemplateError

    with failing_on(TemplateError, DealError, RubricError):
        parts = plan_homework(templates, parse_pins(settings or ()), units, "printed", rubric)
        seeds = with_progress(range(seed, seed + count), "Dealing", count)
        papers = [[part.deal(each) for part in parts] for each in seeds]
        warned: set[str] = set()
        for problem in (problem for paper in papers for problem in paper):
            if all(step.kind == "formula" for step, _ in problem.asked):
                fail(f"{problem.variant.template.id} asks only formulas, which an LMS cannot mark")
            warn_about(problem.variant, warned)
        out.write_bytes(moodle_xml(papers) if format == "moodle" else canvas_qti(title, papers))
    show(f"Wrote {count * len(parts)} variants to {out}. {_NEXT[format]}")
    say("The LMS marks these by itself and accepts every valid method, but this marking is lost:")
    for loss in marking_lost(papers[0], format):
        say(f"- {loss}")
