"""The course's external-flow problems, against worked figures, other libraries and integration."""

import math

import fluids
import ht
import pytest
from scipy.integrate import quad, solve_ivp

from problem_bank import deal
from tests.support.marks import findings

STEEL_PLATE = {"L": 1, "W": 1, "thickness": 0.006, "rho": 7832, "c": 549, "k_plate": 49.2}
STEEL_PLATE |= {"T_i": 300, "T_inf": 20, "V": 10, "nu": 30.4e-6, "k": 0.0361, "Pr": 0.688}
CYLINDER = {"D": 0.025, "V": 15, "T_s": 100, "T_inf": 25, "C_D": 1.1}
CYLINDER |= {"nu": 19.31e-6, "rho": 1.048, "k": 0.0288, "Pr": 0.702}
SPHERE = {"D": 0.01, "V": 25, "T_s": 75, "T_inf": 25, "C_D": 0.4, "rho": 1.085}
SPHERE |= {"nu": 15.71e-6, "k": 0.0261, "Pr": 0.71, "mu": 184e-7, "mu_s": 208e-7}
HEATER = {"D": 0.01, "q_L": 1000, "V": 10, "T_inf": "300 K", "rho": 2700, "c": 900, "k_rod": 240}
HEATER_AIR = {"nu": 32.39e-6, "k": 0.0373, "Pr": 0.686}
FURNACE = {"D": 0.01, "epsilon": 0.45, "T_sur": 500, "T_inf": 900, "V": 8}
FURNACE |= {"nu": 1.57e-4, "k": 0.075, "Pr": 0.73, "mu": 4.67e-5, "mu_s": 4.27e-5}
DROPLET = {"D": 75e-6, "rho_drop": 2200, "c": 700, "T_i": 150, "T_end": 120, "T_inf": 25}
DROPLET |= {"rho_air": 1.171, "nu": 15.71e-6, "k": 0.0261, "Pr": 0.707}
PANEL = {"F": 2.1, "V": 1, "T_s": 70, "T_inf": 25, "cp": 1007, "Pr": 0.72}
FIN = {"V": 30, "W": 0.4, "x": 0.1, "T_s": 50, "T_inf": 0, "p": 50.65e3}
FIN |= {"rho_0": 1.2, "nu_0": 15e-6, "Pr": 0.707}
BANK = {"D": 0.02, "N_L": 7, "N_T": 8, "L": 1.5, "V": 5, "T_in": 15, "T_s": 120}
BANK |= {"rho": 1.22, "cp": 1007, "nu": 15.7e-6, "k": 0.0262, "Pr": 0.707, "Pr_s": 0.699}

EXAMPLES = {
    "plate_cooling": (STEEL_PLATE, {"h": 12.14, "q": 6797, "Bi": 7.40e-4, "dT_dt": -0.2635}),
    "cylinder_cross_flow": (CYLINDER, {"Re_D": 19_420, "F_D": 3.242, "h": 88.29, "q": 520.1}),
    "sphere_cross_flow": (SPHERE, {"Nu": 76.77, "h": 200.4, "q": 3.148, "F_D": 0.01065}),
    "heater_cross_flow": (
        HEATER | HEATER_AIR,
        {"h": 95.0, "T_s": 635.1 - 273.15, "tau": 63.95, "t": 224.6},
    ),
    "furnace_sphere": (FURNACE, {"Re_D": 509.6, "Nu": 13.59, "h": 101.9, "T_s": 733.0}),
    "falling_droplet": (DROPLET, {"V": 0.3067, "h": 921, "x": 1.76e-3}),
    "drag_analogy": (PANEL, {"hA": 2632.5, "q": 118_460}),
}


def mean(local, start, end):
    return quad(local, start, end)[0] / (end - start)


@pytest.mark.parametrize("problem", EXAMPLES)
def test_the_worked_figures(problem):
    givens, figures = EXAMPLES[problem]
    key = deal(problem, givens=givens).key
    for step_id, figure in figures.items():
        # The distance that the droplet falls is known to three digits only.
        assert key[step_id] == pytest.approx(figure, rel=3e-3 if step_id == "x" else 5e-4), step_id


def test_half_the_pressure_halves_the_density_and_thickens_the_layers():
    key = deal("plate_drag", givens=FIN | {"L": 0.4}).key
    assert (key["rho"], key["nu"], key["Re_x"]) == pytest.approx((0.6, 30e-6, 1e5))
    assert key["delta"] == pytest.approx(1.581e-3, rel=1e-3)
    assert key["delta_t"] == pytest.approx(1.775e-3, rel=1e-3)
    assert key["tau_s"] == pytest.approx(0.33206 * 0.6 * 30**2 / math.sqrt(1e5), rel=1e-3)


@pytest.mark.parametrize(("L", "regime"), [(0.4, "laminar"), (1.1, "mixed")])
def test_the_drag_is_the_shear_summed_over_both_faces(L, regime):
    def shear(x):
        Re = 30 * x / 30e-6
        return (0.332 / Re**0.5 if Re < 5e5 else 0.0296 / Re**0.2) * 0.6 * 30**2

    key = deal("plate_drag", givens=FIN | {"L": L}).key
    drag = 2 * 0.4 * quad(shear, 0, L, points=[min(L, 0.5)])[0]
    assert key["regime"] == regime
    assert (key["F_D"], key["P"]) == pytest.approx((drag, drag * 30), rel=1e-3)


@pytest.mark.parametrize(
    ("case", "C", "m", "a", "b"),
    [("", 0.332, 0.5, 3 / 4, 1 / 3), ("_trip", 0.0296, 0.8, 0.9, 1 / 9)],
)
def test_the_mean_behind_an_unheated_length_is_the_integral_of_the_local(case, C, m, a, b):
    def local(x):
        return C * (10 * x / 18e-6) ** m * 0.7 ** (1 / 3) / (1 - (0.2 / x) ** a) ** b * 0.028 / x

    givens = {"V": 10, "L": 0.6, "xi": 0.2, "W": 0.3, "T_s": 80, "T_inf": 20}
    key = deal("plate_unheated_start", givens=givens | {"nu": 18e-6, "k": 0.028, "Pr": 0.7}).key
    assert key[f"h_x{case}"] == pytest.approx(local(0.6))
    assert key[f"h{case}"] == pytest.approx(mean(local, 0.2, 0.6))
    assert key[f"q{case}"] == pytest.approx(mean(local, 0.2, 0.6) * 0.4 * 0.3 * 60)


def test_a_liquid_metal_conducts_like_a_solid_sliding_past_the_plate():
    def flux(x):
        return 75 * 50 / math.sqrt(math.pi * (4e-7 / 0.006) * x / 0.3)

    givens = {"V": 0.3, "L": 0.2, "W": 0.1, "T_s": 300, "T_inf": 250}
    variant = deal("liquid_metal_plate", givens=givens | {"nu": 4e-7, "k": 75, "Pr": 0.006})
    assert variant.key["Pe"] == pytest.approx(900)
    assert variant.key["flux"] == pytest.approx(flux(0.2), rel=1e-3)
    assert variant.key["q"] == pytest.approx(mean(flux, 0, 0.2) * 0.2 * 0.1, rel=1e-3)
    local = ht.Nu_horizontal_plate_laminar_Churchill_Ozoe(1.5e5, 0.006) / 2
    assert findings(variant, Nu_x=local) == {"Nu_x": "correct"}


def test_a_plate_that_warms_has_the_wrong_sign():
    variant = deal("plate_cooling", givens=STEEL_PLATE)
    assert findings(variant, dT_dt="0.2635 K/s") == {"dT_dt": "sign"}


def test_the_cylinder_takes_churchill_bernstein_through_to_the_heat_loss():
    Nu = ht.Nu_cylinder_Churchill_Bernstein(19_420, 0.702)
    variant = deal("cylinder_cross_flow", givens=CYLINDER)
    verdicts = findings(variant, P=3.242 * 15, Nu=Nu, q=Nu * 0.0288 * math.pi * 75)
    assert set(verdicts.values()) == {"correct"}
    assert not variant.warnings


def test_the_heaters_properties_are_those_of_its_own_film_temperature():
    variant = deal("heater_cross_flow", givens=HEATER)
    film = (variant.key["T_s"] + 273.15 + 300) / 2
    viscosity = fluids.ATMOSPHERE_1976.viscosity(film)
    assert variant.givens["nu"] == pytest.approx(viscosity * 287.05 * film / 101_325, rel=0.02)


def test_the_heaters_axis_is_hotter_by_the_integral_of_fouriers_law():
    generation = 1000 / (math.pi * 0.005**2)
    excess = quad(lambda r: generation * r / (2 * 240), 0, 0.005)[0]
    key = deal("heater_cross_flow", givens=HEATER | HEATER_AIR).key
    assert key["T_centre"] - key["T_s"] == pytest.approx(excess)


def test_the_furnace_follows_its_marking_scheme():
    steps = deal("furnace_sphere", givens=FURNACE).steps[:6]
    assert [step.id for step in steps] == ["balance", "correlation", "Re_D", "Nu", "h", "T_s"]
    assert [step.points for step in steps] == [5, 2, 1, 2, 1, 4]


@pytest.mark.parametrize(("T_sur", "balance"), [(500, "convection_in"), (1100, "radiation_in")])
def test_the_sphere_gains_heat_from_the_hotter_of_air_and_walls(T_sur, balance):
    key = deal("furnace_sphere", givens=FURNACE | {"T_sur": T_sur}).key
    radiated = ht.q_rad(0.45, key["T_s"] + 273.15, T_sur + 273.15)
    assert key["balance"] == balance
    assert key["h"] * (900 - key["T_s"]) == pytest.approx(radiated, rel=1e-3)


def test_the_polished_sphere_warms_as_its_energy_balance_says():
    variant = deal("furnace_sphere", givens=FURNACE | {"t": 45})
    capacity = 7900 * 560 * math.pi * 0.01**3 / 6
    warming = solve_ivp(
        lambda _, T: 101.9 * math.pi * 0.01**2 * (900 - T) / capacity, (0, 45), [25], rtol=1e-8
    )
    assert variant.key["T_t"] == pytest.approx(warming.y[0, -1], abs=0.2)


def test_a_wrong_choice_of_correlation_costs_that_step_alone():
    Nu = 0.683 * 509.6**0.466 * 0.73 ** (1 / 3)
    variant = deal("furnace_sphere", givens=FURNACE)
    assert findings(variant, correlation="hilpert", Re_D=509.6, Nu=Nu) == {
        "correlation": "incorrect",
        "Re_D": "correct",
        "Nu": "follow_through",
    }


def test_stokess_law_is_not_the_droplets_terminal_velocity():
    stokes = fluids.v_terminal(75e-6, 2200, 1.171, 1.171 * 15.71e-6, Method="Stokes")
    assert findings(deal("falling_droplet", givens=DROPLET), V=stokes) == {"V": "stokes"}


@pytest.mark.parametrize(
    ("arrangement", "S_T", "S_L", "V_max"),
    [("aligned", 0.04, 0.04, 10), ("staggered", 0.04, 0.03, 10), ("staggered", 0.048, 0.018, 12)],
)
def test_a_bank_against_ht_and_a_march_through_its_rows(arrangement, S_T, S_L, V_max):
    variant = deal("tube_bank", givens=BANK | {"arrangement": arrangement, "S_T": S_T, "S_L": S_L})
    key = variant.key
    assert key["V_max"] == pytest.approx(V_max)
    Nu = ht.Nu_Zukauskas_Bejan(V_max * 0.02 / 15.7e-6, 0.707, 7, S_L, S_T, Pr_wall=0.699)
    assert findings(variant, Nu=Nu) == {"Nu": "correct"}
    stream = 1.22 * 5 * 8 * S_T * 1.5 * 1007
    row = key["h"] * 8 * math.pi * 0.02 * 1.5
    T_out = solve_ivp(lambda _, T: row * (120 - T) / stream, (0, 7), [15], rtol=1e-9).y[0, -1]
    assert (key["T_out"], key["q"]) == pytest.approx((T_out, stream * (T_out - 15)))
