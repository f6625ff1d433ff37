"""In Chromium, with the platform on localhost framing Heatgrade on 127.0.0.1: two sites."""

import json
from contextlib import closing, contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.api.lti.classroom import Classroom
from tests.api.pages.browser import assert_accessible
from tests.lms.platform.wire import html_reply
from tests.support.browser import chromium_path

# Playwright can lose a frame that moves quickly between processes, as one does in a launch.
# Keeping it in one process changes no rule about cookies, which the tests check.
ARGUMENTS = ["--disable-site-isolation-trials", "--disable-gpu", "--disable-background-networking"]
BLOCK = 2
# The browser's own settings, as a user would choose them.
NO_THIRD_PARTY_COOKIES = {"cookie_controls_mode": 1}
# As in Safari: a frame inside the LMS keeps no cookie, not even a partitioned one.
NO_COOKIES_IN_FRAMES = {
    "content_settings": {"exceptions": {"cookies": {"*,localhost": {"setting": BLOCK}}}}
}
KEPT_COOKIES = """() => {
  document.cookie = "plain=1; SameSite=None; Secure";
  document.cookie = "partitioned=1; SameSite=None; Secure; Partitioned";
  return document.cookie;
}"""


@pytest.fixture(scope="module")
def playwright():
    chromium_path()
    with sync_playwright() as running:
        yield running


@contextmanager
def chromium_with(playwright, folder, profile):
    (folder / "Default").mkdir()
    (folder / "Default" / "Preferences").write_text(json.dumps({"profile": profile}))
    options = {"executable_path": chromium_path(), "args": ARGUMENTS}
    with closing(playwright.chromium.launch_persistent_context(folder, **options)) as browser:
        yield browser


@pytest.fixture(scope="module")
def blocking(playwright, tmp_path_factory):
    with chromium_with(playwright, tmp_path_factory.mktemp("a"), NO_THIRD_PARTY_COOKIES) as browser:
        yield browser


@pytest.fixture(scope="module")
def cookieless(playwright, tmp_path_factory):
    with chromium_with(playwright, tmp_path_factory.mktemp("b"), NO_COOKIES_IN_FRAMES) as browser:
        yield browser


@contextmanager
def framed(browser, room, user, link=None):
    browser.clear_cookies()
    with closing(browser.new_page()) as page:
        page.goto(room.lms.page_url(room.course, user, link))
        yield page, page.frame(name="tool")


def do_the_homework(frame, room, student):
    frame.locator(f"a[href$='/problems/{room.problem_id}']").first.click()
    for step, text in room.key(student).items():
        frame.locator(f"#answer-{step}").fill(text)
    expect(frame.locator("#reading-Re_D")).to_contain_text("Read as")
    frame.get_by_role("button", name="Submit").first.click()
    full = f"{room.assignment.max_score:g}"
    expect(frame.locator("#outcome")).to_contain_text(f"{full} / {full}")
    room.await_points(student, room.assignment.max_score)


def test_with_third_party_cookies_blocked(blocking, classroom):
    room = classroom("moodle")
    student = room.lms.add_user(room.course)
    with framed(blocking, room, student, room.link) as (_, frame):
        do_the_homework(frame, room, student)
        assert frame.evaluate(KEPT_COOKIES) == "partitioned=1"
        assert "lti_session" not in frame.url


def test_with_no_cookies_the_platforms_storage_binds_the_launch(cookieless, room):
    student = room.lms.add_user(room.course)
    with framed(cookieless, room, student, room.link) as (page, frame):
        do_the_homework(frame, room, student)
        assert frame.evaluate(KEPT_COOKIES) == ""
        # The frame's address, pasted into a window, signs nobody in.
        page.goto(frame.url)
        assert "/sign-in" in page.url


def test_with_no_cookies_and_a_silent_storage_a_new_window_opens(cookieless, room):
    room.lms.intercept = lambda request: html_reply("") if request.path == "/storage" else None
    student = room.lms.add_user(room.course)
    with framed(cookieless, room, student, room.link) as (page, frame):
        with page.expect_popup() as popup:
            frame.get_by_role("link", name="Open in a new window").click()
        with closing(popup.value) as window:
            do_the_homework(window, room, student)


def test_an_instructor_picks_in_a_frame(cookieless, embedded_service, start_lms):
    room = Classroom(embedded_service, start_lms("blackboard"))
    with framed(cookieless, room, room.teacher) as (_, frame):
        frame.get_by_label("Title").fill("Week 3")
        frame.get_by_role("button", name="Create and use").click()
        expect(frame.get_by_role("alert")).to_contain_text("at least one problem")
        frame.locator("details:has([value=pin_fin])").evaluate("topic => topic.open = true")
        frame.locator("[value=pin_fin]").check()
        frame.get_by_role("button", name="Create and use").click()
        expect(frame.get_by_text("Added 1")).to_be_visible()
    assert [link.title for link in room.course.links] == ["Week 3"]


def test_the_pages_are_accessible(blocking, room):
    student = room.add_student()
    student.active = False
    room.hand_in(student)
    room.delivery(student, "refused")
    with framed(blocking, room, room.teacher) as (page, frame):
        expect(frame.get_by_role("heading", name="Choose an assignment")).to_be_visible()
        picker = frame.url
        # A window of its own is another partition, so the session is carried over by hand.
        (cookie,) = [one for one in blocking.cookies() if one["name"] == "heatgrade_session"]
        blocking.add_cookies(
            [{"name": cookie["name"], "value": cookie["value"], "url": room.service.url}]
        )
        page.set_viewport_size({"width": 360, "height": 800})
        for url in (picker, picker.split("/picks")[0], f"{room.service.url}/lti/login"):
            page.goto(url)
            assert_accessible(page)
