"""Compute problem_bank/fluids/tables/*.csv. Run `python scripts/fluid_tables.py`.

The tables decide the numbers that a seed deals, so a released table must not change.
"""

import math
from collections.abc import Callable, Iterable
from pathlib import Path

from CoolProp.CoolProp import PropsSI

TABLES = Path(__file__).parents[1] / "problem_bank" / "fluids" / "tables"

Row = dict[str, float]


def coolprop(fluid: str, held: str, at: float, *, beta: bool = False) -> Callable[[float], Row]:
    outputs = {"rho": "D", "cp": "C", "mu": "V", "k": "L"}
    if beta:
        outputs["beta"] = "isobaric_expansion_coefficient"
    return lambda T: {name: PropsSI(key, "T", T, held, at, fluid) for name, key in outputs.items()}


def polynomial(x: float, *coefficients: float) -> float:
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))


def engine_oil(T: float) -> Row:
    """Least-squares fits to Incropera's and Çengel's tables together.

    The worst misses are 0.1% in ρ and c_p, 1.5% in k and 3.9% in μ, where the books disagree.
    """
    x = (T - 350) / 100
    return {
        "rho": polynomial(x, 854.01, -59.187),
        "cp": polynomial(x, 2119.6, 428.55, 13.381),
        "mu": math.exp(polynomial(x, -3.3272, -3.7220, 2.5247, -1.4652, -0.42716, 0.76791)),
        "k": polynomial(x, 0.13917, -0.0098958),
    }


def ethylene_glycol(T: float) -> Row:
    """The VDI Heat Atlas's PPDS equations, and c_p from Perry's Handbook. CoolProp lacks it."""
    tau = 1 - T / 719.15
    terms = ((1305.5931, 0.35), (-1374.2561, 2 / 3), (1691.0501, 1), (-665.0358, 4 / 3))
    x = (587.004 - T) / (T - 10.679)
    return {
        "rho": 325 + sum(coefficient * math.pow(tau, power) for coefficient, power in terms),
        "cp": polynomial(T, 35540, 436.78, -0.18486) / 62.07,
        "mu": 0.00132759 * math.exp(math.cbrt(x) * (-2.46697 + 5.00103 * x)),
        "k": polynomial(T, 0.1125, 6.626e-4, -8.8e-8, -2.3e-9, 1.597e-12),
    }


FLUIDS: dict[str, tuple[Callable[[float], Row], Iterable[float]]] = {
    "air": (
        coolprop("Air", "P", 101_325, beta=True),
        [*range(200, 500, 5), *range(500, 1501, 20)],
    ),
    "water": (
        coolprop("Water", "Q", 0, beta=True),
        [273.16, *range(274, 290), *range(290, 320, 2), *range(320, 476, 5)],
    ),
    "engine_oil": (engine_oil, [273, *range(274, 431, 2)]),
    "benzene": (coolprop("Benzene", "Q", 0), range(280, 421, 5)),
    "ethylene_glycol": (ethylene_glycol, range(270, 421, 5)),
    # Pressure only keeps these liquid: CoolProp treats them as incompressible.
    "sodium": (coolprop("INCOMP::LiqNa", "P", 1e6), range(400, 1101, 20)),
    "lead_bismuth": (coolprop("INCOMP::LBE", "P", 1e6), range(400, 1101, 20)),
}


def table(name: str) -> str:
    properties, grid = FLUIDS[name]
    rows = [{"T": T, **properties(T)} for T in grid]
    lines = [",".join(rows[0]), *(",".join(f"{v:.7g}" for v in row.values()) for row in rows)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for name in FLUIDS:
        (TABLES / f"{name}.csv").write_text(table(name), encoding="utf-8", newline="\n")
