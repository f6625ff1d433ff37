"""Banks of tubes in cross flow. Re is on the tube diameter and the greatest velocity.

S_T is the pitch across the flow and S_L the pitch along it; `pitch_ratio` is S_T/S_L.
"""

import math

from problem_bank.engine.bands import Bands
from problem_bank.engine.printed import interpolate
from problem_bank.engine.registry import Range, correlation

_BULK = "mean of inlet and outlet; Pr_s at the surface"
_EQUATION = r"\overline{Nu}_D = C\,Re_{D,max}^m\,Pr^{0.36}\,(Pr/Pr_s)^{1/4}"
_PRANDTL = Range("Pr", 0.7, 500, dealt_low=0.65)
_RANGES = (Range("Re", 10, 2e6, boundaries=(100, 1000, 2e5)), _PRANDTL)
_LENGTHS = {"V": "m/s", "D": "m", "S_T": "m", "S_L": "m"}

# From Re = 100 to 1000, Incropera's table treats each tube as a single cylinder.
_ALIGNED = Bands((100, 1000, 2e5), ((0.8, 0.4), (0.51, 0.5), (0.27, 0.63), (0.021, 0.84)))
_STAGGERED = Bands((100, 1000, 2e5), ((0.9, 0.4), (0.51, 0.5), (0.35, 0.6), (0.022, 0.84)))
_ALIGNED_CENGEL = Bands((100, 1000, 2e5), ((0.9, 0.4), (0.52, 0.5), (0.27, 0.63), (0.033, 0.8)))
_STAGGERED_CENGEL = Bands((500, 1000, 2e5), ((1.04, 0.4), (0.71, 0.5), (0.35, 0.6), (0.031, 0.8)))

_ROWS = (1, 2, 3, 4, 5, 7, 10, 13, 16, 20)
_ROW_RANGE = (Range("rows", 1),)
_ROW_EQUATION = r"C_2 = \overline{Nu}_D(N_L)/\overline{Nu}_D(\infty)"


def _prandtl_factor(Pr: float, Pr_s: float, n: float = 0.36) -> float:
    return math.pow(Pr, n) * math.pow(Pr / Pr_s, 0.25)


@correlation(
    title="Greatest velocity in an aligned bank",
    equation=r"V_{max} = \frac{S_T}{S_T - D}\,V",
    source="Continuity",
    units=_LENGTHS,
    returns="m/s",
)
def bank_velocity_aligned(V: float, D: float, S_T: float) -> float:
    return V * S_T / (S_T - D)


@correlation(
    title="Greatest velocity in a staggered bank, in the narrower of its two gaps",
    equation=r"V_{max} = \frac{S_T\,V}{\min(S_T - D,\ 2\,(S_D - D))},"
    r"\quad S_D = \sqrt{S_L^2 + (S_T/2)^2}",
    source="Continuity",
    units=_LENGTHS,
    returns="m/s",
)
def bank_velocity_staggered(V: float, D: float, S_T: float, S_L: float) -> float:
    return V * S_T / min(S_T - D, 2 * (math.hypot(S_L, S_T / 2) - D))


@correlation(
    title="Zukauskas, aligned, 20 rows or more; for S_T/S_L above 0.7",
    equation=_EQUATION,
    source="Zukauskas, in Incropera's form",
    properties_at=_BULK,
    ranges=_RANGES,
)
def bank_aligned(Re: float, Pr: float, Pr_s: float) -> float:
    return _ALIGNED(Re) * _prandtl_factor(Pr, Pr_s)


@correlation(
    title="Zukauskas, staggered, 20 rows or more; C = 0.35 (S_T/S_L)^0.2, or 0.40 from a ratio "
    "of 2, between Re = 1000 and 2×10⁵",
    equation=_EQUATION,
    source="Zukauskas, in Incropera's form",
    properties_at=_BULK,
    ranges=_RANGES,
)
def bank_staggered(Re: float, Pr: float, Pr_s: float, pitch_ratio: float) -> float:
    Nu = _STAGGERED(Re) * _prandtl_factor(Pr, Pr_s)
    if 1000 <= Re < 2e5:
        Nu *= math.pow(pitch_ratio, 0.2) if pitch_ratio < 2 else 0.40 / 0.35
    return Nu


@correlation(
    title="Zukauskas's later constants, aligned, 16 rows or more; Pr^0.4 from Re = 2×10⁵",
    equation=_EQUATION,
    source="Zukauskas, in Çengel's form",
    properties_at=_BULK,
    ranges=(Range("Re", 0, 2e6, boundaries=_ALIGNED_CENGEL.boundaries), _PRANDTL),
)
def bank_aligned_cengel(Re: float, Pr: float, Pr_s: float) -> float:
    return _ALIGNED_CENGEL(Re) * _prandtl_factor(Pr, Pr_s, 0.36 if Re < 2e5 else 0.4)


@correlation(
    title="Zukauskas's later constants, staggered, 16 rows or more; C carries (S_T/S_L)^0.2 from "
    "Re = 1000",
    equation=_EQUATION,
    source="Zukauskas, in Çengel's form",
    properties_at=_BULK,
    ranges=(Range("Re", 0, 2e6, boundaries=_STAGGERED_CENGEL.boundaries), _PRANDTL),
)
def bank_staggered_cengel(Re: float, Pr: float, Pr_s: float, pitch_ratio: float) -> float:
    pitch = math.pow(pitch_ratio, 0.2) if Re >= 1000 else 1
    return _STAGGERED_CENGEL(Re) * pitch * _prandtl_factor(Pr, Pr_s)


@correlation(
    title="Factor for a short aligned bank, above Re = 1000",
    equation=_ROW_EQUATION,
    source="Zukauskas, in Incropera's form",
    ranges=_ROW_RANGE,
)
def bank_rows_aligned(rows: float) -> float:
    return interpolate(rows, _ROWS, (0.70, 0.80, 0.86, 0.90, 0.92, 0.95, 0.97, 0.98, 0.99, 1))


@correlation(
    title="Factor for a short staggered bank, above Re = 1000",
    equation=_ROW_EQUATION,
    source="Zukauskas, in Incropera's form",
    ranges=_ROW_RANGE,
)
def bank_rows_staggered(rows: float) -> float:
    return interpolate(rows, _ROWS, (0.64, 0.76, 0.84, 0.89, 0.92, 0.95, 0.97, 0.98, 0.99, 1))


@correlation(
    title="Factor for a short aligned bank, above Re = 1000; 1 from 16 rows",
    equation=_ROW_EQUATION,
    source="Zukauskas, in Çengel's form",
    ranges=_ROW_RANGE,
)
def bank_rows_aligned_cengel(rows: float) -> float:
    return interpolate(rows, _ROWS, (0.70, 0.80, 0.86, 0.90, 0.93, 0.96, 0.98, 0.99, 1, 1))


@correlation(
    title="Factor for a short staggered bank, above Re = 1000; 1 from 16 rows",
    equation=_ROW_EQUATION,
    source="Zukauskas, in Çengel's form",
    ranges=_ROW_RANGE,
)
def bank_rows_staggered_cengel(rows: float) -> float:
    return interpolate(rows, _ROWS, (0.64, 0.76, 0.84, 0.89, 0.93, 0.96, 0.98, 0.99, 1, 1))
