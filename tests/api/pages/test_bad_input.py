"""Nonsense in any one field of any form is refused or kept as text. It never breaks a page."""

import pytest

from gradebook import clock
from tests.api.pages.course import ONE_SLIP

NONSENSE = ("", "-1", "1e999", "9" * 30, "0001-01-01T00:00", '<i>"\0\n' * 60)


@pytest.mark.parametrize(
    ("url", "button", "others"),
    [
        ("/", "Create the course", {"title": "A title"}),
        ("{course}/settings", "Save the settings", {}),
        ("{course}/staff", "Add to the staff", {"name": "A", "email": "a@example.edu"}),
        ("{course}/students", "Add the student", {"student": "009"}),
        ("{assignment}/settings", "Save the settings", {}),
        ("{assignment}/grades", "Give the extension", {"student": "007", "days": "1"}),
        ("{assignment}/grades/{member}", "Save", {}),
        ("{course}/submissions/{attempt}", "Save the override", {"comment.Re_D": "Why"}),
    ],
)
def test_no_field_can_break_its_page(course, url, button, others):
    course.set_policy(due=clock.days_later(clock.now(), 1, "UTC"))
    instructor = course.as_staff()
    ids = {"member": course.member().id, "attempt": course.submit(ONE_SLIP).id}
    page = instructor.open(url.format(course=course.url, assignment=course.assignment_url, **ids))
    for name in instructor.field_names(button) - {"csrf"}:
        for text in NONSENSE:
            instructor.page = page
            reply = instructor.press(button, others | {name: text})
            assert not reply.is_server_error, (name, text)
            assert "<i>" not in reply.text, name
