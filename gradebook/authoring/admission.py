"""The one door through which a template's text enters the service."""

import hashlib
from dataclasses import dataclass, field
from functools import lru_cache

from sqlalchemy import select

from gradebook.authoring.examination import examine
from gradebook.authoring.isolation import TooCostly, isolated
from gradebook.authoring.tables import course_templates
from gradebook.database import Database
from gradebook.errors import Invalid
from gradebook.tables import template_texts
from problem_bank import Template
from problem_bank.library import bundled, bundled_ids, parse_template
from problem_bank.toml_text import LARGEST, normalised


@dataclass(frozen=True, slots=True)
class Findings:
    """What checking `variants` variants found. A template with `problems` cannot be used."""

    problems: list[str]
    notes: list[str] = field(default_factory=list)
    variants: int = 0


def findings(text: str) -> Findings:
    """Check a template in a child process. Raises `TooCostly` or `Busy`."""
    if len(text) > LARGEST:
        return Findings([f"the file is longer than {LARGEST:,} characters"])
    return _examined(text)


def admitted(db: Database, text: str) -> Template:
    """The template, if it passes its check and is quick to deal, show and mark.

    This may take seconds, so call it before a transaction begins.
    """
    text = normalised(text)
    if not _passed_before(db, text) and (problems := findings(text).problems):
        raise Invalid(f"The template fails its check: {'; '.join(problems)}", code="bad_template")
    return parse_template(text)


@lru_cache(maxsize=32)
def _examined(text: str) -> Findings:
    found = isolated(examine, text)
    if found.pop("slow", False):
        # Raised, and so not remembered: a timing may come out differently next time.
        raise TooCostly(f"The template is too slow: {found['problems'][0]}")
    return Findings(**found)


def _passed_before(db: Database, text: str) -> bool:
    """Only admitted text is ever stored, and what was saved must stay usable on a slow day."""
    digest = hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()
    columns = (template_texts.c.hash, course_templates.c.template_hash)
    with db.read() as connection:
        if any(connection.scalar(select(c).where(c == digest).limit(1)) for c in columns):
            return True
    return any(bundled(name).hash == digest for name in bundled_ids())
