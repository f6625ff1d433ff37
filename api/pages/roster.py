"""A course's students, and their sign-in links."""

from typing import Any

from fastapi import Response
from pydantic import ValidationError

from api.dependencies import Config
from api.pages.forms import REFUSALS, FormError, Posted, explained
from api.pages.paging import Paged, Paging
from api.pages.rendering import ask_if_sure, download, page_router, redirect, render
from api.pages.visits import CourseVisit, Instructor, Staff
from gradebook.accounts.student_links import issue_links, members_with_links, revoke_links
from gradebook.errors import NotFound
from gradebook.grades import student_grades
from gradebook.roster import (
    TRIAL_PREFIX,
    Entry,
    Member,
    drop_student,
    enrol,
    erase_student,
    get_member,
    list_students,
)
from lms.roster import Roster, read_roster
from lms.sheets import MEDIA_TYPES, sheet_bytes

router = page_router("/courses/{course_id}/students")


def student_in(visit: CourseVisit, member_id: int) -> Member:
    member = get_member(visit.db, visit.actor, member_id)
    visit.check_course(member.course_id)
    # Whom staff try an assignment as is on no roster.
    if member.role != "student" or (member.student or "").startswith(TRIAL_PREFIX):
        raise NotFound("There is no such student.")
    return member


@router.get("")
def roster_page(visit: Staff, paging: Paged) -> Response:
    return _roster_page(visit, paging)


@router.post("")
def upload(visit: Instructor, form: Posted, paging: Paged) -> Response:
    try:
        roster = read_roster(*form.file("roster"))
        entries, problems = _entries(roster)
        # A student whose row could not be read must not be dropped for it.
        drop = "drop_others" in form and not problems
        if not entries:
            raise FormError(" ".join(["The file has no students.", *problems[:3]]))
        change = enrol(visit.db, visit.actor, visit.course.id, entries, drop_others=drop)
    except REFUSALS as error:
        return _roster_page(visit, paging, **form.refused(error))
    held_back = "drop_others" in form and not drop
    report = {"change": change, "notes": roster.notes, "problems": problems}
    return _roster_page(visit, paging, held_back=held_back, **report)


@router.post("/add")
def add(visit: Instructor, form: Posted, paging: Paged) -> Response:
    try:
        email = form.text("email") or None
        entry = Entry(student=form.text("student"), name=form.text("name"), email=email)
        enrol(visit.db, visit.actor, visit.course.id, [entry])
    except REFUSALS as error:
        return _roster_page(visit, paging, **form.refused(error))
    return redirect(visit, f"{visit.url}/students", f"{entry.name or entry.student} is enrolled.")


@router.post("/links")
def download_links(visit: Instructor, settings: Config) -> Response:
    rows = [
        [member.student, member.name, member.email, f"{settings.public_url}/enter/{token}"]
        for member, token in issue_links(visit.db, visit.actor, visit.course.id)
    ]
    content = sheet_bytes([["student", "name", "email", "link"], *rows], "csv")
    return download(content, f"{visit.course.title} sign-in links.csv", MEDIA_TYPES["csv"])


@router.post("/revoke")
def revoke_all(visit: Instructor, form: Posted) -> Response:
    back = f"{visit.url}/students"
    if "sure" not in form:
        loss = "Students who signed in by link are signed out, and all of them need new links."
        return ask_if_sure(visit, "Revoke every sign-in link?", loss, "Revoke them all", back)
    revoke_links(visit.db, visit.actor, visit.course.id)
    return redirect(visit, back, "Every link is revoked.")


@router.get("/{member_id}")
def student_page(visit: Staff, member_id: int) -> Response:
    db, actor, member = visit.db, visit.actor, student_in(visit, member_id)
    return render(
        visit,
        "courses/student.html",
        tab="students",
        member=member,
        linked=member.id in members_with_links(db, actor, visit.course.id),
        assignments=student_grades(db, actor, visit.course.id, member.student),
    )


@router.post("/{member_id}/link")
def show_link(visit: Instructor, settings: Config, member_id: int) -> Response:
    member = student_in(visit, member_id)
    [(_, token)] = issue_links(visit.db, visit.actor, visit.course.id, [member.student or ""])
    return render(
        visit,
        "accounts/link.html",
        tab="students",
        title=f"Sign-in link for {member.name or member.student}",
        advice="It works on any device until you revoke it. Their earlier links still work too.",
        link=f"{settings.public_url}/enter/{token}",
        back=(f"{visit.url}/students/{member.id}", member.name or member.student),
    )


@router.post("/{member_id}/erase")
def erase(visit: Instructor, form: Posted, member_id: int) -> Response:
    member = student_in(visit, member_id)
    name = member.name or member.student
    if "sure" not in form:
        loss = "Their name, attempts, drafts and scores in this course are deleted."
        back = f"{visit.url}/students/{member.id}"
        return ask_if_sure(visit, f"Erase {name}?", loss, "Erase this student", back)
    erase_student(visit.db, visit.actor, visit.course.id, member.student or "")
    return redirect(visit, f"{visit.url}/students", "The student's data is erased.")


@router.post("/{member_id}")
def change_access(visit: Instructor, form: Posted, member_id: int) -> Response:
    db, actor, course_id = visit.db, visit.actor, visit.course.id
    member = student_in(visit, member_id)
    student = member.student or ""
    match form.get("do"):
        case "revoke":
            revoke_links(db, actor, course_id, student)
            done = "Their links are revoked, and whoever used them is signed out."
        case "drop":
            drop_student(db, actor, course_id, student)
            done = "Dropped from the course. Their work is kept."
        case "enrol":
            same = Entry(
                student=student, name=member.name, email=member.email, is_test=member.is_test
            )
            enrol(db, actor, course_id, [same])
            done = "Enrolled again."
        case _:
            raise FormError("Say what to change.")
    return redirect(visit, f"{visit.url}/students/{member.id}", done)


def _entries(roster: Roster) -> tuple[list[Entry], list[str]]:
    """The rows that the gradebook accepts, and why each other row is left out."""
    entries, problems = [], list(roster.faults)
    for row in roster.entries:
        try:
            entries.append(Entry(student=row.student, name=row.name, email=row.email or None))
        except ValidationError as error:
            problems.append(f"Line {row.line}: {explained(error)}")
    return entries, problems


def _roster_page(visit: CourseVisit, paging: Paging, **context: Any) -> Response:
    db, actor, course_id = visit.db, visit.actor, visit.course.id
    everyone = list_students(db, actor, course_id)
    students = paging.matching(everyone)
    return render(
        visit,
        "courses/roster.html",
        tab="students",
        enrolled=sum(member.active for member in everyone),
        students=paging.of(students),
        total=len(students),
        paging=paging,
        linked=members_with_links(db, actor, course_id),
        **context,
    )
