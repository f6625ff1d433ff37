"""Every page and form, tried by everyone who should not have it."""

import re
from importlib import import_module

import pytest

from api.pages import PAGE_MODULES
from gradebook.authoring.templates import create_template
from gradebook.regrades import start_regrade
from problem_bank.library import bundled
from tests.api.pages.course import RIGHT, Course, typed

OWN_TEMPLATE = bundled("pin_fin").text
ROUTES = [
    (method, route.path)
    for name in PAGE_MODULES
    for route in import_module(f"api.pages.{name}").router.routes
    for method in route.methods
]
IN_A_COURSE = [(method, path) for method, path in ROUTES if path.startswith("/courses/")]
FOR_STUDENTS = re.compile(
    r"GET (|/assignments/{assignment_id})$|\w+ /problems/{problem_id}(|/draft|/practice/.*)$"
)
FOR_ASSISTANTS = re.compile(
    r"GET (?!.*(settings|new|add|edit|rubric|regrades))"
    r"|POST /(submissions/.*|gradebook/lms-file|assignments/{assignment_id}/try)$"
)


@pytest.fixture
def addresses(course):
    """Each route that is inside a course, aimed at Ada's work."""
    ids = {
        "course_id": course.id,
        "assignment_id": course.assignment_id,
        "problem_id": course.problem_id,
        "submission_id": course.submit(RIGHT).id,
        "member_id": course.member("007").id,
        "regrade_id": start_regrade(course.db, course.admin, course.problem_id).id,
        "template_id": create_template(course.db, course.admin, course.id, OWN_TEMPLATE).id,
        "kind": "csv",
    }
    return [
        (
            method,
            re.sub(r"{(\w+)}", lambda name: str(ids.get(name[1], 1)), path),
            f"{method} {rest}",
        )
        for method, path in IN_A_COURSE
        if (rest := path.removeprefix("/courses/{course_id}")) != "/sign-out"
    ]


def statuses(browser, addresses, csrf=True):
    browser.open("/")
    form = {"csrf": browser.value("csrf") if csrf else "stale", "sure": "yes", **typed(RIGHT)}
    browser.client.follow_redirects = False
    return {
        name: browser.client.request(
            method, url, data=form if method == "POST" else None
        ).status_code
        for method, url, name in addresses
    }


def test_nobody_gets_in_without_signing_in(course, addresses):
    found = statuses(course.browser(), addresses)
    assert {name: s for name, s in found.items() if s != (303 if "GET" in name else 401)} == {}


def test_another_course_s_people_find_nothing(course, addresses):
    other = Course(course.service)
    for browser in (other.as_student(), other.as_staff()):
        assert set(statuses(browser, addresses).values()) == {404}


def test_nothing_of_a_course_can_be_reached_through_the_address_of_one_s_own(course, addresses):
    other = Course(course.service)
    borrowed = [
        (method, url.replace(course.url, other.url, 1), name)
        for method, url, name in addresses
        if "_id}" in name
    ]
    found = statuses(other.as_staff(), borrowed)
    assert {name: status for name, status in found.items() if status not in (404, 422)} == {}
    assert course.marked().score == 15


def test_a_student_reaches_only_their_own_work(course, addresses):
    closed = [each for each in addresses if not FOR_STUDENTS.match(each[2])]
    found = statuses(course.as_student("008"), closed)
    assert {name: status for name, status in found.items() if status not in (403, 404)} == {}


def test_an_assistant_changes_nothing_but_marks(course, addresses):
    closed = [
        a for a in addresses if not FOR_STUDENTS.match(a[2]) and not FOR_ASSISTANTS.match(a[2])
    ]
    assistant = course.as_staff("assistant")
    assert set(statuses(assistant, closed).values()) == {403}
    assert "Copying" not in assistant.open(f"{course.assignment_url}/class").text


def test_every_form_needs_its_token(course, addresses):
    forms = [each for each in addresses if each[0] == "POST"]
    forms += [
        ("POST", path, path) for method, path in ROUTES if method == "POST" and "_id}" not in path
    ]
    assert set(statuses(course.as_staff(), forms, csrf=False).values()) == {403}


def test_every_page_has_a_strict_policy_and_is_not_cached(course, addresses):
    browser = course.as_staff()
    pages = [browser.open(url) for method, url, _ in addresses if method == "GET"]
    kept = [page for page in pages if page.headers["cache-control"] != "no-store"]
    assert all(page.url.path.endswith("/schematic.svg") for page in kept)
    assert not any(page.is_server_error for page in pages)
    for page in pages:
        if page.is_success and page.headers["content-type"].startswith("text/html"):
            policy = page.headers["content-security-policy"]
            assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
            assert "unsafe" not in policy
            assert not re.search(r"<style|\sstyle=|<script>|\son\w+=|(src|href)=.http", page.text)
