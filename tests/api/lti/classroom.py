"""A course in a test platform that is connected to a running Heatgrade."""

import re
from html import unescape

from gradebook.actors import administrator
from gradebook.assignments import get_assignment
from gradebook.submit import submit
from gradebook.variants import open_problem
from tests.lms.platform.visitor import Visitor
from tests.support.waiting import eventually

ADMINISTRATOR = administrator("test")
# Too far from any key to be taken for a slip of a power of ten.
WRONG = {"Re_D": "3e-40"}
# What the set-up pages tell an administrator to type into the LMS.
CUSTOM = {
    "context_history": "$Context.id.history",
    "link_history": "$ResourceLink.id.history",
    "canvas_due": "$Canvas.assignment.dueAt.iso8601",
    "due": "$ResourceLink.submission.endDateTime",
    "time_zone": "$Person.address.timezone",
}


def text_of(page):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", page.text)).split())


def ids_in(page):
    """The course and the assignment that a launch ended on."""
    found = re.fullmatch(r"/courses/(\d+)/assignments/(\d+)", page.url.path)
    assert found and page.status_code == 200, f"{page.url.path}: {text_of(page)}"
    return int(found[1]), int(found[2])


class Classroom:
    """`course`, `teacher` and `link` are the platform's; `course_id` and `assignment` are ours."""

    def __init__(self, service, lms):
        self.service, self.lms, self.db = service, lms, service.database
        if lms.tool is None:
            lms.install(service.url, CUSTOM)
            admitted = service.client.post("/v1/lti/platforms", json=lms.details())
            self.platform_id = admitted.raise_for_status().json()["id"]
        self.course = lms.add_course()
        self.teacher = lms.add_user(self.course, "instructor")

    def add_homework(self, title="Fins"):
        """The teacher makes an assignment in the picker, then opens its new link."""
        with Visitor(self.lms) as browser:
            picker = browser.launch(self.course, self.teacher)
            sending = browser.submit(picker, form=-1, title=title, template="pin_fin")
            assert "Added 1" in browser.submit(sending, to="/picked").text, self.lms.rejections
        self.link = self.course.links[-1]
        self.course_id, assignment_id = ids_in(self.open(self.teacher))
        self.assignment = get_assignment(self.db, ADMINISTRATOR, assignment_id)
        self.problem_id = self.assignment.problems[0].id
        self.synced()
        return self

    def open(self, user, link=None):
        link = link or self.link
        with Visitor(self.lms) as browser:
            return browser.launch(link.course, user, link)

    def add_student(self, role="student"):
        user = self.lms.add_user(self.course, role)
        ids_in(self.open(user))
        return user

    def key(self, user):
        return open_problem(self.db, ADMINISTRATOR, self.problem_id, user.id).variant.key_text

    def hand_in(self, user, answers=None):
        """Right answers by default. Returns the submission's id."""
        answers = answers or self.key(user)
        return submit(self.db, ADMINISTRATOR, self.problem_id, answers, student=user.id).id

    def rest(self, method, path="", **options):
        url = f"/v1/courses/{self.course_id}{path}"
        reply = self.service.client.request(method, url, **options).raise_for_status()
        return reply.json() if reply.content else None

    def synced(self):
        eventually(lambda: not self.rest("GET", "/lti")["syncing"])
        return self.rest("GET", "/lti")

    def sync(self):
        self.rest("POST", "/lti/roster-sync")
        return self.synced()

    def deliveries(self):
        listed = self.rest("GET", "/lti/deliveries", params={"limit": 500})["items"]
        return {one["student"]: one for one in listed}

    def delivery(self, user, state):
        """Waits until the user's delivery is in that state."""
        eventually(lambda: self.deliveries().get(user.id, {}).get("state") == state)
        return self.deliveries()[user.id]

    def await_points(self, user, points):
        eventually(lambda: self.link.column.points().get(user.id) == points)
