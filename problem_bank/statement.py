"""Write a variant's statement: the author's text, then every given that it has not mentioned."""

import re
from functools import partial
from typing import TYPE_CHECKING

from problem_bank.givens import Given
from problem_bank.markup import filled, to_html

if TYPE_CHECKING:
    from problem_bank.variant import Variant

# A browser breaks the line after maths even before a no-break space, parting "k" from "= 2".
_KEPT_TOGETHER = re.compile(r"<math>(?:(?!</math>).)*</math>(?: = )?[^ <]+")


def statement_html(variant: "Variant") -> str:
    html = to_html(statement_markup(variant, space="\N{NO-BREAK SPACE}"))
    return _KEPT_TOGETHER.sub(r'<span class="nowrap">\g<0></span>', html)


def fill(variant: "Variant", text: str, space: str, mentioned: set[str] | None = None) -> str:
    """An author's text with this variant's values and story in place of its placeholders."""
    return filled(text, partial(_value, variant, space, mentioned))


def _value(variant: "Variant", space: str, mentioned: set[str] | None, name: str) -> str:
    if name in variant.template.spec.pick:
        return variant.story[name]
    if name in variant.story:
        return fill(variant, variant.story[name], space, mentioned)
    if name in variant.layout.lookups:
        return "(to be looked up)"
    if mentioned is not None:
        mentioned.add(name)
    return variant.layout.givens[name].text(variant.values[name], space)


def statement_markup(variant: "Variant", space: str = " ") -> str:
    layout, mentioned = variant.layout, set[str]()
    paragraphs = [fill(variant, variant.template.spec.statement, space, mentioned)]
    groups: dict[tuple[bool, str, str], list[Given]] = {}
    for given in layout.givens.values():
        if given.numeric and not given.hidden and given.id not in mentioned:
            groups.setdefault((given.id in layout.lookups, given.fluid, given.at), []).append(given)
    for (looked_up, fluid, at), givens in groups.items():
        subject = fluid.replace("_", " ") + (f" at {at}" if at else "")
        if looked_up:
            symbols = ", ".join(f"${given.symbol}$" for given in givens)
            paragraphs.append(f"Look up {symbols} for {subject}.")
        else:
            heading = f"Properties of {subject}" if fluid else "Data"
            paragraphs.append(
                f"{heading}: {'; '.join(_listed(variant, g, space) for g in givens)}."
            )
    if any(step.unit.absolute for step in variant.steps):
        paragraphs.append("Give temperatures to 0.1 degree.")
    return "\n\n".join(paragraphs)


def _listed(variant: "Variant", given: Given, space: str) -> str:
    label = f"{given.label} " if given.label and not given.fluid else ""
    return f"{label}${given.symbol}${space}={space}{given.text(variant.values[given.id], space)}"
