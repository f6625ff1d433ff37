"""A variant's drawing, labelled with its own numbers."""

import re
from html import escape

from problem_bank.drawings import drawing
from problem_bank.markup import filled, math_text, to_text
from problem_bank.statement import fill
from problem_bank.variant import Variant

_FRAME = (
    'xmlns="http://www.w3.org/2000/svg" role="img" class="schematic" '
    'font-family="system-ui, Helvetica, Arial, sans-serif" font-size="15" fill="#1c2530"'
)
# Control characters cannot occur in a template's text, so they can mark a subscript.
_DOWN, _UP = "\x01", "\x02"


def schematic_svg(variant: Variant) -> str | None:
    """Inline SVG, or None for a template without a schematic."""
    schematic = variant.template.spec.schematic
    if schematic is None:
        return None
    svg = filled(
        drawing(schematic.drawing),
        lambda slot: _label(fill(variant, schematic.labels.get(slot, ""), " ")),
    )
    alt = escape(to_text(fill(variant, schematic.alt, " ")))
    return svg.replace(
        '<svg xmlns="http://www.w3.org/2000/svg"', f'<svg {_FRAME} aria-label="{alt}"', 1
    )


def _label(markup: str) -> str:
    text = re.sub(r"\$([^$]+)\$", lambda maths: math_text(maths[1], f"{_DOWN}{{}}{_UP}"), markup)
    lowered = '<tspan baseline-shift="-25%" font-size="75%">'
    return escape(text).replace(_DOWN, lowered).replace(_UP, "</tspan>")
