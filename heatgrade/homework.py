"""One homework: its templates and settings, dealt to a class."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from grader import Rubric
from grader.rubric_file import RubricFile, load_rubrics
from heatgrade.messages import say
from heatgrade.options import Properties, Units
from heatgrade.pins import Pins
from lms.problem import Problem
from problem_bank import DealError, Template, deal, load_template

# A spreadsheet rewrites a number of twelve digits or more.
_SEEDS = 10**9


@dataclass(frozen=True, slots=True)
class Part:
    """One template of a homework, with all that it is dealt with."""

    template: Template
    pins: Pins
    units: Units | None
    properties: Properties
    rubric: Rubric

    def deal(self, seed: int) -> Problem:
        variant = deal(
            self.template,
            seed,
            givens=self.pins or None,
            units=self.units,
            properties=self.properties,
        )
        rules = self.rubric.rules(variant)
        tolerances = {rule.step.id: rule.tolerance for rule in rules.asked}
        credits = {rule.step.id: rule.credit for rule in rules.asked}
        return Problem(variant, self.rubric.asked(variant), tolerances, rules.accepted, credits)

    def seed_for(self, student: str, seed: int) -> int:
        """Rests on nothing but these, so a student keeps their numbers when the class changes."""
        digest = hashlib.sha256(f"{seed}\n{self.template.id}\n{student}".encode()).digest()
        return int.from_bytes(digest[:8]) % _SEEDS


def plan_homework(
    names: Sequence[str],
    pins: Pins,
    units: Units | None,
    properties: Properties,
    rubric: Path | None,
) -> list[Part]:
    templates = [load_template(name) for name in names]
    ids = [template.id for template in templates]
    if twice := next((each for each in ids if ids.count(each) > 1), None):
        raise DealError(f"{twice} is named twice")
    rubrics = load_rubrics(rubric) if rubric else None
    own_pins = _shared_out(pins, templates) if len(templates) > 1 else [pins] * len(ids)
    parts = [
        Part(each, own, units, properties, rubrics.for_template(each) if rubrics else Rubric())
        for each, own in zip(templates, own_pins, strict=True)
    ]
    warn_of_unmatched(rubrics)
    return parts


def warn_of_unmatched(rubrics: RubricFile | None) -> None:
    for name in rubrics.unmatched() if rubrics else ():
        say(f"warning: the rubric names the {name}, which none of these problems has")


def _shared_out(pins: Pins, templates: list[Template]) -> list[Pins]:
    """`V=5` pins V in every template that has it, and `pin_fin.V=5` in that one."""
    shares: list[Pins] = []
    used = set()
    for template in templates:
        shares.append({})
        for given in template.layout(template.units).givens:
            for name in (given, f"{template.id}.{given}"):
                if name in pins:
                    shares[-1][given] = pins[name]
                    used.add(name)
    if unused := pins.keys() - used:
        raise DealError(f"none of these templates has a given called {min(unused)}")
    return shares
