"""Flags where a student's wrong answers fit a classmate's key. A flag is a reason to ask."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from sqlalchemy import select

from gradebook.actors import Actor
from gradebook.class_work import class_variants, for_variants
from gradebook.columns import load_json
from gradebook.database import Database
from gradebook.key_index import KeyIndex, Steps, suspect_steps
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
    suspects = _suspects(db, dealt)
    # A batch grows with the class, so that the count of batches does not.
    while batch := list(islice(suspects, max(1000, len(dealt) // 4))):
        fits = index.best_fits([(own, wrong) for _, own, wrong in batch])
        for (submission_id, own, _), fit in zip(batch, fits, strict=True):
            if fit and (own not in flags or len(fit.steps) > len(flags[own].steps)):
                flags[own] = Flag(submission_id, problem.id, *who[own], *who[fit.owner], fit.steps)
    return list(flags.values())


def _suspects(db: Database, dealt: Sequence[Row]) -> Iterator[tuple[int, int, Steps]]:
    """Each submission that could be a copy: its id, its variant's, and its wrong steps."""
    # Few at a time, since each student may have many results and a parsed one is large.
    for some in chunks(dealt, 40):
        for row in for_variants(db, _RESULTS, some):
            if wrong := suspect_steps(row.result["steps"]):
                yield row.id, row.variant_id, wrong
