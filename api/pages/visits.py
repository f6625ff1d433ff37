"""Who is asking for a page. A route states whom it is for by the type of its `visit`."""

import hashlib
import hmac
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from fastapi import Depends, Request, Response

from api.dependencies import Db
from api.pages import cookies
from api.pages.forms import Form, Posted
from gradebook.accounts import sessions
from gradebook.actors import Actor, Role
from gradebook.courses import Course, get_course
from gradebook.database import Database
from gradebook.errors import Forbidden, NotFound, Unauthenticated
from gradebook.roster import Member


class SignedOut(Exception):
    """The page needs a session, and the browser has none that is live."""

    def __init__(self, form: Form) -> None:
        self.form = form


class StaleForm(Forbidden):
    """A form that this session's pages did not make."""

    def __init__(self) -> None:
        super().__init__(
            "That form was opened under another sign-in or on another site, so nothing was "
            "changed. Go back, reload the page and send it again."
        )


@dataclass(frozen=True)
class Visit:
    """One request by someone who is signed in."""

    request: Request
    db: Database
    session: sessions.Session
    actor: Actor

    @property
    def home(self) -> str:
        return "/" if self.session.course_id is None else f"/courses/{self.session.course_id}"

    @cached_property
    def csrf_token(self) -> str:
        return hashlib.sha256(f"csrf:{self.session.token}".encode()).hexdigest()


@dataclass(frozen=True)
class CourseVisit(Visit):
    """One request by someone with a role in the course that its path names."""

    course: Course
    role: Role

    @property
    def url(self) -> str:
        return f"/courses/{self.course.id}"

    def check_course(self, course_id: int) -> None:
        """Someone in two courses must not meet one's things under the other's heading."""
        if course_id != self.course.id:
            raise NotFound("There is no such page in this course.")


def start_launch_session(
    response: Response, request: Request, db: Database, member: Member, framed_by: str
) -> None:
    """Sign in to one course only, inside the frames of the origins in `framed_by`."""
    token = sessions.start(db, member_id=member.id, framed_by=framed_by)
    cookies.set_launch_cookie(response, request, token, member.course_id)


def find_visit(request: Request, db: Database) -> Visit | None:
    session = sessions.find(db, cookies.session_tokens(request))
    if session is None:
        return None
    # Error pages need this too, to be shown in the same frame.
    request.state.framed_by = session.framed_by
    try:
        return Visit(request, db, session, session.actor(db))
    except Unauthenticated:
        return None


def check_csrf(request: Request, form: Form, expected: str) -> None:
    if request.method in ("GET", "HEAD"):
        return
    sent = request.headers.get("x-csrf-token") or form.get("csrf")
    if not hmac.compare_digest(sent.encode(errors="replace"), expected.encode()):
        raise StaleForm


def signed_in(request: Request, db: Database, form: Form) -> Visit:
    """The visit, with its form not yet checked."""
    if visit := find_visit(request, db):
        return visit
    raise SignedOut(form)


def in_course(visit: Visit, course_id: int, least: Role) -> CourseVisit:
    visit.actor.require(course_id, least)
    course, role = get_course(visit.db, visit.actor, course_id), visit.actor.role_in(course_id)
    assert role is not None
    return CourseVisit(visit.request, visit.db, visit.session, visit.actor, course, role)


def _visiting(request: Request, db: Db, form: Posted) -> Visit:
    visit = signed_in(request, db, form)
    check_csrf(request, form, visit.csrf_token)
    return visit


def _with_role(least: Role) -> Callable[..., CourseVisit]:
    def dependency(request: Request, db: Db, form: Posted, course_id: int) -> CourseVisit:
        with db.read():
            return in_course(_visiting(request, db, form), course_id, least)

    return dependency


async def _anyone(request: Request, form: Posted) -> Request:
    check_csrf(request, form, cookies.form_token(request))
    return request


Anyone = Annotated[Request, Depends(_anyone)]
Visiting = Annotated[Visit, Depends(_visiting)]
InCourse = Annotated[CourseVisit, Depends(_with_role("student"))]
Staff = Annotated[CourseVisit, Depends(_with_role("assistant"))]
Instructor = Annotated[CourseVisit, Depends(_with_role("instructor"))]
