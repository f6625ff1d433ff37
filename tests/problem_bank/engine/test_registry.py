"""What holds for every function that a template can call."""

import math
import random
import runpy
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from latex2mathml.converter import convert

from problem_bank.engine import REGISTRY
from problem_bank.units import unit_of

ROOT = Path(__file__).parents[3]
AWKWARD = (0.0, 5e-324, 1e-200, 1e-9, 0.5, 1.0, 3.7, 1000.0, 1e17, 1e200, 1.7e308, math.inf)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", REGISTRY)
def test_any_floats_give_a_real_number_or_an_arithmetic_error(name):
    entry = REGISTRY[name]
    rng = random.Random(name)
    values = (*AWKWARD, *AWKWARD, *(-value for value in AWKWARD), math.nan)
    answered = 0
    for _ in range(400 * len(entry.arguments)):
        with suppress(ValueError, ArithmeticError):
            assert type(entry.function(*rng.choices(values, k=len(entry.arguments)))) is float
            answered += 1
    assert answered


def test_every_description_is_usable():
    for entry in REGISTRY.values():
        assert "\\" not in convert(entry.equation), entry.name
        for unit in (*entry.arguments.values(), entry.returns):
            unit_of(unit)
        for limits in entry.ranges:
            if limits.of:
                assert limits.of(*(2.0 for _ in entry.arguments)) > 0
            else:
                assert limits.quantity in entry.arguments, entry.name
            points = (
                limits.dealt_low,
                limits.low,
                *limits.boundaries,
                limits.high,
                limits.dealt_high,
            )
            stated = [point for point in points if point is not None]
            assert stated == sorted(stated), entry.name


@pytest.mark.parametrize(
    ("name", "quantity", "published", "dealt"),
    [
        ("hilpert", "Pr", 0.7, 0.65),
        ("zukauskas", "Pr", 0.7, 0.65),
        ("whitaker", "Pr", 0.71, 0.65),
        ("whitaker", "mu_ratio", 1, 0.5),
    ],
)
def test_stretched_ranges_keep_the_published_one(name, quantity, published, dealt):
    (limits,) = (limits for limits in REGISTRY[name].ranges if limits.quantity == quantity)
    assert (limits.low, limits.dealt_low) == (published, dealt)


def test_importing_loads_no_numerics():
    code = "import sys, problem_bank.engine, problem_bank.fluids; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT).split()
    assert "problem_bank.engine.transient" in loaded
    assert not {"numpy", "scipy", "CoolProp"} & set(loaded)


def test_the_reference_page_is_up_to_date():
    script = runpy.run_path(str(ROOT / "scripts" / "engine_reference.py"))
    assert script["PAGE"].read_text("utf-8") == script["page"](), "run scripts/engine_reference.py"
