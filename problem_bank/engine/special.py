"""Bessel and error functions, exact and as read from printed tables."""

import math

from problem_bank.engine.printed import PrintedTable, grid
from problem_bank.engine.registry import Range, correlation


def _real(value: float) -> float:
    """scipy answers NaN or infinity where `math` would raise."""
    if not math.isfinite(value):
        raise ValueError("math domain error")
    return float(value)


@correlation(title="Bessel function of the first kind, order 0", equation="J_0(x)", source="scipy")
def J0(x: float) -> float:
    from scipy.special import j0

    return _real(j0(x))


@correlation(title="Bessel function of the first kind, order 1", equation="J_1(x)", source="scipy")
def J1(x: float) -> float:
    from scipy.special import j1

    return _real(j1(x))


@correlation(
    title="Error function",
    equation=r"\operatorname{erf} x = \frac{2}{\sqrt{\pi}} \int_0^x e^{-u^2}\,du",
    source="Python's math module",
)
def erf(x: float) -> float:
    return math.erf(x)


@correlation(
    title="Complementary error function",
    equation=r"\operatorname{erfc} x = 1 - \operatorname{erf} x",
    source="Python's math module",
)
def erfc(x: float) -> float:
    return math.erfc(x)


@correlation(
    title="Inverse error function",
    equation=r"\operatorname{erf} x = y",
    source="scipy",
    ranges=(Range("y", -1, 1),),
)
def erfinv(y: float) -> float:
    from scipy import special

    return _real(special.erfinv(y))


@correlation(
    title="Inverse complementary error function",
    equation=r"\operatorname{erfc} x = y",
    source="scipy",
    ranges=(Range("y", 0, 2),),
)
def erfcinv(y: float) -> float:
    from scipy import special

    return _real(special.erfcinv(y))


# Both books print the same rows as far as 2.4, which is all that the first term needs.
for _bessel in (J0, J1):
    PrintedTable("either book's", _bessel, grid(0, (0.1, 2.4), (0.2, 3.2)), 4).offer("table")

for _suffix, _book, _rows in (
    ("incropera", "Incropera's", grid(0, (0.02, 0.4), (0.04, 1.2), (0.1, 2), (0.2, 3))),
    ("cengel", "Çengel's", grid(0, (0.02, 2), (0.04, 3))),
):
    for _function, _inverse in ((erf, erfinv), (erfc, erfcinv)):
        _table = PrintedTable(_book, _function, _rows, 5)
        _table.offer(_suffix)
        _table.offer_backwards(_inverse, _suffix)
