"""One fluid's table, read on first use and interpolated."""

import csv
import math
from bisect import bisect_right
from collections.abc import Callable
from functools import cached_property, partial
from importlib.resources import files

from problem_bank.errors import OutOfRange
from problem_bank.units import ZERO_CELSIUS


class Fluid:
    """A fluid's properties in coherent SI, as functions of temperature in kelvin."""

    def __init__(self, name: str, title: str, source: str, *, has_beta: bool = False) -> None:
        self.name = name
        self.title = title
        self.source = source
        rho, cp, k, log_mu, beta = (
            partial(self._interpolate, column) for column in ("rho", "cp", "k", "log_mu", "beta")
        )

        def mu(T: float) -> float:
            return math.exp(log_mu(T))

        #: ν, Pr and α are derived, so that they agree with the others at every temperature.
        self.functions: dict[str, Callable[[float], float]] = {
            "rho": rho,
            "cp": cp,
            "mu": mu,
            "nu": lambda T: mu(T) / rho(T),
            "k": k,
            "Pr": lambda T: mu(T) * cp(T) / k(T),
            "alpha": lambda T: k(T) / (rho(T) * cp(T)),
        }
        if has_beta:
            self.functions["beta"] = beta

    @property
    def low(self) -> float:
        return self._columns["T"][0]

    @property
    def high(self) -> float:
        return self._columns["T"][-1]

    @cached_property
    def _columns(self) -> dict[str, list[float]]:
        text = (files("problem_bank.fluids") / "tables" / f"{self.name}.csv").read_text("utf-8")
        columns = {
            heading: [float(cell) for cell in cells]
            for heading, *cells in zip(*csv.reader(text.splitlines()), strict=True)
        }
        columns["log_mu"] = [math.log(mu) for mu in columns.pop("mu")]
        return columns

    def _interpolate(self, column: str, T: float) -> float:
        columns = self._columns
        grid, values = columns["T"], columns[column]
        # The slack is for a table's own end, arriving through a conversion from °C or °F.
        if not grid[0] - 1e-9 <= T <= grid[-1] + 1e-9:
            raise OutOfRange(
                f"the table for {self.title} runs from {_both_scales(self.low)} "
                f"to {_both_scales(self.high)}, which leaves out {_both_scales(T)}"
            )
        above = bisect_right(grid, T, 1, len(grid) - 1)
        share = (T - grid[above - 1]) / (grid[above] - grid[above - 1])
        return values[above - 1] + share * (values[above] - values[above - 1])


def _both_scales(T: float) -> str:
    return f"{T:g} K ({T - ZERO_CELSIUS:g} °C)"
