"""Agreement with the ht and fluids packages, which were written independently of this engine."""

from itertools import product

import fluids
import ht
import pytest
from ht import conv_tube_bank
from pytest import approx

from problem_bank.engine import (
    REGISTRY,
    cylinder,
    duct,
    exchanger,
    friction,
    grimison,
    natural,
    plate,
    radiation,
    sphere,
    tube,
    tube_bank,
)

PRANDTL = (0.7, 5.8, 120)


@pytest.mark.parametrize(("Re", "Pr"), list(product((2, 30, 500, 7e3, 1e5, 6e5), PRANDTL)))
def test_cylinders(Re, Pr):
    assert cylinder.churchill_bernstein(Re, Pr) == approx(
        ht.Nu_cylinder_Churchill_Bernstein(Re, Pr)
    )
    assert cylinder.zukauskas(Re, Pr, 3) == approx(ht.Nu_cylinder_Zukauskas(Re, Pr, 3))
    assert cylinder.cylinder_liquid(Re, Pr) == approx(ht.Nu_cylinder_McAdams(Re, Pr))


@pytest.mark.parametrize("Re", [1e3, 4e5])
def test_laminar_plates(Re):
    baehr = ht.Nu_horizontal_plate_laminar_Baehr
    assert plate.plate_laminar_mean(Re, 0.7) == approx(baehr(Re, 0.7))
    assert 2 * plate.plate_liquid_metal_local(Re, 0.004) == approx(baehr(Re, 0.004))
    for Pr in (0.01, *PRANDTL):
        expected = ht.Nu_horizontal_plate_laminar_Churchill_Ozoe(Re, Pr)
        assert 2 * plate.churchill_ozoe(Re, Pr) == approx(expected)


@pytest.mark.parametrize(("Re", "Pr"), list(product((300, 2000), PRANDTL)))
def test_laminar_tubes(Re, Pr):
    L, D = 4, 0.02
    Gz = D / L * Re * Pr
    assert tube.hausen(Gz) == approx(ht.laminar_entry_thermal_Hausen(Re, Pr, L, D))
    assert tube.sieder_tate_laminar(Gz, 3) == approx(
        ht.laminar_entry_Seider_Tate(Re, Pr, L, D, mu=3, mu_w=1)
    )
    assert friction.friction_laminar(Re) == approx(fluids.friction_laminar(Re))


@pytest.mark.parametrize(("Re", "Pr"), list(product((1e4, 3e5), PRANDTL)))
def test_turbulent_tubes(Re, Pr):
    for n, heating in ((0.4, True), (0.3, False)):
        assert tube.dittus_boelter(Re, Pr, n) == approx(
            ht.turbulent_Dittus_Boelter(Re, Pr, heating)
        )
    assert tube.colburn(Re, Pr) == approx(ht.turbulent_Colburn(Re, Pr))
    assert tube.gnielinski(Re, Pr, 0.02) == approx(ht.turbulent_Gnielinski(Re, Pr, 0.02))
    sieder_tate = ht.turbulent_Sieder_Tate(Re, Pr, mu=2, mu_w=1)
    assert tube.sieder_tate_turbulent(Re, Pr, 2) == approx(sieder_tate)
    assert tube.colburn_viscosity(Re, Pr, 2) == approx(sieder_tate * 23 / 27)


@pytest.mark.parametrize(("Re", "roughness"), list(product((4e3, 1e5, 1e8), (0, 1e-4, 0.05))))
def test_rough_tube_friction(Re, roughness):
    assert friction.colebrook(Re, roughness) == approx(fluids.Colebrook(Re, roughness))
    assert friction.haaland(Re, roughness) == approx(fluids.Haaland(Re, roughness))
    # fluids writes 5.74/Re^0.9 as (6.97/Re)^0.9.
    assert friction.swamee_jain(Re, roughness) == approx(
        fluids.Swamee_Jain_1976(Re, roughness), rel=1e-5
    )


@pytest.mark.parametrize("Re", [3e4, 1e5])
def test_smooth_tube_friction(Re):
    assert friction.blasius(Re) == approx(fluids.Blasius(Re) * 0.316 / 0.3164)
    assert friction.petukhov(Re) == approx(fluids.Colebrook(Re, 0), rel=0.01)
    assert friction.friction_mcadams(Re) == approx(fluids.Colebrook(Re, 0), rel=0.025)


@pytest.mark.parametrize("Re", [0.5, 40, 900, 2e4])
def test_sphere_drag_follows_the_standard_curve(Re):
    # Both are fits to the measurements that Clift's piecewise curve follows more closely.
    assert sphere.sphere_drag(Re) == approx(fluids.Clift(Re), rel=0.06)
    assert sphere.schiller_naumann(Re) == approx(fluids.Clift(Re), rel=0.07)


@pytest.mark.parametrize(("Gr", "Pr"), list(product((1e-4, 3, 1e3, 3e5, 3e8, 3e10), (0.7, 5.8))))
def test_natural_convection(Gr, Pr):
    Ra = Gr * Pr
    assert natural.morgan(Ra) == approx(ht.Nu_horizontal_cylinder_Morgan(Pr, Gr))
    assert natural.churchill_chu_cylinder(Ra, Pr) == approx(
        ht.Nu_horizontal_cylinder_Churchill_Chu(Pr, Gr)
    )
    assert natural.churchill_chu_plate(Ra, Pr) == approx(ht.Nu_vertical_plate_Churchill(Pr, Gr))
    assert natural.horizontal_hot_up(Ra) == approx(ht.Nu_horizontal_plate_McAdams(Pr, Gr, True))
    if Ra <= 1e10:
        assert natural.horizontal_hot_down(Ra) == approx(
            ht.Nu_horizontal_plate_McAdams(Pr, Gr, False)
        )
    if Ra < 1e4:  # Above this, ht adds a term for turbulence.
        assert natural.churchill_sphere(Ra, Pr) == approx(ht.Nu_sphere_Churchill(Pr, Gr), rel=1e-4)


def test_grashof_takes_the_size_of_the_difference():
    expected = fluids.Grashof(L=0.2, beta=1 / 320, T1=350, T2=290, nu=1.8e-5)
    assert natural.grashof(1 / 320, -60, 0.2, 1.8e-5) == approx(expected)


@pytest.mark.parametrize("Re", [50, 700, 8e3, 4e5])
def test_later_zukauskas_banks(Re):
    assert tube_bank.bank_staggered_cengel(Re, 7, 4, 1.5) == approx(
        ht.Nu_Zukauskas_Bejan(Re, 7, 20, pitch_parallel=2, pitch_normal=3, Pr_wall=4)
    )
    # At Re = 700 ht 1.2 computes with an exponent of 0.05, though it documents 0.5.
    aligned = 0.52 * Re**0.5 if Re == 700 else ht.Nu_Zukauskas_Bejan(Re, 1, 20, 2, 2)
    assert tube_bank.bank_aligned_cengel(Re, 1, 1) == approx(aligned)


def test_grimison_at_every_tabulated_pitch():
    def expected(C, m):
        return approx(1.13 * C * 9000**m * 0.7 ** (1 / 3))

    for (i, SL), (j, ST) in product(enumerate(conv_tube_bank.Grimison_SL_aligned), repeat=2):
        C, m = conv_tube_bank.Grimison_C1_aligned[i][j], conv_tube_bank.Grimison_m_aligned[i][j]
        assert grimison.grimison_aligned(9000, 0.7, ST, SL, 10) == expected(C, m)
    staggered = (getattr(conv_tube_bank, f"Grimson_{c}_staggered") for c in ("ST", "SL", "C1", "m"))
    for ST, SL, C, m in zip(*staggered, strict=True):
        assert grimison.grimison_staggered(9000, 0.7, ST, SL, 10) == expected(C, m)


@pytest.mark.parametrize("layout", ["aligned", "staggered"])
def test_row_factors(layout):
    bank = REGISTRY[f"grimison_{layout}"].function
    for rows, factor in enumerate(getattr(conv_tube_bank, f"Grimson_Nl_{layout}"), 1):
        assert bank(9000, 0.7, 2, 2, rows) / bank(9000, 0.7, 2, 2, 30) == approx(factor)
    # ht's factors are read from Zukauskas's chart, and the books' are rounded from it.
    for rows, book in product(range(1, 25), ("", "_cengel")):
        chart = ht.Zukauskas_tube_row_correction(rows, staggered=layout == "staggered")
        assert REGISTRY[f"bank_rows_{layout}{book}"].function(rows) == approx(chart, abs=0.025)


def test_duct_under_uniform_flux():
    assert duct.duct_flux(2.5) == approx(ht.Nu_laminar_rectangular_Shan_London(0.4))


def test_log_mean_difference():
    assert exchanger.lmtd(60, 30) == approx(ht.LMTD(100, 60, 30, 40))


def test_radiation():
    assert radiation.emitted_flux(0.8, 500) == approx(ht.q_rad(0.8, 500), rel=1e-5)
    assert radiation.h_radiation(0.8, 500, 300) * 200 == approx(ht.q_rad(0.8, 500, 300), rel=1e-5)
