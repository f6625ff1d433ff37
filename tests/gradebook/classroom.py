"""A small made-up course, set up through the gradebook's own functions."""

from datetime import UTC, datetime, timedelta

from gradebook.actors import administrator, member_actor
from gradebook.assignments import create_assignment
from gradebook.courses import create_course
from gradebook.grades import assignment_grades
from gradebook.grading import grade_pending
from gradebook.policy import Policy
from gradebook.problem_specs import ProblemSpec
from gradebook.regrades import apply_regrade, get_regrade, start_regrade
from gradebook.regrading import regrade_pending
from gradebook.roster import Entry, enrol, get_student
from gradebook.staff import add_staff
from gradebook.submit import submit
from grader import Rubric
from tests.core_problems import EXAMPLES

ADMIN = administrator("tests")
NOON = datetime(2030, 1, 15, 12, tzinfo=UTC)
DUE = NOON + timedelta(days=1)

# A pin fin worked by hand, so that no test takes its answers from the code under test.
GIVENS = EXAMPLES["pin_fin"]
RIGHT = {"Re_D": "1195", "Nu": "16.48", "h": "98.85", "m": "70.75", "q_f": "2.195"}
RIGHT |= {"L_inf": "0.0375 m", "effectiveness": "11.31"}


def rubric(**steps):
    """Ten points: four for Re_D and one for each other step."""
    points = {step: {"points": 4 if step == "Re_D" else 1} for step in RIGHT}
    return Rubric(steps={step: points[step] | steps.get(step, {}) for step in points})


def worth(points):
    """Right answers to the first few steps, for 4 to 10 points."""
    return dict(list(RIGHT.items())[: points - 3])


PIN_FIN = ProblemSpec(template="pin_fin", givens=GIVENS, rubric=rubric())


class Clock:
    def __init__(self):
        self.now = NOON

    def advance(self, **by):
        self.now += timedelta(**by)


class Classroom:
    def __init__(self, db, students=("ada", "bo"), **settings):
        self.db = db
        self.id = create_course(db, ADMIN, "Heat transfer", **settings).id
        enrol(db, ADMIN, self.id, [Entry(student=each, name=each.title()) for each in students])
        self.instructor = self._staff("instructor")
        self.assistant = self._staff("assistant")

    def _staff(self, role):
        return member_actor(self.db, add_staff(self.db, ADMIN, self.id, role, name=role).id)

    def student(self, student):
        return member_actor(self.db, get_student(self.db, ADMIN, self.id, student).id)

    def homework(self, *problems, **policy):
        specs = problems or [PIN_FIN]
        made = create_assignment(self.db, ADMIN, self.id, "Fins", specs, Policy(**policy))
        return Homework(self, made)


class Homework:
    def __init__(self, room, assignment):
        self.room, self.db, self.id = room, room.db, assignment.id
        self.problems = [problem.id for problem in assignment.problems]
        self.problem = self.problems[0]

    def submit(self, student, answers, problem=0, **options):
        actor = self.room.student(student)
        return submit(self.db, actor, self.problems[problem], answers, **options)

    def hand_in(self, student, answers, problem=0, **options):
        """Submit and grade. Returns the submission's id."""
        receipt = self.submit(student, answers, problem, **options)
        drain(self.db)
        return receipt.id

    def row(self, student):
        (found,) = (r for r in assignment_grades(self.db, ADMIN, self.id) if r.student == student)
        return found

    def score(self, student):
        return self.row(student).score

    def preview(self):
        regrade = start_regrade(self.db, ADMIN, self.problem)
        drain(self.db)
        return get_regrade(self.db, ADMIN, regrade.id)

    def regrade(self, **options):
        apply_regrade(self.db, ADMIN, self.preview().id, **options)
        drain(self.db)


def drain(db):
    while grade_pending(db) or regrade_pending(db):
        pass
