"""Flags where a student's wrong answers fit a classmate's key. A flag is a reason to ask."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from gradebook.actors import Actor
from gradebook.assignments import problem_rows
from gradebook.class_work import class_variants, for_variants
from gradebook.columns import load_json
from gradebook.database import Database
from gradebook.lookups import assignment_row
from gradebook.rows import IDS, Row
from gradebook.tables import submissions, variants
from grader.copying import CLOSENESS, wrong_answers_fitting

#: In a large class, one slip and all that follows from it often fit somebody's key by chance. So
#: this many answers must fit, most of the wrong ones, and some that own values do not explain.
FEWEST_FITTING = 3
FITTING_SHARE = 0.7
FEWEST_UNEXPLAINED = 2
_NEIGHBOURS = 3

Step = Mapping[str, Any]
Key = Mapping[str, Any]

_KEYS = select(*variants.c["id", "stored"]).where(variants.c.id.in_(IDS))
_RESULTS = select(*submissions.c["id", "variant_id", "result"]).where(
    submissions.c.variant_id.in_(IDS), submissions.c.status == "graded"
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


class KeyIndex:
    """Finds the keys near some answers without comparing every pair of students."""

    def __init__(self, keys: Mapping[int, Key]) -> None:
        self._keys = keys
        self._places: dict[str, dict[int, float]] = defaultdict(dict)
        for owner, key in keys.items():
            for step, value in key.items():
                if isinstance(value, int | float):
                    self._places[step][owner] = _place(value)
        self._trees: dict[tuple[str, ...], tuple[Any, list[int]]] = {}

    def best_fit(self, steps: Sequence[Step], own: int) -> tuple[int, list[str]] | None:
        """The owner of the key that a result's steps seem to come from, and those steps."""
        wrong = [
            s for s in steps if s["verdict"] != "correct" and isinstance(s["read"], int | float)
        ]
        unexplained = {s["id"] for s in wrong if s["verdict"] != "follow_through"}
        needed = max(FEWEST_FITTING, FITTING_SHARE * len(wrong))
        if len(wrong) < needed or len(unexplained) < FEWEST_UNEXPLAINED:
            return None
        fits = [
            (owner, fitting)
            for owner in sorted(set(self._near(wrong)) - {own})
            if len(fitting := wrong_answers_fitting(wrong, self._keys[owner])) >= needed
            and len(unexplained.intersection(fitting)) >= FEWEST_UNEXPLAINED
        ]
        return max(fits, key=lambda fit: len(fit[1]), default=None)

    def _near(self, wrong: Sequence[Step]) -> Iterator[int]:
        # Every run of three, round the end too: a copy with a few changes leaves one run whole.
        for start in range(len(wrong)):
            run = [wrong[(start + offset) % len(wrong)] for offset in range(FEWEST_FITTING)]
            run.sort(key=lambda step: step["id"])
            tree, owners = self._tree(tuple(step["id"] for step in run))
            _, found = tree.query(
                [_place(step["read"]) for step in run],
                k=_NEIGHBOURS,
                p=math.inf,
                distance_upper_bound=-math.log1p(-CLOSENESS),
            )
            yield from (owners[index] for index in found if index < len(owners))

    def _tree(self, steps: tuple[str, ...]) -> tuple[Any, list[int]]:
        if steps not in self._trees:
            import numpy as np  # These load slowly, and no other request needs them.
            from scipy.spatial import cKDTree

            columns = [self._places[step] for step in steps]
            owners = [owner for owner in columns[0] if all(owner in each for each in columns)]
            points = np.array([[each[owner] for owner in owners] for each in columns]).T
            self._trees[steps] = cKDTree(points), owners
        return self._trees[steps]


def _place(value: float) -> float:
    """A scale on which distance is relative difference, and the two signs are far apart."""
    return math.copysign(1000 + math.log(abs(value)), value) if value else 0.0


def _flags(db: Database, problem: Row) -> list[Flag]:
    dealt = class_variants(db, problem.id, with_dropped=True)
    who = {row.id: (row.student, row.name) for row in dealt}
    index = KeyIndex(
        {row.id: load_json(row.stored)["key"] for row in for_variants(db, _KEYS, dealt)}
    )
    flags: dict[int, Flag] = {}
    for row in for_variants(db, _RESULTS.order_by(submissions.c.id), dealt):
        if fit := index.best_fit(row.result["steps"], row.variant_id):
            owner, steps = fit
            if row.variant_id not in flags or len(steps) > len(flags[row.variant_id].steps):
                flags[row.variant_id] = Flag(
                    row.id, problem.id, *who[row.variant_id], *who[owner], steps
                )
    return list(flags.values())
