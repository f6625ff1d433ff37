"""The course's pipe, duct and exchanger problems, against worked figures and other libraries."""

import math

import fluids
import ht
import pytest
from scipy.integrate import solve_ivp

from problem_bank import deal
from problem_bank.units import unit_of
from tests.support.marks import verdicts

WATER_MAIN = {"D": 0.15, "L": 600, "u": 0.2, "roughness": 2.6e-4, "rho": 997, "mu": 855e-6}
PIPELINE = {"m_dot": 500, "D": 1.2, "L": 1e5, "rho": 900, "mu": 0.765, "cp": 2000}
COOLED_TUBE = {"m_dot": 0.2, "D": 0.01, "L": 2, "T_in": 47, "T_s": 27}
COOLED_TUBE |= {"mu": 855e-6, "k": 0.613, "Pr": 5.83, "cp": 4179}
GLYCOL = {"m_dot": "18 kg/h", "T_in": 85, "T_out": 78, "T_inf": 25, "D": 0.01}
GLYCOL |= {"cp": 2637, "mu": 0.0034, "k": 0.261}
BENZENE_COOLER = {
    "D_i": "0.745 in",
    "D_o": "0.875 in",
    "D_e": "0.735 in",
    "V_i": "5 ft/s",
    "rho_i": "53.1 lbm/ft^3",
    "mu_i": "1.16 lbm/(ft*h)",
    "k_i": "0.089 Btu/(h*ft*degF)",
    "cp_i": "0.43 Btu/(lbm*degF)",
    "V_o": "4 ft/s",
    "rho_o": "62.3 lbm/ft^3",
    "mu_o": "2.38 lbm/(ft*h)",
    "k_o": "0.346 Btu/(h*ft*degF)",
    "cp_o": "1 Btu/(lbm*degF)",
}
US_H = unit_of("Btu/(h*ft^2*degF)").scale

EXAMPLES = {
    "pipe_pressure_drop": (WATER_MAIN, {"Re_D": 34_982, "f": 0.02671, "dp": 2130}),
    "oil_pipeline": (PIPELINE, {"Re_D": 693, "dp": 8.35e5, "W": 464e3, "dT": 0.464}),
    "tube_constant_wall": (COOLED_TUBE, {"h": 9080, "T_out": 37.11}),
    "tube_flow_change": (GLYCOL, {"UA": 1.636, "Re_D": 187, "h_i": 95.5, "T_out_new": 81.39}),
    "rectangular_duct": ({"a": "3 cm", "b": "2 cm"}, {"D_h": 0.024}),
    "double_pipe": (
        BENZENE_COOLER,
        {"h_i": 342.6 * US_H, "h_o": 764.8 * US_H, "U_o": 211.2 * US_H},
    ),
}


def outlet(T_in, length, slope):
    """The mean temperature found by integrating dT/dx along the tube."""
    return solve_ivp(lambda _, T: slope(T), (0, length), [T_in], rtol=1e-9).y[0, -1]


def dealt_in(template, regime):
    return next(v for seed in range(50) if (v := deal(template, seed)).key["regime"] == regime)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("template", EXAMPLES)
def test_worked_figures_hold_whatever_else_is_drawn(template, seed):
    givens, figures = EXAMPLES[template]
    key = deal(template, seed, givens=givens).key
    for step_id, figure in figures.items():
        reach = {"abs": 0.005} if step_id.startswith("T_") else {"rel": 2e-3}
        assert key[step_id] == pytest.approx(figure, **reach), step_id


@pytest.mark.parametrize(
    ("template", "step_id", "misprint"),
    [
        ("tube_flow_change", "h_i", 1402),
        ("double_pipe", "h_i", 299.5),
        ("double_pipe", "h_o", 866.9),
        ("double_pipe", "U_o", 197.0),
    ],
)
def test_circulating_misprints_are_marked_wrong(template, step_id, misprint):
    variant = deal(template, 0, givens=EXAMPLES[template][0])
    assert verdicts(variant, **{step_id: misprint}) in (["incorrect"], ["mistake"])


def test_pressure_drop_by_colebrook_or_off_the_chart_is_right():
    variant = deal("pipe_pressure_drop", 0, givens=WATER_MAIN)
    flow = 0.2 * math.pi * 0.15**2 / 4
    dp = fluids.one_phase_dP(997 * flow, rho=997, mu=855e-6, D=0.15, roughness=2.6e-4, L=600)
    assert verdicts(variant, dp=f"{dp} Pa") == ["correct"]
    assert verdicts(variant, P=f"{dp * flow} W") == ["correct"]
    assert verdicts(variant, f="0.026", dp="2.074 kPa") == ["correct"] * 2


def test_a_cooled_tube_has_a_negative_log_mean_and_heat_rate():
    key = deal("tube_constant_wall", givens=COOLED_TUBE).key
    assert key["dT_lm"] == pytest.approx(-ht.LMTD(47, 37.11, 27, 27), rel=1e-3)
    assert key["q"] == pytest.approx(0.2 * 4179 * (37.11 - 47), rel=1e-3)


@pytest.mark.parametrize("regime", ["laminar", "turbulent"])
def test_uniform_flux(regime):
    variant = dealt_in("tube_uniform_flux", regime)
    g, key = variant.givens, variant.key
    Re = fluids.Reynolds(g["m_dot"] / (math.pi * g["D"] ** 2 / 4), g["D"], rho=1, mu=g["mu"])
    Nu = ht.turbulent_Dittus_Boelter(Re, g["Pr"]) if Re > 2300 else ht.laminar_Q_const()
    slope = g["q_flux"] * math.pi * g["D"] / (g["m_dot"] * g["cp"])
    assert key["T_x"] == pytest.approx(outlet(g["T_in"], g["x"], lambda _: slope))
    assert key["T_out"] == pytest.approx(outlet(g["T_in"], g["L"], lambda _: slope))
    excess = g["q_flux"] * g["D"] / (Nu * g["k"])
    assert key["T_s_out"] - key["T_out"] == pytest.approx(excess, rel=1e-3)


def test_thick_pipe():
    variant = deal("thick_pipe_cross_flow", 0)
    g, key = variant.givens, variant.key
    Re_i = 4 * g["m_dot"] / (math.pi * g["D_i"] * g["mu_w"])
    Nu_i = ht.turbulent_Dittus_Boelter(Re_i, g["Pr_w"], heating=False)
    Nu_o = ht.Nu_cylinder_Churchill_Bernstein(g["V"] * g["D_o"] / g["nu_a"], g["Pr_a"])
    wall = ht.cylindrical_heat_transfer(
        Ti=350,
        To=280,
        hi=Nu_i * g["k_w"] / g["D_i"],
        ho=Nu_o * g["k_a"] / g["D_o"],
        Di=g["D_i"],
        ts=[(g["D_o"] - g["D_i"]) / 2],
        ks=[g["k_wall"]],
    )
    assert key["U_i"] == pytest.approx(wall["U_inner"])
    assert key["U_o"] == pytest.approx(wall["U_outer"])
    decay = wall["UA"] / (g["m_dot"] * g["cp_w"])
    T_out = outlet(g["T_in"], g["L"], lambda T: decay * (g["T_inf"] - T))
    assert key["T_out"] == pytest.approx(T_out, abs=1e-3)


@pytest.mark.parametrize(("regime", "m_dot"), [("laminar", 6e-4), ("turbulent", 0.01)])
def test_rectangular_duct(regime, m_dot):
    a, b, mu, k, Pr, cp = 0.04, 0.02, 2e-5, 0.03, 0.7, 1008
    givens = {"m_dot": m_dot, "a": a, "b": b, "L": 3, "T_in": 20, "T_s": 120}
    key = deal("rectangular_duct", givens=givens | {"mu": mu, "k": k, "Pr": Pr, "cp": cp}).key
    D_h = 2 * a * b / (a + b)
    Re = fluids.Reynolds(m_dot / (a * b), D_h, rho=1, mu=mu)
    # Shah and London give 3.391 for sides in the ratio 2:1.
    h = (ht.turbulent_Dittus_Boelter(Re, Pr) if Re > 2300 else 3.391) * k / D_h
    T_out = outlet(20, 3, lambda T: h * 2 * (a + b) * (120 - T) / (m_dot * cp))
    assert key["regime"] == regime
    assert key["h"] == pytest.approx(h, rel=2e-3)
    assert key["q"] == pytest.approx(m_dot * cp * (T_out - 20), rel=2e-3)


def test_double_pipe_of_the_length_found_cools_the_benzene_as_asked():
    variant = deal("double_pipe", 0)
    g, key = variant.givens, variant.key
    ring = math.pi * g["D_e"] * (g["D_e"] + 2 * g["D_o"]) / 4
    rated = ht.effectiveness_NTU_method(
        mh=g["rho_i"] * g["V_i"] * math.pi * g["D_i"] ** 2 / 4,
        mc=g["rho_o"] * g["V_o"] * ring,
        Cph=g["cp_i"],
        Cpc=g["cp_o"],
        subtype="counterflow",
        Thi=g["T_h_in"],
        Tci=g["T_c_in"],
        UA=key["U_o"] * math.pi * g["D_o"] * key["L"],
    )
    assert variant.units == "us"
    assert (rated["Tho"], rated["Tco"]) == pytest.approx((g["T_h_out"], key["T_c_out"]))
