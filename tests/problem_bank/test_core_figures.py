import pytest

from problem_bank import deal
from problem_bank.solution import worked_solution
from tests.core_problems import EXAMPLES

FIGURES = [
    (
        "plate_transition",
        {},
        "T_f 60 Re_L 1.0417e6 regime mixed x_c 0.48 Nu 1368.3 h 39.27 q 1570.8 "
        "Nu_trip 2141.7 h_trip 61.47 q_trip 2458.6",
    ),
    (
        "chip_array",
        {},
        "x 0.095 Re_x 2.0652e5 Nu_x 183.05 h 54.34 q_max 0.3043 Nu_trip 489.2 h_trip 145.2 "
        "q_trip 0.81325 orientation normal",
    ),
    (
        "pin_fin",
        {},
        "Re_D 1195.0 Nu 16.476 h 98.85 m 70.75 q_f 2.195 L_inf 0.0375 effectiveness 11.31",
    ),
    ("oil_duct", {}, "Re_D 398.5 regime laminar x_t 488.2 Nu 11.976 h 33.05 T_out 34.91 q 15887"),
    (
        "oil_duct",
        {"developed": True},
        "Re_D 398.5 regime laminar x_t 488.2 Nu 3.66 h 10.10 T_out 24.75 q 5062",
    ),
    (
        "pipe_cross_flow",
        {},
        "Re_i 29783 Nu_i 176.7 h_i 1.083e4 Re_o 4780 Nu_o 35.76 h_o 107.3 U 106.2 T_out 47.42 "
        "q 352.4",
    ),
]


def as_printed(value, figure):
    """The value rounded to as many digits as the figure shows."""
    digits = len(figure.partition("e")[0].replace(".", "").lstrip("0"))
    return float(f"{value:.{digits}g}")


@pytest.mark.parametrize(("template", "extra", "figures"), FIGURES)
def test_the_key_has_every_published_figure_in_order(template, extra, figures):
    key = deal(template, givens=EXAMPLES[template] | extra).key
    words = figures.split()
    assert list(key) == words[::2]
    for step, figure in zip(words[::2], words[1::2], strict=True):
        if figure.isalpha():
            assert key[step] == figure
        else:
            assert as_printed(key[step], figure) == float(figure), step


def test_the_solution_lists_the_other_cylinder_correlations():
    lines = worked_solution(deal("pin_fin", givens=EXAMPLES["pin_fin"]))
    nusselt = next(line for line in lines if line.id == "Nu")
    assert (nusselt.method, nusselt.value_text) == ("Hilpert", "16.48")
    assert nusselt.alternatives == [("Churchill–Bernstein", "17.43"), ("Zukauskas", "16")]


def test_the_solution_shows_symbols_then_numbers_then_the_result():
    lines = worked_solution(deal("plate_transition", givens=EXAMPLES["plate_transition"]))
    assert lines[0].text == "T_f = (T_s + T_∞)/2 = (100 °C + 20 °C)/2 = 60 °C"
    assert lines[2].text.endswith("⇒ mixed")
