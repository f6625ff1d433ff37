"""What must hold for any text at all. The property tests and the fuzzer both check it."""

import math
from contextlib import suppress

from grader.reading import UnreadableAnswer, read_choice, read_expression, read_quantity
from grader.reading.quantity import read_in_full
from problem_bank.units import unit_of

UNITS = ["", "m", "1/m", "s", "degC", "K", "delta_K", "W", "W/(m^2*K)", "Pa*s", "Btu/h", "m^2"]
SYMBOLS = ["k", "b", "h", "x", "rho", "nu", "c", "c_p", "V", "Pr", "T_inf", "L_1"]
CHOICES = {"laminar": "Laminar", "mixed": "Mixed: laminar, then turbulent"}
PIECES = [
    *"0123456789.,'\" ()[]{}+-*/^=~%°_xeE\\$:²⁻⁰₁½×·√πρν\u200b\x00\ud800",
    *("10^", "000", " 1/", "sqrt", "ln", "exp", "pi", " per ", " million", "deg", "square "),
    *("m", "mm", "W", "kW", "K", "C", "F", "s", "min", "ft", "in", "Btu", "hr", "kg", "Pa"),
    *(r"\frac", r"\sqrt", r"\times", r"\text", "about ", " is ", "laminar", "[-]", *SYMBOLS),
]


def check_quantity(text, unit_name, decimal_comma):
    """The short cut agrees with the full reader, and a reading is finite and adds up."""
    quick, full = (
        _outcome(read, text, unit_of(unit_name), decimal_comma)
        for read in (read_quantity, read_in_full)
    )
    assert (quick is None) == (full is None)
    if quick:
        assert (quick.scale, quick.offset, quick.has_unit) == (
            full.scale,
            full.offset,
            full.has_unit,
        )
        assert math.isclose(quick.number, full.number, rel_tol=1e-12)
        assert math.isfinite(full.value)
        assert math.isclose(full.value, full.number * full.scale + full.offset, rel_tol=1e-12)


def check_expression(text):
    """A formula's rendering reads back as itself, and its value is finite or NaN."""
    formula = _outcome(read_expression, text, SYMBOLS)
    if formula:
        assert read_expression(formula.text, SYMBOLS) == formula
        values = {name: 1.1 + place / 7 for place, name in enumerate(SYMBOLS)}
        assert not math.isinf(formula.evaluate(values))


def check_choice(text):
    with suppress(UnreadableAnswer):
        assert read_choice(text, CHOICES) in CHOICES


def _outcome(read, *arguments):
    try:
        return read(*arguments)
    except UnreadableAnswer as refusal:
        assert str(refusal).encode().endswith(b".")
        return None
