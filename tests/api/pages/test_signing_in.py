import csv

import pytest
from fastapi import Request, Response

from api.pages.visits import start_launch_session
from gradebook.accounts.setup import new_setup_token
from gradebook.staff import add_staff
from tests.api.pages.course import PASSWORD, Course
from tests.api.pages.plain_browser import PlainBrowser, words

NEW = {"password": "another long password", "again": "another long password"}


def sign_in(course, email, password, url="/sign-in"):
    browser = course.browser()
    browser.open(url)
    browser.press("Sign in", {"email": email, "password": password})
    return browser


def test_the_set_up_link_works_once_and_keeps_what_was_typed(course):
    browser, link = course.browser(), f"/setup/{new_setup_token(course.db)}"
    browser.open(link)
    person = {"name": "Test Admin", "email": "admin@example.edu"}
    page = browser.press("Create the account", person | NEW | {"again": "mistyped"})
    assert "passwords differ" in words(page) and NEW["password"] not in page.text
    assert "Heat Transfer" in words(browser.press("Create the account", NEW))
    assert browser.open(link).status_code == 404


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [("/account", "/account"), ("//example.org", "/"), ("/\\example.org", "/"), ("http://x", "/")],
)
def test_signing_in_goes_on_only_to_our_own_pages(course, wanted, reached):
    email, browser = course.add_staff("instructor").email, course.browser()
    browser.client.follow_redirects = False
    browser.open(f"/sign-in?next={wanted}")
    reply = browser.press("Sign in", {"email": email.upper(), "password": PASSWORD})
    assert reply.headers["location"] == reached


def test_a_wrong_password_is_refused_then_throttled(course):
    email = course.add_staff("instructor").email
    statuses = [sign_in(course, email, "wrong").page.status_code for _ in range(6)]
    assert statuses == [401] * 5 + [429]


def test_signing_out_ends_the_session_on_the_server(course):
    browser = course.as_student()
    cookies = dict(browser.client.cookies)
    browser.press("Sign out")
    browser.client.cookies.update(cookies)
    assert browser.open(course.url).url.path == "/sign-in"


def test_changing_a_password_needs_the_old_one_and_signs_other_browsers_out(course):
    email = course.add_staff("instructor").email
    here, there = (sign_in(course, email, PASSWORD, "/account") for _ in range(2))
    assert "is wrong" in words(here.press("Save the password", NEW | {"current": "wrong"}))
    assert "Password changed" in words(here.press("Save the password", NEW | {"current": PASSWORD}))
    assert there.open("/").url.path == "/sign-in"
    assert sign_in(course, email, NEW["password"]).page.url.path == "/"


def test_staff_are_added_and_their_password_reset_by_link(course):
    instructor, assistant = course.as_staff(), course.browser()
    instructor.open(f"{course.url}/staff")
    instructor.press("Add to the staff", {"name": "Tam Test", "email": "tam@example.edu"})
    assistant.open(instructor.value("link"))
    assistant.press("Save the password", {"password": PASSWORD, "again": PASSWORD})
    assert assistant.open(f"{course.url}/gradebook").status_code == 200

    instructor.open(f"{course.url}/staff")
    instructor.press("Reset password: Tam Test")
    assistant.open(instructor.value("link"))
    assistant.press("Save the password", NEW)
    assert sign_in(course, "tam@example.edu", PASSWORD).page.status_code == 401

    instructor.open(f"{course.url}/staff")
    instructor.press("Remove: Tam Test")
    assert assistant.open(f"{course.url}/gradebook").status_code == 404


def test_revoking_a_link_signs_that_student_out_and_nobody_else(course):
    instructor, ada, ben = course.as_staff(), course.browser(), course.browser()
    instructor.open(f"{course.url}/students")
    sheet = instructor.press("Download links").content.decode("utf-8-sig")
    links = [row["link"] for row in csv.DictReader(sheet.splitlines())]
    assert "Ada Test" in words(ada.open(links[0]))
    assert "Ben Test" in words(ben.open(links[1]))

    instructor.open(f"{course.url}/students/{course.member('007').id}")
    instructor.press("Revoke")
    assert ada.open(course.url).url.path == "/sign-in"
    assert "revoked" in words(ada.open(links[0]))
    assert ben.open(course.url).url.path == course.url
    instructor.press("Make a link")
    assert "Ada Test" in words(ada.open(instructor.value("link")))


def test_a_dropped_student_is_out_until_enrolled_again(course):
    instructor, student = course.as_staff(), course.as_student()
    instructor.open(f"{course.url}/students/{course.member().id}")
    instructor.press("Drop")
    assert student.open(course.url).url.path == "/sign-in"
    instructor.press("Enrol again")
    assert student.open(course.url).url.path == course.url


def test_cookies_are_secure_where_the_site_is(start_service):
    course = Course(start_service(public_url="https://heatgrade.example.edu"))
    cookie = course.service.client_for().get(course.link()).headers["set-cookie"]
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(cookie.split("; "))


def test_a_launch_opens_one_course_in_its_own_frame(course):
    member = add_staff(course.db, course.admin, course.id, "instructor", name="From an LMS")
    request = Request({"type": "http", "app": course.service.app, "path": "/", "headers": []})
    reply, other = Response(), Course(course.service)
    start_launch_session(reply, request, course.db, member, "https://lms.example.edu bad;source")
    cookie, *attributes = reply.headers["set-cookie"].split("; ")
    assert {"Partitioned", "Secure", "SameSite=None", f"Path={course.url}"} <= set(attributes)

    browser = PlainBrowser(course.service.client_for())
    browser.client.headers["cookie"] = cookie
    for url, status in ((course.url, 200), (other.url, 404), ("/account", 403)):
        page = browser.open(url)
        assert page.status_code == status
        policy = page.headers["content-security-policy"]
        assert policy.endswith("frame-ancestors https://lms.example.edu")
