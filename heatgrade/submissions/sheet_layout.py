"""The columns of an answer sheet, and the record that ties each row to its numbers."""

import hashlib
import re
from collections.abc import Sequence

from heatgrade.pins import Pins, pins_text
from lms.problem import Problem
from lms.roster import RosterEntry
from lms.sheets import Cell
from problem_bank import Variant
from problem_bank.steps import Step

#: Before the answers, and after them. Never rename one: sheets are kept for years.
WHO = ("student", "name")
RECORD = ("template", "seed", "units", "properties", "givens", "rubric", "template_hash", "check")

_HEADING = re.compile(r"([^\[(]+)(?:\[(.*)\]|\((.*)\))", re.S)


def fingerprint(variant: Variant) -> str:
    """Of the numbers in the statement. The letter keeps a spreadsheet from reading a number."""
    shown = sorted(
        f"{name}={value:.9g}" if isinstance(value, float) else f"{name}={value}"
        for name, value in variant.givens.items()
    )
    return "n" + hashlib.sha256(" ".join([variant.units, *shown]).encode()).hexdigest()[:8]


def hash_text(variant: Variant) -> str:
    return "h" + variant.template.hash[:16]


def step_heading(step: Step) -> str:
    """In ASCII, which every code page keeps."""
    detail = " / ".join(step.choices) if step.kind == "choice" else step.unit.name
    return f"{step.id} [{detail}]" if detail else step.id


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit in `q [kW]` or `q (kW)`."""
    found = _HEADING.fullmatch(heading)
    return (found[1].strip(), (found[2] or found[3] or "").strip()) if found else (heading, "")


def sheet_rows(
    dealt: Sequence[tuple[RosterEntry, Problem]], pins: Pins, rubric: str, *, key: bool
) -> list[list[Cell]]:
    """One template's sheet: blank, or filled in with the key."""
    steps = {step.id: step for _, problem in dealt for step, _ in problem.asked}
    unused = {name for name, value in (("givens", pins), ("rubric", rubric)) if not value}
    kept = [name for name in RECORD if name not in unused]
    rows: list[list[Cell]] = [[*WHO, *map(step_heading, steps.values()), *kept]]
    for entry, problem in dealt:
        variant = problem.variant
        typed = variant.key_text if key else {}
        record = {
            "template": variant.template.id,
            "seed": str(variant.seed),
            "units": variant.units,
            "properties": variant.properties,
            "givens": pins_text(pins),
            "rubric": rubric,
            "template_hash": hash_text(variant),
            # With the id, since a spreadsheet drops leading zeros from the student column.
            "check": f"{fingerprint(variant)}:{entry.student}",
        }
        answers = [typed.get(step_id, "") for step_id in steps]
        rows.append([entry.student, entry.name, *answers, *(record[name] for name in kept)])
    return rows
