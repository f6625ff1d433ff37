"""The problem page's script, in Chromium."""

import threading
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from gradebook import clock, marking
from gradebook.drafts import get_draft, save_draft
from tests.api.pages.browser import PHONE


@pytest.fixture
def page(course, open_window):
    page = open_window(PHONE)
    page.goto(course.link())
    page.goto(course.service.url + course.problem_url)
    return page


def draft(course):
    return get_draft(course.db, course.admin, course.problem_id, "007").answers


def test_the_reading_says_why_not_and_never_whether_right(page):
    box, reading = page.locator("#answer-h"), page.locator("#reading-h")
    box.fill("98.85 kg")
    expect(box).to_have_attribute("aria-invalid", "true")
    expect(reading).to_contain_text("W/(m²·K)")
    for number in ("98.85", "39.2"):
        box.fill(f"{number} W/m2K")
        expect(reading).to_have_text(f"Read as {number} W/(m²·K)")
        expect(reading).to_have_class("reading")


def test_a_draft_survives_an_expired_sign_in(course, page, monkeypatch):
    later = clock.now() + timedelta(days=8)
    monkeypatch.setattr(clock, "now", lambda: later)
    page.locator("#answer-h").fill("98.85")
    expect(page.locator("#saving")).to_contain_text("Your sign-in has expired")
    page.goto(course.link())
    page.goto(course.service.url + course.problem_url)
    expect(page.locator("#answer-h")).to_have_value("98.85")
    expect(page.locator("#saving")).to_have_text("Draft saved")
    assert draft(course) == {"h": "98.85"}


def test_what_was_typed_offline_is_not_put_over_newer_work_or_shown_to_a_classmate(course, page):
    page.route("**/draft", lambda route: route.abort())
    page.locator("#answer-h").fill("1")
    page.locator("#answer-m").fill("2")
    expect(page.locator("#saving")).to_contain_text("Not saved yet")
    save_draft(course.db, course.admin, course.problem_id, {"h": "newer"}, "007")
    for student, h, m in (("008", "", ""), ("007", "newer", "2")):
        page.goto(course.link(student))
        page.goto(course.service.url + course.problem_url)
        expect(page.locator("#answer-h")).to_have_value(h)
        expect(page.locator("#answer-m")).to_have_value(m)


def test_enter_moves_on_and_spends_no_attempt(course, page):
    page.locator("#answer-Re_D").fill("1195")
    page.keyboard.press("Enter")
    expect(page.locator("#answer-Nu")).to_be_focused()
    expect(page.locator("#saving")).to_have_text("Draft saved")
    assert course.attempts() == []


def test_the_marks_appear_by_themselves_when_a_slow_worker_is_done(course, page, monkeypatch):
    gate, mark = threading.Event(), marking.mark
    monkeypatch.setattr(marking, "mark", lambda *a, **k: gate.wait(30) and mark(*a, **k))
    page.locator("#answer-Re_D").fill("1195")
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_text("are being marked")).to_be_visible()
    gate.set()
    expect(page.locator("#mark-Re_D")).to_contain_text("Correct")
    expect(page.locator(".outcome")).to_be_focused()

    about_the_old = page.get_by_text("For the answer you submitted, 1195")
    expect(about_the_old).to_be_hidden()
    page.locator("#answer-Re_D").fill("1")
    expect(about_the_old).to_be_visible()
