"""The platform itself: its routes, and what its teachers and administrators can do."""

import itertools
import re
import secrets
import threading
from collections import Counter

from tests.lms.platform import access, grades, launches, members, signing
from tests.lms.platform.profiles import Profile
from tests.lms.platform.records import Column, Course, Link, Tool, User
from tests.lms.platform.wire import Reject, Reply, Server, json_reply

ROUTES = [
    ("GET", r"/keys", signing.key_set),
    ("GET", r"/configuration", access.configuration),
    ("POST", r"/registrations", access.registration),
    ("POST", r"/token", access.token),
    ("GET", r"/authorize", launches.authorize),
    ("GET", r"/storage", launches.storage_page),
    ("GET", r"/courses/(\w+)", launches.course_page),
    ("POST", r"/courses/(\w+)/picked", launches.picked),
    ("GET", r"/courses/(\w+)/members", members.members),
    ("GET", r"/courses/(\w+)/columns", grades.list_columns),
    ("POST", r"/courses/(\w+)/columns", grades.create_column),
    ("POST", r"/courses/(\w+)/columns/(\w+)/scores", grades.score),
    ("GET", r"/courses/(\w+)/columns/(\w+)/results", grades.results),
]


class Lms:
    def __init__(self, profile: Profile, port=0):
        self.profile = profile
        self.client_id = secrets.token_hex(6)
        self.deployment = "1"
        self.kid = "present"
        self.registration_token = secrets.token_hex(8)
        self.clock_lag = 5
        self.tool: Tool | None = None
        self.tool_keys = {}
        self.courses, self.hints, self.tokens, self.assertions = {}, {}, {}, set()
        self.scores = []
        """Every score accepted, as it was sent."""
        self.calls = Counter()
        """Requests by the name of their route's function."""
        self.rejections = []
        self.intercept = lambda request: None
        """Answers in the platform's place, if it returns a reply."""
        # Small integers, as in Moodle: ids of different platforms collide.
        self._ids = map(str, itertools.count(2))
        self._lock = threading.Lock()
        self._server = Server(self._answer, port)
        self.url = self._server.url
        self.issuer = profile.issuer or self.url

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self._server.__exit__()

    def _answer(self, request):
        if reply := self.intercept(request):
            return reply
        for method, pattern, route in ROUTES:
            if method == request.method and (found := re.fullmatch(pattern, request.path)):
                with self._lock:
                    self.calls[route.__name__] += 1
                    try:
                        return route(self, request, *found.groups())
                    except Reject as reject:
                        return self._rejection(reject)
        return self._rejection(Reject(400, f"No handler found for {request.path}"))

    def _rejection(self, reject):
        self.rejections.append(f"{reject.status} {reject}")
        if self.profile.name == "moodle":
            return Reply(reject.status, reason=str(reject))
        return json_reply({"errors": {"message": str(reject)}}, reject.status)

    def throttled(self, *, old=False):
        if old:
            return Reply(403, b"403 Forbidden (Rate Limit Exceeded)")
        return Reply(429, headers={"Retry-After": "1"} if self.profile.name != "canvas" else {})

    def details(self):
        """What the LMS shows its administrator, to be typed into the tool."""
        return {
            "name": f"Test {self.profile.name}",
            "product": self.profile.name,
            "issuer": self.issuer,
            "client_id": self.client_id,
            "authorization_url": f"{self.url}/authorize",
            "token_url": f"{self.url}/token",
            "keyset_url": f"{self.url}/keys",
            "audience": self.profile.token_audience,
            "deployments": [self.deployment],
        }

    def install(self, tool_url, custom=None):
        """Set a tool up by hand."""
        addresses = (f"{tool_url}/lti/{name}" for name in ("login", "launch", "jwks"))
        self.tool = Tool(*addresses, custom or {}, list(access.SCOPES))

    def registration_query(self):
        url, token = f"{self.url}/configuration", self.registration_token
        if self.profile.name == "brightspace":
            return {"openid_configuration": f"{url}?token={token}"}
        return {"openid_configuration": url, "registration_token": token}

    def add_course(self, title="Heat Transfer", deployment=None):
        course = Course(next(self._ids), title, deployment or self.deployment)
        self.courses[course.id] = course
        return course

    def add_user(self, course, role="student", name=None, school_id=""):
        number = next(self._ids)
        course.users[number] = User(number, name or f"Made-up {role} {number}", role, school_id)
        return course.users[number]

    def add_column(self, course, maximum, link_id):
        column = Column(next(self._ids), maximum, link_id)
        course.columns[column.id] = column
        return column

    def add_link(self, course, title="Homework", *, custom=None, maximum=100):
        link = Link(next(self._ids), title, course, dict(custom or {}))
        link.column = self.add_column(course, maximum, link.id) if maximum else None
        course.links.append(link)
        return link

    def copy_course(self, course, title):
        """Next term: the same teachers and links, under new ids, and no students."""
        copy = self.add_course(title, course.deployment)
        copy.history = [course.id, *course.history]
        copy.users = {key: user for key, user in course.users.items() if user.role == "instructor"}
        for link in course.links:
            maximum = link.column and link.column.maximum
            copied = self.add_link(copy, link.title, custom=link.custom, maximum=maximum)
            copied.history = [link.id, *link.history]
        return copy

    def column_url(self, course, column=None):
        path = f"/courses/{course.id}/columns" + (f"/{column.id}" if column else "")
        return self.url + path + self.profile.line_item_query

    def page_url(self, course, user, link=None):
        query = f"user={user.id}" + (f"&link={link.id}" if link else "")
        return f"{self.url}/courses/{course.id}?{query}"
