"""Templates that once hung the loader or broke the engine, found by review and by fuzzing."""

import pytest

from problem_bank import TemplateError
from problem_bank.library import parse_template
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
