"""Right answers from books whose constants or tables differ from the key's, and named slips."""

import math

import pytest

from problem_bank import deal
from tests.support.marks import findings, verdicts

# Re_x is 1e5, and Re_L is 1e6 times the length in metres.
FIN = {"V": 30, "W": 0.4, "x": 0.1, "T_s": 50, "T_inf": 0, "p": 50.65e3}
FIN |= {"rho_0": 1.2, "nu_0": 15e-6, "Pr": 0.707}
GLYCEROL = {"G": 22, "x": 0.04, "dT": 10, "nu": 2.2e-4, "alpha": 9.2e-8, "k": 0.286}
VESSEL = {"D_i": 0.5, "t_ins": 0.05, "k": 0.05, "h_i": 20, "h_o": 8, "T_i": 200, "T_inf": 20}


def test_the_integral_methods_friction_is_right_beside_its_thickness():
    variant = deal("plate_drag", givens=FIN | {"L": 0.4})
    local = {"delta": f"{0.464 / 1e5**0.5} m", "Cf_x": 0.646 / 1e5**0.5}
    assert verdicts(variant, **local, Cf=1.292 / 4e5**0.5) == ["correct"] * 3


@pytest.mark.parametrize(
    ("L", "Cf"),
    [
        (0.56, 0.074 / 5.6e5**0.2 - 1700 / 5.6e5),
        (0.56, 0.455 / math.log10(5.6e5) ** 2.58 - 1700 / 5.6e5),
        (1.1, 0.031 / 1.1e6 ** (1 / 7) - 1440 / 1.1e6),
    ],
)
def test_other_mean_friction_laws_for_a_mixed_layer(L, Cf):
    assert verdicts(deal("plate_drag", givens=FIN | {"L": L}), Cf=Cf) == ["correct"]


def test_a_ducts_table_may_be_interpolated_in_short_side_over_long():
    duct = {"a": 0.024, "b": 0.018, "L": 2, "m_dot": "2 kg/h", "T_in": 20, "T_s": 100}
    assert verdicts(deal("rectangular_duct", givens=duct), Nu=(2.976 + 3.391) / 2) == ["correct"]


def test_a_third_may_be_rounded_even_at_a_prandtl_number_of_thousands():
    delta_t = math.sqrt(2.2e-4 / 22) / (2.2e-4 / 9.2e-8) ** 0.33
    variant = deal("stagnation_layer", givens=GLYCEROL)
    assert verdicts(variant, delta_t_value=f"{delta_t} m") == ["correct"]


@pytest.mark.parametrize("typed", ["x/Rex^.5", "x/sqrt(Re)", "x/sqrt(Re_x)"])
def test_the_local_reynolds_number_needs_no_underscore(typed):
    assert verdicts(deal("stagnation_layer", givens=GLYCEROL), delta=typed) == ["correct"]


@pytest.mark.parametrize(
    ("r_1", "r_2", "mistake"),
    [(0.5, 0.55, "diameter_as_inner_radius"), (0.25, 0.275, "thickness_once")],
)
def test_a_wrong_radius_is_named_in_both_outer_resistances(r_1, r_2, mistake):
    R_shell = (1 / r_1 - 1 / r_2) / (4 * math.pi * 0.05)
    R_o = 1 / (8 * 4 * math.pi * r_2**2)
    variant = deal("spherical_shell", givens=VESSEL)
    assert findings(variant, R_shell=R_shell, R_o=R_o) == {"R_shell": mistake, "R_o": mistake}


def test_a_pipe_with_its_properties_pinned_needs_no_seed_and_no_temperature():
    main = {"D": 0.15, "L": 600, "u": 0.2, "roughness": 2.6e-4, "rho": 997, "mu": 855e-6}
    assert deal("pipe_pressure_drop", givens=main).key["dp"] == pytest.approx(2130, rel=1e-3)
