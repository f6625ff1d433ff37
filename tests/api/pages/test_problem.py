"""A student's problem page, without JavaScript."""

import re
from contextlib import nullcontext
from datetime import timedelta

import pytest

from gradebook import clock
from gradebook.problem_specs import ProblemSpec
from gradebook.variants import open_problem
from tests.api.pages.course import ONE_SLIP, RIGHT, typed
from tests.api.pages.plain_browser import words

KEY_DIGITS = ("1195", "16.4", "16.5", "98.8", "98.9", "70.7", "2.19", "0.037", "11.3")


@pytest.fixture
def student(course):
    browser = course.as_student()
    browser.open(course.problem_url)
    return browser


def test_a_draft_is_kept_as_typed_and_read_back(course, student):
    student.press("Save the draft", typed({"h": " 39.2 W/m2K", "m": '"><b>'}))
    page = student.open(course.problem_url)
    assert (student.value("answer.h"), student.value("answer.m")) == (" 39.2 W/m2K", '"><b>')
    assert "Read as 39.2 W/(m²·K)" in words(page)
    assert '"><b>' not in page.text
    assert course.attempts() == []


def test_unreadable_answers_cost_no_attempt_unless_submitted_anyway(course, student):
    page = student.press("Submit", typed(RIGHT | {"h": "3 kg"}))
    assert page.status_code == 422
    assert "Average convection coefficient :" in words(page)
    assert course.attempts() == []
    student.press("Submit anyway")
    assert course.marked().answers == RIGHT | {"h": "3 kg"}


def test_an_empty_or_unchanged_sheet_costs_no_attempt(course, student):
    assert "Answer at least one step" in words(student.press("Submit"))
    student.press("Submit", typed(RIGHT))
    assert "already submitted" in words(student.press("Submit again"))
    assert len(course.attempts()) == 1


def test_a_mark_says_that_it_is_for_an_answer_since_changed(course, student):
    course.submit(ONE_SLIP)
    student.open(course.problem_url)
    page = student.press("Save the draft", typed({"h": "98.85"}))
    assert page.text.count('class="step edited"') == 1
    assert "For the answer you submitted, 296.6" in words(page)


def test_after_the_last_attempt_each_one_can_be_read_and_none_sent(course, student):
    course.submit(ONE_SLIP)
    course.submit(RIGHT)
    assert 'value="submit"' not in student.open(course.problem_url).text
    assert student.value("answer.h") == "98.85"
    assert "13 / 15" in words(student.open(f"{course.problem_url}?attempt=1"))
    assert student.value("answer.h") == "296.6"


def test_answers_sent_too_late_are_refused_and_still_shown(course, student):
    course.set_policy(due=clock.now() - timedelta(minutes=1), solutions="withheld")
    assert student.press("Submit", typed(RIGHT)).status_code == 409
    assert student.value("answer.h") == "98.85"
    assert course.attempts() == []


def test_waiting_for_a_turn_makes_nobody_late(course, student, monkeypatch):
    due = clock.now() + timedelta(minutes=10)
    course.set_policy(due=due, solutions="withheld")

    class LongQueue(nullcontext):
        async def __aenter__(self):
            monkeypatch.setattr(clock, "now", lambda: due + timedelta(minutes=1))

    monkeypatch.setattr(course.service.app.state, "turns", LongQueue())
    student.press("Submit", typed(RIGHT))
    assert clock.now() > due
    assert [(each.late, each.answers) for each in course.attempts()] == [(False, RIGHT)]


def test_answers_sent_after_the_sign_in_expired_can_be_sent_again(course, student, monkeypatch):
    later = clock.now() + timedelta(days=8)
    monkeypatch.setattr(clock, "now", lambda: later)
    assert student.press("Submit", typed(RIGHT)).status_code == 401
    student.client.get(course.link())  # In another tab.
    assert "not submitted yet" in words(student.press("Continue"))
    assert course.attempts() == []
    student.press("Submit")
    assert course.marked().score == 15


def test_no_reply_holds_a_key_value_before_the_release(course, student):
    course.submit(dict.fromkeys(RIGHT, "7"))
    seed = open_problem(course.db, course.admin, course.problem_id, "007").variant.seed
    form = {"csrf": student.value("csrf"), **typed(dict.fromkeys(RIGHT, "8"))}
    replies = [
        *map(student.open, (course.url, course.assignment_url, course.problem_url)),
        student.open(f"{course.url}/submissions/{course.marked().id}/ready"),
        student.client.post(f"{course.problem_url}/draft", data=form),
    ]
    assert [reply.status_code for reply in replies] == [200] * 5
    for reply in replies:
        text = re.sub(r"[0-9a-f]{64}|\?v=\w+|<(path|line|rect|circle|time)[^>]*>", "", reply.text)
        assert [digits for digits in (*KEY_DIGITS, str(seed)) if digits in text] == []
    assert student.open(f"{course.problem_url}/practice/1").is_client_error
    assert student.client.post(f"{course.problem_url}/practice/1", data=form).is_client_error

    course.set_policy(solutions=clock.now())
    assert "98.8" in student.open(course.problem_url).text


def test_withheld_marks_show_no_verdict_and_no_score(course, student):
    course.set_policy(feedback="withheld")
    course.submit(ONE_SLIP)
    for url in (course.url, course.assignment_url, course.problem_url):
        text = words(student.open(url))
        assert "13 /" not in text and "Correct" not in text and "Follows" not in text
    assert "when they are released" in text


def test_hints_are_not_in_the_page_when_the_policy_has_none(course, student):
    assert "Hint" in words(student.page)
    course.set_policy(hints=False)
    assert "Hint" not in student.open(course.problem_url).text


def test_us_units_and_look_up_mode_come_with_a_table_in_those_units(course, student):
    course.assign(ProblemSpec(template="pin_fin"), units="us", properties="lookup")
    text = words(student.open(course.problem_url))
    assert "Properties of air" in text and "Temperature °F" in text
    assert "Btu/(h·ft²·°F)" in text and "W/(m" not in text
    assert student.value("answer.nu") == ""


@pytest.mark.parametrize(
    ("template", "kind"), [("stagnation_layer", "formula"), ("plate_transition", "choice")]
)
def test_formulas_and_choices_are_answered_on_the_page(course, student, template, kind):
    course.assign(ProblemSpec(template=template))
    variant = open_problem(course.db, course.admin, course.problem_id, "007").variant
    step = next(step for step in variant.steps if step.kind == kind)
    text = words(student.open(course.problem_url))
    assert all(each in text for each in (*step.symbols, *step.choices.values()))
    student.press("Submit", typed(variant.key_text))
    assert course.marked().score == course.assignment.max_score
    assert student.value(f"answer.{step.id}") == variant.key_text[step.id]


def test_the_solution_stands_beside_the_choice_that_counted(course, student):
    course.assign(ProblemSpec(template="oil_duct"))
    course.submit({"regime": "laminar"})
    course.submit({"regime": "turbulent"})
    course.set_policy(solutions=clock.now())
    assert "Your answer laminar Mark Correct" in words(student.open(course.problem_url))
