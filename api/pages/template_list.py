"""A course's own templates: list, download and delete them."""

from fastapi import Response

from api.pages.catalogue import own_ref
from api.pages.forms import Posted
from api.pages.rendering import ask_if_sure, download, page_router, redirect, render
from api.pages.visits import CourseVisit, Instructor, Staff
from gradebook.authoring.templates import (
    CourseTemplate,
    delete_template,
    get_template,
    list_templates,
)
from problem_bank.library import bundled, bundled_ids

router = page_router("/courses/{course_id}/templates")


def template_in(visit: CourseVisit, template_id: int) -> CourseTemplate:
    saved = get_template(visit.db, visit.actor, template_id)
    visit.check_course(saved.course_id)
    return saved


def toml_file(name: str, text: str) -> Response:
    return download(text.encode(errors="replace"), f"{name}.toml", "application/toml")


def render_list(visit: CourseVisit, *, status: int = 200, error: str = "") -> Response:
    saved = list_templates(visit.db, visit.actor, visit.course.id)
    bank = sorted(map(bundled, bundled_ids()), key=lambda template: template.title)
    return render(
        visit,
        "authoring/list.html",
        tab="templates",
        templates=sorted(saved, key=lambda each: each.title.casefold()),
        bank={template.id: template.title for template in bank},
        own_ref=own_ref,
        status=status,
        error=error,
    )


@router.get("")
def list_page(visit: Staff) -> Response:
    return render_list(visit)


@router.get("/{template_id}/download")
def download_template(visit: Staff, template_id: int) -> Response:
    saved = template_in(visit, template_id)
    return toml_file(saved.template, saved.text)


@router.post("/{template_id}/delete")
def delete(visit: Instructor, form: Posted, template_id: int) -> Response:
    saved, back = template_in(visit, template_id), f"{visit.url}/templates"
    if "sure" not in form:
        loss = "It leaves this course's problem bank. Assignments that use it are not affected."
        return ask_if_sure(visit, f"Delete {saved.title}?", loss, "Delete it", back)
    delete_template(visit.db, visit.actor, saved.id)
    return redirect(visit, back, f"Deleted {saved.title}.")
