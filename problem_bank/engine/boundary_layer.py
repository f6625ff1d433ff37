"""Thickness and skin friction of a flat plate's boundary layer. C_f = τ/(ρV²/2)."""

import math

from problem_bank.engine.plate import LAMINAR, MIXED, TURBULENT
from problem_bank.engine.registry import Range, correlation

_FILM = "film temperature"
_POWER_LAW = "The one-seventh power law"


@correlation(
    title="δ/x, laminar",
    equation=r"\delta/x = 5\,Re_x^{-1/2}",
    source="Blasius",
    properties_at=_FILM,
    ranges=(LAMINAR,),
)
def thickness_laminar(Re: float) -> float:
    return 5 / math.sqrt(Re)


@correlation(
    title="δ/x, laminar, with the unrounded constant",
    equation=r"\delta/x = 4.91\,Re_x^{-1/2}",
    source="Blasius, in Çengel's form",
    properties_at=_FILM,
    ranges=(LAMINAR,),
)
def thickness_laminar_cengel(Re: float) -> float:
    return 4.91 / math.sqrt(Re)


@correlation(
    title="δ/x, laminar, from a cubic velocity profile",
    equation=r"\delta/x = 4.64\,Re_x^{-1/2}",
    source="The momentum integral",
    properties_at=_FILM,
    ranges=(LAMINAR,),
)
def thickness_laminar_integral(Re: float) -> float:
    return 4.64 / math.sqrt(Re)


@correlation(
    title="δ/x, turbulent",
    equation=r"\delta/x = 0.37\,Re_x^{-1/5}",
    source=_POWER_LAW,
    properties_at=_FILM,
    ranges=(TURBULENT,),
)
def thickness_turbulent(Re: float) -> float:
    return 0.37 * math.pow(Re, -0.2)


@correlation(
    title="δ/x, turbulent, with 0.38 (Holman prints 0.381)",
    equation=r"\delta/x = 0.38\,Re_x^{-1/5}",
    source=f"{_POWER_LAW}, in Çengel's form",
    properties_at=_FILM,
    ranges=(TURBULENT,),
)
def thickness_turbulent_cengel(Re: float) -> float:
    return 0.38 * math.pow(Re, -0.2)


@correlation(
    title="δ_t/δ, laminar",
    equation=r"\delta_t/\delta = Pr^{-1/3}",
    source="Pohlhausen",
    properties_at=_FILM,
    ranges=(Range("Pr", 0.6),),
)
def thermal_thickness_ratio(Pr: float) -> float:
    return math.pow(Pr, -1 / 3)


@correlation(
    title="δ_t/δ, laminar, from cubic profiles",
    equation=r"\delta_t/\delta = Pr^{-1/3}/1.026",
    source="The energy integral",
    properties_at=_FILM,
    ranges=(Range("Pr", 0.6),),
)
def thermal_thickness_ratio_integral(Pr: float) -> float:
    return thermal_thickness_ratio(Pr) / 1.026


@correlation(
    title="Friction coefficient, laminar, local",
    equation=r"C_{f,x} = 0.664\,Re_x^{-1/2}",
    source="Blasius",
    properties_at=_FILM,
    ranges=(LAMINAR,),
)
def cf_laminar_local(Re: float) -> float:
    return 0.664 / math.sqrt(Re)


@correlation(
    title="Friction coefficient, laminar, mean",
    equation=r"\overline{C}_f = 1.328\,Re_L^{-1/2}",
    source="Blasius",
    properties_at=_FILM,
    ranges=(LAMINAR,),
)
def cf_laminar_mean(Re: float) -> float:
    return 1.328 / math.sqrt(Re)


@correlation(
    title="Friction coefficient, turbulent, local",
    equation=r"C_{f,x} = 0.0592\,Re_x^{-1/5}",
    source=_POWER_LAW,
    properties_at=_FILM,
    ranges=(TURBULENT,),
)
def cf_turbulent_local(Re: float) -> float:
    return 0.0592 * math.pow(Re, -0.2)


@correlation(
    title="Friction coefficient, turbulent from the leading edge, mean",
    equation=r"\overline{C}_f = 0.074\,Re_L^{-1/5}",
    source=_POWER_LAW,
    properties_at=_FILM,
    ranges=(TURBULENT,),
)
def cf_turbulent_mean(Re: float) -> float:
    return 0.074 * math.pow(Re, -0.2)


@correlation(
    title="Friction coefficient, laminar then turbulent, mean",
    equation=r"\overline{C}_f = 0.074\,Re_L^{-1/5} - 1742/Re_L",
    source="The local laws, integrated with transition at Re = 5×10⁵",
    properties_at=_FILM,
    ranges=(MIXED,),
)
def cf_mixed_mean(Re: float) -> float:
    return cf_turbulent_mean(Re) - 1742 / Re


@correlation(
    title="Friction coefficient of a fully rough plate, mean; roughness = ε/L",
    equation=r"\overline{C}_f = (1.89 - 1.62 \log_{10}(\varepsilon/L))^{-2.5}",
    source="Schlichting; for Re above about 10⁶",
    ranges=(Range("roughness", 1e-6, 1e-2),),
)
def cf_rough_mean(roughness: float) -> float:
    return math.pow(1.89 - 1.62 * math.log10(roughness), -2.5)


@correlation(
    title="Friction coefficient of a fully rough plate, local; roughness = ε/x",
    equation=r"C_{f,x} = (2.87 - 1.58 \log_{10}(\varepsilon/x))^{-2.5}",
    source="Schlichting; for Re above about 10⁶",
    ranges=(Range("roughness", 1e-6, 1e-2),),
)
def cf_rough_local(roughness: float) -> float:
    return math.pow(2.87 - 1.58 * math.log10(roughness), -2.5)
