"""A whole homework in Chromium: from an empty server to the exported scores."""

import csv

import pytest
from playwright.sync_api import expect

from gradebook.accounts.setup import new_setup_token
from tests.api.pages.browser import DESKTOP, PHONE, Keyboard, Pointer
from tests.api.pages.course import PASSWORD

# The pin fin's reference example, by label. Its h of 98.85 is tripled and carried forward.
PINS = {"D": "5", "V": "5", "T_b": "127", "T_inf": "27", "k_fin": "15.8"}
PINS |= {"nu": "20.92e-6", "k": "0.03", "Pr": "0.7"}
SHEET = {
    "Reynolds number": "1195",
    "Average Nusselt number": "16.5",
    "Average convection coefficient": "296.6 W/m2K",
    "Fin parameter": "122.5",
    "Heat rate of the pin": "3.80",
    "Length that gives": "21.6 mm",
    "Fin effectiveness": "6.53",
}


@pytest.mark.parametrize(
    ("kind", "width"),
    [(Pointer, DESKTOP), (Pointer, PHONE), (Keyboard, DESKTOP)],
    ids=["desktop", "phone", "keyboard"],
)
def test_an_instructor_and_a_student_do_a_homework(
    embedded_service, open_window, tmp_path, kind, width
):
    instructor, student = kind(open_window(width)), kind(open_window(width))
    instructor.page.goto(
        f"{embedded_service.url}/setup/{new_setup_token(embedded_service.database)}"
    )
    link = set_up_a_course(instructor, tmp_path)
    build_an_assignment(instructor)
    student.page.goto(link)
    do_the_homework(student)
    review_and_release(instructor)
    study_the_solution(student)


def set_up_a_course(instructor, folder):
    instructor.fill("Your name", "Test Instructor")
    instructor.fill("Email", "instructor@example.edu")
    instructor.fill("New password", PASSWORD)
    instructor.fill("The same password again", PASSWORD)
    instructor.send("Create the account")
    instructor.fill("Title", "Heat Transfer")
    instructor.send("Create the course")
    instructor.follow("Upload a roster")
    (folder / "roster.csv").write_text("student,name\n007,Ada Test\n008,Ben Test\n")
    instructor.upload("Roster file", folder / "roster.csv")
    instructor.send("Upload")
    instructor.sees("2 added")
    links = list(csv.DictReader(instructor.download("Download links").splitlines()))
    assert [row["name"] for row in links] == ["Ada Test", "Ben Test"]
    return links[0]["link"]


def build_an_assignment(instructor):
    instructor.follow("Problem bank")
    instructor.follow("Pin fin in cross flow")
    instructor.sees("Worked solution")
    instructor.follow("Use in a new assignment")
    instructor.fill("Title", "Fins")
    instructor.send("Create and publish")
    instructor.follow("Rubric")
    instructor.fill("Points for Average convection coefficient", "4")
    instructor.unfold("Pin givens")
    for name, text in PINS.items():
        instructor.type_in(instructor.page.locator(f"[name='given.{name}']"), text)
    instructor.send("Save the rubric")
    instructor.follow("Try as a student")
    instructor.follow("Pin fin in cross flow")
    instructor.fill("Reynolds number", "1195")
    instructor.send("Submit")
    expect(instructor.page.locator("#mark-Re_D")).to_contain_text("Correct")
    instructor.follow("Leave the trial")


def do_the_homework(student):
    page = student.page
    student.follow("Fins")
    student.follow("Pin fin in cross flow")
    expect(page.get_by_role("img", name="A long pin")).to_contain_text("5 mm")
    student.unfold("Hint for Reynolds number")
    expect(page.locator("#step-Re_D .hint p")).to_be_visible()
    for label, text in SHEET.items():
        student.fill(label, text)
    student.sees("Read as 296.6 W/(m²·K)")
    student.sees("Read as 6.53")
    page.reload()
    expect(page.locator("#answer-effectiveness")).to_have_value("6.53")
    student.send("Submit")
    expect(page.locator("#outcome")).to_contain_text("13 / 17")
    expect(page.locator("#mark-Nu")).to_contain_text("Correct")
    expect(page.locator("#mark-h")).to_contain_text("Incorrect")
    expect(page.locator("#mark-m")).to_contain_text("Follows through")
    expect(page.locator("#mark-m")).to_contain_text("entered at “Average convection coefficient”")
    expect(page.get_by_text("Worked solution")).to_have_count(0)


def review_and_release(instructor):
    instructor.follow("Class view")
    instructor.sees("1 of 2")
    instructor.follow("Grades")
    instructor.follow("Ada Test")
    instructor.follow("Attempt 1")
    instructor.unfold("Override Average convection coefficient")
    instructor.fill("Points, out of 4", "1.5")
    instructor.fill("Comment", "The method is right.")
    instructor.send("Save the override")
    instructor.follow("Gradebook")
    rows = list(csv.DictReader(instructor.download("CSV").splitlines()))
    assert {row["Name"]: row["Fins (17)"] for row in rows} == {"Ada Test": "14.5", "Ben Test": ""}
    instructor.follow("Assignments")
    instructor.follow("Fins")
    instructor.send("Release solutions now")
    instructor.send("Release them")


def study_the_solution(student):
    student.page.reload()
    student.sees("The method is right.")
    beside = student.page.locator("#solution li", has_text="Average convection coefficient")
    expect(beside).to_contain_text("98.8")
    expect(beside).to_contain_text("296.6 W/m2K")
    student.follow("Practise with new numbers")
    student.follow("Another variant")
    student.fill("Reynolds number", "1")
    student.send("Mark my answers")
    student.sees("Practice variant 2")
    expect(student.page.locator("#outcome")).to_contain_text("0 / 17")
