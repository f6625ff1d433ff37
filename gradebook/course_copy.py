"""Copy assignments for another term: their problems and policy, and none of the students' work."""

from dataclasses import replace

from gradebook.actors import Actor, Seat
from gradebook.assignments import Assignment, get_assignment, list_assignments, store_assignment
from gradebook.authoring.templates import copy_templates
from gradebook.courses import Course, course_row, create_course
from gradebook.database import Database
from gradebook.lookups import assignment_row
from gradebook.policy import stored_policy
from gradebook.problems import problem_rows


def copy_assignment(
    db: Database, actor: Actor, assignment_id: int, to_course_id: int, *, keep_dates: bool = False
) -> Assignment:
    with db.write():
        source = assignment_row(db, actor, assignment_id, "instructor")
        course_row(db, actor, to_course_id, "instructor")
        policy = stored_policy(source.policy)
        problems = [
            {name: value for name, value in row._mapping.items() if name != "id"}
            for row in problem_rows(db, assignment_id)
        ]
        copy_id = store_assignment(
            db, to_course_id, source.title, policy if keep_dates else policy.undated(), problems
        )
        return get_assignment(db, actor, copy_id)


def copy_course(db: Database, actor: Actor, course_id: int, title: str) -> Course:
    with db.write():
        source = course_row(db, actor, course_id, "instructor")
        copy = create_course(
            db, actor, title, time_zone=source.time_zone, decimal_comma=source.decimal_comma
        )
        owner = replace(actor, seats={**actor.seats, copy.id: Seat("instructor")})
        copy_templates(db, owner, course_id, copy.id)
        for assignment in list_assignments(db, actor, course_id):
            copy_assignment(db, owner, assignment.id, copy.id)
    return copy
