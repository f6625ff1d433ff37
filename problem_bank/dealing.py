"""Deal a variant: draw until the numbers are fair."""

import contextlib
import math
import os
import time
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal

from problem_bank.draws import Deck
from problem_bank.errors import DealError
from problem_bank.fairness import flaws, unmet
from problem_bank.formula import Values
from problem_bank.key import solve
from problem_bank.layout import Layout
from problem_bank.library import load_template
from problem_bank.pins import read_pins
from problem_bank.rights import Rights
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
        key, rights = solve(template, layout, pinned), None
    elif seed is None:
        raise DealError(f"{template.id} needs a seed, or values for {', '.join(undrawn)}")
    else:
        key, rights = _fair_draw(template, layout, seed, pinned)
    if properties == "lookup":
        layout = template.layout(layout.system, layout.tabulated.difference(pinned))
        rights = None
    unchecked = bool(pinned) or not undrawn
    return Variant(template, seed, properties, layout, key, pinned=unchecked, rights=rights)


def _fair_draw(
    template: Template, layout: Layout, seed: int, pinned: Values
) -> tuple[Values, Rights | None]:
    deck = Deck(layout.givens, pinned) if pinned else _full_deck(layout)
    broken: list[str] = []
    pardoned: Values | None = None
    deadline = 0.0
    for draw in range(MOST_DRAWS):
        if pardoned and draw >= _DRAWS_BEFORE_PARDON:
            break
        if draw > 2:  # reading this clock is a system call, and most deals end sooner
            deadline = deadline or time.thread_time() + _MOST_SECONDS
            if time.thread_time() > deadline:
                break
        drawn = deck.draw(f"{template.id}:{seed:x}:{draw}")
        if early := unmet(template.early_requires, drawn):
            broken.append(early[0].rule)
            continue
        try:
            key = solve(template, layout, drawn)
        except DealError as error:
            broken.append(str(error))
            continue
        fair = True
        rights: Rights = {}
        for flaw in flaws(template, layout, key, rights):
            fair = False
            if pardoned or not (pinned and flaw.pardonable):
                broken.append(flaw.rule)
                break
        else:
            if fair:
                return key, rights
            pardoned = key
    if pardoned:
        return pardoned, None
    rules = "; ".join(rule for rule, _ in Counter(broken).most_common(2))
    raise DealError(f"{template.id}: no fair variant was found. The rule that fails: {rules}")


@lru_cache(maxsize=256)
def _full_deck(layout: Layout) -> Deck:
    return Deck(layout.givens, {})


def fair_variants(template: Template, units: System, draws: int) -> int:
    """About how many different fair variants there are, judged by the share of fair draws."""
    layout = template.layout(units)
    deck, fair = _full_deck(layout), 0
    deadline = time.thread_time() + _MOST_SECONDS
    for draw in range(1, draws + 1):
        with contextlib.suppress(DealError):
            key = solve(template, layout, deck.draw(f"count:{draw}"))
            fair += next(flaws(template, layout, key), None) is None
        if time.thread_time() > deadline:
            break
    combinations = math.prod({place: len(options) for _, place, options in deck.cards}.values())
    return min(combinations * fair // draw, 10**18)
