"""Flags where a student's wrong answers fit a classmate's key. A flag is a reason to ask."""

from dataclasses import dataclass

from sqlalchemy import select

from gradebook.actors import Actor
from gradebook.class_work import class_variants, for_variants
from gradebook.columns import load_json
from gradebook.database import Database
from gradebook.key_index import KeyIndex
from gradebook.lookups import assignment_row
from gradebook.problems import problem_rows
from gradebook.rows import IDS, Row, chunks
from gradebook.tables import submissions, variants

_KEYS = select(*variants.c["id", "stored"]).where(variants.c.id.in_(IDS))
_RESULTS = (
    select(*submissions.c["id", "variant_id", "result"])
    .where(submissions.c.variant_id.in_(IDS), submissions.c.status == "graded")
    .order_by(submissions.c.id)
)


@dataclass(frozen=True, slots=True)
class Flag:
    """`id` is the submission's, and `steps` are its answers that fit the classmate's key."""

    id: int
    problem_id: int
    student: str
    name: str
    classmate: str
    classmate_name: str
    steps: list[str]


def copying_flags(
    db: Database, actor: Actor, assignment_id: int, *, after: int = 0, limit: int | None = None
) -> list[Flag]:
    """At most one flag for each student and problem: the one with the most steps."""
    assignment_row(db, actor, assignment_id, "instructor")
    flags = [flag for problem in problem_rows(db, assignment_id) for flag in _flags(db, problem)]
    return sorted((flag for flag in flags if flag.id > after), key=lambda flag: flag.id)[:limit]


def _flags(db: Database, problem: Row) -> list[Flag]:
    dealt = class_variants(db, problem.id, with_dropped=True)
    who = {row.id: (row.student, row.name) for row in dealt}
    index = KeyIndex(
        {row.id: load_json(row.stored)["key"] for row in for_variants(db, _KEYS, dealt)}
    )
    flags: dict[int, Flag] = {}
    # Few at a time, since each student may have many results and a parsed one is large.
    for some in chunks(dealt, 40):
        rows = list(for_variants(db, _RESULTS, some))
        fits = index.best_fits([(row.variant_id, row.result["steps"]) for row in rows])
        for row, fit in zip(rows, fits, strict=True):
            own = row.variant_id
            if fit and (own not in flags or len(fit.steps) > len(flags[own].steps)):
                flags[own] = Flag(row.id, problem.id, *who[own], *who[fit.owner], fit.steps)
    return list(flags.values())
