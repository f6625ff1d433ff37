"""Stored templates, rubrics and variants, made usable again.

Each cache is keyed by the content itself, so none can go stale, whatever other processes do.
"""

from functools import lru_cache

from sqlalchemy import select

from gradebook.columns import load_json
from gradebook.database import Database
from gradebook.policy import stored_policy
from gradebook.rows import Row
from gradebook.tables import assignments, courses, problems, template_texts
from grader import Rubric
from problem_bank import Template, Variant
from problem_bank.library import parse_template
from problem_bank.variant import restore

#: With the policy, what decides how a problem's answers are read and marked.
MARKING_COLUMNS = (problems.c.template_hash, problems.c.rubric, courses.c.decimal_comma)
PROBLEM_IN_COURSE = problems.join(assignments).join(courses)


def store_template(db: Database, template: Template) -> None:
    new = db.insert(template_texts).values(hash=template.hash, text=template.text)
    with db.write() as connection:
        connection.execute(new.on_conflict_do_nothing())


@lru_cache(maxsize=256)
def stored_template(db: Database, template_hash: str) -> Template:
    query = select(template_texts.c.text).where(template_texts.c.hash == template_hash)
    with db.read() as connection:
        return parse_template(connection.execute(query).scalar_one())


@lru_cache(maxsize=1024)
def stored_rubric(text: str) -> Rubric:
    return Rubric.model_validate_json(text)


@lru_cache(maxsize=2048)
def stored_variant(template: Template, stored: str) -> Variant:
    return restore(template, load_json(stored))


def uses_decimal_comma(row: Row) -> bool:
    own = stored_policy(row.policy).decimal_comma
    return bool(row.decimal_comma if own is None else own)
