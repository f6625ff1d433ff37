"""An instructor's forms for assignments, their policy and their rubrics."""

from datetime import UTC, datetime
from xml.etree import ElementTree

import pytest

from gradebook.assignments import list_assignments
from gradebook.problem_specs import ProblemSpec
from gradebook.regrades import list_regrades
from grader import Rubric
from problem_bank.library import bundled_ids
from tests.api.pages.course import GIVENS, ONE_SLIP
from tests.api.pages.plain_browser import words
from tests.support.waiting import eventually


@pytest.fixture
def instructor(course):
    return course.as_staff()


def test_every_bundled_problem_is_listed_and_has_a_preview(course, instructor):
    bank = instructor.open(f"{course.url}/bank").text
    for name in bundled_ids():
        assert f'/bank/{name}"' in bank
        page = instructor.open(f"{course.url}/bank/{name}?units=us&properties=lookup")
        assert 'class="schematic"' in page.text and "Worked solution" in page.text, name
        picture = instructor.open(f"{course.url}/bank/{name}/schematic.svg").text
        assert ElementTree.fromstring(picture).tag == "{http://www.w3.org/2000/svg}svg"
    assert instructor.open(f"{course.url}/bank/pyproject.toml").status_code == 404


def test_a_new_assignment_keeps_what_was_typed_until_it_can_be_made(course, instructor):
    instructor.open(f"{course.url}/assignments/new")
    typed = {"title": "Ducts", "template": "oil_duct", "units": "us", "properties": "lookup"}
    page = instructor.press("Save as a draft", typed | {"due": "2030-03-10T02:30"})
    assert page.status_code == 422 and "clocks skip" in words(page)
    assert "a date and a time" in words(instructor.press("Save as a draft", {"due": "2030-03-10"}))
    instructor.press("Save as a draft", {"due": "2030-03-10T23:59"})
    made = list_assignments(course.db, course.admin, course.id)[-1]
    assert (made.title, [p.template for p in made.problems]) == ("Ducts", ["oil_duct"])
    assert (made.policy.units, made.policy.properties) == ("us", "lookup")
    assert made.policy.due == datetime(2030, 3, 11, 4, 59, tzinfo=UTC)

    student = course.as_student()
    assert "Ducts" not in words(student.open(course.url))
    instructor.press("Publish")
    assert "Sun 10 Mar 2030, 23:59 CDT" in words(student.open(course.url))


def test_problems_are_added_moved_and_removed(course, instructor):
    def templates():
        return [problem.template for problem in course.assignment.problems]

    assert "Use in a new assignment" in words(instructor.open(f"{course.url}/bank/oil_duct"))
    instructor.press("Add this problem")
    title = course.assignment.problems[1].title
    instructor.press(f"Move up: {title}")
    instructor.press(f"Remove: {title}")
    assert templates() == ["oil_duct", "pin_fin"]
    instructor.press("Remove the problem")
    assert templates() == ["pin_fin"]


def test_saving_the_settings_untouched_changes_nothing(course, instructor):
    due = datetime(2030, 3, 1, 5, 59, 59, tzinfo=UTC)
    course.set_policy(due=due, solutions=due, late_penalty=0.07, hints=False, decimal_comma=False)
    before = course.assignment
    instructor.open(f"{course.assignment_url}/settings")
    assert "Settings saved" in words(instructor.press("Save the settings"))
    assert course.assignment == before


def test_new_units_need_leave_to_deal_again(course, instructor):
    course.as_student().open(course.problem_url)
    instructor.open(f"{course.assignment_url}/settings")
    page = instructor.press("Save the settings", {"units": "us", "late_penalty_per_day": "12,5"})
    assert page.status_code == 409 and 'name="redeal"' in page.text
    instructor.press("Save the settings", {"redeal": "on"})
    policy = course.assignment.policy
    assert (policy.units, policy.late_penalty_per_day) == ("us", 0.125)


def test_saving_a_rubric_untouched_keeps_even_what_the_form_does_not_show(course, instructor):
    steps = {"Nu": {"methods": ["hilpert"], "credit": {"close": 0.9}}, "m": {"asked": False}}
    rubric = Rubric(tolerance=0.035, credit={"blank": 0.1, "slip": 0.07}, steps=steps)
    course.assign(ProblemSpec(template="pin_fin", givens=GIVENS, rubric=rubric))
    instructor.open(f"{course.problem_url}/rubric")
    assert instructor.value("given.D") == "5 mm"
    assert "Rubric saved" in words(instructor.press("Save the rubric"))
    [problem] = course.assignment.problems
    assert (Rubric(**problem.rubric), problem.givens) == (rubric, GIVENS)


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("points.h", "lots", "“Average convection coefficient” must be a number"),
        ("points.h", "-1", "greater than or equal to 0"),
        ("tolerance", "80", "at most 50%"),
        ("credit.close", "nan", "must be a number"),
        ("given.D", "5 kg", "given D"),
        ("methods.Nu", [], "at least one method"),
        ("asked", [], "no step"),
    ],
)
def test_a_bad_rubric_is_refused_with_its_cause(course, instructor, field, text, cause):
    instructor.open(f"{course.problem_url}/rubric")
    page = instructor.press("Save the rubric", {"points.m": "6", field: text})
    assert page.status_code == 422 and cause in words(page)
    assert instructor.value("points.m") == "6"
    assert course.assignment.max_score == 15


@pytest.mark.parametrize(("lower", "ben"), [({}, 7), ({"lower": "on"}, 6)])
def test_a_changed_rubric_is_previewed_before_scores_change(course, instructor, lower, ben):
    def settled(status):
        regrades = list_regrades(course.db, course.admin, course.problem_id)
        return regrades[-1].status == status

    course.submit({"Re_D": "1240"}, "007")
    course.submit({"Re_D": "1195", "Nu": "16.476", "h": "100.3"}, "008")
    instructor.open(f"{course.problem_url}/rubric")
    # Ada's Re, 3.8% high, goes from close to right. Ben's h, 1.5% high, goes the other way.
    page = instructor.press("Save the rubric", {"tolerance.Re_D": "5", "tolerance.h": "1"})
    eventually(lambda: settled("ready"))
    text = words(instructor.open(page.url))
    assert "Ben Test 7 6 −1" in text and "Ada Test 1 2 +1" in text
    assert course.marked("007").score == 1
    instructor.press("Apply the regrade", lower)
    eventually(lambda: settled("done"))
    assert (course.marked("007").score, course.marked("008").score) == (2, ben)
    assert f"Ben Test 7 6 {'−1' if lower else 'Kept'}" in words(instructor.open(page.url))


def test_a_trial_leaves_no_trace_in_the_gradebook(course, instructor):
    course.set_policy(published=False)
    instructor.open(course.problem_url)
    instructor.press("Submit", {f"answer.{step}": text for step, text in ONE_SLIP.items()})
    eventually(lambda: "13 / 15" in words(instructor.open(course.problem_url)))
    assert "No attempt yet" in words(instructor.press("Start again"))
    assert "Nothing is marked yet" in words(instructor.open(f"{course.assignment_url}/class"))
    assert "13" not in instructor.open(f"{course.url}/gradebook.csv").text
