"""A regrade of 300 students, while the platform goes down, throttles and fails."""

import itertools

from gradebook.grades import assignment_grades
from gradebook.problems import update_problem
from gradebook.regrades import apply_regrade, get_regrade, start_regrade
from grader import Rubric
from tests.api.lti.classroom import ADMINISTRATOR, Classroom
from tests.lms.platform.wire import HANG_UP, Reply
from tests.support.waiting import eventually


def test_every_student_ends_with_their_newest_score(service, start_lms):
    lms = start_lms("canvas")
    room = Classroom(service, lms)
    students = [lms.add_user(room.course) for _ in range(300)]
    room.add_homework()
    column, db = room.link.column, room.db
    for number, student in enumerate(students):
        # A first step that is close, and from none to two right ones.
        key = room.key(student)
        answers = dict(itertools.islice(key.items(), 1 + number % 3))
        answers["Re_D"] = f"{float(key['Re_D']) * 1.035:.5e}"
        room.hand_in(student, answers)
    before = eventually(lambda: len(column.points()) == 300 and column.points(), 90)

    def regrade(credit):
        update_problem(db, ADMINISTRATOR, room.problem_id, rubric=Rubric(credit={"close": credit}))
        job = start_regrade(db, ADMINISTRATOR, room.problem_id).id
        eventually(lambda: get_regrade(db, ADMINISTRATOR, job).status == "ready")
        apply_regrade(db, ADMINISTRATOR, job)
        eventually(lambda: get_regrade(db, ADMINISTRATOR, job).status == "done")

    troubles = {
        40: HANG_UP,
        80: Reply(503),
        120: lms.throttled(),
        160: lms.throttled(old=True),
        **dict.fromkeys(range(200, 210), Reply(500)),
    }
    posts = itertools.count()
    lms.intercept = lambda request: troubles.pop(next(posts), None) if request.body else None
    regrade(0.75)
    eventually(lambda: 40 not in troubles)
    regrade(1.0)

    rows = assignment_grades(db, ADMINISTRATOR, room.assignment.id)
    newest = {row.student: row.score for row in rows}
    assert all(newest[student] > before[student] for student in before)
    eventually(lambda: column.points() == newest, 90)
    eventually(lambda: {one["state"] for one in room.deliveries().values()} == {"delivered"})
    assert (troubles, lms.rejections) == ({}, [])
    assert {grade.attempts for grade in column.grades.values()} == {1}
    # One token for the roster, and one for all the scores.
    assert lms.calls["token"] == 2
