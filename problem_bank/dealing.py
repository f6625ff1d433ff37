"""Deal a variant: draw until the numbers are fair."""

import contextlib
import math
import os
import time
from collections import Counter
from collections.abc import Mapping
from typing import Literal

from problem_bank.draws import Deck
from problem_bank.errors import DealError
from problem_bank.fairness import flaws
from problem_bank.formula import Values
from problem_bank.key import solve
from problem_bank.layout import Layout
from problem_bank.library import load_template
from problem_bank.pins import read_pins
from problem_bank.schema import System
from problem_bank.template import Template
from problem_bank.variant import Variant

MOST_DRAWS = 3000
#: After this many draws with pinned values, one that deserves only a warning is taken.
_DRAWS_BEFORE_PARDON = 400
#: Processor seconds, a backstop for an uploaded template that is both slow and never fair.
_MOST_SECONDS = 3.0


def deal(
    template: Template | str | os.PathLike[str],
    seed: int | None = None,
    *,
    givens: Mapping[str, float | bool | str] | None = None,
    units: Literal["si", "us"] | None = None,
    properties: Literal["printed", "lookup"] = "printed",
) -> Variant:
    """The variant of a template (or of an id or a file) for `seed`.

    `givens` pins values: numbers in SI with °C, or text with a unit. Without a seed they must
    cover all that would be drawn; such a variant is made even if it is not fair, and says why in
    its `warnings`. Raises `TemplateError` or `DealError`.
    """
    if not isinstance(template, Template):
        template = load_template(template)
    if units not in (None, "si", "us"):
        raise DealError(f"units must be si or us, not {units!r}")
    if properties not in ("printed", "lookup"):
        raise DealError(f"properties must be printed or lookup, not {properties!r}")
    if seed is not None and (isinstance(seed, bool) or not isinstance(seed, int)):
        raise DealError(f"the seed must be a whole number, not {seed!r}")
    layout = template.layout(units or template.units)
    pinned = read_pins(template, layout.givens, givens) if givens else {}
    undrawn = layout.missing(pinned)
    if not undrawn:
        key = solve(template, layout, pinned)
    elif seed is None:
        raise DealError(f"{template.id} needs a seed, or values for {', '.join(undrawn)}")
    else:
        key = _fair_draw(template, layout, seed, pinned)
    if properties == "lookup":
        layout = template.layout(layout.system, layout.tabulated.difference(pinned))
    return Variant(template, seed, properties, layout, key, pinned=bool(pinned) or not undrawn)


def _fair_draw(template: Template, layout: Layout, seed: int, pinned: Values) -> Values:
    deck = Deck(layout.givens, pinned)
    broken: Counter[str] = Counter()
    pardoned: Values | None = None
    deadline = time.thread_time() + _MOST_SECONDS
    for draw in range(MOST_DRAWS):
        if pardoned and draw >= _DRAWS_BEFORE_PARDON:
            return pardoned
        if draw and time.thread_time() > deadline:
            break
        try:
            key = solve(template, layout, deck.draw(f"{template.id}:{seed:x}:{draw}"))
        except DealError as error:
            broken[str(error)] += 1
            continue
        fair = True
        for flaw in flaws(template, layout, key):
            fair = False
            if pardoned or not (pinned and flaw.pardonable):
                broken[flaw.rule] += 1
                break
        else:
            if fair:
                return key
            pardoned = key
    if pardoned:
        return pardoned
    rules = "; ".join(rule for rule, _ in broken.most_common(2))
    raise DealError(f"{template.id}: no fair variant was found. The rule that fails: {rules}")


def fair_variants(template: Template, units: System, draws: int) -> int:
    """About how many different fair variants there are, judged by the share of fair draws."""
    layout = template.layout(units)
    deck, fair = Deck(layout.givens, {}), 0
    deadline = time.thread_time() + _MOST_SECONDS
    for draw in range(1, draws + 1):
        with contextlib.suppress(DealError):
            key = solve(template, layout, deck.draw(f"count:{draw}"))
            fair += next(flaws(template, layout, key), None) is None
        if time.thread_time() > deadline:
            break
    combinations = math.prod({place: len(indices) for _, place, indices in deck.cards}.values())
    return min(combinations * fair // draw, 10**18)
