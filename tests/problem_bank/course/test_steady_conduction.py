"""The course's steady conduction and radiation problems, against ht and numerical solutions."""

import math

import ht
import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp

from problem_bank import DealError, deal

KELVIN = 273.15
seeds = pytest.mark.parametrize("seed", range(4))


def dealt(template, seed):
    variant = deal(template, seed, units=("si", "us")[seed % 2])
    return variant.givens, variant.key


def pipe_loss(given, t_ins):
    return ht.cylindrical_heat_transfer(
        Ti=given["T_i"] + KELVIN,
        To=given["T_inf"] + KELVIN,
        hi=given["h_i"],
        ho=given["h_o"],
        Di=given["D_i"],
        ts=[given["t_wall"], t_ins],
        ks=[given["k_wall"], given["k_ins"]],
    )["Q"]


def fin_heat_rate(given, h_tip):
    """Per kelvin at the base, from the fin equation solved numerically."""
    k, t, L = given["k"], given["t"], given["L"]
    solution = solve_bvp(
        lambda _, y: np.vstack([y[1], 2 * given["h"] * L**2 / (k * t) * y[0]]),
        lambda base, tip: np.array([base[0] - 1, tip[1] + h_tip * L / k * tip[0]]),
        np.linspace(0, 1, 20),
        np.ones((2, 20)),
    )
    return -k * t * given["W"] * solution.y[1, 0] / L


@seeds
def test_the_same_heat_crosses_every_part_of_the_wall(seed):
    given, key = dealt("composite_wall", seed)
    T_s, T_inf = given["T_s"], given["T_inf"]
    k_mixed = given["f"] * given["k_C"] + (1 - given["f"]) * given["k_B"]
    fluxes = [
        given["h_i"] * (key["T_g"] - key["T_1"]),
        (key["T_1"] - key["T_2"]) / (given["L_A"] / given["k_A"] + given["R_tc"]),
        k_mixed * (key["T_2"] - T_s) / given["L_B"],
        given["h_o"] * (T_s - T_inf) + ht.q_rad(given["eps"], T_s + KELVIN, T_inf + KELVIN),
        key["U"] * (key["T_g"] - T_inf),
    ]
    assert fluxes == pytest.approx([key["q"] / given["A"]] * 5, rel=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_the_pipe_and_the_effect_of_a_thicker_sleeve_agree_with_ht(seed):
    given, key = dealt("insulated_pipe", seed)
    loss = pipe_loss(given, given["t_ins"])
    assert key["q"] == pytest.approx(loss * given["L"])
    radius = given["D_i"] / 2 + given["t_wall"] + given["t_ins"]
    assert given["h_o"] * 2 * math.pi * radius * (key["T_s"] - given["T_inf"]) == pytest.approx(
        loss
    )
    thicker = pipe_loss(given, given["t_ins"] * 1.01)
    assert key["effect"] == ("raises" if thicker > loss else "lowers")


@seeds
def test_the_shell_agrees_with_fouriers_law_integrated(seed):
    given, key = dealt("spherical_shell", seed)
    inner, outer = given["D_i"] / 2, given["D_i"] / 2 + given["t_ins"]
    shell = quad(lambda r: 1 / (4 * math.pi * r**2 * given["k"]), inner, outer)[0]
    rates = [
        given["h_i"] * 4 * math.pi * inner**2 * (given["T_i"] - key["T_1"]),
        (key["T_1"] - key["T_2"]) / shell,
        given["h_o"] * 4 * math.pi * outer**2 * (key["T_2"] - given["T_inf"]),
    ]
    assert rates == pytest.approx([key["q"]] * 3)


@seeds
def test_the_heat_sink_agrees_with_the_fin_equation(seed):
    given, key = dealt("heat_sink", seed)
    excess = given["T_b"] - given["T_inf"]
    fin = fin_heat_rate(given, h_tip=given["h"])
    bare = given["h"] * given["W"] * (given["B"] - given["N"] * given["t"])
    assert key["q_ad"] == pytest.approx(fin_heat_rate(given, h_tip=0) * excess, rel=1e-3)
    assert key["q_f"] == pytest.approx(fin * excess, rel=1e-3)
    assert key["R"] == pytest.approx(1 / (given["N"] * fin + bare), rel=1e-3)


def test_fins_that_do_not_fit_on_the_base_are_not_dealt():
    with pytest.raises(DealError, match="must fit on the base"):
        deal("heat_sink", 0, givens={"N": 30, "B": 0.06})


@seeds
def test_the_sunlit_plate_agrees_with_ht_and_settles_where_it_gains_nothing(seed):
    given, key = dealt("radiation_balance", seed)

    def gain(T):
        radiated = ht.q_rad(given["eps"], T + KELVIN, given["T_sur"] + KELVIN)
        return given["alpha_s"] * given["G"] - radiated - given["h"] * (T - given["T_inf"])

    assert key["E"] == pytest.approx(ht.q_rad(given["eps"], given["T_s"] + KELVIN), rel=1e-4)
    assert key["q_net"] == pytest.approx(gain(given["T_s"]), abs=0.1)
    assert gain(key["T_eq"]) == pytest.approx(0, abs=0.1)
