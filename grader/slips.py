"""The general slips, which any numeric step can have."""

import math

from grader.typed_number import TypedNumber
from problem_bank.units import TEMPERATURE, ZERO_CELSIUS

_MOST_POWERS = 9
_ZERO_FAHRENHEIT = 459.67 * 5 / 9


def slip_from(typed: TypedNumber, target: float) -> str | None:
    """The id of the slip that turns `target` into what was typed."""
    reading, unit = typed.reading, typed.rule.step.unit
    if unit.dimension == TEMPERATURE:
        zeros = (ZERO_CELSIUS, 273.0) if reading.scale == 1 else (_ZERO_FAHRENHEIT, 460 * 5 / 9)
        offsets = [reading.offset + sign * zero for zero in zeros for sign in (-1, 1)]
        if typed.matching(target, offsets) is not None:
            return "celsius_kelvin"
    # The other slips act on the number as it is written, which for °C is not the value.
    meant = (target - reading.offset) / reading.scale
    ratio = reading.number / meant if meant else 0.0
    if not 1e-12 < abs(ratio) < 1e12:
        return None
    power = round(math.log10(abs(ratio)))
    if (ratio < 0) == (power != 0) or abs(power) > _MOST_POWERS:
        return None
    factor = math.copysign(10.0**power, ratio)
    if abs(ratio / factor - 1) > 0.6:
        return None
    if typed.scaled(1 / factor).matching(target) is None:
        return None
    return "sign" if ratio < 0 else "power_of_ten"
