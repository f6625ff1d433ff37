"""The mean temperature difference along a tube or heat exchanger."""

import math

from problem_bank.engine.registry import correlation


@correlation(
    title="Log-mean temperature difference; it has the sign that both differences share",
    equation=r"\Delta T_{lm} = \frac{\Delta T_1 - \Delta T_2}{\ln(\Delta T_1/\Delta T_2)}",
    source="Energy balance with constant U",
    units={"dT1": "delta_K", "dT2": "delta_K"},
    returns="delta_K",
)
def lmtd(dT1: float, dT2: float) -> float:
    if dT1 == dT2:
        return dT1
    ratio = dT1 / dT2
    # Near 1 the ratio's own rounding would swamp its logarithm.
    log_ratio = math.log1p((dT1 - dT2) / dT2) if ratio > 0.5 else math.log(ratio)
    return (dT1 - dT2) / log_ratio
