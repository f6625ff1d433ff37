"""Grimison's tube banks, whose constants go by the pitches in diameters: S_T/D and S_L/D."""

import math
from collections.abc import Mapping, Sequence

from problem_bank.engine.printed import interpolate
from problem_bank.engine.registry import Range, correlation

#: By S_T/D, the rows (S_L/D, C₁, m).
_Table = Mapping[float, Sequence[tuple[float, float, float]]]

# fmt: off
_ALIGNED: _Table = {
    1.25: ((1.25, 0.348, 0.592), (1.5, 0.367, 0.586), (2, 0.418, 0.570), (3, 0.290, 0.601)),
    1.5: ((1.25, 0.275, 0.608), (1.5, 0.250, 0.620), (2, 0.299, 0.602), (3, 0.357, 0.584)),
    2: ((1.25, 0.100, 0.704), (1.5, 0.101, 0.702), (2, 0.229, 0.632), (3, 0.374, 0.581)),
    3: ((1.25, 0.0633, 0.752), (1.5, 0.0678, 0.744), (2, 0.198, 0.648), (3, 0.286, 0.608)),
}
_STAGGERED: _Table = {
    1.25: ((1.25, 0.518, 0.556), (1.5, 0.451, 0.568), (2, 0.404, 0.572), (3, 0.310, 0.592)),
    1.5: ((1, 0.497, 0.558),
          (1.25, 0.505, 0.554), (1.5, 0.460, 0.562), (2, 0.416, 0.568), (3, 0.356, 0.580)),
    2: ((0.9, 0.446, 0.571), (1.125, 0.478, 0.565),
        (1.25, 0.519, 0.556), (1.5, 0.452, 0.568), (2, 0.482, 0.556), (3, 0.440, 0.562)),
    3: ((0.6, 0.213, 0.636), (0.9, 0.401, 0.581), (1.125, 0.518, 0.560),
        (1.25, 0.522, 0.562), (1.5, 0.488, 0.568), (2, 0.449, 0.570), (3, 0.428, 0.574)),
}
# fmt: on
_ROWS_ALIGNED = (0.64, 0.80, 0.87, 0.90, 0.92, 0.94, 0.96, 0.98, 0.99, 1)
_ROWS_STAGGERED = (0.68, 0.75, 0.83, 0.89, 0.92, 0.95, 0.97, 0.98, 0.99, 1)

_EQUATION = r"\overline{Nu}_D = 1.13\,C_1\,C_2\,Re_{D,max}^m\,Pr^{1/3}"
_RANGES = (Range("Re", 2000, 40_000), Range("Pr", 0.7, dealt_low=0.65), Range("ST_D", 1.25, 3))


def _deep_bank(table: _Table, Re: float, Pr: float, ST_D: float, SL_D: float) -> float:
    columns = [tuple(zip(*rows, strict=True)) for rows in table.values()]
    C = interpolate(ST_D, list(table), [interpolate(SL_D, SL, C) for SL, C, _ in columns])
    m = interpolate(ST_D, list(table), [interpolate(SL_D, SL, m) for SL, _, m in columns])
    return 1.13 * C * math.pow(Re, m) * math.pow(Pr, 1 / 3)


@correlation(
    title="Grimison, aligned, with its factor for fewer than 10 rows",
    equation=_EQUATION,
    source="Grimison; C₁ and m are interpolated between the tabulated pitches",
    properties_at="film temperature",
    ranges=(*_RANGES, Range("SL_D", 1.25, 3)),
)
def grimison_aligned(Re: float, Pr: float, ST_D: float, SL_D: float, rows: float) -> float:
    return _deep_bank(_ALIGNED, Re, Pr, ST_D, SL_D) * interpolate(rows, range(1, 11), _ROWS_ALIGNED)


@correlation(
    title="Grimison, staggered, with its factor for fewer than 10 rows",
    equation=_EQUATION,
    source="Grimison; C₁ and m are interpolated between the tabulated pitches",
    properties_at="film temperature",
    ranges=(*_RANGES, Range("SL_D", 0.6, 3)),
)
def grimison_staggered(Re: float, Pr: float, ST_D: float, SL_D: float, rows: float) -> float:
    factor = interpolate(rows, range(1, 11), _ROWS_STAGGERED)
    return _deep_bank(_STAGGERED, Re, Pr, ST_D, SL_D) * factor
