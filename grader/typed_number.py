"""Compare a typed number with a value, allowing for the way that it was rounded."""

import math
import re
from collections.abc import Iterable, Sequence

from grader.reading import Reading
from grader.rules import Rule
from problem_bank.notation import significant
from problem_bank.rights import Derived
from problem_bank.tolerance import TEMPERATURE_FLOOR, allowance, change_of
from problem_bank.units import ZERO_CELSIUS, ZERO_FAHRENHEIT

_CLOSE = 2.5
_PLAY = 0.005
_DECIMALS = re.compile(r"(\d*)[.,](\d+)")


def zeros(scale: float) -> tuple[float, float]:
    """The zero of °C or °F in kelvin, exactly and as students round it (273 or 460)."""
    return (ZERO_CELSIUS, 273.0) if scale == 1 else (ZERO_FAHRENHEIT, 460 * 5 / 9)


class TypedNumber:
    __slots__ = ("_digits", "_reach", "ends", "reading", "rule", "text")

    def __init__(self, text: str, reading: Reading, rule: Rule, ends: Sequence[float]) -> None:
        self.text, self.reading, self.rule, self.ends = text, reading, rule, ends
        self._digits = 0
        value, share = reading.value, rule.widest
        #: Nothing further than this can match, and most candidates are much further.
        self._reach = 2.1 * (allowance(value, ends, share) + 0.2 if ends else abs(value) * share)

    def offsets(self) -> tuple[float, ...]:
        """The scale's true zero first, then the zero of a student who converts with 273 or 460."""
        reading, unit = self.reading, self.rule.step.unit
        if not unit.absolute or (reading.offset and unit.offset):
            return (reading.offset,)
        exact, rounded = zeros(reading.scale)
        shortfall = exact - rounded
        return reading.offset, reading.offset - shortfall if reading.offset else shortfall

    def values(self) -> list[float]:
        return [self.reading.number * self.reading.scale + offset for offset in self.offsets()]

    def among(self, candidates: Iterable[Derived]) -> list[Derived]:
        """The candidates that this answer matches, those free of error and the nearest first."""
        value, reach = self.reading.value, self._reach
        found = []
        for each in candidates:
            if -reach <= each[0] - value <= reach and self.matching(each[0]) is not None:
                found.append(each)
        if len(found) > 1:
            found.sort(key=lambda each: (bool(each[1]), abs(each[0] - value)))
        return found

    def matching(self, target: float, offsets: Sequence[float] = ()) -> float | None:
        """The reading of this answer that matches `target`, if one does."""
        reading, rule = self.reading, self.rule
        if not (self.ends or offsets):
            gap, size = abs(reading.value - target), abs(target)
            if gap <= rule.tolerance * size < math.inf:
                return reading.value
            if gap > rule.widest * size * 1.001:
                return None
        ends = self.ends
        tolerated = allowance(target, ends, rule.tolerance)
        for offset in offsets or (self.offsets() if ends else (reading.offset,)):
            value = reading.number * reading.scale + offset
            gap = abs(value - target)
            if gap <= tolerated < math.inf:
                return value
            # Rounding to 0.1 degree can use up all of a small change's tolerance, and leave none
            # for the rounding of earlier steps.
            play = _PLAY * change_of(target, ends) if ends else 0.0
            if gap <= allowance(target, ends, rule.rounding) or (
                ends and gap <= TEMPERATURE_FLOOR + play
            ):
                rounding = self.half_digit((target - offset) / reading.scale) * (1 + 1e-9)
                if gap <= rounding + (play if rounding < 0.1 else 0.0):
                    return value
        return None

    def scaled(self, factor: float) -> "TypedNumber":
        """The same digits, with the point moved or the sign turned."""
        old = self.reading
        number = old.number * factor
        reading = Reading(number * old.scale + old.offset, number, old.scale, old.offset, True)
        return TypedNumber(self.text, reading, self.rule, self.ends)

    def close_to(self, candidates: Iterable[Derived]) -> Derived | None:
        values, share = self.values(), self.rule.tolerance
        for each in candidates:
            reach = _CLOSE * allowance(each[0], self.ends, share)
            for value in values:
                if abs(value - each[0]) <= reach < math.inf:
                    return each
        return None

    @property
    def coarse(self) -> bool:
        """Whether rounding may have moved it by more than the tolerance can absorb."""
        return bool(self.ends) or significant(self.reading.number, 2) == self.reading.number

    def _count_digits(self) -> int:
        """The significant digits typed. One counts as two, since a sheet saves 0.10 as 0.1."""
        figures = f"{abs(self.reading.number):.11e}".partition("e")[0].replace(".", "").rstrip("0")
        written = _DECIMALS.search(self.text)
        if written and not (written[0][-4:-3] == "," and written[1].strip("0")):
            padded = (written[1] + written[2]).lstrip("0")
            figures = padded if padded.rstrip("0") == figures else figures
        return max(2, len(figures))

    def half_digit(self, number: float) -> float:
        """The most, in SI, by which rounding to the typed digits moves `number`."""
        if not 1e-300 < abs(number) < 1e300:
            return 0.0
        self._digits = self._digits or self._count_digits()
        place = math.floor(math.log10(abs(number))) - self._digits + 1
        return 0.5 * 10.0**place * self.reading.scale

    def unrounded(self, value: float) -> list[float]:
        """What the calculator may have held when a wrong `value` was typed."""
        if self.ends:
            return [value + share * self.reading.scale for share in (-0.04, -0.02, 0.02, 0.04)]
        if significant(self.reading.number, 3) != self.reading.number:
            return []
        spread = 0.7 * self.half_digit(self.reading.number)
        return [value - spread, value + spread] if spread > 1e-3 * abs(value) else []
