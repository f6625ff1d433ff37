"""Right answers that students reach by another book's form, or type in another way."""

import math

import pytest

from grader import read_answer
from problem_bank import deal
from tests.core_problems import EXAMPLES
from tests.support.marks import findings

OIL = EXAMPLES["oil_duct"]
WATER_LINE = {"m_dot": 0.2, "D": 0.02, "L": 10, "T_in": 47, "T_inf": 100, "V": 30}
WATER_LINE |= {"mu_w": 855e-6, "k_w": 0.613, "Pr_w": 5.83, "cp_w": 4179}
WATER_LINE |= {"nu_a": 20e-6, "k_a": 0.03, "Pr_a": 0.7}


def test_a_pipe_by_the_laminar_churchill_chu_form():
    givens = {"D": 0.1, "L": 6, "T_s": 80, "T_inf": 20, "nu": 1.82e-5, "k": 0.028, "Pr": 0.704}
    variant = deal("natural_cylinder", givens=givens)
    # Ra = 3.871e6, whose fourth root is 44.36, and the Prandtl bracket is 1.323.
    assert set(findings(variant, Nu=17.7, h=4.96, q=561).values()) == {"correct"}


def test_a_water_line_by_the_mid_range_churchill_bernstein_form():
    variant = deal("pipe_cross_flow", givens=WATER_LINE)
    # At Re = 30,000: 0.3 + 83.65 (1 + 0.3262).
    assert set(findings(variant, Nu_o=111.2, h_o=166.8).values()) == {"correct"}


def test_a_water_line_by_the_wrong_hilpert_row_is_told_so():
    variant = deal("pipe_cross_flow", givens=WATER_LINE)
    Nu = 0.683 * 30_000**0.466 * 0.7 ** (1 / 3)
    assert findings(variant, Nu_o=Nu) == {"Nu_o": "hilpert_row_below"}


def test_nu_for_mu_costs_one_step_though_the_oil_then_reaches_the_wall_temperature():
    Re = 4 * 0.5 / (math.pi * 0.05 * 37.5e-6)
    Nu = 0.023 * Re**0.8 * 490**0.4
    sheet = {"Re_D": Re, "regime": "turbulent", "x_t": 0.5, "Nu": Nu, "h": Nu * 0.138 / 0.05}
    found = findings(deal("oil_duct", givens=OIL), **sheet, T_out=150.0, q=0.5 * 2131 * 130)
    assert found.pop("Re_D") == "nu_for_mu"
    assert set(found.values()) == {"follow_through"}


def test_the_wall_temperature_for_the_outlet_is_still_a_mistake_after_a_right_coefficient():
    found = findings(deal("oil_duct", givens=OIL), h=33.05, T_out=150.0, q=0.5 * 2131 * 130)
    assert found == {"h": "correct", "T_out": "incorrect", "q": "wall_for_outlet"}


def test_a_huge_overall_coefficient_is_followed_to_the_air_temperature():
    variant = deal("pipe_cross_flow", givens=WATER_LINE)
    found = findings(variant, Re_o=30_000, U=91_000, T_out=100.0, q=0.2 * 4179 * 53)
    assert (found["T_out"], found["q"]) == ("follow_through", "follow_through")


def test_a_contact_resistance_left_per_unit_area_is_told_so():
    variant = deal("composite_wall", 0, givens={"A": 3.5, "R_tc": 0.038})
    assert findings(variant, R_contact=0.038) == {"R_contact": "unit_area"}


@pytest.mark.parametrize("text", ["raise", "It would raise the loss", "raises"])
def test_raise_or_lower_may_be_answered_in_the_questions_words(text):
    thin = {"D_i": 0.006, "t_wall": 0.001, "t_ins": 0.003, "k_ins": 0.22, "h_o": 10}
    variant = deal("insulated_pipe", 0, givens=thin)
    assert findings(variant, effect=text) == {"effect": "correct"}
    assert findings(variant, effect=text.replace("raise", "lower")) == {"effect": "incorrect"}


def test_a_density_in_pounds_per_cubic_foot():
    assert read_answer("62.43 pcf", "kg/m^3") == pytest.approx(1000, rel=1e-3)
