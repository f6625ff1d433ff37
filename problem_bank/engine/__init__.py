"""The correlation engine: small pure functions of floats, in coherent SI with kelvin.

A function never checks its range, since marking follows students' wrong numbers through it. Where
it has no real value it raises `ValueError` or `ArithmeticError`. Importing a module registers its
functions, and loads neither numpy nor scipy.
"""

from problem_bank.engine import (  # noqa: F401
    boundary_layer,
    conduction,
    cylinder,
    duct,
    exchanger,
    friction,
    grimison,
    natural,
    plate,
    radiation,
    special,
    sphere,
    transient,
    tube,
    tube_bank,
)
from problem_bank.engine.registry import REGISTRY, Correlation, Range

__all__ = ["REGISTRY", "Correlation", "Range"]
