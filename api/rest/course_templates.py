"""A course's own templates."""

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, Page, Paging
from api.routing import rest_router
from gradebook.authoring import templates
from gradebook.authoring.admission import Findings
from gradebook.authoring.templates import CourseTemplate

router = rest_router("Course templates")


class TemplateText(Body):
    text: str
    """The template, as TOML."""


class TemplateChange(TemplateText):
    replaces: str | None = None
    """The `template_hash` of the text that was edited. If another is saved by now, that is kept."""


@router.post("/courses/{course_id}/templates", status_code=201)
def create_course_template(
    db: Db, caller: Caller, course_id: Id, body: TemplateText
) -> CourseTemplate:
    """Save a template that passes its check. To set it, send its text as `template_text`."""
    return templates.create_template(db, caller, course_id, body.text)


@router.post("/courses/{course_id}/templates/check")
def check_course_template(db: Db, caller: Caller, course_id: Id, body: TemplateText) -> Findings:
    """Check a template and store nothing."""
    return templates.check_text(db, caller, course_id, body.text)


@router.get("/courses/{course_id}/templates")
def list_course_templates(
    db: Db, caller: Caller, course_id: Id, paging: Paging
) -> Page[CourseTemplate]:
    """The course's own templates, oldest first. For staff only."""
    return paging.of(templates.list_templates, db, caller, course_id)


@router.get("/course-templates/{template_id}")
def get_course_template(db: Db, caller: Caller, template_id: Id) -> CourseTemplate:
    """One of a course's own templates. For staff only."""
    return templates.get_template(db, caller, template_id)


@router.put("/course-templates/{template_id}")
def replace_course_template(
    db: Db, caller: Caller, template_id: Id, body: TemplateChange
) -> CourseTemplate:
    """Save a new text. A problem keeps its old one until it is sent the new `template_text`."""
    return templates.update_template(db, caller, template_id, body.text, replaces=body.replaces)


@router.delete("/course-templates/{template_id}", status_code=204)
def delete_course_template(db: Db, caller: Caller, template_id: Id) -> None:
    """Delete a template. Problems that were set from it are not affected."""
    templates.delete_template(db, caller, template_id)
