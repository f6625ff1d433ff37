"""Fully developed laminar flow in a rectangular duct, on the hydraulic diameter.

`aspect` is the long side over the short one; α is its reciprocal.
"""

from problem_bank.engine.printed import PrintedTable, interpolate
from problem_bank.engine.registry import Range, correlation

_SOURCE = "Shah and London"
_ASPECT = (Range("aspect", 0),)


def _alpha(aspect: float) -> float:
    if aspect < 0:
        raise ValueError("math domain error")
    return 1 / aspect if aspect > 1 else aspect


def _series(aspect: float, *coefficients: float) -> float:
    alpha = _alpha(aspect)
    return 1 + sum(c * alpha**power for power, c in enumerate(coefficients, 1))


@correlation(
    title="Nusselt number at constant wall temperature",
    equation=r"Nu = 7.541\,(1 - 2.610\alpha + 4.970\alpha^2 - 5.119\alpha^3 + 2.702\alpha^4"
    r" - 0.548\alpha^5)",
    source=_SOURCE,
    ranges=_ASPECT,
)
def duct_wall(aspect: float) -> float:
    return 7.541 * _series(aspect, -2.610, 4.970, -5.119, 2.702, -0.548)


@correlation(
    title="`duct_wall` by linear interpolation in Holman's table, whose rows are values of α",
    equation=r"Nu = 7.541, 5.597, 4.439, 3.391, 2.976 \text{ at } \alpha = 0, 1/8, 1/4, 1/2, 1",
    source=_SOURCE,
    ranges=_ASPECT,
)
def duct_wall_holman(aspect: float) -> float:
    rows, entries = (0, 1 / 8, 1 / 4, 1 / 2, 1), (7.541, 5.597, 4.439, 3.391, 2.976)
    return interpolate(_alpha(aspect), rows, entries)


@correlation(
    title="Nusselt number under uniform heat flux",
    equation=r"Nu = 8.235\,(1 - 2.0421\alpha + 3.0853\alpha^2 - 2.4765\alpha^3 + 1.0578\alpha^4"
    r" - 0.1861\alpha^5)",
    source=_SOURCE,
    ranges=_ASPECT,
)
def duct_flux(aspect: float) -> float:
    return 8.235 * _series(aspect, -2.0421, 3.0853, -2.4765, 1.0578, -0.1861)


@correlation(
    title="The Darcy friction factor times Re",
    equation=r"f\,Re = 96\,(1 - 1.3553\alpha + 1.9467\alpha^2 - 1.7012\alpha^3 + 0.9564\alpha^4"
    r" - 0.2537\alpha^5)",
    source=_SOURCE,
    ranges=_ASPECT,
)
def duct_friction(aspect: float) -> float:
    return 96 * _series(aspect, -1.3553, 1.9467, -1.7012, 0.9564, -0.2537)


for _nusselt, _incropera, _cengel in (
    (duct_wall, (2.98, 3.08, 3.39, 3.96, 4.44, 5.60), (2.98, 3.39, 3.96, 4.44, 5.14, 5.60)),
    (duct_flux, (3.61, 3.73, 4.12, 4.79, 5.33, 6.49), (3.61, 4.12, 4.79, 5.33, 6.05, 6.49)),
):
    PrintedTable("Incropera's", _nusselt, (1, 1.43, 2, 3, 4, 8), 2, _incropera).offer("incropera")
    PrintedTable("Çengel's", _nusselt, (1, 2, 3, 4, 6, 8), 2, _cengel).offer("cengel")
