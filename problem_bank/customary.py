"""The unit that a course would use for the same quantity in the other system."""

import math
import re
from functools import cache

from problem_bank.schema import System
from problem_bank.units import Dimension, Unit, unit_of

# Each row: SI, US. A unit not named here takes the first row of its dimension.
PAIRS = [
    line.split()
    for line in """
    m ft|mm in|cm in|um mil|km mi|1/m 1/ft|m^2 ft^2|mm^2 in^2|cm^2 in^2|m^3 ft^3|mm^3 in^3|cm^3 in^3
    delta_K delta_degF|1/K 1/degR|K/s degF/s|K/min degF/min|K/m degF/ft
    m/s ft/s|mm/s in/s|km/h mph|m/s^2 ft/s^2|m^2/s ft^2/s|m^3/s ft^3/s|L/min gal/min
    kg lbm|kg/s lbm/s|kg/h lbm/h|g/s lbm/h|kg/m^3 lbm/ft^3|kg/m lbm/ft|kg/m^2 lbm/ft^2
    Pa*s lbm/(ft*s)|Pa*s lbm/(ft*h)|N lbf|N/m lbf/ft|Pa lbf/ft^2|kPa psi|MPa psi|bar psi
    J Btu|W Btu/h|W/m Btu/(h*ft)|W/m^2 Btu/(h*ft^2)|W/m^3 Btu/(h*ft^3)|J/kg Btu/lbm
    W/(m*K) Btu/(h*ft*degF)|W/(m^2*K) Btu/(h*ft^2*degF)|W/K Btu/(h*degF)
    J/(kg*K) Btu/(lbm*degF)|J/K Btu/degF|J/(m^2*K) Btu/(ft^2*degF)|J/(m^3*K) Btu/(ft^3*degF)
    K/W h*degF/Btu|m*K/W h*ft*degF/Btu|m^2*K/W h*ft^2*degF/Btu
    J/m Btu/ft|kJ/m Btu/ft|MJ/m Btu/ft|J/m^2 Btu/ft^2|kJ/m^2 Btu/ft^2|MJ/m^2 Btu/ft^2
    """.strip()
    .replace("\n", "|")
    .split("|")
]
_TEMPERATURES = [["degC", "degF"], ["K", "degR"]]
_US_WORDS = re.compile(r"\b(ft|in|mil|mi|mph|gal|lbm?|lbf|psi|Btu|hp|(delta_)?deg[FR])\b")
_EITHER = {"s", "ms", "min", "h", "day", "1/s", "atm"}
_BASES = {"si": ("m", "kg", "s", "delta_K"), "us": ("ft", "lbm", "s", "delta_degF")}


@cache
def counterpart(unit: Unit, system: System) -> Unit:
    already = bool(_US_WORDS.search(unit.name)) == (system == "us")
    if already or unit.name in _EITHER or not any(unit.dimension):
        return unit
    here, there = (0, 1) if system == "us" else (1, 0)
    for pair in _TEMPERATURES + PAIRS:
        if pair[here] == unit.name:
            return unit_of(pair[there])
    return usual_unit(unit.dimension, system)


def usual_unit(dimension: Dimension, system: System) -> Unit:
    for pair in PAIRS:
        if unit_of(pair[0]).dimension == dimension:
            return unit_of(pair[system == "us"])
    powers = zip(_BASES[system], dimension, strict=True)
    factors = [b if p == 1 else f"{b}^{round(float(p), 3):g}" for b, p in powers if p]
    return unit_of("*".join(factors))


def round_spacing(spacing: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is no more than `spacing`."""
    exponent = math.floor(math.log10(spacing * (1 + 1e-9)))
    sizes = [float(f"{lead}e{exponent}") for lead in (1, 2, 5)]
    return max(size for size in sizes if size <= spacing * (1 + 1e-8))
