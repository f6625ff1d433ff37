"""The template editor, in Chromium and without JavaScript."""

import html
import re

import pytest
from playwright.sync_api import expect

from gradebook.accounts import sessions
from gradebook.authoring.templates import (
    create_template,
    delete_template,
    list_templates,
    update_template,
)
from gradebook.problem_specs import ProblemSpec
from gradebook.problems import problem_template
from problem_bank.library import bundled
from problem_bank.starter import starting_text
from tests.api.pages.browser import DESKTOP, PHONE, Pointer, assert_accessible
from tests.api.pages.course import RIGHT
from tests.api.pages.plain_browser import words
from tests.support.waiting import eventually

WIRE = starting_text("wire")
RETITLED = WIRE.replace("Heated wire", "Hot wire")
FIN = bundled("pin_fin").text
SCRIPT = "</textarea><script>alert(1)</script>"


def text_in(response):
    return html.unescape(re.search(r"<textarea[^>]*>\n(.*)</textarea>", response.text, re.S)[1])


def saved_texts(course):
    return [each.text for each in list_templates(course.db, course.admin, course.id)]


def editing(course, text=WIRE):
    saved, browser = create_template(course.db, course.admin, course.id, text), course.as_staff()
    browser.open(f"{course.url}/templates/{saved.id}/edit")
    return saved, browser


def test_an_instructor_edits_a_copy_and_a_student_answers_it(course, open_window):
    instructor, student = Pointer(open_window(DESKTOP)), Pointer(open_window(PHONE))
    page, token = (
        instructor.page,
        sessions.start(course.db, person_id=course.add_staff("instructor").id),
    )
    page.context.add_cookies(
        [{"name": "heatgrade_session", "value": token, "url": course.service.url}]
    )
    page.goto(course.service.url + course.url)
    instructor.follow("Templates")
    assert_accessible(page)
    page.get_by_label("Problem to copy").select_option("pin_fin")
    instructor.send("Copy and edit")
    text, check, variant = (page.locator(name) for name in ("#text", "#check", "#variant"))
    expect(check).to_contain_text("Passes", timeout=60_000)
    expect(variant.locator("svg.schematic")).to_be_visible()
    page.get_by_label("Units").select_option("us")
    page.get_by_role("button", name="Another variant").click()
    expect(variant).to_contain_text(re.compile("Variant 2.*°F.*Worked solution", re.S))

    step = "\n[step.twice]\nlabel = 'One and one'\nformula = '1 + 1'\n"
    text.fill(FIN + step.replace("'1 + 1'", "1 + 1"))
    page.get_by_role("button", name=f"Go to line {FIN.count(chr(10)) + 4}").click()
    assert (
        text.evaluate("t => t.value.slice(t.selectionStart, t.selectionEnd)") == "formula = 1 + 1"
    )
    text.fill(FIN + step.replace("1 + 1", "1 + D"))
    expect(check).to_contain_text("step twice: formula: dimensions differ")
    assert_accessible(page)
    page.set_viewport_size({"width": PHONE, "height": 800})
    assert_accessible(page)
    instructor.send("Save")
    instructor.sees("fails its check")
    expect(text).to_have_value(FIN + step.replace("1 + 1", "1 + D"))
    text.fill(FIN + step)
    expect(variant).to_contain_text("One and one")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(text).to_have_value(FIN + step)
    assert instructor.download("Download") == FIN + step

    instructor.send("Save and assign")
    instructor.send("Add this problem")
    student.page.goto(course.link())
    student.page.goto(
        f"{course.service.url}{course.url}/problems/{course.assignment.problems[1].id}"
    )
    student.fill("One and one", "2")
    student.page.get_by_role("button", name="Submit").first.click()
    student.sees("1 / 16")
    assert "formula =" not in student.page.content()


def test_without_scripts_a_file_is_uploaded_previewed_and_saved(course):
    browser = course.as_staff()
    browser.open(f"{course.url}/templates")
    page = browser.press("Upload and edit", files={"upload": ("w.toml", WIRE.encode("utf-16"))})
    assert text_in(page) == WIRE
    assert "Passes" in words(page)
    page = browser.press("Another variant", {"text": RETITLED, "units": "us"})
    assert re.search("Hot wire in cross flow Variant 2 .* °F .* Worked solution", words(page))
    assert saved_texts(course) == []
    assert "Template saved" in words(
        browser.press("Save", {"text": RETITLED.replace("\n", "\r\n")})
    )
    assert saved_texts(course) == [RETITLED]
    assert "Hot wire" in words(browser.open(f"{course.url}/bank"))
    link = re.search(r'href="([^"]*download)"', browser.open(f"{course.url}/templates").text)[1]
    assert browser.client.get(link).text == RETITLED


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "is empty"), (b"PK\3\4\0\0", "not a text file"), (b"#\n\xb0C", "line 2 is not UTF-8")],
)
def test_a_file_that_is_no_template_is_refused_with_the_cause(course, data, cause):
    browser = course.as_staff()
    browser.open(f"{course.url}/templates")
    page = browser.press("Upload and edit", files={"upload": ("w.toml", data)})
    assert (page.status_code, cause in words(page)) == (422, True)


def test_markup_in_a_template_stays_text(course):
    odd = WIRE.replace("Assume", f"{SCRIPT} $\\text{{{SCRIPT}}}$").replace("Air, ", SCRIPT)
    for setting in ("title", "summary", "label", "hint", "say", "alt"):
        odd = odd.replace(f'\n{setting} = "', f'\n{setting} = "{SCRIPT}')
    saved, browser = editing(course, odd)
    course.assign(ProblemSpec(template_text=odd))
    pages = [browser.press("Preview", {"text": odd}), course.as_student().open(course.problem_url)]
    pages += [browser.open(f"{course.url}/{p}") for p in ("templates", "bank", f"bank/{saved.id}")]
    assert text_in(pages[0]) == odd
    for page in pages:
        assert html.escape(SCRIPT) in page.text
        assert "<script>" not in page.text


def test_no_refusal_loses_the_text(course):
    saved, browser = editing(course)
    mine = "\n" + RETITLED

    def refused(label, status, cause, text=mine):
        page = browser.press(label, {"text": text})
        assert (page.status_code, text_in(page)) == (status, text)
        assert cause in words(page)

    refused("Save", 422, "not valid TOML", "id = " + SCRIPT)
    refused("Save", 422, "longer than 100,000", "#" * 100_001)
    browser.client.cookies.clear()
    refused("Save", 401, "Your sign-in has expired")
    colleague = course.add_staff("instructor", "colleague@example.edu")
    token = sessions.start(course.db, person_id=colleague.id)
    browser.client.cookies.set("heatgrade_session", token, domain="127.0.0.1")
    refused("Continue", 403, "Nothing is saved yet")
    assert saved_texts(course) == [WIRE]

    update_template(course.db, course.admin, saved.id, RETITLED)
    refused("Save", 409, "Save again to replace it")
    browser.press("Save", {"text": mine})
    assert saved_texts(course) == [mine]
    delete_template(course.db, course.admin, saved.id)
    refused("Save", 404, "has been deleted")
    browser.press("Save", {"text": mine})
    assert saved_texts(course) == [mine]


def test_an_edit_reaches_marked_work_only_through_a_regrade(course):
    # She calls a fin long at mL = 3.5, and m is 70.75 here.
    assert course.submit(RIGHT | {"L_inf": "0.0495"}).score == 14
    _, browser = editing(course, FIN)
    update = "Save and update: Fins, problem 1"
    needs_more = FIN.replace("[given]", "[given]\nextra = { from = 1, to = 9, by = 1 }")
    page = browser.press(update, {"text": needs_more})
    assert "students have submitted" in words(page)
    assert text_in(page) == needs_more

    corrected = FIN.replace("2.65 / m", "3.5 / m", 1)
    page = browser.press(update, {"text": corrected})
    assert problem_template(course.db, course.admin, course.problem_id).text == corrected
    eventually(lambda: "Apply the regrade" in browser.open(page.url).text)
    assert "Ada Test 14 15 +1" in words(browser.page)
    assert course.marked().score == 14
    browser.press("Apply the regrade")
    eventually(lambda: course.marked().score == 15)
