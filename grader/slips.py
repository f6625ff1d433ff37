"""The general slips, which any numeric step can have."""

import math

from grader.typed_number import TypedNumber, zeros
from problem_bank.rights import Derived

_MOST_POWERS = 9


def find_slip(typed: TypedNumber, valid: list[Derived]) -> tuple[str, Derived] | None:
    """The id of a slip that turns a valid value into what was typed, and that value."""
    reading = typed.reading
    if typed.rule.in_degrees:
        offsets = [
            reading.offset + sign * zero for zero in zeros(reading.scale) for sign in (-1, 1)
        ]
        for each in valid:
            shifted = 150 < abs(each[0] - reading.value) < 400
            if shifted and typed.matching(each[0], offsets) is not None:
                return "celsius_kelvin", each
    reach = typed.rule.widest * (10 if typed.ends else 1.01)
    for each in valid:
        # These slips act on the number as it is written, which for °C is not the value.
        meant = (each[0] - reading.offset) / reading.scale
        ratio = reading.number / meant if meant else 0.0
        if not 1e-12 < abs(ratio) < 1e12:
            continue
        power = round(math.log10(abs(ratio)))
        factor = math.copysign(10.0**power, ratio)
        if (ratio < 0) == (power != 0) or abs(power) > _MOST_POWERS:
            continue
        if abs(ratio / factor - 1) <= reach and typed.scaled(1 / factor).matching(each[0]):
            return "sign" if ratio < 0 else "power_of_ten", each
    return None
