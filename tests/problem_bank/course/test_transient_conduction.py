"""The course's transient problems: their examples, the heat equation, and the printed tables."""

import math

import numpy as np
import pytest
from scipy import optimize, special
from scipy.linalg import eigh

from grader import mark
from problem_bank import deal

# The rows of the usual tables. Their entries are computed here, apart from the engine.
BIOT_ROWS = np.r_[np.arange(1, 10) / 10, 1:10, 10:51:10]
BESSEL_ROWS = np.arange(25) / 10
ERF_ROWS = {
    "fine": np.arange(101) / 50,
    "coarse": np.r_[np.arange(20) / 50, np.arange(10, 25) / 25, np.arange(10, 21) / 10],
}
#: Each shape's dimensions, profile, downward slope and the profile's first zero.
SLAB = (1, np.cos, np.sin, math.pi / 2)
CYLINDER = (2, special.j0, special.j1, 2.4048)
SPHERE = (3, lambda x: np.sin(x) / x, lambda x: special.spherical_jn(1, x), math.pi)
ROUNDING = pytest.mark.parametrize("digits", [3, 9])
seeds = pytest.mark.parametrize("seed", range(4))


def printed_table(shape):
    dimensions, profile, slope, limit = shape
    r = (np.arange(2000) + 0.5) / 2000
    rows = []
    for Bi in BIOT_ROWS:
        lam = optimize.brentq(lambda x, Bi=Bi: x * slope(x) - Bi * profile(x), 0.01, limit)
        mode, weight = profile(lam * r), r ** (dimensions - 1)
        rows.append((lam, (mode @ weight) / (mode**2 @ weight)))
    return np.round(rows, 4).T


def heat_equation(shape, Bi, Fo, cells=60):
    """θ at the centre, at the surface and on average, by finite volumes."""
    dimensions, r = shape[0], np.linspace(0, 1, cells + 1)
    faces = (r[1:] + r[:-1]) / 2
    volumes = np.diff(np.r_[0, faces, 1] ** dimensions) / dimensions
    differences = np.diff(np.eye(cells + 1), axis=0)
    conductances = differences.T * (faces ** (dimensions - 1) * cells) @ differences
    conductances[-1, -1] += Bi
    rates, modes = eigh(conductances, np.diag(volumes))
    theta = modes @ (np.exp(-rates * Fo) * (modes.T @ volumes))
    return theta[0], theta[-1], theta @ volumes * dimensions


def assert_full_marks(variant, working, digits):
    """With every step typed, and with the table's entries left to the marker."""
    units = {"t": " s", "Q": " J", "depth": " m"}
    sheet = {
        name: f"{value:.1f}" if name.startswith("T") else f"{value:.{digits}g}{units.get(name, '')}"
        for name, value in working.items()
    }
    for left_out in ((), ("lambda_1", "A_1", "eta_d")):
        answers = {name: text for name, text in sheet.items() if name not in left_out}
        steps = [step for step in mark(variant, answers).steps if step.id in answers]
        assert [s.id for s in steps if s.verdict != "correct"] == [], (variant.seed, answers)


@pytest.fixture(scope="module")
def roll():
    heating = {"D": 0.02, "k": 0.5, "rho": 990, "c": 4180, "T_i": 4, "T_inf": 150, "h": 300}
    return deal("cylinder_transient", givens={**heating, "t": 600, "h_cool": 5, "t_cool": 3600})


def test_the_cylinders_example(roll):
    key = roll.key
    assert (key["Bi"], key["method"]) == (pytest.approx(6), "one_term")
    assert (key["lambda_1"], key["A_1"]) == pytest.approx((2.0490, 1.5253), abs=1e-4)
    assert (key["Fo"], key["theta"]) == pytest.approx((0.725, 0.419), abs=5e-4)
    assert (key["T_0"], key["T_s"]) == pytest.approx((139.4, 147.9), abs=0.05)


def test_the_cylinders_marking_scheme(roll):
    # The two constants share one point.
    assert [step.points for step in roll.steps[:8]] == [2, 1, 0.5, 0.5, 1, 1, 1.5, 1.5]


def test_the_spheres_example():
    key = deal("sphere_transient", 0, givens={"D": 0.05, "h": 800, "k": 20}).key
    assert (key["Bi"], key["lambda_1"], key["A_1"]) == pytest.approx((1, 1.5708, 1.2732), abs=5e-5)


@pytest.mark.parametrize("seed", [None, 7])
def test_the_slabs_example(seed):
    slab = {"L": 0.05, "rho": 8010, "c": 490, "T_i": 10, "T_inf": 200}
    key = deal("slab_inverse", seed, givens={**slab, "t": 240, "T_0": 45.9, "T_s": 90.4}).key
    found = [key[name] for name in ("lambda_1", "Bi", "k", "h", "Q")]
    assert found == pytest.approx([0.7796, 0.7705, 20.43, 314.8, 10.02e6], rel=5e-4)


def test_the_semi_infinite_example():
    block = {"k": 1, "alpha": 1e-6, "T_i": 0, "T_s": 100, "t": 2500, "x": 0.05, "T_d": 47.95}
    key = deal("semi_infinite", givens=block).key
    assert (key["eta"], key["T"], key["depth"]) == pytest.approx((0.5, 47.95, 0.05), rel=1e-4)


@seeds
def test_one_term_is_enough_for_the_dealt_cylinders(seed):
    variant = deal("cylinder_transient", seed)
    given, key = variant.givens, variant.key
    exact = heat_equation(CYLINDER, key["Bi"], key["Fo"])[:2]
    shares = [(key[T] - given["T_inf"]) / (given["T_i"] - given["T_inf"]) for T in ("T_0", "T_s")]
    assert shares == pytest.approx(exact, rel=0.005)


@seeds
def test_the_spheres_centre_reaches_its_temperature_at_the_keys_time(seed):
    variant = deal("sphere_transient", seed)
    given, key = variant.givens, variant.key
    radius, capacity = given["D"] / 2, given["rho"] * given["c"]
    Fo = given["k"] * key["t"] / (capacity * radius**2)
    centre, _, mean = heat_equation(SPHERE, given["h"] * radius / given["k"], Fo)
    drop = given["T_i"] - given["T_inf"]
    assert centre * drop == pytest.approx(given["T_0"] - given["T_inf"], rel=0.005)
    heat = capacity * 4 / 3 * math.pi * radius**3 * drop * (1 - mean)
    assert key["Q"] == pytest.approx(heat, rel=0.005)


@seeds
def test_the_slabs_key_reproduces_its_readings(seed):
    variant = deal("slab_inverse", seed)
    given, key = variant.givens, variant.key
    Fo = key["k"] * given["t"] / (given["rho"] * given["c"] * given["L"] ** 2)
    exact = heat_equation(SLAB, key["h"] * given["L"] / key["k"], Fo)[:2]
    shares = [(given[T] - given["T_inf"]) / (given["T_i"] - given["T_inf"]) for T in ("T_0", "T_s")]
    assert shares == pytest.approx(exact, rel=0.01)


@ROUNDING
def test_interpolating_earns_full_marks_on_the_cylinder(digits):
    table = printed_table(CYLINDER)
    for seed in range(12):
        variant = deal("cylinder_transient", seed)
        given, key = variant.givens, variant.key
        lam, A = (np.interp(key["Bi"], BIOT_ROWS, column) for column in table)
        centre = (given["T_i"] - given["T_inf"]) * A * math.exp(-(lam**2) * key["Fo"])
        surface = centre * np.interp(lam, BESSEL_ROWS, special.j0(BESSEL_ROWS).round(4))
        temperatures = {"T_0": given["T_inf"] + centre, "T_s": given["T_inf"] + surface}
        assert_full_marks(variant, {"lambda_1": lam, "A_1": A, **temperatures}, digits)


@ROUNDING
def test_interpolating_earns_full_marks_on_the_sphere(digits):
    table = printed_table(SPHERE)
    for seed in range(12):
        variant = deal("sphere_transient", seed)
        key = variant.key
        lam, A = (np.interp(key["Bi"], BIOT_ROWS, column) for column in table)
        Fo = math.log(A / key["theta_0"]) / lam**2
        share = 1 - 3 * key["theta_0"] * (math.sin(lam) - lam * math.cos(lam)) / lam**3
        results = {"t": Fo / key["Fo"] * key["t"], "Q": share / key["Q_ratio"] * key["Q"]}
        working = {"lambda_1": lam, "A_1": A, "Fo": Fo, "Q_ratio": share, **results}
        assert_full_marks(variant, working, digits)


@ROUNDING
def test_interpolating_earns_full_marks_on_the_slab(digits):
    lambdas, coefficients = printed_table(SLAB)
    for seed in range(12):
        variant = deal("slab_inverse", seed)
        given, lam = variant.givens, variant.key["lambda_1"]
        Bi, A = np.interp(lam, lambdas, BIOT_ROWS), np.interp(lam, lambdas, coefficients)
        theta = (given["T_0"] - given["T_inf"]) / (given["T_i"] - given["T_inf"])
        Fo = math.log(A / theta) / lam**2
        k = Fo * given["L"] ** 2 / given["t"] * given["rho"] * given["c"]
        working = {"Bi": Bi, "A_1": A, "Fo": Fo, "k": k, "h": Bi * k / given["L"]}
        assert_full_marks(variant, working, digits)


@ROUNDING
@pytest.mark.parametrize("rows", ERF_ROWS.values(), ids=ERF_ROWS)
def test_interpolating_earns_full_marks_on_the_semi_infinite_solid(rows, digits):
    entries = special.erf(rows).round(4)
    for seed in range(12):
        variant = deal("semi_infinite", seed)
        given = variant.givens
        reach, rise = 2 * math.sqrt(given["alpha"] * given["t"]), given["T_s"] - given["T_i"]
        T = given["T_s"] - rise * np.interp(given["x"] / reach, rows, entries)
        eta = np.interp((given["T_s"] - given["T_d"]) / rise, entries, rows)
        flux = given["k"] * rise * 2 / (math.sqrt(math.pi) * reach)
        working = {"T": T, "q_flux": flux, "eta_d": eta, "depth": eta * reach}
        assert_full_marks(variant, working, digits)
