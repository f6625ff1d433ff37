"""The course's checked figures, through the names that templates use."""

import math

import pytest

from problem_bank.engine import REGISTRY

RE_PLATE = 20 * 1 / 19.2e-6
RE_CHIP = 40 * 0.095 / 18.4e-6
RE_PIN = 5 * 0.005 / 20.92e-6
GZ_OIL = 0.05 / 25 * 398.5 * 490

FIGURES = [
    ("plate_mixed_mean", (RE_PLATE, 0.7), 1368.3),
    ("plate_turbulent_mean", (RE_PLATE, 0.7), 2141.7),
    ("plate_laminar_mean", (10 / 30.4e-6, 0.688), 12.14 / 0.0361),
    ("plate_laminar_local_flux", (RE_CHIP, 0.703), 183.05),
    ("plate_turbulent_local_flux", (RE_CHIP, 0.703), 489.2),
    ("hilpert", (RE_PIN, 0.7), 16.476),
    ("hilpert", (19_420, 0.702), 88.29 * 0.025 / 0.0288),
    ("hilpert", (0.1 / 32.39e-6, 0.686), 95.0 * 0.01 / 0.0373),
    ("churchill_bernstein", (RE_PIN, 0.7), 17.43),
    ("churchill_bernstein", (4780, 0.7), 35.76),
    ("zukauskas", (RE_PIN, 0.7, 0.7), 16.0),
    ("hausen", (GZ_OIL,), 11.976),
    ("dittus_boelter", (29_783, 5.83, 0.4), 176.7),
    ("dittus_boelter", (29_783, 5.83, 0.3), 9080 * 0.01 / 0.613),
    (
        "colburn_viscosity",
        (53.1 * 5 * 3600 * (0.745 / 12) / 1.16, 1.16 * 0.43 / 0.089, 1),
        342.6 * (0.745 / 12) / 0.089,
    ),
    ("lmtd", (150 - 20, 150 - 34.91), 15_887 / (33.05 * math.pi * 0.05 * 25)),
    ("whitaker", (0.25 / 15.71e-6, 0.71, 184 / 208), 76.77),
    ("whitaker", (509.6, 0.73, 4.67 / 4.27), 13.59),
    ("terminal_velocity", (75e-6, 2200, 1.171, 15.71e-6), 0.3067),
    ("ranz_marshall", (0.3067 * 75e-6 / 15.71e-6, 0.707), 921 * 75e-6 / 0.0261),
    ("haaland", (34_982, 2.6e-4 / 0.15), 0.02671),
    ("fin_parameter", (98.85, math.pi * 0.005, 15.8, math.pi * 0.005**2 / 4), 70.75),
    ("cylinder_lambda", (6,), 2.0490),
    ("cylinder_A", (6,), 1.5253),
    ("one_term_centre", (1.5253, 2.0490, 0.725), (139.39 - 150) / (4 - 150)),
    ("sphere_lambda", (1,), 1.5708),
    ("sphere_A", (1,), 1.2732),
    ("slab_biot", (0.7796,), 0.7705),
    (
        "slab_heat_fraction",
        ((45.9 - 200) / (10 - 200), 0.7796),
        10.02e6 / (8010 * 490 * 0.05 * 190),
    ),
    ("erfc", (0.5,), 0.4795),
]


@pytest.mark.parametrize(("name", "arguments", "figure"), FIGURES)
def test_figure(name, arguments, figure):
    # The figures carry four digits.
    assert REGISTRY[name].function(*arguments) == pytest.approx(figure, rel=5e-4)
