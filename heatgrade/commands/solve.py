"""`heatgrade solve`."""

from typing import Annotated

import typer

from heatgrade.messages import fail, failing_on
from heatgrade.options import JsonOption, PropertiesOption, SetOption, UnitsOption


def solve(
    template: Annotated[str, typer.Argument(help="An id from `heatgrade templates`, or a file.")],
    seed: Annotated[int | None, typer.Option(help="The variant's seed.")] = None,
    settings: SetOption = None,
    units: UnitsOption = None,
    properties: PropertiesOption = "printed",
    json: JsonOption = False,
) -> None:
    """Print the worked solution of one variant."""
    from heatgrade.output import print_json
    from heatgrade.pins import parse_pins
    from heatgrade.variant_report import show_solution, warn_about
    from problem_bank import DealError, TemplateError, deal, load_template
    from problem_bank.solution import worked_solution

    with failing_on(TemplateError, DealError):
        found, pins = load_template(template), parse_pins(settings or ())
        if seed is None and not pins:
            fail("give the variant's --seed, or each of its givens with --set NAME=VALUE")
        variant = deal(found, seed, givens=pins or None, units=units, properties=properties)
    warn_about(variant, set())
    lines = worked_solution(variant)
    if not json:
        show_solution(variant, lines)
        return
    solution = [
        {
            "id": line.id,
            "label": line.label,
            "asked": line.asked,
            "method": line.method,
            "text": line.text,
            "latex": line.latex,
            "alternatives": [{"method": title, "text": text} for title, text in line.alternatives],
        }
        for line in lines
    ]
    print_json(variant.to_json(key=True) | {"solution": solution})
