import math
import operator
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.reading import read_answer, read_expression
from problem_bank.units import unit_of
from tests.grader.reading import properties

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@seeded
@given(
    digits=st.integers(-99999, 99999),
    power=st.integers(-12, 12),
    notation=st.sampled_from(
        ["{m}e{p}", "{m} E {p}", "{m}x10^{p}", "{m} × 10{raised}", r"{m}\times10^{{{p}}}"]
    ),
    label=st.sampled_from(["", "q_f = ", "≈ "]),
    unit=st.sampled_from([*properties.UNITS, "Btu/(h*ft^2*degF)", "degF", "um", "kg/m^3", "%"]),
    decimal_comma=st.booleans(),
)
def test_a_written_value_reads_back(digits, power, notation, label, unit, decimal_comma):
    mantissa = f"{digits / 1e4:.4f}".replace(".", "," if decimal_comma else ".")
    number = notation.format(m=mantissa, p=power, raised=str(power).translate(RAISED))
    text = f"{label}{number} {unit_of(unit).text}"
    value = read_answer(text, unit, decimal_comma=decimal_comma)
    assert value == pytest.approx(digits * 10.0 ** (power - 4), rel=1e-12, abs=0)


def _combined(parts):
    """Fully bracketed text, beside its value as worked out here."""
    signs = {"+": operator.add, "*": operator.mul, "/": operator.truediv, "^": operator.pow}

    def join(left, sign, right):
        if sign == "^" and right[1] > 2:
            right = ("2", 2.0)
        return f"({left[0]}){sign}({right[0]})", signs[sign](left[1], right[1])

    roots = parts.map(lambda part: (f"√({part[0]})", math.sqrt(part[1])))
    return st.builds(join, parts, st.sampled_from(sorted(signs)), parts) | roots


LEAVES = [("k", 1.3), ("ρ", 0.7), ("1", 1.0), ("2", 2.0), ("3", 3.0), ("10", 10.0)]


@seeded
@given(st.recursive(st.sampled_from(LEAVES), _combined, max_leaves=6))
def test_a_formula_keeps_its_value_when_shown(formula):
    text, value = formula
    shown = read_expression(text, ["k", "rho"]).text
    again = read_expression(shown, ["k", "rho"])
    assert again.evaluate({"k": 1.3, "rho": 0.7}) == pytest.approx(value)


def test_any_text_is_read_or_refused():
    rng = random.Random(1)
    for _ in range(2500):
        pieces = rng.choices(properties.PIECES, k=rng.randint(1, 6))
        text = rng.choice(["", "25", "h = 2x10²", "1,234 ", "1.5e3 "]) + "".join(pieces)
        properties.check_quantity(text, rng.choice(properties.UNITS), rng.random() < 0.3)
        properties.check_expression(text)
        properties.check_choice(text)
