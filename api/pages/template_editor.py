"""Edit a template beside its preview. Whatever goes wrong, the page comes back with the text."""

import re
from itertools import count
from typing import Any

from fastapi import Request, Response

from api.dependencies import Db
from api.pages.catalogue import own_ref
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import page_router, redirect, render
from api.pages.template_list import render_list, template_in, toml_file
from api.pages.template_preview import preview_of, seed_in
from api.pages.visits import (
    CourseVisit,
    Instructor,
    SignedOut,
    StaleForm,
    check_csrf,
    in_course,
    signed_in,
)
from gradebook.authoring.isolation import Busy
from gradebook.authoring.templates import (
    CourseTemplate,
    create_template,
    list_templates,
    template_uses,
    update_template,
)
from gradebook.errors import NotFound
from gradebook.problems import update_problem
from gradebook.regrades import start_regrade
from gradebook.submissions import list_submissions
from problem_bank import TemplateError, toml_text
from problem_bank.starter import starting_text

router = page_router("/courses/{course_id}/templates")

_STALE = "You have signed in again since this page was opened. Nothing is saved yet."
_DELETED = "This template has been deleted. Save your text to make it a new one."
_ADVICE = {"edited": " Save again to replace it with yours."}


@router.get("/new")
def new_page(visit: Instructor, copy: str = "") -> Response:
    # A copy keeps its id if it can, so that problems set from the original can be updated to it.
    stem = copy or "my_problem"
    taken = {each.template for each in list_templates(visit.db, visit.actor, visit.course.id)}
    names = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
    try:
        text = starting_text(next(name for name in names if name not in taken), copy or None)
    except TemplateError:
        raise NotFound("There is no such problem in the bank.") from None
    return _editor(visit, None, text)


@router.post("/upload")
def upload(visit: Instructor, form: Posted) -> Response:
    try:
        data, filename = form.file("upload")
        text = _uploaded_text(data, filename)
    except FormError as error:
        return render_list(visit, status=422, error=error.message)
    return _editor(visit, None, text, unsaved=True, preview=preview_of(visit, text, form))


@router.post("/preview")
def live_preview(visit: Instructor, form: Posted) -> Response:
    """The part of the editor that its script renews."""
    preview = preview_of(visit, _text(form), form)
    return render(visit, "authoring/results.html", preview=preview)


@router.get("/{template_id}/edit")
def edit_page(visit: Instructor, template_id: int) -> Response:
    saved = template_in(visit, template_id)
    return _editor(visit, saved, saved.text)


@router.post("/new")
def send_new(request: Request, db: Db, form: Posted, course_id: int) -> Response:
    return _sent(request, db, form, course_id, None)


@router.post("/{template_id}/edit")
def send_edit(request: Request, db: Db, form: Posted, course_id: int, template_id: int) -> Response:
    return _sent(request, db, form, course_id, template_id)


def _sent(
    request: Request, db: Db, form: Form, course_id: int, template_id: int | None
) -> Response:
    """Checks the sign-in and the form's token itself, so that neither can cost the text."""
    text = _text(form)
    try:
        visit = in_course(signed_in(request, db, form), course_id, "instructor")
    except SignedOut:
        if not text:
            raise
        # The page holds only what was sent, so an LMS or any other site may frame it.
        return render(
            request, "authoring/expired.html", status=401, frame_ancestors="*", typed=form
        )
    saved, refusal = None, ""
    try:
        check_csrf(request, form, visit.csrf_token)
    except StaleForm:
        if not text:
            raise
        refusal = _STALE
    try:
        saved = None if template_id is None else template_in(visit, template_id)
    except NotFound:
        if not text:
            raise
        return _editor(visit, None, text, unsaved=True, status=404, error=_DELETED)
    if refusal:
        return _editor(visit, saved, text, typed=form, status=403, error=refusal)
    if form.get("do") == "download":
        named = re.search(r"""(?m)^id *= *["']([\w-]{1,64})""", text)
        return toml_file(named[1] if named else "template", text)
    if form.get("do") in ("preview", "deal"):
        return _editor(visit, saved, text, typed=form, preview=preview_of(visit, text, form))
    return _save(visit, saved, text, form)


def _save(visit: CourseVisit, saved: CourseTemplate | None, text: str, form: Form) -> Response:
    db, actor, replaces = visit.db, visit.actor, form.get("replaces")
    try:
        if saved:
            saved = update_template(db, actor, saved.id, text, replaces=replaces)
        else:
            saved = create_template(db, actor, visit.course.id, text)
        replaces = saved.template_hash
        if "update" in form:
            return _update_problem(visit, saved, form)
    except (*REFUSALS, Busy) as error:
        code, page = getattr(error, "code", ""), form.refused(error)
        page["error"] += _ADVICE.get(code, "")
        if "update" in form and saved and saved.text == text:
            page["error"] = f"The template is saved, but the problem is unchanged. {page['error']}"
        if saved and code == "edited":
            replaces = template_in(visit, saved.id).template_hash
        # Checking again would cost as much again.
        preview = None if code in ("too_costly", "busy") else preview_of(visit, text, form)
        dealt = code == "already_dealt"
        return _editor(visit, saved, text, replaces=replaces, preview=preview, dealt=dealt, **page)
    if form.get("do") == "use":
        return redirect(visit, f"{visit.url}/bank/{own_ref(saved.id)}", "Template saved.")
    return redirect(visit, _address(visit, saved), "Template saved.")


def _update_problem(visit: CourseVisit, saved: CourseTemplate, form: Form) -> Response:
    db, actor, wanted = visit.db, visit.actor, form.whole("update", "The problem")
    use = next((u for u in template_uses(db, actor, saved.id) if u.problem_id == wanted), None)
    if use is None:
        raise FormError("It no longer uses this template.")
    update_problem(db, actor, use.problem_id, template_text=saved.text, redeal="redeal" in form)
    done = f"{use.assignment} now uses this version."
    if not list_submissions(db, actor, use.problem_id, limit=1):
        return redirect(visit, _address(visit, saved), done)
    regrade = start_regrade(db, actor, use.problem_id)
    kept = "Work already marked keeps its scores until you apply this regrade."
    return redirect(visit, f"{visit.url}/regrades/{regrade.id}", f"{done} {kept}")


def _editor(visit: CourseVisit, saved: CourseTemplate | None, text: str, **page: Any) -> Response:
    form: Form | None = page.get("typed")
    usual: dict[str, Any] = {
        "replaces": form.get("replaces") if form else saved and saved.template_hash,
        "seed": seed_in(form) if form else 1,
        "unsaved": bool(form) and not (saved and saved.text == text),
    }
    return render(
        visit,
        "authoring/editor.html",
        tab="templates",
        saved=saved,
        text=text,
        address=_address(visit, saved),
        uses=template_uses(visit.db, visit.actor, saved.id) if saved else [],
        **usual | page,
    )


def _address(visit: CourseVisit, saved: CourseTemplate | None) -> str:
    return f"{visit.url}/templates/{f'{saved.id}/edit' if saved else 'new'}"


def _text(form: Form) -> str:
    return toml_text.normalised(form.get("text"))


def _uploaded_text(data: bytes, filename: str) -> str:
    try:
        text = toml_text.normalised(toml_text.decoded(data))
    except ValueError as error:
        raise FormError(f"{filename}: {error}.") from None
    if len(text) > toml_text.LARGEST:
        raise FormError(f"{filename} is longer than {toml_text.LARGEST:,} characters.")
    if not text.strip() or "\0" in text:
        raise FormError(f"{filename} is empty, or is not a text file.")
    return text
