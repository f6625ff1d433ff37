"""Ways in and out: passwords, the set-up link, password links and sign-in links."""

import re

from fastapi import Request, Response

from api.dependencies import Db
from api.pages import cookies
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import page_router, redirect, render
from api.pages.visits import Anyone, Visit, Visiting
from gradebook.accounts import invitations, passwords, sessions, setup, student_links
from gradebook.accounts.links import find_link
from gradebook.accounts.throttle import Throttled
from gradebook.database import Database
from gradebook.errors import Forbidden, Unauthenticated
from gradebook.people import Person, count_people, get_person

router = page_router()


@router.get("/sign-in")
def sign_in_page(request: Anyone, db: Db) -> Response:
    return render(request, "accounts/sign_in.html", set_up=count_people(db) > 0)


@router.post("/sign-in")
def sign_in(request: Anyone, db: Db, form: Posted, next: str = "/") -> Response:
    try:
        person = passwords.verify(db, form.text("email"), form.get("password"), _address(request))
    except (Unauthenticated, Throttled) as error:
        return render(request, "accounts/sign_in.html", set_up=True, **form.refused(error))
    # Only a path of ours: browsers read "//host" and "/\host" as another site.
    ours = re.fullmatch(r"/(?!/)[\w/.?=&%+-]*", next, re.ASCII)
    return _signed_in(request, db, sessions.start(db, person_id=person.id), next if ours else "/")


@router.post("/sign-out")
@router.post("/courses/{course_id}/sign-out")  # Where an LMS launch's cookie is sent.
def sign_out(visit: Visiting) -> Response:
    sessions.end(visit.db, cookies.session_tokens(visit.request))
    response = redirect(None, visit.home if visit.session.framed_by else "/sign-in")
    cookies.clear_session_cookie(response, visit.request)
    return response


@router.get("/enter/{token}")
def enter(request: Request, db: Db, token: str) -> Response:
    return _signed_in(request, db, student_links.enter(db, token))


@router.get("/setup/{token}")
def setup_page(request: Anyone, db: Db, token: str) -> Response:
    find_link(db, "setup", token)
    return render(request, "accounts/setup.html", shortest=passwords.SHORTEST)


@router.post("/setup/{token}")
def create_first_account(request: Anyone, db: Db, form: Posted, token: str) -> Response:
    try:
        name, email, password = form.text("name"), form.text("email"), _new_password(form)
        person = setup.create_first_account(db, token, name, email, password)
    except REFUSALS as error:
        page = "accounts/setup.html"
        return render(request, page, shortest=passwords.SHORTEST, **form.refused(error))
    return _signed_in(request, db, sessions.start(db, person_id=person.id))


@router.get("/password/{token}")
def password_page(request: Anyone, db: Db, token: str) -> Response:
    return _password_page(request, invitations.invited_person(db, token))


@router.post("/password/{token}")
def choose_password(request: Anyone, db: Db, form: Posted, token: str) -> Response:
    try:
        person = invitations.choose_password(db, token, _new_password(form))
    except REFUSALS as error:
        return _password_page(request, invitations.invited_person(db, token), form, error)
    return _signed_in(request, db, sessions.start(db, person_id=person.id))


@router.get("/account")
def account_page(visit: Visiting) -> Response:
    return _password_page(visit, _own_account(visit))


@router.post("/account")
def change_password(visit: Visiting, form: Posted) -> Response:
    db, person = visit.db, _own_account(visit)
    try:
        passwords.verify(db, person.email, form.get("current"), _address(visit.request))
        passwords.store_hash(db, person.id, passwords.hashed(_new_password(form)))
    except Unauthenticated:
        return _password_page(visit, person, form, FormError("The current password is wrong."))
    except (*REFUSALS, Throttled) as error:
        return _password_page(visit, person, form, error)
    token = sessions.start(db, person_id=person.id)
    if session := sessions.find(db, [token]):
        sessions.set_notice(db, session, "Password changed. Your other browsers are signed out.")
    return _signed_in(visit.request, db, token)


def _password_page(
    asker: Visit | Request, person: Person, form: Form | None = None, error: Exception | None = None
) -> Response:
    refusal = form.refused(error) if form is not None and error else {}
    page = "accounts/password.html"
    return render(asker, page, person=person, shortest=passwords.SHORTEST, **refusal)


def _signed_in(request: Request, db: Database, token: str, destination: str = "/") -> Response:
    # The session that this one replaces would otherwise live on, with nobody to sign it out.
    if replaced := cookies.session_tokens(request):
        sessions.end(db, replaced)
    response = redirect(None, destination)
    cookies.set_session_cookie(response, request, token)
    return response


def _own_account(visit: Visit) -> Person:
    if visit.session.person_id is None:
        raise Forbidden("You sign in with a link or from your LMS, so you have no password.")
    return get_person(visit.db, visit.session.person_id)


def _new_password(form: Form) -> str:
    if form.get("password") != form.get("again"):
        raise FormError("The two passwords differ. Type them again.")
    return form.get("password")


def _address(request: Request) -> str:
    return request.client.host if request.client else ""
