"""Templates that once hung the loader or broke the engine, found by review and by fuzzing."""

import pytest

from grader.check import check_template
from problem_bank import TemplateError, deal
from problem_bank.library import parse_template
from problem_bank.solution import worked_solution
from problem_bank.statement import statement_html
from tests.problem_bank.awkward import AWKWARD, template


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("nested exponent", "wrong dimension"),
        ("growing dimension", "too high a power"),
        ("dotted key", "line 1 has more than 500 dots"),
        ("unknown settings", "k0: there is no such setting"),
        ("wrong list", "at most 100 items"),
        ("story in story", "once filled in"),
        ("maths in story", "once filled in"),
        ("tower unit", "is not a unit"),
        ("many methods and mistakes", "too much computing"),
        ("many slow methods", "too much computing"),
        ("roots in methods", "too much computing"),
        ("roots in an iteration", "too much computing"),
    ],
)
def test_a_costly_template_is_refused_as_it_loads(name, cause):
    with pytest.raises(TemplateError, match=cause):
        parse_template(AWKWARD[name])


@pytest.mark.parametrize(("word", "cause"), [("$", "not closed"), (r"\u0001", "control character")])
def test_a_word_cannot_break_the_text_that_it_is_put_in(word, cause):
    with pytest.raises(TemplateError, match=f"given w: .*{cause}"):
        parse_template(template(given=f'w = {{ one_of = ["{word}"] }}', statement="{w}"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (template(given="c = { formula = '' }"), "given c, formula"),
        (template(given="c = { property = '' }"), "given c, property"),
        (template('"a"', rest="choices = ['a', 'a']"), "step y: a choice is listed twice"),
    ],
    ids=["formula", "property", "choices"],
)
def test_an_empty_or_repeated_setting_is_named(text, cause):
    with pytest.raises(TemplateError, match=cause):
        parse_template(text)


def test_a_method_whose_condition_cannot_be_computed_is_left_out_of_the_solution():
    methods = "a = 'x', b = { formula = '2 * x', when = 'log(-x) > 1' }, c = '3 * x'"
    text = template(rest=f"[step.z]\nlabel = 'z'\nmethods = {{ {methods} }}")
    variant = deal(parse_template(text), givens={"x": 1.5})
    assert worked_solution(variant)[-1].alternatives == [("c", "4.5")]


def test_a_key_too_large_for_its_unit_fails_the_check():
    huge = parse_template(template("x * 1e300 * unit.m", rest="unit = 'ym'"))
    assert "its key loses marks" in check_template(huge, count=1).problems[-1]


@pytest.mark.parametrize("name", ["long maths", "nested brackets", "repeated columns", "spaces"])
def test_awkward_text_is_still_shown(name):
    assert statement_html(deal(parse_template(AWKWARD[name]), 1)).startswith("<p>")
