"""The functions and constants that a formula may name, besides the engine's."""

import math
from collections.abc import Callable

from problem_bank.units import ZERO_CELSIUS

#: Name: (value, unit, LaTeX). A template's own names come first.
CONSTANTS: dict[str, tuple[float, str, str]] = {
    "pi": (math.pi, "", r"\pi"),
    "g": (9.81, "m/s^2", "g"),
    "sigma": (5.67e-8, "W/(m^2*K^4)", r"\sigma"),
    "zero_celsius": (ZERO_CELSIUS, "delta_K", r"273.15\,\mathrm{K}"),
}

#: The zero of the statement's temperature scale, so that one mistake covers both °C and °F.
SCALE_ZERO = "scale_zero"

#: Functions from a pure number to a pure number.
PURE: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "log": math.log,
    "ln": math.log,
    "log10": math.log10,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "atanh": math.atanh,
    "floor": lambda x: float(math.floor(x)),
    "ceil": lambda x: float(math.ceil(x)),
}


def root(residual: Callable[[float], float], low: float, high: float) -> float:
    """The value between `low` and `high` at which `residual` is zero."""
    from scipy.optimize import brentq

    try:
        return float(brentq(residual, low, high, xtol=1e-300, rtol=1e-12, maxiter=80))
    except RuntimeError:
        raise ValueError("the equation did not converge") from None


#: Functions whose result has a dimension that depends on their arguments.
SHAPED: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
    "root": root,
}
