"""Steps where the student types a formula, and the numbers that follow from one."""

import math

import pytest

from grader import mark
from grader.preview import preview
from problem_bank import deal
from problem_bank.library import parse_template
from tests.support.marks import marked, verdicts

SHEET = deal(
    "moving_sheet", givens={"k": 237, "rho": 2700, "c": 900, "b": 0.002, "h": 41, "V": 0.1}
)
OIL = {"G": 20, "x": 0.03, "dT": 10, "nu": 4e-5, "alpha": 8e-8, "k": 0.14}
LAYER = deal("stagnation_layer", givens=OIL)
EXACT = """
id = "decay"
title = "Lumped cooling"
statement = "A body has the time constant {tau}."
given.tau = { unit = "s", from = 10, to = 90, by = 1 }
variable.t = "s"
step.theta = { label = "Share left", symbols = ["t", "tau"], formula = "exp(-t / tau)" }
"""


def judged(step_id, text):
    variant = SHEET if step_id.startswith("L_") else LAYER
    return marked(variant, **{step_id: text})[step_id]


def cases(spellings):
    return [(step_id, text) for step_id, texts in spellings.items() for text in texts]


RIGHT = {
    "L_cond": [
        "sqrt(k*b/h)",
        "√(kb/h)",
        "(kb/h)^0.5",
        "(k b / h)**.5",
        "(kb/h)^½",
        r"$\sqrt{\frac{kb}{h}}$",
        r"L_{\mathrm{cond}} \approx \left(\frac{k b}{h}\right)^{1/2}",
        "L ~ sqrt(kb/(2h))",
        "SQRT(K*B/H)",
        "1/sqrt(h/(k b))",
        "b/sqrt(hb/k)",
        "sqrt(alpha rho c b/h)",
    ],
    "L_adv": [
        "ρcVb/h",
        "rhocVb/h",
        "rho*cp*V*b/h",
        "ρ·cₚ·V·b/h",
        r"\frac{\rho c_p V b}{2h}",
        "kVb/(alpha h)",
        "ρcVbh⁻¹",
        "V*L_cond^2/alpha",
    ],
    "delta": [
        "δ ~ √(ν/G)",
        "2.4sqrt(nu/G)",
        "sqrt(nu x/U)",
        "sqrt(nu*x/(G*x))",
        "5x/sqrt(Gx²/ν)",
        "x/sqrt(Re)",
        "x Re_x^-0.5",
        "sqrt(alpha Pr/G)",
    ],
    "delta_t_high": [
        "δ Pr^(-1/3)",
        "δ/∛Pr",
        "δPr^-0.33",
        "δ_t,high = δ/(1.026 Pr^(1/3))",
        "nu^(1/6) alpha^(1/3) G^(-1/2)",
        "x Re^(-1/2) Pr^(-1/3)",
    ],
    "delta_t_low": ["sqrt(α/G)", "delta/sqrt(Pr)", "x/sqrt(Re Pr)", "sqrt(alpha x/U)"],
}
WRONG = {
    "L_cond": [
        "0",
        "1",
        "0.1075",
        "b",
        "sqrt(k/h)",
        "sqrt(kb/h) + b",
        "(kb/h)^0.45",
        "sqrt(b - b)",
    ],
    "L_adv": ["rho*c*V*b/k", "rho*c*V^2*b/h", "V/0", "exp(exp(exp(exp(exp(V)))))", "sqrt(-V)"],
    "delta": ["sqrt(nu/U)", "x", "sqrt(nu*G)", "x/Re^0.2"],
    "delta_t_high": ["δ/Pr^0.3", "δ/Pr^0.4", "Pr^(-1/3)"],
}
TWO_READINGS_OR_NONE = {
    "L_cond": ["√kb/h", "(kb/h)^1/2", "sqrt(kb/2h)", "sqrt(kb/h", "sqrt(k*t/h)", "L^2 = kb/h"],
    "delta": ["sqrt(v/G)", "delta/x ~ Re^-0.5", "sqrt(mu/(rho G))"],
}


@pytest.mark.parametrize(("step_id", "text"), cases(RIGHT))
def test_a_right_formula_is_correct_however_it_is_spelt(step_id, text):
    assert judged(step_id, text).verdict == "correct"


@pytest.mark.parametrize(("step_id", "text"), cases(WRONG))
def test_a_wrong_formula_earns_nothing(step_id, text):
    step = judged(step_id, text)
    assert (step.verdict, step.points) == ("incorrect", 0)


@pytest.mark.parametrize(("step_id", "text"), cases(TWO_READINGS_OR_NONE))
def test_an_unclear_formula_is_refused_and_not_guessed(step_id, text):
    assert judged(step_id, text).verdict == "unreadable"


@pytest.mark.parametrize(
    ("step_id", "text", "mistake"),
    [
        ("L_cond", "kb/(2h)", "root_dropped"),
        ("L_cond", "sqrt(2h/(kb))", "inverted"),
        ("L_cond", "-sqrt(kb/h)", "sign"),
        ("L_adv", "k/(rho c V)", "against_conduction"),
        ("delta", "Re^-0.5", "relative_thickness"),
        ("delta_t_high", "sqrt(alpha/G)", "outer_velocity"),
    ],
)
def test_a_listed_mistake_is_recognised_in_another_form(step_id, text, mistake):
    assert judged(step_id, text).mistake == mistake


@pytest.mark.parametrize(
    ("text", "verdict"),
    [("e^(-t/τ)", "correct"), ("1/exp(t/tau)", "correct"), ("2exp(-t/tau)", "incorrect")],
)
def test_a_constant_factor_counts_unless_the_step_asks_for_a_scale(text, verdict):
    assert verdicts(deal(parse_template(EXACT), 0), theta=text) == [verdict]


def test_an_alias_gives_way_to_a_symbol_of_that_name():
    both = EXACT.replace('"t", "tau"]', '"t", "tau", "c", "cp"]').replace(
        "variable.t =", 'variable.c = "m/s"\nvariable.cp = "J/(kg*K)"\nvariable.t ='
    )
    assert preview(deal(parse_template(both), 0), "theta", "c_p/c").text == "cp/c"


@pytest.mark.parametrize("value", [0.1075, 0.1075 / math.sqrt(2)])
def test_a_value_may_keep_or_drop_the_factor_in_its_formula(value):
    assert verdicts(SHEET, L_cond="sqrt(kb/(2h))", L_cond_value=value) == ["correct"] * 2


@pytest.mark.parametrize(("text", "value"), [("kb/h", 0.01156), ("sqrt(k/h)", 2.404)])
def test_a_wrong_formula_costs_that_step_alone(text, value):
    steps = marked(SHEET, L_cond=text, L_cond_value=value, L_adv_value=11.85, beta=11.85 / value)
    assert steps["L_cond"].points < steps["L_cond"].max_points
    for later in (steps["L_cond_value"], steps["beta"]):
        assert (later.verdict, later.source) == ("follow_through", "L_cond")


def test_a_formula_follows_from_an_earlier_wrong_one():
    steps = marked(LAYER, delta="sqrt(nu x/G)", delta_t_high="sqrt(nu x/G)/Pr^(1/3)")
    assert (steps["delta_t_high"].verdict, steps["delta_t_high"].source) == (
        "follow_through",
        "delta",
    )


def test_a_value_follows_through_two_wrong_formulas():
    value = math.sqrt(4e-5 * 0.03 / 20) / 500**0.4
    found = verdicts(
        LAYER, delta="sqrt(nu x/G)", delta_t_high="delta/Pr^0.4", delta_t_value=f"{value} m"
    )
    assert found == ["mistake", "incorrect", "follow_through"]


@pytest.mark.parametrize(("text", "value"), [("1", 1), ("b", 0.002), ("rho*c", 2.43e6)])
def test_a_trivial_formula_is_not_followed(text, value):
    answers = {"L_cond": text, "L_adv": text, "L_cond_value": value, "L_adv_value": value}
    assert sum(step.points for step in marked(SHEET, **answers, beta=1).values()) == 0


def test_a_formula_does_not_follow_from_a_trivial_one():
    assert verdicts(LAYER, delta="1", delta_t_high="Pr^(-1/3)") == ["incorrect"] * 2


def test_a_capital_c_is_not_guessed_to_be_the_specific_heat():
    variant = deal("moving_sheet", 1)
    step = mark(variant, {variant.steps[0].id: "C*sqrt(k*b/h)"}).steps[0]
    assert (step.verdict, "leave the constant out" in step.feedback) == ("unreadable", True)
