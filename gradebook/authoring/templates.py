"""A course's own templates. Its staff may read them, and its instructors change them."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import func, select

from gradebook import clock
from gradebook.actors import Actor, Role
from gradebook.authoring.admission import Findings, admitted, findings
from gradebook.authoring.tables import course_templates as table
from gradebook.courses import course_row
from gradebook.database import Database
from gradebook.errors import Conflict, Invalid
from gradebook.rows import Row, paged, record
from gradebook.tables import assignments, courses, problems
from problem_bank import Template
from problem_bank.toml_text import normalised

MOST_TEMPLATES = 100


@dataclass(frozen=True, slots=True)
class CourseTemplate:
    """`template` is the id that `text`, the TOML, gives itself."""

    id: int
    course_id: int
    template: str
    title: str
    template_hash: str
    saved_at: datetime
    text: str


@dataclass(frozen=True, slots=True)
class Use:
    """A problem that was set from some version of a template."""

    problem_id: int
    assignment_id: int
    assignment: str
    position: int
    current: bool


def check_text(db: Database, actor: Actor, course_id: int, text: str) -> Findings:
    """What saving the text would find. Nothing is stored."""
    course_row(db, actor, course_id, "instructor")
    return findings(normalised(text))


def create_template(db: Database, actor: Actor, course_id: int, text: str) -> CourseTemplate:
    course_row(db, actor, course_id, "instructor")
    template = admitted(db, text)
    with db.write() as connection:
        _claim_id(db, course_id, template, None)
        count = select(func.count()).where(table.c.course_id == course_id)
        if connection.execute(count).scalar_one() >= MOST_TEMPLATES:
            raise Invalid(f"A course may have at most {MOST_TEMPLATES} templates of its own.")
        new = table.insert().values(course_id=course_id, earlier_hashes=[], **_columns(template))
        return record(CourseTemplate, connection.execute(new.returning(table)).one())


def update_template(
    db: Database, actor: Actor, template_id: int, text: str, *, replaces: str | None = None
) -> CourseTemplate:
    """Save a new text. Problems keep the text that they were set with.

    With `replaces`, the hash of the text that was edited, someone else's edit is not overwritten.
    """
    course_id = _row(db, actor, template_id, "instructor").course_id
    template = admitted(db, text)
    with db.write() as connection:
        _claim_id(db, course_id, template, template_id)
        old = _row(db, actor, template_id, "instructor")
        if old.template_hash == template.hash:
            return record(CourseTemplate, old)
        if replaces not in (None, old.template_hash):
            raise Conflict("Another version was saved since you opened this one.", code="edited")
        earlier = sorted({*old.earlier_hashes, old.template_hash})
        this = table.update().where(table.c.id == template_id)
        changed = this.values(earlier_hashes=earlier, **_columns(template))
        return record(CourseTemplate, connection.execute(changed.returning(table)).one())


def get_template(db: Database, actor: Actor, template_id: int) -> CourseTemplate:
    return record(CourseTemplate, _row(db, actor, template_id, "assistant"))


def list_templates(
    db: Database, actor: Actor, course_id: int, *, after: int = 0, limit: int | None = None
) -> list[CourseTemplate]:
    course_row(db, actor, course_id, "assistant")
    query = paged(select(table).where(table.c.course_id == course_id), table.c.id, after, limit)
    with db.read() as connection:
        return [record(CourseTemplate, row) for row in connection.execute(query)]


def delete_template(db: Database, actor: Actor, template_id: int) -> None:
    """Problems that were set from it are not affected."""
    with db.write() as connection:
        _row(db, actor, template_id, "instructor")
        connection.execute(table.delete().where(table.c.id == template_id))


def template_uses(db: Database, actor: Actor, template_id: int) -> list[Use]:
    """The course's problems with this template's id, or with one of its earlier texts."""
    row = _row(db, actor, template_id, "assistant")
    query = select(problems, assignments.c.title.label("assignment")).join(assignments)
    query = query.where(assignments.c.course_id == row.course_id)
    with db.read() as connection:
        found: list[Row] = list(connection.execute(query.order_by(problems.c.id)))
    return [
        record(Use, each, problem_id=each.id, current=each.template_hash == row.template_hash)
        for each in found
        if each.template == row.template or each.template_hash in row.earlier_hashes
    ]


def copy_templates(db: Database, actor: Actor, course_id: int, to_course_id: int) -> None:
    """Give a course each of another's templates whose id it does not have yet."""
    with db.write() as connection:
        for each in (course_id, to_course_id):
            course_row(db, actor, each, "instructor")
        kept = select(*(column for column in table.c if column.name not in ("id", "course_id")))
        kept = kept.where(table.c.course_id == course_id).order_by(table.c.id)
        for row in connection.execute(kept).all():
            new = db.insert(table).values(course_id=to_course_id, **row._asdict())
            connection.execute(new.on_conflict_do_nothing())


def _row(db: Database, actor: Actor, template_id: int, role: Role) -> Row:
    with db.read() as connection:
        row = connection.execute(select(table).where(table.c.id == template_id)).first()
    return actor.reach(row, role, "template")


def _claim_id(db: Database, course_id: int, template: Template, own_row: int | None) -> None:
    namesake = select(table.c.id).where(
        table.c.course_id == course_id, table.c.template == template.id
    )
    with db.write() as connection:
        # Saves in one course take turns. A key share lets rows that refer to it still be added.
        course = select(courses.c.id).where(courses.c.id == course_id)
        connection.execute(course.with_for_update(key_share=True))
        if connection.scalar(namesake) not in (None, own_row):
            raise Conflict(
                f"This course already has a template whose id is {template.id}. "
                "Change the id, or edit that template.",
                code="id_taken",
            )


def _columns(template: Template) -> dict[str, Any]:
    return {
        "template": template.id,
        "title": template.title,
        "template_hash": template.hash,
        "text": template.text,
        "saved_at": clock.now(),
    }
