"""Every page passes axe, and fits a phone."""

import pytest

from gradebook import clock
from gradebook.accounts.invitations import new_password_token
from gradebook.accounts.links import new_link
from gradebook.accounts.setup import LIFETIME, new_setup_token
from gradebook.problem_specs import ProblemSpec
from gradebook.problems import update_problem
from gradebook.regrades import get_regrade, start_regrade
from gradebook.variants import open_problem
from grader import Rubric
from tests.api.pages.browser import DESKTOP, PHONE, Pointer, assert_accessible, assert_fits
from tests.api.pages.course import ONE_SLIP, RIGHT
from tests.support.waiting import eventually

# In order: a listed mistake, then blank, incorrect, following, close, unreadable and following.
VARIED = ONE_SLIP | {"Re_D": "597.5", "Nu": "", "q_f": "3.95", "L_inf": "3 kg"}


def check(page):
    page.set_viewport_size({"width": DESKTOP, "height": 800})
    assert_accessible(page)
    page.set_viewport_size({"width": PHONE, "height": 800})
    # axe is slow, so it runs again only where a phone is shown other elements.
    (assert_accessible if page.locator(".stacking, .reminder").count() else assert_fits)(page)


@pytest.fixture
def visit(course, open_window):
    """Opens and checks an address, in one window."""
    person = Pointer(open_window())

    def visit_(url, status=200):
        assert person.page.goto(course.service.url + url).status == status
        check(person.page)
        return person

    visit_.page = person.page
    return visit_


def test_a_student_s_pages(course, visit):
    visit.page.goto(course.link())
    visit(course.url)
    visit(course.assignment_url)
    visit.page.goto(course.service.url + course.problem_url)
    student = Pointer(visit.page)
    for step, text in VARIED.items():
        student.page.locator(f"#answer-{step}").fill(text)
    student.send("Submit")
    student.unfold("Hint")
    check(student.page)
    student.send("Submit anyway")
    student.sees("Known mistake")

    # With the colours gone, each verdict is still there in words and has a sign of its own.
    marks = student.page.locator(".mark strong")
    told = ["Known mistake", "Blank", "Incorrect", "Follows through", "Close", "Unreadable"]
    assert [text.strip(" .") for text in marks.all_inner_texts()[:6]] == told
    assert len({marks.nth(n).locator("path").get_attribute("d") for n in range(5)}) == 5

    course.submit(ONE_SLIP)
    course.set_policy(solutions=clock.now())
    visit(course.problem_url)
    visit(f"{course.problem_url}/practice/1").page.get_by_text("Show the problem").click()
    assert_accessible(visit.page)


@pytest.mark.parametrize("template", ["stagnation_layer", "plate_transition"])
def test_formulas_choices_and_the_property_table(course, visit, template):
    course.assign(ProblemSpec(template=template), units="us", properties="lookup")
    course.submit(open_problem(course.db, course.admin, course.problem_id, "007").variant.key_text)
    visit.page.goto(course.link())
    visit.page.goto(course.service.url + course.problem_url)
    for table in visit.page.locator(".properties summary").all():
        table.click()
    check(visit.page)


def test_the_pages_for_signing_in(course, visit):
    visit(f"/setup/{new_setup_token(course.db)}")
    visit(
        f"/password/{new_password_token(course.db, course.admin, course.add_staff('assistant').id)}"
    )
    visit("/sign-in")
    visit("/nowhere", 404)
    visit.page.goto(course.link())
    visit.page.goto(course.service.url + course.problem_url)
    visit.page.context.clear_cookies()
    student = Pointer(visit.page)
    student.fill("Reynolds number", "1195")
    student.send("Submit")
    student.sees("safe on this page")
    check(visit.page)


def test_an_instructor_s_pages(course, visit, tmp_path):
    db, admin, member = course.db, course.admin, course.member().id
    attempt = course.submit(ONE_SLIP)
    course.submit(RIGHT, "008")
    update_problem(db, admin, course.problem_id, rubric=Rubric(credit={"incorrect": 0.5}))
    regrade = start_regrade(db, admin, course.problem_id).id
    eventually(lambda: get_regrade(db, admin, regrade).status == "ready")
    course.add_staff("assistant")
    token = new_link(db, "enter", person_id=course.add_staff("instructor").id, lifetime=LIFETIME)

    visit(f"/enter/{token}")
    for path in ("", "/settings", "/students", f"/students/{member}", "/gradebook", "/bank?q=fin"):
        visit(course.url + path)
    for path in ("/bank/pin_fin", "/assignments/new", f"/regrades/{regrade}"):
        visit(course.url + path)
    for path in ("/settings", "/grades", f"/grades/{member}", "/class", "/try"):
        visit(course.assignment_url + path)
    visit(f"{course.url}/submissions/{attempt.id}")
    visit(f"{course.problem_url}/rubric")
    visit(course.assignment_url).send("Remove")
    check(visit.page)
    visit(f"{course.url}/staff").send("Reset password")
    check(visit.page)

    instructor = visit(f"{course.url}/gradebook/lms-file")
    (tmp_path / "export.csv").write_text(
        "Student,ID,SIS User ID,Section\nAda,1,007,A\nCy,3,009,A\n"
    )
    instructor.upload("Gradebook export", tmp_path / "export.csv")
    instructor.send("Match the students")
    instructor.sees("Ben Test")
    check(visit.page)
