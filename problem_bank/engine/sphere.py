"""Mean heat transfer and drag of a sphere or droplet in a stream."""

import math

from problem_bank.engine.constants import GRAVITY
from problem_bank.engine.registry import Range, correlation

_FREE_STREAM = "free-stream temperature"
_NEWTON_RE = 1000
_NEWTON_DRAG = 0.44


@correlation(
    title="Whitaker; mu_ratio = μ/μ_s",
    equation=r"\overline{Nu}_D = 2 + (0.4\,Re_D^{1/2} + 0.06\,Re_D^{2/3})\,Pr^{0.4}\,"
    r"(\mu/\mu_s)^{1/4}",
    source="Whitaker",
    properties_at=f"{_FREE_STREAM}; μ_s at the surface",
    ranges=(
        Range("Re", 3.5, 7.6e4),
        Range("Pr", 0.71, 380, dealt_low=0.65),
        Range("mu_ratio", 1, 3.2, dealt_low=0.5),
    ),
)
def whitaker(Re: float, Pr: float, mu_ratio: float) -> float:
    layer_and_wake = 0.4 * math.sqrt(Re) + 0.06 * math.pow(Re, 2 / 3)
    return 2 + layer_and_wake * math.pow(Pr, 0.4) * math.pow(mu_ratio, 0.25)


@correlation(
    title="Ranz–Marshall, for a falling droplet",
    equation=r"\overline{Nu}_D = 2 + 0.6\,Re_D^{1/2}\,Pr^{1/3}",
    source="Ranz and Marshall",
    properties_at=_FREE_STREAM,
    ranges=(Range("Re", 0, 200),),
)
def ranz_marshall(Re: float, Pr: float) -> float:
    return 2 + 0.6 * math.sqrt(Re) * math.pow(Pr, 1 / 3)


@correlation(
    title="Schiller–Naumann drag coefficient; 0.44 above Re = 1000",
    equation=r"C_D = \frac{24}{Re_D}\,(1 + 0.15\,Re_D^{0.687})",
    source="Schiller and Naumann",
    properties_at=_FREE_STREAM,
    ranges=(Range("Re", 0, 2e5, boundaries=(_NEWTON_RE,)),),
)
def schiller_naumann(Re: float) -> float:
    return _NEWTON_DRAG if Re > _NEWTON_RE else 24 / Re * _stokes_multiple(Re)


def _stokes_multiple(Re: float) -> float:
    return 1 + 0.15 * math.pow(Re, 0.687)


@correlation(
    title="Drag coefficient of a smooth sphere, up to the drag crisis",
    equation=r"C_D = \frac{24}{Re_D}\,(1 + 0.15\,Re_D^{0.687})"
    r" + \frac{0.42}{1 + 42500\,Re_D^{-1.16}}",
    source="Clift and Gauvin",
    properties_at=_FREE_STREAM,
    ranges=(Range("Re", 0, 2e5),),
)
def sphere_drag(Re: float) -> float:
    return 24 / Re * _stokes_multiple(Re) + 0.42 / (1 + 42_500 * math.pow(Re, -1.16))


@correlation(
    title="Terminal velocity of a sphere of density rho_p, with `schiller_naumann` drag",
    equation=r"C_D\,V^2 = \frac{4}{3}\,g\,D\,\frac{\rho_p - \rho}{\rho}",
    source="Weight less buoyancy equals drag",
    properties_at=_FREE_STREAM,
    units={"D": "m", "rho_p": "kg/m^3", "rho": "kg/m^3", "nu": "m^2/s"},
    returns="m/s",
)
def terminal_velocity(D: float, rho_p: float, rho: float, nu: float) -> float:
    from scipy.optimize import brentq

    # C_D·Re² does not depend on the velocity.
    weight = 4 / 3 * GRAVITY * math.pow(D, 3) * (rho_p - rho) / (rho * nu * nu)
    if weight >= schiller_naumann(_NEWTON_RE) * _NEWTON_RE**2:
        return math.sqrt(weight / _NEWTON_DRAG) * nu / D
    stokes = weight / 24
    # Solving for the share of Stokes's Re keeps the search equally exact at every size.
    share = brentq(lambda share: share * _stokes_multiple(share * stokes) - 1, 0, 1)
    return float(share) * stokes * nu / D
