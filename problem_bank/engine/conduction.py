"""Steady conduction: thermal resistances, and fins of uniform section."""

import math

from problem_bank.engine.registry import Range, correlation

_FOURIER = "Fourier's law"
_FIN = "The fin equation"
_UNITS = {
    **dict.fromkeys(("L", "r_in", "r_out", "P"), "m"),
    **dict.fromkeys(("A", "A_c"), "m^2"),
    **dict.fromkeys(("R1", "R2"), "K/W"),
    "k": "W/(m*K)",
    "h": "W/(m^2*K)",
}


@correlation(
    title="Resistance of a plane wall",
    equation=r"R = \frac{L}{k\,A}",
    source=_FOURIER,
    units=_UNITS,
    returns="K/W",
)
def resistance_wall(L: float, k: float, A: float) -> float:
    return L / (k * A)


@correlation(
    title="Resistance of a cylindrical shell",
    equation=r"R = \frac{\ln(r_{out}/r_{in})}{2\pi\,k\,L}",
    source=_FOURIER,
    units=_UNITS,
    returns="K/W",
)
def resistance_cylinder(r_in: float, r_out: float, k: float, L: float) -> float:
    return math.log(r_out / r_in) / (2 * math.pi * k * L)


@correlation(
    title="Resistance of a spherical shell",
    equation=r"R = \frac{1/r_{in} - 1/r_{out}}{4\pi\,k}",
    source=_FOURIER,
    units=_UNITS,
    returns="K/W",
)
def resistance_sphere(r_in: float, r_out: float, k: float) -> float:
    return (1 / r_in - 1 / r_out) / (4 * math.pi * k)


@correlation(
    title="Resistance of a surface",
    equation=r"R = \frac{1}{h\,A}",
    source="Newton's law of cooling",
    units=_UNITS,
    returns="K/W",
)
def resistance_convection(h: float, A: float) -> float:
    return 1 / (h * A)


@correlation(
    title="Two resistances in parallel",
    equation=r"R = \frac{R_1\,R_2}{R_1 + R_2}",
    source="Conductances add",
    units=_UNITS,
    returns="K/W",
)
def resistance_parallel(R1: float, R2: float) -> float:
    return R1 * R2 / (R1 + R2)


@correlation(
    title="Fin parameter",
    equation=r"m = \sqrt{\frac{h\,P}{k\,A_c}}",
    source=_FIN,
    units=_UNITS,
    returns="1/m",
)
def fin_parameter(h: float, P: float, k: float, A_c: float) -> float:
    return math.sqrt(h * P / (k * A_c))


@correlation(
    title="Efficiency of a fin with an adiabatic tip, or on its corrected length",
    equation=r"\eta_f = \frac{\tanh mL}{mL}",
    source=_FIN,
    ranges=(Range("mL", 0),),
)
def fin_efficiency(mL: float) -> float:
    return math.tanh(mL) / mL if mL else 1.0


@correlation(
    title="Efficiency of a fin with a convecting tip, on the sides and tip; tip = h/(m·k)",
    equation=r"\eta_f = \frac{1}{mL + h/mk}\,\frac{\tanh mL + h/mk}{1 + (h/mk) \tanh mL}",
    source=_FIN,
    ranges=(Range("mL", 0), Range("tip", 0)),
)
def fin_efficiency_convecting(mL: float, tip: float) -> float:
    return (math.tanh(mL) + tip) / (1 + tip * math.tanh(mL)) / (mL + tip)
