"""A small course whose one problem has a known solution."""

from gradebook.accounts import passwords, sessions
from gradebook.accounts.student_links import issue_links
from gradebook.actors import administrator
from gradebook.assignments import create_assignment, get_assignment, update_assignment
from gradebook.courses import create_course
from gradebook.people import create_person
from gradebook.policy import Policy
from gradebook.problem_specs import ProblemSpec
from gradebook.roster import Entry, enrol, get_student
from gradebook.staff import add_staff
from gradebook.submissions import get_submission, list_submissions
from gradebook.submit import submit
from tests.api.pages.plain_browser import PlainBrowser
from tests.support.waiting import eventually

PASSWORD = "a long enough password"
GIVENS = {"D": 0.005, "V": 5, "T_b": 127, "T_inf": 27, "k_fin": 15.8}
GIVENS |= {"nu": 20.92e-6, "k": 0.03, "Pr": 0.7}
# The pin fin's reference example, by Hilpert's correlation.
RIGHT = {"Re_D": "1195", "Nu": "16.476", "h": "98.85", "m": "70.75", "q_f": "2.195"}
RIGHT |= {"L_inf": "0.0375", "effectiveness": "11.31"}
# h is tripled, and carried forward: m and q_f grow by √3, and the other two shrink by it.
ONE_SLIP = RIGHT | {"h": "296.6", "m": "122.55", "q_f": "3.802"}
ONE_SLIP |= {"L_inf": "0.02162", "effectiveness": "6.530"}


def typed(answers):
    return {f"answer.{step}": text for step, text in answers.items()}


class Course:
    """Its people are made up."""

    def __init__(self, service, title="Heat Transfer"):
        self.service, self.db, self.admin = service, service.database, administrator("tests")
        self.id = create_course(self.db, self.admin, title, time_zone="America/Chicago").id
        self.url = f"/courses/{self.id}"
        self.enrol(Entry(student="007", name="Ada Test"), Entry(student="008", name="Ben Test"))
        self.assign(ProblemSpec(template="pin_fin", givens=GIVENS), attempts=2)

    def assign(self, spec, **policy):
        """Make this the assignment that the other methods and the addresses are about."""
        made = create_assignment(self.db, self.admin, self.id, "Fins", [spec], Policy(**policy))
        self.assignment_id, self.problem_id = made.id, made.problems[0].id
        self.assignment_url = f"{self.url}/assignments/{made.id}"
        self.problem_url = f"{self.url}/problems/{self.problem_id}"

    @property
    def assignment(self):
        return get_assignment(self.db, self.admin, self.assignment_id)

    def set_policy(self, **changes):
        update_assignment(self.db, self.admin, self.assignment_id, policy=changes)

    def enrol(self, *entries):
        enrol(self.db, self.admin, self.id, entries)

    def member(self, student="007"):
        return get_student(self.db, self.admin, self.id, student)

    def add_staff(self, role, email=None):
        email = email or f"{role}{self.id}@example.edu"
        person = create_person(self.db, f"Test {role.title()}", email)
        passwords.store_hash(self.db, person.id, passwords.hashed(PASSWORD))
        add_staff(self.db, self.admin, self.id, role, name=person.name, person_id=person.id)
        return person

    def link(self, student="007"):
        [(_, token)] = issue_links(self.db, self.admin, self.id, [student])
        return f"{self.service.url}/enter/{token}"

    def browser(self):
        return PlainBrowser(self.service.client_for())

    def as_student(self, student="007"):
        browser = self.browser()
        browser.open(self.link(student))
        return browser

    def as_staff(self, role="instructor"):
        browser, token = self.browser(), sessions.start(self.db, person_id=self.add_staff(role).id)
        browser.client.cookies.set("heatgrade_session", token, domain="127.0.0.1")
        return browser

    def attempts(self, student="007"):
        return list_submissions(self.db, self.admin, self.problem_id, student)

    def marked(self, student="007"):
        """Their last attempt, once it has its marks."""
        last = self.attempts(student)[-1].id
        eventually(lambda: get_submission(self.db, self.admin, last).status == "graded")
        return get_submission(self.db, self.admin, last)

    def submit(self, answers, student="007"):
        submit(self.db, self.admin, self.problem_id, answers, student=student)
        return self.marked(student)
