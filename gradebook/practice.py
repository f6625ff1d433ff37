"""Practice variants, offered once the solution is released. Nothing about them is stored."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace

from gradebook.actors import Actor
from gradebook.answers import checked_answers
from gradebook.database import Database
from gradebook.errors import Invalid
from gradebook.results import ResultJson
from gradebook.variants import ProblemView, view_of
from gradebook.work import deal_variant, load_work
from grader import mark
from grader.json_answers import Answer

_NUMBERS = range(1, 10**9)


def practice_problem(
    db: Database, actor: Actor, problem_id: int, number: int, student: str | None = None
) -> ProblemView:
    """The student's practice variant of this number, which is the same each time."""
    work = load_work(db, actor, problem_id, student)
    view = view_of(actor, work)
    view.require_key()
    if number not in _NUMBERS:
        raise Invalid(f"Practice variants are numbered from 1 to {_NUMBERS[-1]:,}.")
    seed = int.from_bytes(hashlib.sha256(f"{work.variant.seed}:{number}".encode()).digest()[:6])
    variant = deal_variant(db, work.row, work.rules, seed)
    return replace(view, variant=variant, attempts_used=0, attempts_left=None, refusal=None)


def mark_practice(
    db: Database,
    actor: Actor,
    problem_id: int,
    number: int,
    answers: Mapping[str, Answer],
    student: str | None = None,
) -> ResultJson:
    view = practice_problem(db, actor, problem_id, number, student)
    typed = checked_answers(view.variant, answers, view.decimal_comma)
    result = mark(view.variant, typed, view.rubric, decimal_comma=view.decimal_comma)
    return {"student": view.student, **result.to_json()}
