"""The shipped property tables, and the look-up table that students see."""

import math
import runpy
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from problem_bank.errors import OutOfRange
from problem_bank.fluids import FLUIDS, PROPERTY_UNITS
from problem_bank.property_table import property_table


@pytest.fixture(scope="module")
def sources():
    return runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "fluid_tables.py"))["FLUIDS"]


@pytest.mark.parametrize("name", FLUIDS)
def test_tables_follow_their_source_on_and_between_rows(name, sources):
    source, grid = sources[name]
    functions = FLUIDS[name].functions
    for temperatures, tolerance in ((grid, 1e-5), (map(np.mean, pairwise(grid)), 2e-3)):
        for T in temperatures:
            row = source(T)
            row["nu"] = row["mu"] / row["rho"]
            row["alpha"] = row["k"] / (row["rho"] * row["cp"])
            row["Pr"] = row["nu"] / row["alpha"]
            assert row.keys() == functions.keys() <= PROPERTY_UNITS.keys()
            for key, value in row.items():
                # Water's β passes through zero.
                floor = 1e-4 * tolerance if key == "beta" else 0
                assert functions[key](T) == approx(value, rel=tolerance, abs=floor), (key, T)


@pytest.mark.parametrize(
    ("name", "T", "printed"),
    [
        ("air", 350, {"nu": 20.92e-6, "k": 0.030, "Pr": 0.700, "beta": 1 / 350}),
        ("air", 450, {"nu": 32.39e-6, "k": 0.0373, "Pr": 0.686}),
        ("water", 300, {"rho": 997, "mu": 855e-6, "k": 0.613, "Pr": 5.83, "cp": 4179}),
        ("engine_oil", 353.15, {"rho": 852, "nu": 37.5e-6, "k": 0.138, "Pr": 490, "cp": 2131}),
        ("engine_oil", 423.15, {"mu": 0.0053}),
        ("ethylene_glycol", 350, {"cp": 2637, "mu": 0.0034, "k": 0.261}),
    ],
)
def test_textbook_values(name, T, printed):
    ours = {key: FLUIDS[name].functions[key](T) for key in printed}
    assert ours == approx(printed, rel=0.035)


@pytest.mark.parametrize("name", ["water", "engine_oil", "benzene", "ethylene_glycol", "sodium"])
def test_liquids_thin_as_they_warm(name):
    fluid = FLUIDS[name]
    viscosities = map(fluid.functions["mu"], np.linspace(fluid.low, fluid.high, 300))
    assert all(cold > warm for cold, warm in pairwise(viscosities))


def test_viscosity_is_interpolated_in_its_logarithm():
    mu = FLUIDS["ethylene_glycol"].functions["mu"]
    assert mu(272.5) == approx(math.sqrt(mu(270) * mu(275)))


@pytest.mark.parametrize("T", [273.15, 475.01, -1, math.inf, math.nan])
def test_no_extrapolation(T):
    for function in FLUIDS["water"].functions.values():
        with pytest.raises(OutOfRange, match=r"water runs from 273\.16 K \(0\.01 °C\) to 475 K"):
            function(T)


def number(cell):
    return float(cell.translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")).replace("×10", "e"))


LOOK_UP = ("rho", "cp", "mu", "nu", "k", "Pr", "beta")
#: One US unit of each, in SI.
US = (16.018463, 4186.8, 1.4881639, 0.09290304, 1.7307347, 1, 1.8)


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", ["air", "water"])
def test_interpolating_in_the_look_up_table_is_good_to_one_percent(name, units):
    table = property_table(name, units)
    T, *columns = np.array([[number(cell) for cell in row] for row in table.rows]).T
    assert len(table.columns) == 1 + len(columns) >= 7
    kelvin = T + 273.15 if units == "si" else (T + 459.67) / 1.8
    between = np.linspace(kelvin[0], kelvin[-1], 800)
    for key, column, factor in zip(LOOK_UP, columns, US, strict=False):
        read = np.interp(between, kelvin, column) * (factor if units == "us" else 1)
        ours = [FLUIDS[name].functions[key](t) for t in between]
        assert list(read) == approx(ours, rel=0.01, abs=2e-6 if key == "beta" else 0), key


def test_look_up_headings_name_their_units():
    assert property_table("air", "si").columns[:2] == [("Temperature", "°C"), ("Density", "kg/m³")]
    assert property_table("water", "us").columns[0] == ("Temperature", "°F")


def test_oil_has_no_look_up_table():
    with pytest.raises(ValueError, match="no look-up table for 'engine_oil'"):
        property_table("engine_oil", "si")
