"""Units as plain numbers. pint defines them; each is looked up once."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

ZERO_CELSIUS = 273.15
ZERO_FAHRENHEIT = 459.67 * 5 / 9

#: Powers of length, mass, time and temperature.
Dimension = tuple[Fraction, ...]

_BASES = {"[length]": "m", "[mass]": "kg", "[time]": "s", "[temperature]": "K"}
_ABSOLUTE = {
    "K": (1.0, 0.0),
    "degC": (1.0, ZERO_CELSIUS),
    "degR": (5 / 9, 0.0),
    "degF": (5 / 9, ZERO_FAHRENHEIT),
}
# pint evaluates what it parses, so only names, small exponents and brackets may reach it.
_NAME = r"\(*(?:[A-Za-z_µμ°%][A-Za-z_]*|1)(?:\^-?\d(?:\.\d{1,3})?)?\)*"
_SPELLING = re.compile(rf"{_NAME}(?:[*/]{_NAME})*")

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
DIMENSIONLESS: Dimension = (Fraction(0),) * len(_BASES)
TEMPERATURE: Dimension = (*DIMENSIONLESS[:-1], Fraction(1))


class UnknownUnit(ValueError):
    """The text is not a unit of length, mass, time and temperature."""


@dataclass(frozen=True, slots=True, eq=False)
class Unit:
    """A unit. A number in it is `number * scale + offset` in coherent SI, with kelvin."""

    name: str
    scale: float
    offset: float
    dimension: Dimension
    #: True for a temperature on a scale, False for a difference and for everything else.
    absolute: bool
    #: As printed for students: `W/(m²·K)`.
    text: str

    def to_si(self, number: float) -> float:
        return number * self.scale + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.scale


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    registry.define("delta_K = kelvin")
    registry.define("lbm = pound")
    return registry


@lru_cache(maxsize=4096)
def unit_of(name: str) -> Unit:
    """The unit that pint calls `name`, such as `W/(m^2*K)`.

    Alone, `K`, `degC`, `degF` and `degR` are absolute temperatures, and `delta_K` and
    `delta_degF` differences. Inside a compound unit every degree is a difference.
    """
    if not name:
        return Unit("", 1.0, 0.0, DIMENSIONLESS, False, "")
    if name in _ABSOLUTE:
        return Unit(name, *_ABSOLUTE[name], TEMPERATURE, True, _printed(name))
    spelling = re.sub(r"\s*([*/^()])\s*", r"\1", name.strip()).replace("**", "^").replace(" ", "*")
    if len(spelling) > 80 or not _SPELLING.fullmatch(spelling):
        raise UnknownUnit(f"{name!r} is not a unit; write it like W/(m^2*K)")
    differences = re.sub(r"(?:\bdeg|°)([CF])\b", r"delta_deg\1", spelling)
    differences = re.sub(r"\bmil\b", "thou", differences)  # pint's mil is an angle
    # Heat-transfer tables use the International Table Btu; pint's default is the ISO one.
    differences = re.sub(r"\b(Btu|BTU)\b", "Btu_it", differences)
    if re.fullmatch("°[CF]", spelling):
        return unit_of("deg" + spelling[1])
    try:
        quantity = _registry().Quantity(1.0, differences).to_base_units()
        powers = dict(quantity.dimensionality)
        scale = float(quantity.magnitude)
    except Exception:  # pint's parser raises many unrelated types
        raise UnknownUnit(f"{name!r} is not a known unit") from None
    if powers.keys() - _BASES.keys() or not 0 < scale < float("inf"):
        raise UnknownUnit(f"{name!r} is not a unit of length, mass, time and temperature")
    dimension = tuple(Fraction(powers.get(base, 0)).limit_denominator(1000) for base in _BASES)
    return Unit(name, float(f"{scale:.15g}"), 0.0, dimension, False, _printed(spelling))


def _printed(spelling: str) -> str:
    text = spelling.replace("delta_", "").replace("deg", "°").replace("*", "·")
    text = re.sub(r"^1/(\w+)$", r"\1^-1", re.sub(r"\bum\b", "µm", text))
    return re.sub(r"\^(-?\d)(?!\.)", lambda power: power[1].translate(SUPERSCRIPTS), text)


def describe(dimension: Dimension) -> str:
    """A dimension in SI base units, for messages to authors."""
    parts = [
        base if power == 1 else f"{base}^{float(power):g}"
        for base, power in zip(_BASES.values(), dimension, strict=True)
        if power
    ]
    return "·".join(parts) or "a pure number"
