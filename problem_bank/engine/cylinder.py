"""Mean heat transfer and drag of a single cylinder in cross flow."""

import math

from problem_bank.engine.bands import Bands
from problem_bank.engine.registry import Range, correlation

_HILPERT = Bands(
    (4, 40, 4000, 40_000),
    ((0.989, 0.330), (0.911, 0.385), (0.683, 0.466), (0.193, 0.618), (0.027, 0.805)),
)
_HILPERT_HOLMAN = Bands(_HILPERT.boundaries, (*_HILPERT.rows[:-1], (0.0266, 0.805)))
_HILPERT_RANGES = (
    Range("Re", 0.4, 4e5, boundaries=_HILPERT.boundaries),
    Range("Pr", 0.7, dealt_low=0.65),
)
_HILPERT_EQUATION = r"\overline{Nu}_D = C\,Re_D^m\,Pr^{1/3}"
_ZUKAUSKAS = Bands((40, 1000, 2e5), ((0.75, 0.4), (0.51, 0.5), (0.26, 0.6), (0.076, 0.7)))
_FILM = "film temperature"


@correlation(
    title="Hilpert",
    equation=_HILPERT_EQUATION,
    source="Hilpert, with Knudsen and Katz's Prandtl factor",
    properties_at=_FILM,
    ranges=_HILPERT_RANGES,
)
def hilpert(Re: float, Pr: float) -> float:
    return _HILPERT(Re) * math.pow(Pr, 1 / 3)


@correlation(
    title="Hilpert with C = 0.0266, not 0.027, above Re = 40,000",
    equation=_HILPERT_EQUATION,
    source="Hilpert, in Holman's form",
    properties_at=_FILM,
    ranges=_HILPERT_RANGES,
)
def hilpert_holman(Re: float, Pr: float) -> float:
    return _HILPERT_HOLMAN(Re) * math.pow(Pr, 1 / 3)


@correlation(
    title="Hilpert from the row before (shift −1) or after (+1) the right one, for mistakes",
    equation=_HILPERT_EQUATION,
    source="Hilpert",
    properties_at=_FILM,
)
def hilpert_row(Re: float, Pr: float, shift: float) -> float:
    return _HILPERT(Re, round(shift)) * math.pow(Pr, 1 / 3)


@correlation(
    title="Churchill–Bernstein",
    equation=r"\overline{Nu}_D = 0.3 + \frac{0.62\,Re_D^{1/2}\,Pr^{1/3}}"
    r"{[1 + (0.4/Pr)^{2/3}]^{1/4}}\,[1 + (Re_D/282000)^{5/8}]^{4/5}",
    source="Churchill and Bernstein",
    properties_at=_FILM,
    ranges=(Range("Re·Pr", 0.2, of=lambda Re, Pr: Re * Pr),),
)
def churchill_bernstein(Re: float, Pr: float) -> float:
    laminar = 0.62 * math.sqrt(Re) * math.pow(Pr, 1 / 3)
    low_prandtl = math.pow(1 + math.pow(0.4 / Pr, 2 / 3), 0.25)
    wake = math.pow(1 + math.pow(Re / 282_000, 5 / 8), 0.8)
    return 0.3 + laminar / low_prandtl * wake


@correlation(
    title="Zukauskas; n = 0.37 up to Pr = 10 and 0.36 above",
    equation=r"\overline{Nu}_D = C\,Re_D^m\,Pr^n\,(Pr/Pr_s)^{1/4}",
    source="Zukauskas",
    properties_at="free-stream temperature; Pr_s at the surface",
    ranges=(
        Range("Re", 1, 1e6, boundaries=_ZUKAUSKAS.boundaries),
        Range("Pr", 0.7, 500, dealt_low=0.65, boundaries=(10,)),
    ),
)
def zukauskas(Re: float, Pr: float, Pr_s: float) -> float:
    return _ZUKAUSKAS(Re) * math.pow(Pr, 0.37 if Pr <= 10 else 0.36) * math.pow(Pr / Pr_s, 0.25)


@correlation(
    title="Cylinder in a liquid",
    equation=r"\overline{Nu}_D = (0.35 + 0.56\,Re_D^{0.52})\,Pr^{0.3}",
    source="McAdams",
    properties_at=_FILM,
    ranges=(Range("Re", 0.1, 1e5),),
)
def cylinder_liquid(Re: float, Pr: float) -> float:
    return (0.35 + 0.56 * math.pow(Re, 0.52)) * math.pow(Pr, 0.3)


@correlation(
    title="Drag coefficient of a smooth cylinder; a fit, within about 20% of the chart",
    equation=r"C_D = 1 + 10\,Re_D^{-2/3}",
    source="White",
    properties_at=_FILM,
    ranges=(Range("Re", 1, 2e5),),
)
def cylinder_drag(Re: float) -> float:
    return 1 + 10 * math.pow(Re, -2 / 3)
