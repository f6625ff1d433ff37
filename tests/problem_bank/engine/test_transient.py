"""One-term solutions, special functions and their printed tables."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh_tridiagonal

from problem_bank.engine import REGISTRY

SHAPES = {"slab": 1, "cylinder": 2, "sphere": 3}


def call(name, *arguments):
    return REGISTRY[name].function(*arguments)


def slowest_mode(dimensions, Bi, cells=1000):
    """λ₁, A₁ and the mean of the profile, by finite volumes."""
    faces = np.linspace(0, 1, cells + 1)
    volume = np.diff(faces**dimensions) / dimensions
    conductance = faces ** (dimensions - 1) * cells
    conductance[[0, -1]] = 0, 1 / (1 / Bi + 0.5 / cells)
    rates, vectors = eigh_tridiagonal(
        (conductance[:-1] + conductance[1:]) / volume,
        -conductance[1:-1] / np.sqrt(volume[:-1] * volume[1:]),
        select="i",
        select_range=(0, 0),
    )
    profile = vectors[:, 0] / np.sqrt(volume)
    profile /= profile[0]
    return rates[0] ** 0.5, volume @ profile / (volume @ profile**2), dimensions * volume @ profile


@pytest.mark.parametrize("Bi", [0.003, 0.4, 7, 500])
@pytest.mark.parametrize("shape", SHAPES)
def test_first_term_against_a_numerical_solution(shape, Bi):
    lam, A, mean = slowest_mode(SHAPES[shape], Bi)
    assert call(f"{shape}_lambda", Bi) == approx(lam, rel=1e-5)
    assert call(f"{shape}_A", Bi) == approx(A, rel=1e-5)
    assert call(f"{shape}_heat_fraction", 0.5, lam) == approx(1 - 0.5 * mean, rel=1e-5)
    assert call(f"{shape}_biot", call(f"{shape}_lambda", Bi)) == approx(Bi)


@pytest.mark.parametrize(
    ("shape", "lam", "A"),
    [("slab", 1.5708, 1.2732), ("cylinder", 2.4048, 1.602), ("sphere", 3.1416, 2)],
)
def test_limits(shape, lam, A):
    for Bi in (1e11, 1e300):
        assert (call(f"{shape}_lambda", Bi), call(f"{shape}_A", Bi)) == approx((lam, A), abs=1e-4)
    for Bi in (0, 1e-300, 1e-9):
        assert call(f"{shape}_lambda", Bi) ** 2 == approx(SHAPES[shape] * Bi, abs=0, rel=1e-6)
        assert call(f"{shape}_A", Bi) == approx(1)


@pytest.mark.parametrize(
    ("name", "x", "read"),
    [
        # Halfway between two printed entries.
        ("slab_lambda_cengel", 1.5, (0.8603 + 1.0769) / 2),
        ("slab_lambda_cengel", 0.15, (0.3111 + 0.4328) / 2),
        ("slab_A_incropera", 1.5, (1.1191 + 1.1785) / 2),
        ("cylinder_lambda_incropera", 15, (2.1795 + 2.2881) / 2),
        ("sphere_lambda_cengel", 75, (3.0788 + 3.1102) / 2),
        ("slab_biot_cengel", (0.7506 + 0.7910) / 2, 0.75),
        ("J0_table", 2.05, (0.2239 + 0.1666) / 2),
        ("J1_table", 1.05, (0.4401 + 0.4709) / 2),
        ("erf_incropera", 0.5, (0.50275 + 0.53790) / 2),
        ("erfinv_incropera", (0.50275 + 0.53790) / 2, 0.5),
        ("erfcinv_cengel", (0.47950 + 0.46210) / 2, 0.51),
        ("duct_wall_cengel", 1.5, (2.98 + 3.39) / 2),
        ("duct_wall_holman", 4 / 3, (2.976 + 3.391) / 2),
        # On a row that only this book prints.
        ("slab_lambda_incropera", 0.15, 0.3779),
        ("erfc_cengel", 0.5, 0.4795),
        ("duct_wall_incropera", 1.43, 3.08),
    ],
)
def test_reading_a_printed_table(name, x, read):
    # The books themselves differ by one in the last place.
    assert call(name, x) == approx(read, abs=6e-5)


@pytest.mark.parametrize(
    ("name", "x"), [("slab_lambda", 0.001), ("sphere_A", 400), ("erfc", 4), ("erfinv", -0.5)]
)
def test_off_the_table_a_student_computes(name, x):
    assert call(f"{name}_cengel", x) == call(name, x)


@pytest.mark.parametrize("book", ["", "_incropera", "_cengel"])
@pytest.mark.parametrize("function", ["erf", "erfc"])
def test_inverses_undo(function, book):
    for x in (0.03, 0.77, 1.93):
        assert call(f"{function}inv{book}", call(f"{function}{book}", x)) == approx(x)


@pytest.mark.parametrize("name", ["duct_wall", "duct_flux"])
def test_printed_duct_entries_lie_on_the_fit(name):
    # Not at 1.43, where the entry for uniform flux is that of 1.4, and 0.6% low.
    for book, rows in (("incropera", (1, 2, 3, 4, 8)), ("cengel", (1, 2, 3, 4, 6, 8))):
        for row in rows:
            assert call(f"{name}_{book}", row) == approx(call(name, row), rel=3e-3)
