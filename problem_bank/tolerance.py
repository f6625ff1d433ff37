"""When two values count as the same answer. Dealing and marking must agree on this."""

from collections.abc import Sequence

TOLERANCE = 0.02

#: Half of the 0.1 degree to which statements ask for temperatures.
TEMPERATURE_FLOOR = 0.05


def allowance(value: float, ends: Sequence[float], share: float) -> float:
    """How far from `value` an answer may be. A temperature is judged on its change."""
    if not ends:
        return abs(value) * share * (1 + 1e-9)
    allowed = change_of(value, ends) * share
    return (allowed if allowed > TEMPERATURE_FLOOR else TEMPERATURE_FLOOR) + 1e-9


def change_of(temperature: float, ends: Sequence[float]) -> float:
    """The distance from the nearer of its one or two ends."""
    first, last = abs(temperature - ends[0]), abs(temperature - ends[-1])
    return last if last < first else first
