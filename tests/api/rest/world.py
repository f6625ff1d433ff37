"""A made-up course with one of everything, set up through the API."""

from gradebook.lti.tables import contexts
from gradebook.people import create_person
from problem_bank.library import bundled
from tests.gradebook.classroom import GIVENS, rubric, worth
from tests.support.waiting import eventually

PROBLEM = {
    "template": "pin_fin",
    "givens": GIVENS,
    "rubric": rubric().model_dump(exclude_unset=True),
}


TEMPLATE = {"text": bundled("pin_fin").text}


class World:
    def __init__(self, service):
        self.service, self.admin = service, service.client
        self.course = self.post("/v1/courses", {"title": "Heat transfer"})["id"]
        self.post(f"/v1/courses/{self.course}/students", [{"student": "ada"}, {"student": "bo"}])
        homework = {"title": "Fins", "problems": [PROBLEM], "due": "2100-01-01"}
        assignment = self.post(f"/v1/courses/{self.course}/assignments", homework)
        self.assignment, self.problem = assignment["id"], assignment["problems"][0]["id"]
        self.submissions = f"/v1/problems/{self.problem}/submissions"
        self.submission = self.post(self.submissions, {"student": "ada", "answers": worth(4)})["id"]
        service.graded(self.submission)

    def post(self, path, body=None):
        reply = self.admin.post(path, json=body)
        assert reply.is_success, reply.text
        return reply.json()

    def key(self, **options):
        return self.post("/v1/keys", {"name": "key", "course_id": self.course} | options)

    def client(self, **options):
        return self.service.client_for(self.key(**options)["secret"])

    def regrade_reaches(self, regrade, status):
        eventually(lambda: self.admin.get(f"/v1/regrades/{regrade}").json()["status"] == status)

    def platform(self, name):
        """Never called: no course here has a roster service or a column in an LMS."""
        addresses = dict.fromkeys(
            ("authorization_url", "token_url", "keyset_url"), self.service.url
        )
        return {"name": name, "issuer": self.service.url, "client_id": name, **addresses}

    def path_values(self):
        """A real value for every path parameter that any route has."""
        email = create_person(self.service.database, "Eve", "eve@example.org").email
        staff = self.post(f"/v1/courses/{self.course}/staff", {"email": email, "role": "assistant"})
        regrade = self.post(f"/v1/problems/{self.problem}/regrades")["id"]
        self.regrade_reaches(regrade, "ready")
        own = self.post(f"/v1/courses/{self.course}/templates", TEMPLATE)
        linked = self.post("/v1/lti/platforms", self.platform("linked"))["id"]
        with self.service.database.write() as connection:
            link = {"course_id": self.course, "platform_id": linked}
            connection.execute(contexts.insert().values(**link, deployment="1", context="1"))
        return {
            "platform_id": self.post("/v1/lti/platforms", self.platform("unused"))["id"],
            "template_id": own["id"],
            "course_id": self.course,
            "assignment_id": self.assignment,
            "problem_id": self.problem,
            "submission_id": self.submission,
            "regrade_id": regrade,
            "member_id": staff["id"],
            "key_id": self.key()["id"],
            "student": "ada",
            "step": "h",
            "number": 1,
        }
