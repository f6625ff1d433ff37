"""Nusselt numbers inside round tubes. Gz = (D/L)·Re·Pr, and `mu_ratio` is μ/μ_s."""

import math

from problem_bank.engine.registry import Range, correlation

_BULK = "mean bulk temperature"
_BULK_AND_WALL = "mean bulk temperature; μ_s at the wall"
_TURBULENT = Range("Re", 1e4)


def _entry(Gz: float, constant: float) -> float:
    return 3.66 + constant * Gz / (1 + 0.04 * math.pow(Gz, 2 / 3))


def _power_law(constant: float, Re: float, Pr: float, mu_ratio: float) -> float:
    return constant * math.pow(Re, 0.8) * math.pow(Pr, 1 / 3) * math.pow(mu_ratio, 0.14)


@correlation(
    title="Hausen: laminar thermal entry at constant wall temperature, mean",
    equation=r"\overline{Nu}_D = 3.66 + \frac{0.0668\,Gz}{1 + 0.04\,Gz^{2/3}}",
    source="Hausen",
    properties_at=_BULK,
    ranges=(Range("Gz", 0),),
)
def hausen(Gz: float) -> float:
    return _entry(Gz, 0.0668)


@correlation(
    title="Hausen's form with 0.065",
    equation=r"\overline{Nu}_D = 3.66 + \frac{0.065\,Gz}{1 + 0.04\,Gz^{2/3}}",
    source="Edwards, Denny and Mills",
    properties_at=_BULK,
    ranges=(Range("Gz", 0),),
)
def hausen_edwards(Gz: float) -> float:
    return _entry(Gz, 0.065)


@correlation(
    title="Sieder–Tate: laminar entry at constant wall temperature, mean",
    equation=r"\overline{Nu}_D = 1.86\,Gz^{1/3}\,(\mu/\mu_s)^{0.14}",
    source="Sieder and Tate",
    properties_at=_BULK_AND_WALL,
    ranges=(
        Range("mu_ratio", 0.0044, 9.75),
        Range(
            "Gz^(1/3)·mu_ratio^0.14",
            2,
            of=lambda Gz, mu_ratio: math.pow(Gz, 1 / 3) * math.pow(mu_ratio, 0.14),
        ),
    ),
)
def sieder_tate_laminar(Gz: float, mu_ratio: float) -> float:
    return 1.86 * math.pow(Gz, 1 / 3) * math.pow(mu_ratio, 0.14)


@correlation(
    title="Factor on a laminar tube's Nusselt number for free convection",
    equation=r"\psi = \frac{2.25\,(1 + 0.01\,Gr_D^{1/3})}{\log_{10} Re_D}",
    source="Kern and Othmer",
    properties_at=_BULK,
    ranges=(Range("Re", high=2300), Range("Gr", 0)),
)
def tube_free_convection_factor(Gr: float, Re: float) -> float:
    return 2.25 * (1 + 0.01 * math.pow(Gr, 1 / 3)) / math.log10(Re)


@correlation(
    title="Dittus–Boelter; n = 0.4 for a heated fluid and 0.3 for a cooled one",
    equation=r"Nu_D = 0.023\,Re_D^{4/5}\,Pr^n",
    source="Dittus and Boelter, in McAdams's form",
    properties_at=_BULK,
    ranges=(_TURBULENT, Range("Pr", 0.6, 160)),
)
def dittus_boelter(Re: float, Pr: float, n: float) -> float:
    return 0.023 * math.pow(Re, 0.8) * math.pow(Pr, n)


@correlation(
    title="Colburn",
    equation=r"Nu_D = 0.023\,Re_D^{4/5}\,Pr^{1/3}",
    source="Colburn",
    properties_at=_BULK,
    ranges=(_TURBULENT, Range("Pr", 0.6, 160)),
)
def colburn(Re: float, Pr: float) -> float:
    return _power_law(0.023, Re, Pr, 1)


@correlation(
    title="Colburn with the viscosity ratio",
    equation=r"Nu_D = 0.023\,Re_D^{4/5}\,Pr^{1/3}\,(\mu/\mu_s)^{0.14}",
    source="Sieder and Tate, with Colburn's constant",
    properties_at=_BULK_AND_WALL,
    ranges=(_TURBULENT, Range("Pr", 0.7, 16_700)),
)
def colburn_viscosity(Re: float, Pr: float, mu_ratio: float) -> float:
    return _power_law(0.023, Re, Pr, mu_ratio)


@correlation(
    title="Sieder–Tate, turbulent",
    equation=r"Nu_D = 0.027\,Re_D^{4/5}\,Pr^{1/3}\,(\mu/\mu_s)^{0.14}",
    source="Sieder and Tate",
    properties_at=_BULK_AND_WALL,
    ranges=(_TURBULENT, Range("Pr", 0.7, 16_700)),
)
def sieder_tate_turbulent(Re: float, Pr: float, mu_ratio: float) -> float:
    return _power_law(0.027, Re, Pr, mu_ratio)


@correlation(
    title="Gnielinski; f is the Darcy friction factor",
    equation=r"Nu_D = \frac{(f/8)\,(Re_D - 1000)\,Pr}{1 + 12.7\,(f/8)^{1/2}\,(Pr^{2/3} - 1)}",
    source="Gnielinski",
    properties_at=_BULK,
    ranges=(Range("Re", 3000, 5e6), Range("Pr", 0.5, 2000)),
)
def gnielinski(Re: float, Pr: float, f: float) -> float:
    return f / 8 * (Re - 1000) * Pr / (1 + 12.7 * math.sqrt(f / 8) * (math.pow(Pr, 2 / 3) - 1))
