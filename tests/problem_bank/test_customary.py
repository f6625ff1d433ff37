import pytest

from grader import mark
from problem_bank import deal
from problem_bank.customary import PAIRS
from problem_bank.library import parse_template
from problem_bank.units import unit_of

FILM = """
id = "film"
title = "Film"
statement = "Two films, each {d} thick."
[given]
d = { unit = "um", from = 100, to = 900, by = 10 }
[step.both]
label = "Their thickness together"
unit = "um"
formula = "2 * d"
"""


@pytest.mark.parametrize(("si", "us"), PAIRS)
def test_both_units_of_a_pair_measure_the_same_quantity(si, us):
    assert unit_of(si).dimension == unit_of(us).dimension


def test_micrometres_become_thousandths_of_an_inch():
    variant = deal(parse_template(FILM), givens={"d": "254 um"}, units="us")
    assert "10 mil thick" in variant.statement
    for answer in ("20", "20 mil", "20 mils", "20 thou", "0.02 in"):
        assert mark(variant, {"both": answer}).score == 1, answer
