"""Heat transfer from a flat plate in parallel flow."""

import math

from problem_bank.engine.registry import Range, correlation

RE_TRANSITION = 5e5
LAMINAR = Range("Re", high=RE_TRANSITION)
# No lower limit: a layer may be tripped at the leading edge.
TURBULENT = Range("Re", high=1e8)
MIXED = Range("Re", RE_TRANSITION, 1e8)

_LAMINAR = (LAMINAR, Range("Pr", 0.6))
_TURBULENT = (TURBULENT, Range("Pr", 0.6, 60))
_PECLET = Range("Re·Pr", 100, of=lambda Re, Pr: Re * Pr)
_FILM = "film temperature"
_COLBURN = "Colburn's analogy on the one-seventh power law"


@correlation(
    title="Isothermal plate, laminar, mean",
    equation=r"\overline{Nu}_L = 0.664\,Re_L^{1/2}\,Pr^{1/3}",
    source="Pohlhausen",
    properties_at=_FILM,
    ranges=_LAMINAR,
)
def plate_laminar_mean(Re: float, Pr: float) -> float:
    return 0.664 * math.sqrt(Re) * math.pow(Pr, 1 / 3)


@correlation(
    title="Isothermal plate, laminar then turbulent, mean",
    equation=r"\overline{Nu}_L = (0.037\,Re_L^{4/5} - 871)\,Pr^{1/3}",
    source="The local laws, integrated with transition at Re = 5×10⁵",
    properties_at=_FILM,
    ranges=(MIXED, Range("Pr", 0.6, 60)),
)
def plate_mixed_mean(Re: float, Pr: float) -> float:
    return (0.037 * math.pow(Re, 0.8) - 871) * math.pow(Pr, 1 / 3)


@correlation(
    title="Isothermal plate, turbulent from the leading edge, mean",
    equation=r"\overline{Nu}_L = 0.037\,Re_L^{4/5}\,Pr^{1/3}",
    source=_COLBURN,
    properties_at=_FILM,
    ranges=_TURBULENT,
)
def plate_turbulent_mean(Re: float, Pr: float) -> float:
    return 0.037 * math.pow(Re, 0.8) * math.pow(Pr, 1 / 3)


@correlation(
    title="Isothermal plate, laminar, local",
    equation=r"Nu_x = 0.332\,Re_x^{1/2}\,Pr^{1/3}",
    source="Pohlhausen",
    properties_at=_FILM,
    ranges=_LAMINAR,
)
def plate_laminar_local(Re: float, Pr: float) -> float:
    return 0.332 * math.sqrt(Re) * math.pow(Pr, 1 / 3)


@correlation(
    title="Isothermal plate, turbulent, local",
    equation=r"Nu_x = 0.0296\,Re_x^{4/5}\,Pr^{1/3}",
    source=_COLBURN,
    properties_at=_FILM,
    ranges=_TURBULENT,
)
def plate_turbulent_local(Re: float, Pr: float) -> float:
    return 0.0296 * math.pow(Re, 0.8) * math.pow(Pr, 1 / 3)


@correlation(
    title="Plate under uniform flux, laminar, local",
    equation=r"Nu_x = 0.453\,Re_x^{1/2}\,Pr^{1/3}",
    source="Kays and Crawford",
    properties_at=_FILM,
    ranges=_LAMINAR,
)
def plate_laminar_local_flux(Re: float, Pr: float) -> float:
    return 0.453 * math.sqrt(Re) * math.pow(Pr, 1 / 3)


@correlation(
    title="Plate under uniform flux, turbulent, local",
    equation=r"Nu_x = 0.0308\,Re_x^{4/5}\,Pr^{1/3}",
    source="Kays and Crawford",
    properties_at=_FILM,
    ranges=_TURBULENT,
)
def plate_turbulent_local_flux(Re: float, Pr: float) -> float:
    return 0.0308 * math.pow(Re, 0.8) * math.pow(Pr, 1 / 3)


@correlation(
    title="Unheated start, laminar, local; ratio = ξ/x",
    equation=r"Nu_x = \frac{0.332\,Re_x^{1/2}\,Pr^{1/3}}{[1 - (\xi/x)^{3/4}]^{1/3}}",
    source="Kays and Crawford",
    properties_at=_FILM,
    ranges=(*_LAMINAR, Range("ratio", 0, 1)),
)
def unheated_laminar_local(Re: float, Pr: float, ratio: float) -> float:
    return plate_laminar_local(Re, Pr) / math.pow(1 - math.pow(ratio, 0.75), 1 / 3)


@correlation(
    title="Unheated start, turbulent, local; ratio = ξ/x",
    equation=r"Nu_x = \frac{0.0296\,Re_x^{4/5}\,Pr^{1/3}}{[1 - (\xi/x)^{9/10}]^{1/9}}",
    source="Kays and Crawford",
    properties_at=_FILM,
    ranges=(*_TURBULENT, Range("ratio", 0, 1)),
)
def unheated_turbulent_local(Re: float, Pr: float, ratio: float) -> float:
    return plate_turbulent_local(Re, Pr) / math.pow(1 - math.pow(ratio, 0.9), 1 / 9)


@correlation(
    title="Unheated start, laminar, mean over the heated part, on the whole L; ratio = ξ/L",
    equation=r"\frac{\bar h L}{k} = 2\,\frac{1 - (\xi/L)^{3/4}}{1 - \xi/L}\,Nu_{x=L}",
    source="The local law, integrated",
    properties_at=_FILM,
    ranges=(*_LAMINAR, Range("ratio", 0, 1)),
)
def unheated_laminar_mean(Re: float, Pr: float, ratio: float) -> float:
    return 2 * (1 - math.pow(ratio, 0.75)) / (1 - ratio) * unheated_laminar_local(Re, Pr, ratio)


@correlation(
    title="Unheated start, turbulent, mean over the heated part, on the whole L; ratio = ξ/L",
    equation=r"\frac{\bar h L}{k} = \frac{5}{4}\,\frac{1 - (\xi/L)^{9/10}}{1 - \xi/L}\,Nu_{x=L}",
    source="The local law, integrated",
    properties_at=_FILM,
    ranges=(*_TURBULENT, Range("ratio", 0, 1)),
)
def unheated_turbulent_mean(Re: float, Pr: float, ratio: float) -> float:
    return 1.25 * (1 - math.pow(ratio, 0.9)) / (1 - ratio) * unheated_turbulent_local(Re, Pr, ratio)


@correlation(
    title="Isothermal plate in a liquid metal, local (the mean is twice this)",
    equation=r"Nu_x = 0.564\,Pe_x^{1/2}",
    source="Exact for uniform velocity, 1/√π; some books print 0.565",
    properties_at=_FILM,
    ranges=(LAMINAR, Range("Pr", high=0.05), _PECLET),
)
def plate_liquid_metal_local(Re: float, Pr: float) -> float:
    return 0.564 * math.sqrt(Re * Pr)


@correlation(
    title="Isothermal plate, laminar, any Prandtl number, local (the mean is twice this)",
    equation=r"Nu_x = \frac{0.3387\,Re_x^{1/2}\,Pr^{1/3}}{[1 + (0.0468/Pr)^{2/3}]^{1/4}}",
    source="Churchill and Ozoe",
    properties_at=_FILM,
    ranges=(LAMINAR, _PECLET),
)
def churchill_ozoe(Re: float, Pr: float) -> float:
    blend = math.pow(1 + math.pow(0.0468 / Pr, 2 / 3), 0.25)
    return 0.3387 * math.sqrt(Re) * math.pow(Pr, 1 / 3) / blend
