"""Who a launch or the roster makes someone, and what their session can reach."""

from datetime import UTC, datetime

import pytest

from gradebook.allowances import list_allowances
from gradebook.assignments import update_assignment
from gradebook.roster import Entry, enrol, list_students
from gradebook.staff import list_staff
from tests.api.lti.classroom import ADMINISTRATOR, Classroom, ids_in, text_of
from tests.lms.platform.visitor import Visitor
from tests.lms.platform.wire import Reply, json_reply


def students(room, *fields):
    listed = list_students(room.db, ADMINISTRATOR, room.course_id)
    return {one.student: tuple(getattr(one, field) for field in fields) for one in listed}


def staff(room):
    return {one.name: one.role for one in list_staff(room.db, ADMINISTRATOR, room.course_id)}


def test_people_and_roles_come_from_the_launch(room):
    student, preview, assistant = map(room.add_student, ["student", "test student", "assistant"])
    observer = room.lms.add_user(room.course, "observer")
    page = room.open(observer)
    assert page.status_code == 200 and "observer" in text_of(page)
    assert students(room, "name", "is_test") == {
        student.id: (student.name, False),
        preview.id: (preview.name, True),
    }
    assert staff(room) == {room.teacher.name: "instructor", assistant.name: "assistant"}


def test_a_session_reaches_only_its_course_and_is_framed_only_by_its_platform(classroom):
    room, other = classroom("moodle"), classroom("moodle")
    with Visitor(room.lms) as browser:
        page = browser.launch(room.course, room.teacher, room.link)
        assert page.headers["Content-Security-Policy"].endswith(f"frame-ancestors {room.lms.url}")
        token = next(one.value for one in browser.cookies.jar if one.name == "heatgrade_session")
    client = room.service.client_for()
    client.headers["Cookie"] = f"heatgrade_session={token}"
    assert client.get(f"/courses/{room.course_id}/lms").status_code == 200
    assert client.get(f"/courses/{other.course_id}/lms").status_code == 404
    assert client.get("/admin/lms").status_code == 403


def test_a_student_can_use_neither_the_picker_nor_the_staffs_page(room):
    student = room.add_student()
    with Visitor(room.lms) as browser:
        assert "Only an instructor" in text_of(browser.launch(room.course, student))
        browser.launch(room.course, student, room.link)
        for path in ("lms", "lms/picks/1"):
            url = f"{room.service.url}/courses/{room.course_id}/{path}"
            assert browser.get(url).status_code == 403


def test_a_change_of_role_ends_the_old_session_and_keeps_the_work(room):
    user = room.add_student()
    key = room.key(user)
    user.role = "assistant"
    with Visitor(room.lms) as as_assistant:
        page = as_assistant.launch(room.course, user, room.link)
        assert students(room, "active") == {user.id: (False,)}
        user.role = "student"
        room.open(user)
        assert as_assistant.get(page.url).url.path == "/sign-in"
    assert (students(room, "active"), room.key(user)) == ({user.id: (True,)}, key)
    assert user.name not in staff(room)


def test_a_school_id_is_used_but_never_takes_over_another_student(room):
    enrol(room.db, ADMINISTRATOR, room.course_id, [Entry(student="0042", name="Made Up")])
    first = room.lms.add_user(room.course, school_id="0007")
    second = room.lms.add_user(room.course, school_id="0042")
    room.open(first)
    room.open(second)
    expected = {"0042": ("Made Up",), "0007": (first.name,), second.id: (second.name,)}
    assert students(room, "name") == expected


def test_a_later_due_time_in_the_lms_is_an_extension(room):
    due = datetime(2100, 3, 1, tzinfo=UTC)
    update_assignment(room.db, ADMINISTRATOR, room.assignment.id, policy={"due": due})
    late, early, unset = (room.lms.add_user(room.course) for _ in range(3))
    late.due, early.due = "2100-03-04T23:59:00-05:00", "2100-02-01T00:00:00Z"
    for user in (late, early, unset):
        ids_in(room.open(user))
    (extension,) = list_allowances(room.db, ADMINISTRATOR, room.assignment.id)
    assert (extension.student, extension.due) == (late.id, datetime(2100, 3, 5, 4, 59, tzinfo=UTC))


def test_the_roster_is_read_page_by_page_and_leavers_keep_their_work(service, start_lms):
    room = Classroom(service, start_lms())
    users = [room.lms.add_user(room.course) for _ in range(120)]
    room.lms.add_user(room.course, "observer")
    room.add_homework()
    assert students(room, "name") == {user.id: (user.name,) for user in users}

    leaver, assistant = users[77], room.add_student("assistant")
    submission = room.hand_in(leaver)
    leaver.active = assistant.active = False
    assert room.sync()["sync_error"] is None
    assert [id_ for id_, (active,) in students(room, "active").items() if not active] == [leaver.id]
    assert staff(room) == {room.teacher.name: "instructor"}
    assert service.graded(submission)["student"] == leaver.id
    leaver.active = True
    room.sync()
    assert set(students(room, "active").values()) == {(True,)}


def test_moodles_teacher_who_cannot_edit_is_no_student(classroom):
    room = classroom("moodle")
    room.add_student("assistant")
    room.sync()
    assert students(room) == {}


@pytest.mark.parametrize(
    ("reply", "said"), [(Reply(403), "403"), (json_reply({"members": []}), "lists nobody")]
)
def test_a_roster_that_fails_drops_nobody(room, reply, said):
    users = [room.lms.add_user(room.course) for _ in range(60)]
    room.sync()
    broken = "from" if reply.status == 403 else None
    room.lms.intercept = lambda request: reply if broken in (None, *request.query) else None
    assert said in room.sync()["sync_error"]
    assert students(room, "active") == {user.id: (True,) for user in users}


def test_a_roster_sync_outlasts_an_outage(room, short_delays):
    user, failures = room.lms.add_user(room.course), [Reply(503), Reply(500)]
    room.lms.intercept = lambda request: failures.pop() if failures else None
    assert room.sync()["sync_error"] is None
    assert list(students(room)) == [user.id]
