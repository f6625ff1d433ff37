"""Darcy friction factors in tubes. `roughness` is the relative roughness, e/D."""

import math

from problem_bank.engine.registry import Range, correlation

_BULK = "mean bulk temperature"
_ROUGH = (Range("Re", 4000, 1e8), Range("roughness", 0, 0.05))


@correlation(
    title="Laminar flow in a round tube",
    equation=r"f = 64/Re_D",
    source="Hagen and Poiseuille",
    properties_at=_BULK,
    ranges=(Range("Re", high=2300),),
)
def friction_laminar(Re: float) -> float:
    return 64 / Re


@correlation(
    title="Petukhov, smooth tube",
    equation=r"f = (0.790 \ln Re_D - 1.64)^{-2}",
    source="Petukhov",
    properties_at=_BULK,
    ranges=(Range("Re", 3000, 5e6),),
)
def petukhov(Re: float) -> float:
    return math.pow(0.790 * math.log(Re) - 1.64, -2)


@correlation(
    title="Blasius, smooth tube",
    equation=r"f = 0.316\,Re_D^{-1/4}",
    source="Blasius",
    properties_at=_BULK,
    ranges=(Range("Re", 3000, 1e5),),
)
def blasius(Re: float) -> float:
    return 0.316 * math.pow(Re, -0.25)


@correlation(
    title="One-fifth power law, smooth tube",
    equation=r"f = 0.184\,Re_D^{-1/5}",
    source="McAdams",
    properties_at=_BULK,
    ranges=(Range("Re", 2e4, 1e6),),
)
def friction_mcadams(Re: float) -> float:
    return 0.184 * math.pow(Re, -0.2)


@correlation(
    title="Haaland; roughness = e/D",
    equation=r"\frac{1}{\sqrt{f}} = -1.8 \log_{10}"
    r"\left[\left(\frac{e/D}{3.7}\right)^{1.11} + \frac{6.9}{Re_D}\right]",
    source="Haaland",
    properties_at=_BULK,
    ranges=_ROUGH,
)
def haaland(Re: float, roughness: float) -> float:
    return math.pow(1.8 * math.log10(math.pow(roughness / 3.7, 1.11) + 6.9 / Re), -2)


@correlation(
    title="Swamee–Jain; roughness = e/D",
    equation=r"f = 0.25\left[\log_{10}\left(\frac{e/D}{3.7} + \frac{5.74}{Re_D^{0.9}}\right)"
    r"\right]^{-2}",
    source="Swamee and Jain",
    properties_at=_BULK,
    ranges=(Range("Re", 5000, 1e8), Range("roughness", 1e-6, 0.05)),
)
def swamee_jain(Re: float, roughness: float) -> float:
    return 0.25 * math.pow(math.log10(roughness / 3.7 + 5.74 / math.pow(Re, 0.9)), -2)


@correlation(
    title="Colebrook, the equation of the Moody chart; roughness = e/D",
    equation=r"\frac{1}{\sqrt{f}} = -2 \log_{10}"
    r"\left(\frac{e/D}{3.7} + \frac{2.51}{Re_D \sqrt{f}}\right)",
    source="Colebrook",
    properties_at=_BULK,
    ranges=_ROUGH,
)
def colebrook(Re: float, roughness: float) -> float:
    from scipy.special import wrightomega

    # The equation has a closed form in Wright's omega function, so nothing has to converge.
    slope = 2 / math.log(10)
    viscous = 2.51 * slope / Re
    omega = float(wrightomega(roughness / 3.7 / viscous - math.log(viscous)))
    return math.pow(slope * math.log(viscous * omega), -2)
