import json
import re

import pytest
from CoolProp.CoolProp import PropsSI

from problem_bank import DealError, deal
from problem_bank.library import bundled, parse_template
from problem_bank.variant import restore
from tests.core_problems import EXAMPLES


def dealt(template, count=150, **settings):
    return [deal(template, seed, **settings) for seed in range(count)]


def test_a_seed_gives_the_same_numbers_for_ever():
    # Answer sheets in the wild rest on these. They must never change.
    assert deal("pin_fin", 7).givens == {
        "D": 0.0095,
        "V": 6.5,
        "T_b": 97.0,
        "T_inf": 18.0,
        "k_fin": 120.0,
        "nu": 1.872e-05,
        "k": 0.02862,
        "Pr": 0.704,
    }


def test_the_plate_is_mostly_mixed_and_never_near_transition():
    numbers = [variant.key["Re_L"] for variant in dealt("plate_transition")]
    assert 0.6 < sum(Re > 5e5 for Re in numbers) / len(numbers) < 0.95
    assert not [Re for Re in numbers if 4.5e5 < Re < 5.5e5]


def test_the_pin_stays_clear_of_every_table_boundary():
    for variant in dealt("pin_fin"):
        assert all(abs(variant.key["Re_D"] / edge - 1) >= 0.1 for edge in (40, 1e3, 4e3, 4e4))


def test_water_is_both_heated_and_cooled_by_at_least_two_degrees():
    changes = [v.key["T_out"] - v.givens["T_in"] for v in dealt("pipe_cross_flow")]
    assert min(map(abs, changes)) >= 2
    assert min(changes) < 0 < max(changes)


def test_properties_are_those_of_the_converged_mean_temperature():
    for variant in dealt("pipe_cross_flow", 10):
        mean = (variant.givens["T_in"] + variant.key["T_out"]) / 2 + 273.15
        reference = PropsSI("V", "T", mean, "Q", 0, "Water")
        assert variant.givens["mu_w"] == pytest.approx(reference, rel=3e-3)


def test_us_statements_print_round_numbers_and_the_key_rests_on_them():
    variant = deal("plate_transition", 3, units="us")
    speed = float(re.search(r"([\d.]+) ft/s", variant.statement)[1])
    length = float(re.search(r"([\d.]+) ft long", variant.statement)[1])
    nu = float(re.search(r"ν = ([\d.]+)×10⁻⁴ ft²/s", variant.statement)[1]) * 1e-4
    assert (speed, length) == (round(speed), round(length, 1))
    assert variant.key["Re_L"] == pytest.approx(speed * length / nu, rel=1e-12)
    assert variant.givens["V"] == pytest.approx(speed * 0.3048)
    assert variant.key_text["h"].endswith(" Btu/(h*ft^2*°F)")


def test_lookup_mode_asks_for_air_and_water_but_prints_oil():
    variant = deal("plate_transition", 3, properties="lookup")
    assert [step.id for step in variant.steps][:3] == ["T_f", "nu", "Re_L"]
    assert not {"nu", "k", "Pr"} & variant.givens.keys()
    assert "m²/s" not in variant.statement
    assert variant.key["q"] == deal("plate_transition", 3).key["q"]
    assert "nu" in deal("oil_duct", 3, properties="lookup").givens


@pytest.mark.parametrize(
    ("name", "pin", "value"),
    [
        ("D", "5 mm", 0.005),
        ("D", "0.25in", 0.00635),
        ("D", "0.005", 0.005),
        ("T_b", "400 K", 126.85),
        ("T_b", "212 °F", 100),
        ("T_b", "127 C", 127),
        ("k_fin", "15.8 W/mK", 15.8),
        ("k_fin", "15.8 W/m-K", 15.8),
        ("k_fin", "15.8 W/(m·K)", 15.8),
        ("D", "0.25 in.", 0.00635),
        ("D", "0.0005 decameter", 0.005),
        ("T_b", "212 degrees Fahrenheit", 100),
        ("k_fin", "15.8 watts per metre per kelvin", 15.8),
        ("k_fin", "15.8 Wm⁻¹K⁻¹", 15.8),
        ("k_fin", "1.58 daW/m-K", 15.8),
        ("k_fin", r"$15.8\,\mathrm{W/m\cdot K}$", 15.8),
        ("nu", "20.92e-6 m2/s", 20.92e-6),
        ("nu", "20.92×10⁻⁶ m²/s", 20.92e-6),
    ],
)
def test_a_pin_may_carry_a_unit(name, pin, value):
    assert deal("pin_fin", 1, givens={name: pin}).givens[name] == pytest.approx(value)


@pytest.mark.parametrize(
    ("pins", "cause"),
    [
        ({"d": 1}, "no given 'd'; it has D, V"),
        ({"D": "5 kg"}, "given D: 'kg' is not a unit like mm"),
        ({"D": "1,5 mm"}, "given D"),
        ({"D": -1}, "given D: must be positive"),
        ({"D": float("nan")}, "given D: must be a finite number"),
        ({"D": 10**400}, "given D"),
        ({"D": True}, "given D: must be a number"),
        ({"T_b": -300}, "given T_b: must be above absolute zero"),
        ({"T_b": 5000}, "the table for air"),
    ],
)
def test_a_bad_pin_is_refused_by_name(pins, cause):
    with pytest.raises(DealError, match=cause):
        deal("pin_fin", 1, givens=pins)


def test_without_a_seed_the_missing_givens_are_named():
    with pytest.raises(DealError, match="needs a seed, or values for T_b, T_inf, k_fin"):
        deal("pin_fin", givens={"D": 0.005, "V": 5})


def test_a_pinned_value_outside_a_range_is_a_warning():
    variant = deal("pin_fin", 1, givens={"V": 0.0001})
    assert any("Hilpert holds only for 0.4 ≤ Re" in warning for warning in variant.warnings)
    assert deal("pin_fin", 1, givens={"V": 5}).warnings == ()


def test_when_no_draw_is_fair_the_error_names_the_rule():
    with pytest.raises(DealError, match="the flow must be laminar"):
        deal("oil_duct", 1, givens={"m_dot": 500})


def test_a_pinned_conductivity_keeps_the_story_true():
    assert "long copper pin" in deal("pin_fin", 1, givens={"k_fin": 396}).statement
    assert "long metal pin" in deal("pin_fin", 1, givens={"k_fin": 5}).statement


@pytest.mark.parametrize("settings", [{}, {"units": "us", "properties": "lookup"}])
@pytest.mark.parametrize("template", EXAMPLES)
def test_a_stored_variant_comes_back_whole(template, settings):
    variant = deal(template, 2**70, **settings)
    again = restore(bundled(template), json.loads(json.dumps(variant.stored())))
    assert (again.statement, again.givens) == (variant.statement, variant.givens)
    assert again.key_text == variant.key_text


def test_under_a_changed_template_a_stored_variant_keeps_its_numbers():
    variant = deal("pin_fin", 4)
    text = variant.template.text.replace("2.65 / m", "5.3 / m").replace("to = 25", "to = 9")
    again = restore(parse_template(text), variant.stored())
    assert again.givens == variant.givens
    assert again.key["L_inf"] == pytest.approx(2 * variant.key["L_inf"])


def test_a_stored_variant_opens_whatever_the_sign_of_a_computed_given():
    text = bundled("pin_fin").text.replace(
        "[given]\n", '[given]\nspare = { unit = "m/s", formula = "V - 2 * V" }\n', 1
    )
    variant = deal(parse_template(text), 7)
    assert variant.givens["spare"] == -variant.givens["V"] < 0
    assert restore(variant.template, variant.stored()).givens == variant.givens


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_stored_variant_has_the_same_key_to_the_last_bit(units):
    for variant in dealt("oil_duct", 60, units=units):
        stored = json.loads(json.dumps(variant.stored()))
        assert restore(variant.template, stored).key == variant.key
        del stored["exact"]  # as the first release stored it
        again = restore(variant.template, stored)
        assert again.key["q"] == pytest.approx(variant.key["q"], rel=1e-9)
