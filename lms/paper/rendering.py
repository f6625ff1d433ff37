"""Fill the Jinja files beside this one."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from lms.problem import Problem, Range
from problem_bank.markup import inline_html, math_html
from problem_bank.property_table import PropertyTable, property_table
from problem_bank.schematic import schematic_svg
from problem_bank.solution import worked_solution
from problem_bank.statement import statement_html


class Paper(NamedTuple):
    """What one student is handed."""

    student: str
    name: str
    problems: Sequence[Problem]

    @property
    def points(self) -> float:
        return sum(problem.points for problem in self.problems)

    @property
    def tables(self) -> list[PropertyTable]:
        variants = (problem.variant for problem in self.problems)
        wanted = {(fluid, each.units) for each in variants for fluid in each.lookup_fluids}
        return [property_table(fluid, units) for fluid, units in sorted(wanted)]


def paper_html(title: str, papers: Sequence[Paper]) -> str:
    """What students get. It holds no key, and no seed to solve it with."""
    return _environment().get_template("paper.html").render(title=title, papers=papers)


def key_html(title: str, papers: Sequence[Paper]) -> str:
    """The marking scheme, then each student's key."""
    return _environment().get_template("key.html").render(title=title, papers=papers)


def _range_text(accepted: Range) -> str:
    """With digits enough to tell its ends apart, which a temperature's may need."""
    low, high = accepted
    size = max(abs(low), abs(high)) or 1.0
    digits = 2 + math.ceil(math.log10(size / ((high - low) or size)))
    digits = max(digits, len(str(int(size)))) if size < 1e5 else digits
    return f"{low:.{digits}g} to {high:.{digits}g}".replace("e+0", "e").replace("e-0", "e-")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("lms.paper", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        inline=lambda text: Markup(inline_html(text)),
        math=lambda latex: Markup(math_html(latex)),
        statement=lambda variant: Markup(statement_html(variant)),
        schematic=lambda variant: Markup(schematic_svg(variant) or ""),
        solution=worked_solution,
        range=_range_text,
        percent=lambda share: f"{share * 100:.3g}%",
        number=lambda value: f"{round(value, 2):g}",
    )
    return environment
