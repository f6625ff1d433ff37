"""Picking an assignment, and what becomes of links when a course is copied."""

import pytest

from gradebook.assignments import delete_assignment, get_assignment, list_assignments
from gradebook.courses import get_course, update_course
from gradebook.grades import course_grades
from tests.api.lti.classroom import ADMINISTRATOR, WRONG, ids_in, text_of
from tests.lms.platform.launches import DL, sign
from tests.lms.platform.visitor import Visitor


def pick(room, **form):
    with Visitor(room.lms) as browser:
        picker = browser.launch(room.course, room.teacher)
        page = browser.submit(picker, form=-1, **form)
        return browser.submit(page, to="/picked") if page.status_code == 200 else page


def test_a_new_link_has_the_assignments_title_and_points(room):
    assert (room.link.title, room.link.column.maximum) == ("Fins", room.assignment.max_score)


def test_an_existing_assignment_can_be_picked_and_the_choice_cancelled(room):
    assert "Added 0" in pick(room, cancel="yes").text
    assert "Added 1" in pick(room, assignment=room.assignment.id).text
    second = room.course.links[1]
    assert ids_in(room.open(room.teacher, second)) == (room.course_id, room.assignment.id)


def test_mistakes_in_the_picker_are_named(classroom):
    room, other = classroom(), classroom()
    assert "at least one problem" in text_of(pick(room, title="Empty"))
    assert "a title" in text_of(pick(room, template="pin_fin"))
    assert "Attempts" in text_of(pick(room, title="A", template="pin_fin", attempts="0"))
    assert pick(room, assignment=other.assignment.id).status_code == 404
    assert len(list_assignments(room.db, ADMINISTRATOR, room.course_id)) == 1


def test_the_picker_sets_what_cannot_change_once_students_submit(room):
    pick(room, title="Ducts", template="oil_duct", units="us", properties="lookup")
    policy = list_assignments(room.db, ADMINISTRATOR, room.course_id)[-1].policy
    assert (policy.units, policy.properties) == ("us", "lookup")


def test_an_lms_s_instructor_is_not_told_to_upload_a_roster(room):
    with Visitor(room.lms) as browser:
        browser.launch(room.course, room.teacher, room.link)
        home = f"{room.service.url}/courses/{room.course_id}"
        assert "They come from the LMS" in text_of(browser.get(home))
        room.add_student()
        roster = text_of(browser.get(f"{home}/students"))
    assert "Do not upload them" in roster and "No link" not in roster


def test_the_choice_is_sent_only_to_an_admitted_site(room):
    with Visitor(room.lms) as browser:
        state, claims = browser.log_in(room.course, room.teacher)
        claims[DL + "deep_linking_settings"]["deep_link_return_url"] = "https://other.example/a"
        assert "not admitted" in text_of(browser.present(state, sign(room.lms, claims)))


def test_a_link_made_by_hand_waits_for_an_instructor_and_gets_earlier_scores(room):
    student = room.add_student()
    room.hand_in(student)
    room.await_points(student, room.assignment.max_score)
    room.link = room.lms.add_link(room.course, maximum=100)
    assert "not ready" in text_of(room.open(student))
    with Visitor(room.lms) as browser:
        picker = browser.launch(room.course, room.teacher, room.link)
        ids_in(browser.submit(picker, form=-1, assignment=room.assignment.id))
    assert ids_in(room.open(student)) == (room.course_id, room.assignment.id)
    room.await_points(student, 100)


@pytest.mark.parametrize("profile", ["canvas", "moodle", "brightspace", "blackboard", "openedx"])
def test_a_copied_course_has_its_own_assignments_and_nothing_of_last_terms(classroom, profile):
    room = classroom(profile)
    update_course(room.db, ADMINISTRATOR, room.course_id, time_zone="Europe/Berlin")
    repeater = room.add_student()
    room.add_student()
    room.hand_in(repeater)
    room.await_points(repeater, room.assignment.max_score)
    old_column, old_key = room.link.column, room.key(repeater)

    copy = room.lms.copy_course(room.course, "Next term")
    copy.users[repeater.id], room.link = repeater, copy.links[0]
    if profile == "openedx":  # It gives no history, so last term's instructor must come first.
        assert "not ready" in text_of(room.open(repeater))
        room.open(room.teacher)
    course_id, assignment_id = ids_in(room.open(repeater))

    assert course_id != room.course_id
    course = get_course(room.db, ADMINISTRATOR, course_id)
    assert (course.title, course.time_zone) == ("Next term", "Europe/Berlin")
    (assignment,) = list_assignments(room.db, ADMINISTRATOR, course_id)
    assert (assignment.id, assignment.title) == (assignment_id, "Fins")
    rows = course_grades(room.db, ADMINISTRATOR, course_id)
    assert [(row.student, row.scores[assignment_id]) for row in rows] == [(repeater.id, None)]
    room.problem_id = assignment.problems[0].id
    assert room.key(repeater) != old_key
    room.hand_in(repeater, WRONG)
    room.await_points(repeater, 0)
    assert old_column.points() == {repeater.id: room.assignment.max_score}


def test_the_copy_of_a_link_made_by_hand_follows_its_history(classroom):
    room = classroom("brightspace")
    room.link.custom = {}
    copy = room.lms.copy_course(room.lms.copy_course(room.course, "Unused"), "Next year")
    course_id, assignment_id = ids_in(room.open(room.lms.add_user(copy), copy.links[0]))
    assert course_id != room.course_id
    assert get_assignment(room.db, ADMINISTRATOR, assignment_id).title == "Fins"


def test_knowing_a_links_tag_does_not_copy_its_assignment(room):
    student, own_course = room.add_student(), room.lms.add_course()
    student.role, own_course.users[student.id] = "instructor", student
    page = room.open(student, room.lms.add_link(own_course, custom=room.link.custom))
    assert "Choose an assignment" in text_of(page)
    assert list_assignments(room.db, ADMINISTRATOR, int(page.url.path.split("/")[2])) == []


def test_a_deleted_copy_is_not_copied_again(room):
    link = room.lms.copy_course(room.course, "Next term").links[0]
    _, assignment_id = ids_in(room.open(room.teacher, link))
    delete_assignment(room.db, ADMINISTRATOR, assignment_id)
    assert "Choose an assignment" in text_of(room.open(room.teacher, link))
