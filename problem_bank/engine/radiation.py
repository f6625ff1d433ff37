"""Radiation from a small grey surface in large surroundings."""

import math

from problem_bank.engine.constants import STEFAN_BOLTZMANN
from problem_bank.engine.registry import Range, correlation

_SOURCE = "The Stefan–Boltzmann law"
_EMISSIVITY = (Range("emissivity", 0, 1),)


@correlation(
    title="Emitted flux",
    equation=r"E = \varepsilon\,\sigma\,T^4",
    source=_SOURCE,
    units={"T": "K"},
    returns="W/m^2",
    ranges=_EMISSIVITY,
)
def emitted_flux(emissivity: float, T: float) -> float:
    return emissivity * STEFAN_BOLTZMANN * math.pow(T, 4)


@correlation(
    title="Radiation coefficient",
    equation=r"h_r = \varepsilon\,\sigma\,(T_s + T_{sur})\,(T_s^2 + T_{sur}^2)",
    source=_SOURCE,
    units={"T_s": "K", "T_sur": "K"},
    returns="W/(m^2*K)",
    ranges=_EMISSIVITY,
)
def h_radiation(emissivity: float, T_s: float, T_sur: float) -> float:
    return emissivity * STEFAN_BOLTZMANN * (T_s + T_sur) * (T_s * T_s + T_sur * T_sur)
