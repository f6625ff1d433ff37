"""The two problems that ask for scales."""

import pytest

from problem_bank import deal
from tests.support.marks import verdicts

ALUMINIUM = {"k": 237, "rho": 2700, "c": 900, "b": 0.002, "h": 41, "V": 0.1}
OIL = {"G": 25, "dT": 10, "nu": 1e-4, "alpha": 1e-7, "k": 0.14}


def test_the_moving_sheets_example():
    key = deal("moving_sheet", givens=ALUMINIUM).key
    found = key["L_cond_value"], key["L_adv_value"], key["beta"]
    assert found == pytest.approx((0.1075, 11.85, 110.2), rel=5e-4)


@pytest.mark.parametrize("step_id", ["L_adv_value", "beta"])
def test_the_misprinted_1100_is_not_right(step_id):
    found = verdicts(deal("moving_sheet", givens=ALUMINIUM), **{step_id: "1100"})
    assert found in (["mistake"], ["incorrect"])


@pytest.mark.parametrize("x", [0.02, 0.05])
def test_stagnation_layers_do_not_grow_along_the_wall(x):
    key = deal("stagnation_layer", givens={**OIL, "x": x}).key
    found = key["delta_value"], key["delta_t_value"], key["h"], key["q_flux"]
    assert found == pytest.approx((2e-3, 2e-4, 700, 7000))


def test_a_liquid_metals_thermal_layer_ignores_its_viscosity():
    for nu in (1e-7, 4e-7):
        key = deal("stagnation_layer", givens={**OIL, "x": 0.03, "nu": nu, "alpha": 2.5e-5}).key
        assert key["delta_t_value"] == pytest.approx(1e-3)
