"""`heatgrade check`."""

from typing import Annotated

import typer

from heatgrade.messages import BAD_INPUT, counted, say
from heatgrade.options import JsonOption, PropertiesOption, UnitsOption

FAILED = 1


def check(
    templates: Annotated[
        list[str] | None,
        typer.Argument(metavar="TEMPLATE", help="Ids or files. By default, all bundled ones."),
    ] = None,
    count: Annotated[int, typer.Option(min=1, help="Variants to deal of each.")] = 200,
    units: UnitsOption = None,
    properties: PropertiesOption = "printed",
    json: JsonOption = False,
) -> None:
    """Test templates: variants are fair, keys earn full marks, listed mistakes are recognised."""
    from grader.check import check_template
    from heatgrade.output import print_json, show, with_progress
    from problem_bank import TemplateError, load_template
    from problem_bank.library import bundled_ids

    names = templates or bundled_ids()
    status, reports = 0, []
    for name in with_progress(names, "Checking", len(names), printing=json):
        try:
            template = load_template(name)
        except TemplateError as error:
            say(f"error: {error}")
            status = BAD_INPUT
            continue
        report = check_template(template, count=count, units=units, properties=properties)
        status = max(status, 0 if report.ok else FAILED)
        if json:
            print_json(report.to_json())
        else:
            reports.append(report)
    for report in reports:
        line = (
            f"{report.template}: {counted(report.variants, 'variant')} in {report.units.upper()} "
            f"units, {counted(report.methods, 'method')}, {counted(report.mistakes, 'mistake')}"
        )
        show(f"{'ok    ' if report.ok else 'FAILED'}  {line}", "green" if report.ok else "red")
        for problem in report.problems:
            show(f"        {problem}")
        for note in report.notes:
            show(f"        {note}", "dim")
    if reports and not status:
        show("Every variant is fair, every key earns full marks, and every mistake is recognised.")
    raise typer.Exit(status)
