"""Mean Nusselt numbers in natural convection. Ra = Gr·Pr."""

import math

from problem_bank.engine.bands import Bands
from problem_bank.engine.constants import GRAVITY
from problem_bank.engine.registry import Range, correlation

_FILM = "film temperature"
_CHURCHILL_CHU = "Churchill and Chu"

_CYLINDER = Bands((1e9,), ((0.53, 1 / 4), (0.13, 1 / 3)))
_MORGAN = Bands(
    (1e-2, 1e2, 1e4, 1e7),
    ((0.675, 0.058), (1.02, 0.148), (0.850, 0.188), (0.480, 0.250), (0.125, 0.333)),
)
_VERTICAL = Bands((1e9,), ((0.59, 1 / 4), (0.10, 1 / 3)))
_HOT_UP = Bands((1e7,), ((0.54, 1 / 4), (0.15, 1 / 3)))


def _modified_rayleigh(Ra: float, Pr: float, Pr_0: float) -> float:
    """Churchill's correlations are all powers of this, whatever the Prandtl number."""
    return Ra / math.pow(1 + math.pow(Pr_0 / Pr, 9 / 16), 16 / 9)


@correlation(
    title="Grashof number, from the size of the temperature difference",
    equation=r"Gr = \frac{g\,\beta\,\lvert\Delta T\rvert\,L^3}{\nu^2}",
    source="Definition",
    properties_at=_FILM,
    units={"beta": "1/K", "dT": "delta_K", "L": "m", "nu": "m^2/s"},
)
def grashof(beta: float, dT: float, L: float, nu: float) -> float:
    return GRAVITY * beta * abs(dT) * math.pow(L, 3) / (nu * nu)


@correlation(
    title="Horizontal cylinder, power law; 0.13 Ra^⅓ from Ra = 10⁹",
    equation=r"\overline{Nu}_D = 0.53\,Ra_D^{1/4}",
    source="McAdams",
    properties_at=_FILM,
    ranges=(Range("Ra", 1e4, 1e12, boundaries=_CYLINDER.boundaries),),
)
def mcadams_cylinder(Ra: float) -> float:
    return _CYLINDER(Ra)


@correlation(
    title="Horizontal cylinder, Morgan",
    equation=r"\overline{Nu}_D = C\,Ra_D^n",
    source="Morgan",
    properties_at=_FILM,
    ranges=(Range("Ra", 1e-10, 1e12, boundaries=_MORGAN.boundaries),),
)
def morgan(Ra: float) -> float:
    return _MORGAN(Ra)


@correlation(
    title="Horizontal cylinder, Churchill–Chu",
    equation=r"\overline{Nu}_D = \left(0.60 + \frac{0.387\,Ra_D^{1/6}}"
    r"{[1 + (0.559/Pr)^{9/16}]^{8/27}}\right)^2",
    source=_CHURCHILL_CHU,
    properties_at=_FILM,
    ranges=(Range("Ra", 1e-5, 1e12),),
)
def churchill_chu_cylinder(Ra: float, Pr: float) -> float:
    return math.pow(0.60 + 0.387 * math.pow(_modified_rayleigh(Ra, Pr, 0.559), 1 / 6), 2)


@correlation(
    title="Vertical plate, Churchill–Chu",
    equation=r"\overline{Nu}_L = \left(0.825 + \frac{0.387\,Ra_L^{1/6}}"
    r"{[1 + (0.492/Pr)^{9/16}]^{8/27}}\right)^2",
    source=_CHURCHILL_CHU,
    properties_at=_FILM,
    ranges=(Range("Ra", 0.1, 1e12),),
)
def churchill_chu_plate(Ra: float, Pr: float) -> float:
    return math.pow(0.825 + 0.387 * math.pow(_modified_rayleigh(Ra, Pr, 0.492), 1 / 6), 2)


@correlation(
    title="Vertical plate, Churchill–Chu's laminar form",
    equation=r"\overline{Nu}_L = 0.68 + \frac{0.670\,Ra_L^{1/4}}{[1 + (0.492/Pr)^{9/16}]^{4/9}}",
    source=_CHURCHILL_CHU,
    properties_at=_FILM,
    ranges=(Range("Ra", 0.1, 1e9),),
)
def churchill_chu_plate_laminar(Ra: float, Pr: float) -> float:
    return 0.68 + 0.670 * math.pow(_modified_rayleigh(Ra, Pr, 0.492), 1 / 4)


@correlation(
    title="Vertical plate, power law; 0.10 Ra^⅓ from Ra = 10⁹",
    equation=r"\overline{Nu}_L = 0.59\,Ra_L^{1/4}",
    source="McAdams; Bayley for the turbulent range",
    properties_at=_FILM,
    ranges=(Range("Ra", 1e4, 1e13, boundaries=_VERTICAL.boundaries),),
)
def mcadams_vertical(Ra: float) -> float:
    return _VERTICAL(Ra)


@correlation(
    title="Horizontal plate, hot face up or cold face down; L = A/P; 0.15 Ra^⅓ from Ra = 10⁷",
    equation=r"\overline{Nu}_L = 0.54\,Ra_L^{1/4}",
    source="McAdams; Lloyd and Moran",
    properties_at=_FILM,
    ranges=(Range("Ra", 1e4, 1e11, boundaries=_HOT_UP.boundaries),),
)
def horizontal_hot_up(Ra: float) -> float:
    return _HOT_UP(Ra)


@correlation(
    title="Horizontal plate, hot face down or cold face up; L = A/P",
    equation=r"\overline{Nu}_L = 0.27\,Ra_L^{1/4}",
    source="McAdams",
    properties_at=_FILM,
    ranges=(Range("Ra", 1e5, 1e10),),
)
def horizontal_hot_down(Ra: float) -> float:
    return 0.27 * math.pow(Ra, 1 / 4)


@correlation(
    title="Horizontal plate, hot face down or cold face up, as in Incropera's later editions",
    equation=r"\overline{Nu}_L = 0.52\,Ra_L^{1/5}",
    source="Radziemska and Lewandowski",
    properties_at=_FILM,
    ranges=(Range("Ra", 1e4, 1e9),),
)
def horizontal_hot_down_incropera(Ra: float) -> float:
    return 0.52 * math.pow(Ra, 1 / 5)


@correlation(
    title="Sphere",
    equation=r"\overline{Nu}_D = 2 + \frac{0.589\,Ra_D^{1/4}}{[1 + (0.469/Pr)^{9/16}]^{4/9}}",
    source="Churchill",
    properties_at=_FILM,
    ranges=(Range("Ra", high=1e11), Range("Pr", 0.7, dealt_low=0.65)),
)
def churchill_sphere(Ra: float, Pr: float) -> float:
    return 2 + 0.589 * math.pow(_modified_rayleigh(Ra, Pr, 0.469), 1 / 4)
