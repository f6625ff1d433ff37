"""The course's natural-convection problems, against ht and fluids."""

import math

import fluids
import ht
import pytest

from problem_bank import deal
from tests.support.marks import verdicts

NU, K, PR = 1.82e-5, 0.028, 0.704
AIR = {"nu": NU, "k": K, "Pr": PR}
# fluids takes g as 9.80665 m/s², and the course as 9.81.
REACH = 1e-3


def grashof(length, T_s, T_inf):
    return fluids.Grashof(length, 1 / ((T_s + T_inf) / 2 + 273.15), T_s, T_inf, nu=NU)


def panel(T_s, T_inf):
    return deal("natural_plate", givens={"L": 0.3, "W": 0.6, "T_s": T_s, "T_inf": T_inf, **AIR})


@pytest.fixture(scope="module")
def pipe():
    return deal("natural_cylinder", givens={"D": 0.1, "L": 6, "T_s": 80, "T_inf": 20, **AIR})


def test_the_pipes_key_is_the_quarter_power_law(pipe):
    Gr = grashof(0.1, 80, 20)
    assert pipe.key["Gr"] == pytest.approx(Gr, rel=REACH)
    assert pipe.key["Ra"] == pytest.approx(fluids.Rayleigh(PR, Gr), rel=REACH)
    assert pipe.key["Nu"] == pytest.approx(0.53 * (Gr * PR) ** 0.25, rel=REACH)


@pytest.mark.parametrize("method", ["Churchill-Chu", "Morgan"])
def test_the_pipe_by_another_correlation_is_right(pipe, method):
    Nu = ht.Nu_horizontal_cylinder(PR, grashof(0.1, 80, 20), Method=method)
    h = Nu * K / 0.1
    assert verdicts(pipe, Nu=Nu, h=h, q=h * math.pi * 0.1 * 6 * 60) == ["correct"] * 3


@pytest.mark.parametrize(("T_s", "T_inf"), [(80, 20), (-5, 30)])
def test_the_panel_upright_and_flat(T_s, T_inf):
    key = panel(T_s, T_inf).key
    h_v = ht.Nu_vertical_plate_Churchill(PR, grashof(0.3, T_s, T_inf)) * K / 0.3
    assert key["q_v"] == pytest.approx(2 * h_v * 0.18 * (T_s - T_inf), rel=REACH)
    Gr = grashof(0.1, T_s, T_inf)
    top = ht.Nu_horizontal_plate_McAdams(PR, Gr, buoyancy=T_s > T_inf)
    bottom = ht.Nu_horizontal_plate_McAdams(PR, Gr, buoyancy=T_s < T_inf)
    assert (key["Nu_top"], key["Nu_bottom"]) == pytest.approx((top, bottom), rel=REACH)
    assert key["q_h"] == pytest.approx((top + bottom) * K / 0.1 * 0.18 * (T_s - T_inf), rel=REACH)


def test_a_chilled_panel_worked_as_a_hot_one_has_its_faces_swapped():
    variant = panel(-5, 30)
    swapped = {"Nu_top": variant.key["Nu_bottom"], "Nu_bottom": variant.key["Nu_top"]}
    assert verdicts(variant, **swapped) == ["mistake"] * 2
