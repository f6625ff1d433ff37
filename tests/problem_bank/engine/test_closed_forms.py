"""Functions that no package offers, against integrals, limits and exact solutions."""

import math
from itertools import product

import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp

from problem_bank.engine import (
    boundary_layer,
    conduction,
    cylinder,
    duct,
    exchanger,
    natural,
    plate,
    sphere,
    tube,
    tube_bank,
)


def mean_nusselt(local, start, end):
    """h̄·L/k is the integral of Nu_x over ln Re_x."""
    return quad(lambda Re: local(Re, 0.7) / Re, start, end)[0]


def mean_friction(local, start, end):
    return quad(local, start, end)[0]


def test_mean_plate_laws_integrate_the_local_ones():
    laminar, turbulent = plate.plate_laminar_local, plate.plate_turbulent_local
    assert plate.plate_laminar_mean(3e5, 0.7) == approx(mean_nusselt(laminar, 0, 3e5))
    assert plate.plate_turbulent_mean(2e6, 0.7) == approx(mean_nusselt(turbulent, 0, 2e6))
    mixed = mean_nusselt(laminar, 0, 5e5) + mean_nusselt(turbulent, 5e5, 2e6)
    assert plate.plate_mixed_mean(2e6, 0.7) == approx(mixed, rel=2e-4)


def test_mean_friction_integrates_the_local():
    laminar, turbulent = boundary_layer.cf_laminar_local, boundary_layer.cf_turbulent_local
    assert boundary_layer.cf_laminar_mean(3e5) == approx(mean_friction(laminar, 0, 3e5) / 3e5)
    assert boundary_layer.cf_turbulent_mean(2e6) == approx(mean_friction(turbulent, 0, 2e6) / 2e6)
    mixed = mean_friction(laminar, 0, 5e5) + mean_friction(turbulent, 5e5, 2e6)
    assert boundary_layer.cf_mixed_mean(2e6) == approx(mixed / 2e6, rel=2e-4)
    # Schlichting fitted the two rough laws separately.
    rough = mean_friction(lambda x: boundary_layer.cf_rough_local(1e-4 / x), 1e-3, 1)
    assert boundary_layer.cf_rough_mean(1e-4) == approx(rough, rel=0.03)


@pytest.mark.parametrize(
    ("local", "mean", "heated_throughout"),
    [
        (plate.unheated_laminar_local, plate.unheated_laminar_mean, plate.plate_laminar_mean),
        (plate.unheated_turbulent_local, plate.unheated_turbulent_mean, plate.plate_turbulent_mean),
    ],
)
def test_unheated_start(local, mean, heated_throughout):
    integral = mean_nusselt(lambda Re, Pr: local(Re, Pr, 1e5 / Re), 1e5, 4e5)
    assert mean(4e5, 0.7, 0.25) == approx(integral / 0.75)
    assert mean(4e5, 0.7, 0) == approx(heated_throughout(4e5, 0.7))


def test_laminar_layer_against_the_blasius_equation():
    def edge(eta, f):
        return f[1] - 0.99

    layer = solve_ivp(
        lambda eta, f: (f[1], f[2], -f[0] * f[2] / 2),
        (0, 12),
        (0, 0, 0.332057),
        events=edge,
        rtol=1e-8,
    )
    assert layer.y[1, -1] == approx(1, rel=1e-5)
    assert boundary_layer.cf_laminar_local(1) == approx(2 * 0.332057, rel=2e-4)
    assert boundary_layer.thickness_laminar_cengel(100) == approx(layer.t_events[0][0] / 10, 1e-3)
    assert boundary_layer.thickness_laminar(100) == approx(layer.t_events[0][0] / 10, 0.02)
    assert boundary_layer.thickness_laminar_integral(1) == approx(math.sqrt(280 / 13), 1e-3)


def test_turbulent_layer_holds_the_momentum_lost_to_drag():
    # For a one-seventh profile the momentum thickness is 7δ/72, and it equals x·C̄_f/2.
    delta = 72 / 7 * boundary_layer.cf_turbulent_mean(3e6) / 2
    assert boundary_layer.thickness_turbulent_cengel(3e6) == approx(delta, rel=2e-3)
    assert boundary_layer.thickness_turbulent(3e6) == approx(delta, rel=0.03)


def test_thermal_layer_is_thinner_in_a_viscous_liquid():
    assert boundary_layer.thermal_thickness_ratio(8) == approx(0.5)
    assert boundary_layer.thermal_thickness_ratio_integral(8) == approx(
        (13 / 14 / 8) ** (1 / 3), rel=2e-3
    )


@pytest.mark.parametrize("boundary", [4, 40, 4000, 40_000])
def test_hilpert_rows_meet(boundary):
    assert cylinder.hilpert(boundary, 1) == approx(cylinder.hilpert(boundary - 1e-6, 1), rel=0.016)


@pytest.mark.parametrize(
    ("Re", "shift", "C", "m"),
    [
        (1000, -1, 0.911, 0.385),
        (1000, 1, 0.193, 0.618),
        (1, -1, 0.989, 0.33),
        (1e7, 0, 0.027, 0.805),
    ],
)
def test_hilpert_from_another_row_or_the_nearest(Re, shift, C, m):
    assert cylinder.hilpert_row(Re, 8, shift) == approx(2 * C * Re**m)


def test_other_books_constants():
    assert cylinder.hilpert_holman(1e5, 1) == approx(281.76, rel=1e-4)
    assert tube.hausen_edwards(1000) == approx(3.66 + 65 / 5)
    assert tube.tube_free_convection_factor(1e6, 1000) == approx(1.5)
    assert cylinder.cylinder_drag(1000) == approx(1.1)
    assert natural.horizontal_hot_down_incropera(1e5) == approx(5.2)
    assert [natural.mcadams_cylinder(Ra) for Ra in (1e8, 1e12)] == approx([53, 1300])
    assert [natural.mcadams_vertical(Ra) for Ra in (1e8, 1e12)] == approx([59, 1000])


def test_laminar_vertical_plate_matches_the_similarity_solution():
    # Ostrach's wall gradient at Pr = 0.72 is 0.5046.
    exact = 4 / 3 * (1e8 / 4) ** 0.25 * 0.5046
    assert natural.churchill_chu_plate_laminar(0.72e8, 0.72) - 0.68 == approx(exact, rel=0.005)


@pytest.mark.parametrize(
    ("Re", "aligned", "staggered", "wide"),
    [
        (32, 0.8 * 4, 0.9 * 4, 0.9 * 4),
        (400, 0.51 * 20, 0.51 * 20, 0.51 * 20),
        (1e5, 381.39, 379.57, 400),
        (1e6, 2302.6, 2412.3, 2412.3),
    ],
)
def test_zukauskas_banks_in_each_band(Re, aligned, staggered, wide):
    assert tube_bank.bank_aligned(Re, 1, 1) == approx(aligned, rel=1e-4)
    assert tube_bank.bank_staggered(Re, 1, 1, 1.5) == approx(staggered, rel=1e-4)
    assert tube_bank.bank_staggered(Re, 1, 1, 2.5) == approx(wide, rel=1e-4)


def test_greatest_velocity_is_in_the_narrowest_gap():
    assert tube_bank.bank_velocity_aligned(3, 2, 8) == approx(4)
    assert tube_bank.bank_velocity_staggered(3, 2, 8, 10) == approx(4)
    assert tube_bank.bank_velocity_staggered(3, 4, 8, 3) == approx(12)


@pytest.mark.parametrize("D", [1e-7, 75e-6, 1e-3, 0.02])
def test_drag_balances_weight_at_the_terminal_velocity(D):
    V = sphere.terminal_velocity(D, 1000, 1.2, 1.5e-5)
    drag = sphere.schiller_naumann(V * D / 1.5e-5) * math.pi * D**2 / 4 * 1.2 * V**2 / 2
    assert drag == approx((1000 - 1.2) * 9.80665 * math.pi * D**3 / 6, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("aspect", "wall", "flux", "friction"),
    [
        (1, 2.976, 3.608, 56.91),
        (2, 3.391, 4.123, 62.19),
        (0.5, 3.391, 4.123, 62.19),
        (8, 5.597, 6.490, 82.34),
        (math.inf, 7.541, 8.235, 96),
    ],
)
def test_ducts_against_the_exact_solutions(aspect, wall, flux, friction):
    fits = duct.duct_wall(aspect), duct.duct_flux(aspect), duct.duct_friction(aspect)
    assert fits == approx((wall, flux, friction), rel=1.5e-3)


@pytest.mark.parametrize(
    ("dT1", "dT2", "mean"),
    [
        (20, 20, 20),
        (20, math.nextafter(20, 21), 20),
        (-20, -10, -10 / math.log(2)),
        (1e-30, 1, 1 / math.log(1e30)),
    ],
)
def test_log_mean_at_its_edges(dT1, dT2, mean):
    assert exchanger.lmtd(dT1, dT2) == approx(mean)
    assert exchanger.lmtd(dT2, dT1) == approx(mean)


def test_log_mean_of_crossed_temperatures_has_no_value():
    with pytest.raises(ValueError):
        exchanger.lmtd(10, -5)


def test_resistances_integrate_fouriers_law():
    def resistance(area):
        return approx(quad(lambda r: 1 / (15 * area(r)), 0.1, 0.3)[0])

    assert conduction.resistance_wall(0.2, 15, 4) == resistance(lambda r: 4)
    assert conduction.resistance_cylinder(0.1, 0.3, 15, 2) == resistance(lambda r: 4 * math.pi * r)
    assert conduction.resistance_sphere(0.1, 0.3, 15) == resistance(lambda r: 4 * math.pi * r * r)
    assert conduction.resistance_convection(25, 2) == approx(0.02)
    assert conduction.resistance_parallel(3, 6) == approx(2)


@pytest.mark.parametrize(("mL", "tip"), list(product((0.2, 1.5), (0, 0.3))))
def test_fin_efficiency_against_the_fin_equation(mL, tip):
    # From the tip to the base, in units of 1/m.
    theta, slope = solve_ivp(lambda x, y: (y[1], y[0]), (0, mL), (1, tip), rtol=1e-9).y[:, -1]
    efficiency = approx(slope / theta / (mL + tip), rel=1e-5)
    assert conduction.fin_efficiency_convecting(mL, tip) == efficiency
    if not tip:
        assert conduction.fin_efficiency(mL) == efficiency
