"""The first term of the transient series for a slab, a long cylinder and a sphere.

θ = A₁·exp(−λ₁²·Fo)·profile(λ₁·r/r₀). Bi and Fo are on the half-thickness or the radius.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from problem_bank.engine.printed import PrintedTable, grid
from problem_bank.engine.registry import Range, correlation
from problem_bank.engine.special import J0, J1

_SOURCE = "Separation of variables"
_BIOT = (Range("Bi", 0),)


@dataclass(frozen=True, slots=True, eq=False)
class _Shape:
    """The three shapes share their formulas, given the profile and its downward slope."""

    dimensions: int
    profile: Callable[[float], float]
    slope: Callable[[float], float]
    #: The profile's first zero, which is λ₁ at infinite Bi.
    limit: float

    def biot(self, lam: float) -> float:
        return lam * self.slope(lam) / self.profile(lam)

    def coefficient(self, Bi: float) -> float:
        lam = _eigenvalue(self, Bi)
        if lam == 0:
            return 1.0
        f, g = self.profile(lam), self.slope(lam)
        return 2 * g / (lam * (f * f + g * g) + (2 - self.dimensions) * f * g)

    def heat_fraction(self, theta_0: float, lam: float) -> float:
        return 1 - self.dimensions * theta_0 * self.slope(lam) / lam


@lru_cache(maxsize=1024)
def _eigenvalue(shape: _Shape, Bi: float) -> float:
    from scipy.optimize import brentq

    lumped = math.sqrt(shape.dimensions * Bi)
    # At either extreme the limit is closer to the root than a search in floats can come.
    if Bi < 1e-10:
        return lumped
    if Bi > 1e12:
        return shape.limit
    return float(
        brentq(
            lambda lam: lam * shape.slope(lam) - Bi * shape.profile(lam),
            0,
            min(2 * lumped, shape.limit),
        )
    )


@correlation(
    title="A sphere's temperature profile; x = λ₁·r/r₀",
    equation=r"\frac{\theta}{\theta_0} = \frac{\sin x}{x}",
    source=_SOURCE,
)
def sphere_profile(x: float) -> float:
    return math.sin(x) / x if x else 1.0


def _sphere_slope(x: float) -> float:
    # Near zero the closed form is the difference of two nearly equal numbers.
    return x / 3 * (1 - x * x / 10) if abs(x) < 0.01 else (math.sin(x) / x - math.cos(x)) / x


_SLAB = _Shape(1, math.cos, math.sin, math.pi / 2)
_CYLINDER = _Shape(2, J0, J1, 2.404825557695773)
_SPHERE = _Shape(3, sphere_profile, _sphere_slope, math.pi)

_SLAB_ROOT = r"\lambda_1 \tan\lambda_1 = Bi"
_CYLINDER_ROOT = r"\lambda_1\,J_1(\lambda_1)/J_0(\lambda_1) = Bi"
_SPHERE_ROOT = r"1 - \lambda_1 \cot\lambda_1 = Bi"


@correlation(title="λ₁ of a slab", equation=_SLAB_ROOT, source=_SOURCE, ranges=_BIOT)
def slab_lambda(Bi: float) -> float:
    return _eigenvalue(_SLAB, Bi)


@correlation(title="λ₁ of a cylinder", equation=_CYLINDER_ROOT, source=_SOURCE, ranges=_BIOT)
def cylinder_lambda(Bi: float) -> float:
    return _eigenvalue(_CYLINDER, Bi)


@correlation(title="λ₁ of a sphere", equation=_SPHERE_ROOT, source=_SOURCE, ranges=_BIOT)
def sphere_lambda(Bi: float) -> float:
    return _eigenvalue(_SPHERE, Bi)


@correlation(
    title="A₁ of a slab",
    equation=r"A_1 = \frac{4 \sin\lambda_1}{2\lambda_1 + \sin 2\lambda_1}",
    source=_SOURCE,
    ranges=_BIOT,
)
def slab_A(Bi: float) -> float:
    return _SLAB.coefficient(Bi)


@correlation(
    title="A₁ of a cylinder",
    equation=r"A_1 = \frac{2}{\lambda_1}\,"
    r"\frac{J_1(\lambda_1)}{J_0^2(\lambda_1) + J_1^2(\lambda_1)}",
    source=_SOURCE,
    ranges=_BIOT,
)
def cylinder_A(Bi: float) -> float:
    return _CYLINDER.coefficient(Bi)


@correlation(
    title="A₁ of a sphere",
    equation=r"A_1 = \frac{4\,(\sin\lambda_1 - \lambda_1 \cos\lambda_1)}"
    r"{2\lambda_1 - \sin 2\lambda_1}",
    source=_SOURCE,
    ranges=_BIOT,
)
def sphere_A(Bi: float) -> float:
    return _SPHERE.coefficient(Bi)


@correlation(
    title="Bi of a slab from its λ₁",
    equation=_SLAB_ROOT,
    source=_SOURCE,
    ranges=(Range("lam", 0, _SLAB.limit),),
)
def slab_biot(lam: float) -> float:
    return _SLAB.biot(lam)


@correlation(
    title="Bi of a cylinder from its λ₁",
    equation=_CYLINDER_ROOT,
    source=_SOURCE,
    ranges=(Range("lam", 0, _CYLINDER.limit),),
)
def cylinder_biot(lam: float) -> float:
    return _CYLINDER.biot(lam)


@correlation(
    title="Bi of a sphere from its λ₁",
    equation=_SPHERE_ROOT,
    source=_SOURCE,
    ranges=(Range("lam", 0, _SPHERE.limit),),
)
def sphere_biot(lam: float) -> float:
    return _SPHERE.biot(lam)


@correlation(
    title="θ₀, the centre's share of the initial temperature difference",
    equation=r"\theta_0 = A_1\,e^{-\lambda_1^2 Fo}",
    source=_SOURCE,
    ranges=(Range("Fo", 0.2),),
)
def one_term_centre(A: float, lam: float, Fo: float) -> float:
    return A * math.exp(-lam * lam * Fo)


@correlation(
    title="Q/Q_max of a slab",
    equation=r"Q/Q_{max} = 1 - \theta_0\,\frac{\sin\lambda_1}{\lambda_1}",
    source=_SOURCE,
)
def slab_heat_fraction(theta_0: float, lam: float) -> float:
    return _SLAB.heat_fraction(theta_0, lam)


@correlation(
    title="Q/Q_max of a cylinder",
    equation=r"Q/Q_{max} = 1 - 2\,\theta_0\,\frac{J_1(\lambda_1)}{\lambda_1}",
    source=_SOURCE,
)
def cylinder_heat_fraction(theta_0: float, lam: float) -> float:
    return _CYLINDER.heat_fraction(theta_0, lam)


@correlation(
    title="Q/Q_max of a sphere",
    equation=r"Q/Q_{max} = 1 - 3\,\theta_0\,"
    r"\frac{\sin\lambda_1 - \lambda_1 \cos\lambda_1}{\lambda_1^3}",
    source=_SOURCE,
)
def sphere_heat_fraction(theta_0: float, lam: float) -> float:
    return _SPHERE.heat_fraction(theta_0, lam)


_UPPER_ROWS = ((0.1, 1), (1, 10), (10, 50), (50, 100))
for _suffix, _book, _rows in (
    ("incropera", "Incropera's", grid(0.01, (0.01, 0.1), (0.05, 0.3), *_UPPER_ROWS)),
    ("cengel", "Çengel's", grid(0.01, (0.01, 0.02), (0.02, 0.1), *_UPPER_ROWS)),
):
    for _lambda, _A, _biot in (
        (slab_lambda, slab_A, slab_biot),
        (cylinder_lambda, cylinder_A, cylinder_biot),
        (sphere_lambda, sphere_A, sphere_biot),
    ):
        _table = PrintedTable(_book, _lambda, _rows, 4)
        _table.offer(_suffix)
        _table.offer_backwards(_biot, _suffix)
        PrintedTable(_book, _A, _rows, 4).offer(_suffix)
