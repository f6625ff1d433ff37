"""While dealing, note each value that is out of range or too near a boundary."""

from collections.abc import Callable
from typing import NamedTuple

from problem_bank.engine.registry import Correlation, Range

#: How far a dealt value stays from a regime or table boundary, as a fraction and in kelvin.
MARGIN = 0.10
TEMPERATURE_MARGIN = 2.0


class Flaw(NamedTuple):
    """A rule of fairness that some values break."""

    rule: str
    #: An instructor's pinned values may break this rule, with a warning.
    pardonable: bool = False


def near(value: float, boundary: float) -> bool:
    return abs(value - boundary) < MARGIN * max(abs(value), abs(boundary))


def guarded(entry: Correlation) -> Callable[..., float]:
    """The engine function, taking first a list to which it adds the flaws in its arguments."""
    names = list(entry.arguments)
    defaults = tuple(entry.defaults.get(name, 0.0) for name in names)
    title = entry.short_title
    limits = []
    for limit in entry.ranges:
        low = limit.low if limit.dealt_low is None else limit.dealt_low
        high = limit.high if limit.dealt_high is None else limit.dealt_high
        flaw = Flaw(f"{title} holds only for {_span(limit, low, high)}", pardonable=True)
        position = 0 if limit.of else names.index(limit.quantity)
        limits.append((limit, position, low, high, flaw))

    def call(flaws: list[Flaw], *arguments: float) -> float:
        arguments += defaults[len(arguments) :]
        for limit, position, low, high, flaw in limits:
            value = limit.of(*arguments) if limit.of else arguments[position]
            if (low is not None and value < low) or (high is not None and value > high):
                flaws.append(flaw)
            for boundary in limit.boundaries:
                if near(value, boundary):
                    place = f"{boundary:g}, where the constants of {title} change"
                    flaws.append(Flaw(f"{limit.quantity} must be 10% away from {place}"))
        return entry.function(*arguments)

    return call


def _span(limit: Range, low: float | None, high: float | None) -> str:
    above = "" if low is None else f"{low:g} ≤ "
    below = "" if high is None else f" ≤ {high:g}"
    return f"{above}{limit.quantity}{below}"


def apart(flaws: list[Flaw], text: str, temperature: bool, *sides: float) -> None:
    """Note a comparison whose outcome a student's rounding could turn."""
    for left, right in zip(sides, sides[1:], strict=False):  # noqa: RUF007 (hot path)
        if abs(left - right) < TEMPERATURE_MARGIN if temperature else near(left, right):
            gap = "2 K" if temperature else "10%"
            flaws.append(Flaw(f"the values must be {gap} away from the boundary in {text}"))
