"""The demo's course: the made-up class's homework, submitted and marked in the real gradebook."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

from gradebook import clock
from gradebook.accounts.tables import links
from gradebook.accounts.tokens import digest
from gradebook.actors import Actor, administrator, person_actor
from gradebook.allowances import extend
from gradebook.assignments import Assignment, create_assignment, update_assignment
from gradebook.courses import create_course
from gradebook.database import Database
from gradebook.grading import grade_pending
from gradebook.people import create_person
from gradebook.policy import Policy
from gradebook.problem_specs import ProblemSpec
from gradebook.roster import Entry, enrol, get_student
from gradebook.staff import add_staff
from gradebook.submit import submit
from gradebook.variants import open_problem
from grader.simulate import realistic_sheet
from heatgrade.made_up_class import TEMPLATES, MadeUpStudent, made_up_class

_ZONE = "America/Chicago"
_OPEN_TEMPLATES = ("chip_array", "pipe_cross_flow")


def create_demo_course(db: Database, instructor_token: str, student_token: str) -> None:
    """One homework that is over, and one that is open and that the demo's student has yet to do.

    The tokens are those of the sign-in links, which are printed before the course exists.
    """
    students = made_up_class()
    # The demo's own student is careless enough to have feedback worth reading.
    guest, classmates = replace(students[0], care=0.45), students[1:]
    tonight = clock.in_zone(clock.now(), _ZONE).replace(hour=23, minute=59, second=0, microsecond=0)
    with db.write() as connection:
        owner = administrator("Demo")
        person = create_person(db, "Demo Instructor", "instructor@example.edu")
        course = create_course(db, owner, "Heat Transfer (a made-up class)", time_zone=_ZONE)
        add_staff(db, owner, course.id, "instructor", name=person.name, person_id=person.id)
        instructor = person_actor(db, person.id)
        enrol(db, instructor, course.id, [Entry(student=s.student, name=s.name) for s in students])

        past = _assign(db, instructor, course.id, "Homework 1: plates, fins and ducts", TEMPLATES)
        due = tonight - timedelta(days=3)
        _answer(db, instructor, past, [guest, *classmates[2:]], due)
        _copy(db, instructor, past, classmates[1], classmates[2], due)
        update_assignment(db, instructor, past.id, policy={"due": due, "solutions": due})

        now_open = _assign(
            db, instructor, course.id, "Homework 2: chips and tubes", _OPEN_TEMPLATES
        )
        _answer(db, instructor, now_open, classmates[::2], clock.now())
        policy = {"due": tonight + timedelta(days=4), "solutions": "after_attempts"}
        update_assignment(db, instructor, now_open.id, policy=policy)
        extend(db, instructor, now_open.id, [classmates[1].student], days=2)

        member = get_student(db, instructor, course.id, guest.student)
        link = links.insert().values(purpose="enter")
        connection.execute(link.values(digest=digest(instructor_token), person_id=person.id))
        connection.execute(link.values(digest=digest(student_token), member_id=member.id))
    while grade_pending(db):
        pass


def _assign(
    db: Database, actor: Actor, course_id: int, title: str, templates: tuple[str, ...]
) -> Assignment:
    problems = [ProblemSpec(template=template) for template in templates]
    return create_assignment(db, actor, course_id, title, problems, Policy(attempts=3))


def _answer(
    db: Database, actor: Actor, assignment: Assignment, students: list[MadeUpStudent], by: datetime
) -> None:
    draw = random.Random(assignment.title)
    for student in students:
        at = by - timedelta(hours=draw.uniform(3, 50))
        for problem in assignment.problems:
            variant = open_problem(db, actor, problem.id, student.student).variant
            # A second attempt, after the feedback, is more careful than the first.
            for care in (student.care - 0.15, student.care + 0.1)[: draw.choice((1, 1, 2))]:
                at += timedelta(minutes=draw.uniform(8, 25))
                answers = realistic_sheet(variant, draw, min(care, 1))
                submit(db, actor, problem.id, answers, student=student.student, received_at=at)


def _copy(
    db: Database,
    actor: Actor,
    assignment: Assignment,
    copier: MadeUpStudent,
    classmate: MadeUpStudent,
    due: datetime,
) -> None:
    """One student hands in a classmate's numbers, so that the class view has a flag to show."""
    problem, at = assignment.problems[1], due - timedelta(minutes=9)
    answers = open_problem(db, actor, problem.id, classmate.student).variant.key_text
    submit(db, actor, problem.id, answers, student=copier.student, received_at=at)
