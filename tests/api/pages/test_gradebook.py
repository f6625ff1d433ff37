"""The roster, the gradebook and the class view."""

import csv
import re
from datetime import UTC, datetime

import pytest

from gradebook.allowances import list_allowances
from gradebook.problem_specs import ProblemSpec
from gradebook.roster import Entry
from gradebook.variants import open_problem
from grader import Rubric
from tests.api.pages.course import GIVENS, ONE_SLIP, RIGHT
from tests.api.pages.plain_browser import words

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (11),Fins (12)\r\n"
    "    Points Possible,,,,,5,30\r\n"
    '"Test, Ada",1,007,ada,A,4,\r\n'
    '"Test, Cy",3,009,cy,A,3,\r\n'
)


@pytest.fixture
def instructor(course):
    return course.as_staff()


def test_a_roster_s_bad_row_is_named_and_drops_nobody(course, instructor):
    instructor.open(f"{course.url}/students")
    roster = "student;name\n009;Zoë <b>Test\n;No Id\n".encode("utf-16")
    page = instructor.press("Upload", {"drop_others": "on"}, {"roster": ("class.csv", roster)})
    assert "1 added, 0 updated, 0 dropped" in words(page) and "line 3" in words(page)
    assert "Zoë &lt;b&gt;Test" in page.text
    page = instructor.press("Upload", files={"roster": ("class.pdf", b"%PDF-1.7\0\1")})
    assert page.status_code == 422 and "class.pdf" in words(page)


@pytest.mark.parametrize("path", ["/students", "/gradebook", "/assignments/{}/grades"])
def test_a_big_class_comes_in_pages_and_can_be_searched(course, instructor, path):
    def names(query):
        return re.findall(r"Extra (\d+)<", instructor.open(f"{url}?{query}").text)

    course.enrol(*(Entry(student=f"s{n:03}", name=f"Extra {n:03}") for n in range(110)))
    url = course.url + path.format(course.assignment_id)
    pages = [names(f"page={page}") for page in (1, 2, 3, 4)]
    assert [len(page) for page in pages] == [48, 50, 12, 0]
    assert [name for page in pages for name in page] == [f"{n:03}" for n in range(110)]
    assert names("q=EXTRA+77") == ["077"]


def test_extensions_are_given_in_bulk_and_singly(course, instructor):
    def allowances():
        found = list_allowances(course.db, course.admin, course.assignment_id)
        return {each.student: (each.due, each.extra_attempts, each.excused) for each in found}

    assert "Give the extension" not in words(instructor.open(f"{course.assignment_url}/grades"))
    course.set_policy(due=datetime(2030, 3, 9, 23, 0))  # noqa: DTZ001 (the course's clocks)
    instructor.open(f"{course.assignment_url}/grades")
    assert "Tick the students" in words(instructor.press("Give the extension", {"days": "1"}))
    instructor.press("Give the extension", {"student": ["007", "008"]})
    instructor.open(f"{course.assignment_url}/grades/{course.member('008').id}")
    instructor.press("Save", {"due": "", "extra_attempts": "1", "excused": "on"})
    assert allowances() == {
        "007": (datetime(2030, 3, 11, 4, 0, tzinfo=UTC), 0, False),
        "008": (None, 1, True),
    }


def test_an_assistant_overrides_a_step_and_the_history_shows_it(course):
    assistant, attempt = course.as_staff("assistant"), course.submit(ONE_SLIP)
    assistant.open(f"{course.url}/submissions/{attempt.id}")
    override = {"step": "h", "points.h": "9", "comment.h": "Seen in office hours"}
    assert assistant.press("Save the override", override).status_code == 422
    assert assistant.value("comment.h") == "Seen in office hours"
    assistant.press("Save the override", override | {"points.h": "1"})
    assert course.marked().score == 14
    assistant.press("Remove it")
    assert course.marked().score == 13
    history = words(assistant.open(f"{course.assignment_url}/grades/{course.member().id}"))
    assert "Seen in office hours" in history and "13 14" in history
    assert "Test Assistant Override" in history


@pytest.mark.parametrize(
    ("step", "shown", "worth"), [("h", "2.67", 8 / 3), ("L_inf", "1.33", 4 / 3)]
)
def test_an_override_to_the_points_that_the_page_shows_gives_them_all(
    course, instructor, step, shown, worth
):
    course.assign(ProblemSpec(template="pin_fin", givens=GIVENS, rubric=Rubric(points=20)))
    page = instructor.open(f"{course.url}/submissions/{course.submit({'Re_D': '1'}).id}")
    assert f"out of {shown}" in words(page) and "Key 98.854 W/(m²·K)" in words(page)
    override = {"step": step, f"points.{step}": shown, f"comment.{step}": "Shown on paper"}
    instructor.press("Save the override", override)
    assert course.marked().score == pytest.approx(worth, abs=1e-5)


def test_a_trial_student_s_address_does_not_lead_to_the_next_student(course, instructor):
    instructor.open(course.problem_url)
    course.enrol(Entry(student="009", name="Cy Test"))
    trial = course.member("009").id - 1
    assert instructor.open(f"{course.assignment_url}/grades/{trial}").status_code == 404


def test_links_that_work_only_on_the_server_come_with_a_warning(course, instructor, monkeypatch):
    assert "only on the server itself" in words(instructor.open(f"{course.url}/students"))
    state = course.service.app.state
    public = state.settings.model_copy(update={"public_url": "https://heatgrade.example.edu"})
    monkeypatch.setattr(state, "settings", public)
    assert "only on the server itself" not in words(instructor.open(f"{course.url}/students"))


def test_an_lms_export_comes_back_with_scores_and_the_unmatched_are_listed(course, instructor):
    course.submit(ONE_SLIP, "007")
    course.submit(RIGHT, "008")
    instructor.open(f"{course.url}/gradebook/lms-file")
    page = instructor.press("Match the students", files={"export": ("Grädes.csv", CANVAS.encode())})
    assert "Ben Test 008 15 / 15" in words(page)
    filled = instructor.press("Download the filled file")
    assert filled.text == CANVAS.replace("ada,A,4,", "ada,A,4,26")
    assert "Gr%C3%A4des.csv" in filled.headers["content-disposition"]


def test_exports_hold_no_formula(course, instructor):
    course.enrol(Entry(student="009", name="=1+1"))
    instructor.open(f"{course.url}/students")
    for reply in (
        instructor.press("Download links"),
        instructor.open(f"{course.url}/gradebook.csv"),
    ):
        cells = [cell for row in csv.reader(reply.text.splitlines()) for cell in row]
        assert [cell for cell in cells if cell.endswith("=1+1")] == ["'=1+1"]


def test_the_class_view_says_in_words_what_its_charts_show(course, instructor):
    course.submit(RIGHT, "007")
    course.submit({"Re_D": "597.5"}, "008")
    page = instructor.open(f"{course.assignment_url}/class")
    assert "0 to 10%: 1 student. 10 to 20%: 0 students." in page.text
    assert "90 to 100%: 1 student." in page.text
    assert 'aria-label="Correct: 1, Known mistake or close: 1"' in page.text
    assert "Most common mistakes Reynolds number 1 student" in words(page)


def test_the_class_view_flags_a_classmate_s_numbers(course, instructor):
    course.assign(ProblemSpec(template="pipe_cross_flow"))
    ada = open_problem(course.db, course.admin, course.problem_id, "007").variant.key_text
    course.submit(ada, "007")
    course.submit(ada, "008")
    assert "fit the key of Ada Test" in words(instructor.open(f"{course.assignment_url}/class"))


def test_a_course_is_copied_and_is_deleted_only_by_its_title(course, instructor):
    instructor.open(f"{course.url}/settings")
    assert "Fins" in words(instructor.press("Copy the course", {"copy_title": "Next term"}))
    instructor.open(f"{course.url}/settings")
    assert instructor.press("Delete the course", {"confirm": "Next term"}).status_code == 422
    instructor.press("Delete the course", {"confirm": "Heat Transfer"})
    assert instructor.open(course.url).status_code == 404
