"""The regrade job. Each run takes a few students, so that it never holds up fresh submissions."""

import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import bindparam, select

from gradebook import clock
from gradebook.columns import load_json
from gradebook.database import Database
from gradebook.marking import mark_submission
from gradebook.materials import stored_template
from gradebook.queue import FINISHED, LEASE_SECONDS, Claim, claims, failures_retried
from gradebook.regrades import basis_of, problem_of
from gradebook.results import ResultJson, overridden, scaled
from gradebook.rows import IDS, Row
from gradebook.score_changes import Cause
from gradebook.scoring import GRADE_IN_COURSE, Attempt, counted, lock_grades, rescore
from gradebook.tables import grades, regrade_changes, regrades, submissions, variants
from gradebook.terms import RULE_COLUMNS, rules_of
from problem_bank.variant import restore

CHUNK = 8

_next_ids = (
    select(variants.c.id)
    .where(variants.c.problem_id == bindparam("problem"), variants.c.id > bindparam("after"))
    .order_by(variants.c.id)
    .limit(CHUNK)
    .correlate(None)
)
_NEXT_VARIANTS = (
    select(*variants.c["id", "grade_id", "stored"], grades.c.member_id, *RULE_COLUMNS)
    .select_from(GRADE_IN_COURSE.join(variants, variants.c.grade_id == grades.c.id))
    .where(variants.c.id.in_(_next_ids))
    .order_by(variants.c.id)
)
_HISTORY = (
    select(
        *submissions.c["id", "variant_id", "number", "status", "received_at"],
        *submissions.c["answers", "overrides", "score", "max_score"],
    )
    .where(submissions.c.variant_id.in_(IDS))
    .order_by(submissions.c.number)
)
_MARKS = select(*submissions.c["id", "overrides", "score", "max_score"]).where(
    submissions.c.variant_id.in_(IDS)
)
_STORE = submissions.update().where(submissions.c.id == bindparam("row"))


class _Chunk(NamedTuple):
    variants: Sequence[Row]
    #: Each variant's submissions, by its id.
    history: Mapping[int, Sequence[Row]]
    #: The new result of each graded submission, by its id.
    results: Mapping[int, ResultJson]


def regrade_pending(db: Database, *, lease_seconds: float = LEASE_SECONDS) -> int:
    """Take a regrade that is due one chunk further. Returns 0 if none is due."""
    taken = 0
    with db.read():
        for claim in claims(db, regrades, 1, lease_seconds):
            taken += 1
            for regrade_id in claim.tries:
                with failures_retried(db, claim, [regrade_id]):
                    _advance(db, claim, regrade_id)
    return taken


def _advance(db: Database, claim: Claim, regrade_id: int) -> None:
    ours = (regrades.c.id == regrade_id) & (regrades.c.claim == claim.token)
    with db.read() as connection:
        regrade = connection.execute(select(regrades).where(ours)).first()
    if regrade is None:
        return
    problem = problem_of(db, regrade)
    stale = basis_of(problem) != regrade.basis
    chunk = _Chunk([], {}, {}) if stale else _marked_chunk(db, regrade, problem)
    progress = {"status": "stale"} if stale else _progress(regrade, chunk)
    with db.write() as connection:
        if not connection.execute(
            regrades.update().where(ours).values(FINISHED | progress)
        ).rowcount:
            return
        if regrade.applying:
            _apply(db, regrade, chunk)
        elif changes := _changes(regrade, problem, chunk):
            connection.execute(regrade_changes.insert(), changes)


def _progress(regrade: Row, chunk: _Chunk) -> dict[str, Any]:
    done = regrade.done + len(chunk.variants)
    if len(chunk.variants) < CHUNK:
        return {"status": "done" if regrade.applying else "ready", "done": done, "total": done}
    return {
        "last_variant_id": chunk.variants[-1].id,
        "done": done,
        "total": max(done, regrade.total),
        "run_at": clock.now(),
    }


def _marked_chunk(db: Database, regrade: Row, problem: Row) -> _Chunk:
    history: dict[int, list[Row]] = defaultdict(list)
    with db.read() as connection:
        place = {"problem": problem.id, "after": regrade.last_variant_id}
        rows = connection.execute(_NEXT_VARIANTS, place).all()
        for submission in connection.execute(_HISTORY, {"ids": [row.id for row in rows]}):
            history[submission.variant_id].append(submission)
    template, results = stored_template(db, problem.template_hash), {}
    for row in rows:
        if graded := [each for each in history[row.id] if each.status == "graded"]:
            # Not through the cache, where a whole class would push out the students at work.
            variant = restore(template, load_json(row.stored))
            for each in graded:
                results[each.id] = mark_submission(variant, problem, each, history[row.id])
                # Hands the interpreter over. A request would wait 5 ms for it after every query.
                time.sleep(0)
    return _Chunk(rows, history, results)


def _changes(regrade: Row, problem: Row, chunk: _Chunk) -> list[dict[str, Any]]:
    changes = []
    for variant in chunk.variants:
        old, new = [], []
        for row in chunk.history[variant.id]:
            if row.id in chunk.results:
                result = overridden(chunk.results[row.id], row.overrides)
                old.append(Attempt(row.id, row.received_at, row.score, row.max_score))
                new.append(Attempt(row.id, row.received_at, result["score"], result["max_score"]))
        if old and not variant.is_trial:
            rules = rules_of(variant)
            before, after = (counted(each, rules, problem.max_score)[1] for each in (old, new))
            if before != after:
                student = {"regrade_id": regrade.id, "member_id": variant.member_id}
                changes.append({**student, "before": before, "after": after})
    return changes


def _apply(db: Database, regrade: Row, chunk: _Chunk) -> None:
    grade_ids = [variant.grade_id for variant in chunk.variants]
    with db.write() as connection:
        lock_grades(db, grade_ids)
        outcomes = []
        # Read again under the lock, so that an override made in the meantime is kept.
        for row in connection.execute(_MARKS, {"ids": [each.id for each in chunk.variants]}).all():
            if result := chunk.results.get(row.id):
                score, most = overridden(result, row.overrides)["score"], result["max_score"]
                if regrade.lower or score >= round(scaled(row.score, row.max_score, most), 6):
                    outcomes.append(
                        {"row": row.id, "result": result, "score": score, "max_score": most}
                    )
        if outcomes:
            connection.execute(_STORE, outcomes)
            cause = Cause(regrade.actor, "regrade", f"Regrade {regrade.id}.", regrade.problem_id)
            rescore(db, grade_ids, cause)
