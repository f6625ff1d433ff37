"""Settle a typed unit by the step's dimension."""

import math
import re
from functools import cache, lru_cache
from typing import NamedTuple

from problem_bank.errors import UnreadableAnswer
from problem_bank.spelling.characters import plain_text
from problem_bank.spelling.unit_grammar import Product, readings_of, tidied
from problem_bank.spelling.unit_names import DEGREES
from problem_bank.units import DIMENSIONLESS, TEMPERATURE, Dimension, Unit, unit_of

_KINDS = {
    "m": "a length",
    "m^2": "an area",
    "m^3": "a volume",
    "s": "a time",
    "kg": "a mass",
    "K": "a temperature",
    "m/s": "a speed",
    "m/s^2": "an acceleration",
    "N": "a force",
    "Pa": "a pressure",
    "J": "an energy",
    "W": "a heat rate or power",
    "W/m": "a heat rate per length",
    "W/m^2": "a heat flux",
    "W/m^3": "a heat rate per volume",
    "W/K": "a conductance",
    "W/(m*K)": "a conductivity",
    "W/(m^2*K)": "a heat-transfer coefficient",
    "K/W": "a thermal resistance",
    "m*K/W": "a thermal resistance of unit length",
    "m^2*K/W": "a thermal resistance of unit area",
    "J/(kg*K)": "a specific heat",
    "K/s": "a rate of temperature change",
    "kg/s": "a mass flow rate",
    "m^3/s": "a volume flow rate",
    "kg/m^3": "a density",
    "Pa*s": "a dynamic viscosity",
    "m^2/s": "a kinematic viscosity or diffusivity",
}
_DIFFERENCE = re.compile(r"^(?:Δ|delta[_ ]?) ?", re.IGNORECASE)
_PER_ITEM = re.compile(r" ?(?:/|\bper\b) ?(?:chip|fin|pin|tube)$", re.IGNORECASE)
_NO_UNIT = re.compile(r"[(\[]?(?:dimensionless|unitless|no units?)[)\]]?", re.IGNORECASE)
_ONLY_ALONE = {"percent", "radian", "mK", "ms", "us", "ns"}


class Conversion(NamedTuple):
    """A typed number is `number * scale + offset` in coherent SI."""

    scale: float
    offset: float
    has_unit: bool


def conversion_of(spelling: str, unit: Unit) -> Conversion:
    """How to convert from the unit spelled so, in plain text, on a step shown in `unit`."""
    settled = _settle(spelling, unit)
    if isinstance(settled, str):
        raise UnreadableAnswer(re.sub(r"\^\((-?[0-9])\)", r"^\1", settled))
    return settled


@lru_cache(maxsize=4096)
def _settle(spelling: str, unit: Unit) -> Conversion | str:
    """The conversion or the refusal. Both are remembered, since a class repeats its slips."""
    spelling = _PER_ITEM.sub("", spelling)
    if not spelling or (not unit.name and _NO_UNIT.fullmatch(spelling)):
        return Conversion(unit.scale, unit.offset, False)
    # An author may use any unit that pint knows, and students may copy it.
    if spelling in (unit.name, plain_text(unit.text)):
        return Conversion(unit.scale, unit.offset, True)
    if unit.dimension == TEMPERATURE and not unit.absolute:
        spelling = _DIFFERENCE.sub("", spelling)
    # A degree of no scale is the step's own, unless the step is in kelvins, which have none.
    if tidied(spelling) == "°" and unit.dimension == TEMPERATURE and unit.name != "K":
        return Conversion(unit.scale, unit.offset, False)
    try:
        readings = sorted(filter(_is_plausible, readings_of(spelling)), key=_simplest_first)
    except UnreadableAnswer as error:
        return f"{error}; {needed(unit)}."
    sizes = {size for reading in readings if (size := _size(reading, unit))}
    if len(sizes) == 1:
        return Conversion(*sizes.pop(), True)
    if sizes:
        return f"“{spelling}” can be read in two ways. Check its capitals: m is milli, M is mega."
    kind = _kinds().get(_dimension(readings[0]), "") if readings else ""
    fault = f"is {kind}" if kind else "does not fit" if readings else "is not one clear unit"
    return f"“{spelling}” {fault}; {needed(unit)}."


def needed(unit: Unit) -> str:
    if unit.dimension == DIMENSIONLESS:
        return "this step needs a number with no unit"
    return f"this step needs a number with a unit like {unit.text}"


def _is_plausible(reading: Product) -> bool:
    """Rule out readings that nobody means, such as kg/ms for kilograms per millisecond."""
    if len(reading) == 1:
        return reading[0][1] == 1 or reading[0][0] not in _ONLY_ALONE
    return all(name not in _ONLY_ALONE and abs(power) <= 9 for name, power in reading)


def _simplest_first(reading: Product) -> tuple[bool, int, Product]:
    return _dimension(reading) not in _kinds(), len(reading), reading


def _size(reading: Product, unit: Unit) -> tuple[float, float] | None:
    """The scale and offset of a reading, if it fits the step."""
    if _dimension(reading) != unit.dimension:
        return None
    if unit.absolute:
        typed = unit_of(reading[0][0])
        return (typed.scale, typed.offset) if len(reading) == 1 else None
    scale = math.prod(
        math.pow(unit_of(DEGREES.get(name, name)).scale, power) for name, power in reading
    )
    return (float(f"{scale:.15g}"), 0.0) if 0 < scale < math.inf else None


def _dimension(reading: Product) -> Dimension:
    total = DIMENSIONLESS
    for name, power in reading:
        own = unit_of(name).dimension
        total = tuple(a + b * power if b else a for a, b in zip(total, own, strict=True))
    return total


@cache
def _kinds() -> dict[Dimension, str]:
    return {unit_of(name).dimension: kind for name, kind in _KINDS.items()}
