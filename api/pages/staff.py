"""A course's instructors and assistants, and their password links."""

from typing import Any

from fastapi import Response

from api.dependencies import Config
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import page_router, redirect, render
from api.pages.visits import CourseVisit, Instructor, Staff
from gradebook.accounts.invitations import LIFETIME, invite, may_reset, new_password_token
from gradebook.errors import NotFound
from gradebook.roster import Member, get_member
from gradebook.staff import StaffRole, list_staff, remove_staff, set_staff_role

router = page_router("/courses/{course_id}/staff")


@router.get("")
def staff_page(visit: Staff) -> Response:
    return _staff_page(visit)


@router.post("")
def add(visit: Instructor, form: Posted, settings: Config) -> Response:
    try:
        name, email = form.text("name"), form.text("email")
        person, token = invite(visit.db, visit.actor, visit.course.id, _role(form), name, email)
    except REFUSALS as error:
        return _staff_page(visit, **form.refused(error))
    if token:
        return _link_page(visit, person.name, f"{settings.public_url}/password/{token}")
    done = f"Added {person.name}, who already has an account with that email."
    return redirect(visit, f"{visit.url}/staff", done)


@router.post("/{member_id}/password")
def reset_password(visit: Instructor, settings: Config, member_id: int) -> Response:
    member = _member(visit, member_id)
    if member.person_id is None:
        raise NotFound("They sign in from the LMS, and have no password here.")
    token = new_password_token(visit.db, visit.actor, member.person_id)
    return _link_page(visit, member.name, f"{settings.public_url}/password/{token}")


@router.post("/{member_id}")
def change(visit: Instructor, form: Posted, member_id: int) -> Response:
    member = _member(visit, member_id)
    try:
        if form.get("do") == "remove":
            remove_staff(visit.db, visit.actor, member.id)
            return redirect(visit, f"{visit.url}/staff", f"Removed {member.name}.")
        set_staff_role(visit.db, visit.actor, member.id, _role(form))
    except REFUSALS as error:
        return _staff_page(visit, **form.refused(error))
    return redirect(visit, f"{visit.url}/staff", f"{member.name} is now an {_role(form)}.")


def _member(visit: CourseVisit, member_id: int) -> Member:
    member = get_member(visit.db, visit.actor, member_id)
    visit.check_course(member.course_id)
    return member


def _role(form: Form) -> StaffRole:
    match form.get("role"):
        case "instructor":
            return "instructor"
        case "assistant":
            return "assistant"
    raise FormError("The role must be instructor or assistant.")


def _link_page(visit: CourseVisit, name: str, link: str) -> Response:
    return render(
        visit,
        "accounts/link.html",
        tab="staff",
        title=f"Password link for {name}",
        advice=f"They choose a password with it. It works once, within {LIFETIME.days} days.",
        link=link,
        back=(f"{visit.url}/staff", "Staff"),
    )


def _staff_page(visit: CourseVisit, **refusal: Any) -> Response:
    db, actor = visit.db, visit.actor
    staff = list_staff(db, actor, visit.course.id)
    resettable = {m.id for m in staff if m.person_id and may_reset(db, actor, m.person_id)}
    page = "courses/staff.html"
    return render(visit, page, tab="staff", staff=staff, resettable=resettable, **refusal)
