import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader import Rubric, mark
from grader.answers import UnknownStep
from grader.copying import wrong_answers_fitting
from grader.preview import preview, unreadable_steps
from problem_bank import deal
from tests.core_problems import EXAMPLES


def example(template, **changes):
    return deal(template, givens=EXAMPLES[template] | changes)


def marked(template, rubric=None, **answers):
    return {step.id: step for step in mark(example(template), answers, rubric).steps}


@pytest.mark.parametrize(
    ("typed", "verdict", "points"),
    [
        ("1570.8", "correct", 2),
        ("1602", "correct", 2),
        ("1603", "close", 1),
        ("1600", "correct", 2),
        ("1.6 kW", "correct", 2),
        ("5360 Btu/h", "correct", 2),
        ("1649", "close", 1),
        ("1650", "incorrect", 0),
        ("2000", "incorrect", 0),
        ("15708", "mistake", 1),
        ("1.571", "mistake", 1),
        ("-1571", "mistake", 1),
        ("-15708", "incorrect", 0),
        ("3142", "mistake", 0.5),
        ("", "blank", 0),
        (" \u200b", "blank", 0),
        ("1571 J", "unreadable", 0),
    ],
)
def test_verdicts_and_default_credits(typed, verdict, points):
    step = marked("plate_transition", q=typed)["q"]
    assert (step.verdict, step.points, step.max_points) == (verdict, points, 2)


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [("1.0e6", "correct"), ("1e6", "correct"), ("1.00e6", "close"), ("1.01e6", "close")],
)
def test_a_correctly_rounded_value_matches_beyond_the_tolerance(typed, verdict):
    assert marked("plate_transition", Re_L=typed)["Re_L"].verdict == verdict


def test_rounding_is_judged_in_the_unit_that_was_typed():
    # 0.03746 m is 0.1229 ft, and 0.12 ft is 2.4% less.
    assert marked("pin_fin", Rubric(methods=["hilpert"]), L_inf="0.12 ft")["L_inf"].points == 1
    assert marked("pin_fin", Rubric(methods=["hilpert"]), L_inf="0.03658")["L_inf"].points == 0.5


@pytest.mark.parametrize(
    ("typed", "verdict", "mistake"),
    [
        ("60.7", "correct", None),
        ("61.5", "close", None),
        ("333 K", "correct", None),
        ("140 F", "correct", None),
        ("600 R", "correct", None),
        ("333", "mistake", "celsius_kelvin"),
        ("60 K", "mistake", "celsius_kelvin"),
        ("40", "mistake", "half_difference"),
        ("63", "incorrect", None),
    ],
)
def test_a_temperature_is_judged_on_its_change(typed, verdict, mistake):
    step = marked("plate_transition", T_f=typed)["T_f"]
    assert (step.verdict, step.mistake) == (verdict, mistake)


@pytest.mark.parametrize(
    ("template", "step", "typed"),
    [
        ("plate_transition", "Nu", "601.7"),  # laminar
        ("plate_transition", "Nu", "2141.7"),  # fully turbulent
        ("plate_transition", "Nu", "1713"),  # local
        ("plate_transition", "Nu", "1541"),  # Pr dropped
        ("plate_transition", "Re_L", "5.208e5"),  # W for L
        ("chip_array", "Nu_x", "268.3"),  # average
        ("chip_array", "Nu_trip", "470.2"),  # 0.0296
        ("chip_array", "x", "0.005"),  # first chip
        ("pin_fin", "Re_D", "597.5"),  # radius
        ("pin_fin", "Nu", "13.67"),  # the next Hilpert row
        ("pin_fin", "h", "52064"),  # the pin's k
        ("pin_fin", "effectiveness", "0.377"),  # efficiency
        ("oil_duct", "Nu", "4.36"),
        ("oil_duct", "Nu", "32.97"),  # Dittus-Boelter
        ("oil_duct", "Re_D", "339531"),  # nu for mu
        ("pipe_cross_flow", "Nu_i", "148.1"),  # n = 0.3
        ("pipe_cross_flow", "h_o", "2192"),  # the water's k
        ("pipe_cross_flow", "U", "10937"),  # coefficients added
        ("pipe_cross_flow", "U", "10830"),  # h_i
    ],
)
def test_listed_mistakes_are_named_and_earn_a_quarter(template, step, typed):
    result = marked(template, **{step: typed})[step]
    assert (result.verdict, result.points) == ("mistake", result.max_points / 4)


def test_the_whole_rows_area_is_named_although_it_is_also_a_power_of_ten():
    assert marked("chip_array", q_max="3.043")["q_max"].mistake == "whole_row"


def test_feedback_names_where_the_error_entered():
    steps = marked("pin_fin", Re_D="597.5", Nu="11.93", h="71.6")
    assert (steps["h"].verdict, steps["h"].source) == ("follow_through", "Re_D")
    assert "Reynolds number" in steps["h"].feedback


def test_a_wrong_reynolds_number_is_followed_into_the_other_regime():
    steps = marked("oil_duct", Re_D="39850", regime="turbulent", x_t="0.5", Nu="1312")
    assert [steps[name].verdict for name in ("regime", "x_t", "Nu")] == ["follow_through"] * 3
    assert marked("pipe_cross_flow", Re_i="298", Nu_i="4.36")["Nu_i"].verdict == "follow_through"


@pytest.mark.parametrize(("T_out", "q"), [("20", "0"), ("10", "-10655"), ("160", "149170")])
def test_an_impossible_outlet_is_not_followed(T_out, q):
    assert marked("oil_duct", Re_D="398.5", T_out=T_out, q=q)["q"].points == 0


def test_someone_elses_working_earns_no_follow_through():
    theirs = example("pin_fin", D=0.008, V=9, T_b=90, k_fin=180).key_text
    result = mark(example("pin_fin"), theirs)
    assert [s.points for s in result.steps if s.verdict == "follow_through"] == [0, 0]
    steps = result.to_json()["steps"]
    key = example("pin_fin", D=0.008, V=9, T_b=90, k_fin=180).key
    assert wrong_answers_fitting(steps, key) == list(key)
    assert wrong_answers_fitting(steps, example("pin_fin").key) == []


def test_one_number_in_many_steps_earns_no_partial_credit():
    assert marked("pin_fin", Re_D="1195", Nu="100", h="1000")["h"].points == 1
    steps = marked("pin_fin", Re_D="1195", Nu="1000", h="1000", m="1000")
    assert (steps["Re_D"].points, steps["h"].verdict, steps["h"].points) == (2, "mistake", 0)


def test_one_number_in_every_step_earns_nothing_even_where_it_is_right():
    variant = example("pin_fin")
    result = mark(variant, {step.id: "100" for step in variant.steps})
    assert (result.steps[2].verdict, result.score) == ("correct", 0)


def test_a_blank_lookup_may_have_come_from_another_book():
    variant = deal("pin_fin", 1, properties="lookup")
    for factor, verdict in ((1.04, "correct"), (1.15, "incorrect")):
        assert (
            mark(variant, {"Re_D": repr(variant.key["Re_D"] * factor)}).steps[1].verdict == verdict
        )


def test_a_choice_counts_as_first_answered():
    variant = example("plate_transition")
    earlier = [{}, {"regime": "what?"}, {"regime": "laminar"}, {"regime": "mixed"}]
    steps = mark(variant, variant.key_text, earlier=earlier).steps
    assert [(s.id, s.read) for s in steps if s.verdict != "correct"] == [("regime", "laminar")]


def test_givens_that_would_not_be_dealt_are_marked_all_the_same():
    variant = example("plate_transition", T_s=-60)
    assert variant.key["q"] == pytest.approx(-1570.8, abs=0.1)
    result = mark(variant, variant.key_text)
    assert result.score == result.max_score


def test_an_answer_to_an_unknown_step_is_not_dropped_in_silence():
    with pytest.raises(UnknownStep, match="no step 'Re'; it has Re_D"):
        mark(example("pin_fin"), {"Re": "1195"})


def test_a_preview_says_how_an_answer_is_read_and_no_more():
    variant = example("plate_transition")
    assert preview(variant, "h", "39.2 W/m2K") == (True, "39.2 W/(m²·K)")
    assert preview(variant, "q", "7 kW") == (True, "7000 W")
    assert preview(variant, "q", "1,5", decimal_comma=True) == (True, "1,5 W")
    assert not preview(variant, "h", "39.2 W").readable
    assert list(unreadable_steps(variant, {"h": "39.2 W", "q": "7", "Nu": ""})) == ["h"]


def test_a_students_result_holds_no_key_value():
    result = mark(example("plate_transition"), {"h": "3.927", "q": "3142", "Nu": "1"})
    shown = json.dumps(result.to_json(expected=False))
    assert not any(digits in shown for digits in ("39.2", "1570", "1368", "2458"))


TEXT = st.one_of(
    st.text(max_size=12),
    st.floats().map(repr),
    st.sampled_from(["0", "-0", "1e-99", "1e99", "-1e300", "1e-300", "1e308 K", "laminar"]),
)


@settings(max_examples=250, derandomize=True, deadline=None)
@given(st.sampled_from(sorted(EXAMPLES)), st.lists(TEXT, min_size=10, max_size=10))
def test_no_typed_text_breaks_the_marker(template, texts):
    variant = example(template)
    result = mark(
        variant, {step.id: text for step, text in zip(variant.steps, texts, strict=False)}
    )
    assert 0 <= result.score <= result.max_score
    json.dumps(result.to_json(), allow_nan=False)
