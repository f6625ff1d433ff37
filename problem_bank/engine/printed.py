"""Printed tables: what a student gets by interpolating in one instead of computing."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from problem_bank.engine.registry import REGISTRY


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear interpolation in increasing `xs`. Beyond either end the nearest entry serves."""
    x = min(max(x, xs[0]), xs[-1])
    above = bisect_right(xs, x, 1, len(xs) - 1)
    share = (x - xs[above - 1]) / (xs[above] - xs[above - 1])
    return ys[above - 1] + share * (ys[above] - ys[above - 1])


def grid(start: float, *runs: tuple[float, float]) -> tuple[float, ...]:
    """The rows of a table that goes from `start` by each (step, up to) in turn."""
    rows = [start]
    for step, stop in runs:
        while rows[-1] < stop:
            rows.append(round(rows[-1] + step, 6))
    return tuple(rows)


@dataclass(frozen=True)
class PrintedTable:
    """A one-argument engine function at a book's rows, rounded as the book prints it."""

    book: str
    exact: Callable[[float], float]
    rows: Sequence[float]
    decimals: int
    #: The book's own entries, where the function is only a fit to them.
    printed: Sequence[float] = ()

    @cached_property
    def entries(self) -> Sequence[float]:
        return self.printed or [round(self.exact(row), self.decimals) for row in self.rows]

    @cached_property
    def _backwards(self) -> tuple[list[float], list[float]]:
        # Far along a flat tail, rounding makes entries equal; the first of them stands.
        rows = dict(zip(reversed(self.entries), reversed(self.rows), strict=True))
        entries = sorted(rows)
        return entries, [rows[entry] for entry in entries]

    def offer(self, suffix: str) -> None:
        """Register `<exact>_<suffix>`, which reads the table."""
        self._register(self.exact, suffix, lambda: (self.rows, self.entries))

    def offer_backwards(self, inverse: Callable[[float], float], suffix: str) -> None:
        """Register `<inverse>_<suffix>`, which finds the row for an entry."""
        self._register(inverse, suffix, lambda: self._backwards)

    def _register(
        self,
        exact: Callable[[float], float],
        suffix: str,
        columns: Callable[[], tuple[Sequence[float], Sequence[float]]],
    ) -> None:
        def read(x: float) -> float:
            xs, ys = columns()
            # Off the table a student has to compute too.
            return interpolate(x, xs, ys) if xs[0] <= x <= xs[-1] else exact(x)

        original = REGISTRY[exact.__name__]
        read.__name__ = name = f"{original.name}_{suffix}"
        REGISTRY[name] = replace(
            original,
            name=name,
            function=read,
            title=f"`{original.name}` by linear interpolation in {self.book} table",
            source=f"{self.book} table, to {self.decimals} decimals",
        )
