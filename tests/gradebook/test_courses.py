"""Courses, their people and their keys."""

import pytest
from sqlalchemy import func, select

from gradebook import tables
from gradebook.actors import person_actor
from gradebook.analysis import class_view
from gradebook.assignments import list_assignments
from gradebook.course_copy import copy_course
from gradebook.courses import create_course, delete_course, list_courses
from gradebook.drafts import save_draft
from gradebook.errors import Conflict, Forbidden, Invalid, NotFound, Unauthenticated
from gradebook.grades import assignment_grades
from gradebook.keys import create_key, key_actor, revoke_key
from gradebook.people import create_person
from gradebook.roster import Entry, drop_student, enrol, erase_student, list_students
from gradebook.staff import add_account, list_staff, remove_staff, reset_trial, trial_actor
from gradebook.submissions import get_submission
from gradebook.submit import submit
from tests.gradebook.classroom import ADMIN, DUE, RIGHT, drain, worth


def everything_stored(db):
    with db.read() as connection:
        return repr([connection.execute(select(t)).all() for t in tables.metadata.sorted_tables])


def test_a_dropped_students_work_is_kept_and_comes_back_with_them(room):
    homework = room.homework()
    homework.hand_in("ada", worth(6))
    key = create_key(room.db, room.instructor, "Ada's", course_id=room.id, student="ada").secret
    entries = [Entry(student="bo", name="Bo B."), Entry(student="007")]
    change = enrol(room.db, room.instructor, room.id, entries, drop_others=True)
    assert (change.added, change.updated, change.dropped) == (["007"], ["bo"], ["ada"])
    with pytest.raises(Unauthenticated):
        key_actor(room.db, key)
    with pytest.raises(Conflict, match="dropped"):
        submit(room.db, room.instructor, homework.problem, RIGHT, student="ada")
    enrol(room.db, room.instructor, room.id, [Entry(student="ada")])
    assert key_actor(room.db, key).role_in(room.id) == "student"
    assert (homework.row("ada").name, homework.score("ada")) == ("Ada", 6)


def test_a_roster_that_gives_one_id_two_names_is_refused_whole(room):
    entries = [Entry(student="cy", name="Cy"), Entry(student="cy", name="Di")]
    with pytest.raises(Invalid, match="cy is listed twice"):
        enrol(room.db, ADMIN, room.id, entries)
    assert len(list_students(room.db, ADMIN, room.id)) == 2


def test_erasing_a_student_or_a_course_leaves_nothing_of_them(room):
    homework = room.homework()
    homework.hand_in("ada", {"Re_D": "1194.987"})
    homework.hand_in("bo", RIGHT)
    save_draft(room.db, room.student("ada"), homework.problem, {"h": "98.7654"})
    drop_student(room.db, ADMIN, room.id, "ada")
    traces = ("'Ada'", "1194.987", "98.7654")
    assert all(trace in everything_stored(room.db) for trace in traces)
    erase_student(room.db, room.instructor, room.id, "ada")
    assert not any(trace in everything_stored(room.db) for trace in traces)
    assert homework.score("bo") == 10
    delete_course(room.db, room.instructor, room.id)
    with room.db.read() as connection:
        counts = {
            t.name: connection.scalar(select(func.count()).select_from(t))
            for t in tables.metadata.sorted_tables
        }
    assert [name for name, count in counts.items() if count] == ["template_texts"]


def test_a_key_is_stored_only_as_a_digest_and_can_be_revoked(room):
    key = create_key(room.db, room.instructor, "integration", course_id=room.id)
    assert key.secret not in everything_stored(room.db)
    assert key_actor(room.db, key.secret).role_in(room.id) == "instructor"
    revoke_key(room.db, room.instructor, key.id)
    with pytest.raises(Unauthenticated):
        key_actor(room.db, key.secret)


def test_an_instructor_can_neither_make_nor_revoke_an_administrators_key(room):
    with pytest.raises(Forbidden):
        create_key(room.db, room.instructor, "mine")
    with pytest.raises(Invalid):
        create_key(room.db, room.instructor, "mine", course_id=room.id, role="administrator")
    with pytest.raises(NotFound):
        revoke_key(room.db, room.instructor, create_key(room.db, ADMIN, "root").id)


def test_an_account_reaches_its_own_courses_and_a_course_keeps_an_instructor(room):
    db, person = room.db, create_person(room.db, "Eve", "Eve@example.org")
    add_account(db, ADMIN, room.id, "assistant", "eve@EXAMPLE.org")
    with pytest.raises(Forbidden):
        create_course(db, person_actor(db, person.id), "Mine")
    add_account(db, ADMIN, room.id, "instructor", person.email)
    own = create_course(db, person_actor(db, person.id), "Mine")
    create_course(db, ADMIN, "Another's")
    eve = person_actor(db, person.id)
    assert [course.id for course in list_courses(db, eve)] == [room.id, own.id]
    with pytest.raises(Conflict, match="needs an instructor"):
        remove_staff(db, eve, list_staff(db, eve, own.id)[0].id)


def test_staff_try_an_unopened_assignment_without_touching_a_grade(room):
    homework = room.homework(opens=DUE, published=False, feedback="withheld")
    trying = trial_actor(room.db, room.assistant, room.id)
    sent = submit(room.db, trying, homework.problem, RIGHT).id
    drain(room.db)
    assert get_submission(room.db, trying, sent).score == 10
    assert [row.score for row in assignment_grades(room.db, ADMIN, homework.id)] == [None, None]
    assert class_view(room.db, ADMIN, homework.id).problems[0].students == 0
    reset_trial(room.db, room.assistant, room.id)
    with pytest.raises(NotFound):
        get_submission(room.db, trying, sent)


def test_a_copied_course_has_the_problems_and_policy_but_no_dates_or_students(room):
    room.homework(due=DUE, attempts=2).hand_in("ada", RIGHT)
    copy = copy_course(room.db, ADMIN, room.id, "Next term")
    (old,), (new,) = (list_assignments(room.db, ADMIN, each) for each in (room.id, copy.id))
    assert (new.policy.attempts, new.policy.due, new.policy.published) == (2, None, False)
    assert new.problems[0].rubric == old.problems[0].rubric
    assert list_students(room.db, ADMIN, copy.id) == []
