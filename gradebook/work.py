"""One student's work on one problem, and what it allows them."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from gradebook import clock
from gradebook.actors import Actor
from gradebook.columns import dump_json
from gradebook.database import Database
from gradebook.errors import Conflict, Forbidden, GradebookError, NotFound
from gradebook.materials import (
    stored_rubric,
    stored_template,
    stored_variant,
    uses_decimal_comma,
)
from gradebook.rows import Row
from gradebook.scoring import ensure_grades
from gradebook.tables import variants
from gradebook.terms import Rules, rules_of
from gradebook.work_rows import Wanted, work_rows
from grader import Rubric
from problem_bank import DealError, Variant, deal

_SEEDS_TRIED = 3


@dataclass(frozen=True, slots=True)
class Work:
    row: Row
    rules: Rules
    variant: Variant
    rubric: Rubric
    decimal_comma: bool

    def require_author(self, actor: Actor) -> None:
        if actor.role_in(self.row.course_id) == "assistant":
            raise Forbidden("Only the student or an instructor may enter a student's answers.")

    def solution_released(self, now: datetime) -> bool:
        return self.rules.solution_released(now, self.row.attempts_graded)

    def refusal(self, now: datetime) -> Conflict | None:
        """Why a new submission at this time would be refused."""
        rules = self.rules
        if not self.row.active:
            return Conflict("This student has dropped the course.", code="dropped")
        if not rules.policy.is_open(now):
            return Conflict("This assignment is not open yet.", code="not_open")
        if rules.terms.closes and rules.is_closed(now):
            closed = clock.in_zone(rules.terms.closes, rules.zone)
            return Conflict(f"This assignment closed at {closed:%Y-%m-%d %H:%M %Z}.", code="closed")
        if rules.attempts_left(self.row.attempts_used) == 0:
            return Conflict("No attempts are left for this problem.", code="no_attempts_left")
        if self.solution_released(now):
            return Conflict("The solution is out, so this problem is closed.", code="closed")
        return None


def load_work(db: Database, actor: Actor, problem_id: int, student: str | None) -> Work:
    """A student's work, for them or for staff. The first call deals their variant."""
    (outcome,) = load_works(db, [(actor, Wanted(problem_id, student))])
    if isinstance(outcome, GradebookError):
        raise outcome
    return outcome


def load_works(db: Database, asked: Sequence[tuple[Actor, Wanted]]) -> list[Work | GradebookError]:
    """What `load_work` gives or raises for each, from one read. New variants share a commit."""
    outcomes: dict[int, Work | GradebookError] = {}
    wanted: dict[int, Wanted] = {}
    for place, (actor, one) in enumerate(asked):
        try:
            wanted[place] = one._replace(student=actor.student_meant(one.student))
        except GradebookError as refusal:
            outcomes[place] = refusal
    with db.read():
        # What is dealt is read back, since of two requests that deal at once only one is kept.
        while wanted := {place: one for place, one in wanted.items() if place not in outcomes}:
            rows, dealt = work_rows(db, wanted), []
            for place in wanted:
                try:
                    row, rules = _reached(asked[place][0], rows.get(place))
                    if row.variant_id is None:
                        dealt.append((row, dump_json(deal_variant(db, row, rules).stored())))
                    else:
                        outcomes[place] = _work(db, row, rules)
                except GradebookError as refusal:
                    outcomes[place] = refusal
            if dealt:
                _store_variants(db, dealt)
    return [outcomes[place] for place in range(len(asked))]


def _reached(actor: Actor, found: Row | None) -> tuple[Row, Rules]:
    row = actor.reach(found, "student", "problem")
    actor.require_student(row.course_id, row.member_id)
    rules = rules_of(row)
    if not (actor.is_staff_in(row.course_id) or rules.policy.is_open(clock.now())):
        raise NotFound("This problem is not open yet.", code="not_open")
    return row, rules


def _work(db: Database, row: Row, rules: Rules) -> Work:
    variant = stored_variant(stored_template(db, row.template_hash), row.stored)
    return Work(row, rules, variant, stored_rubric(row.rubric), uses_decimal_comma(row))


def deal_variant(db: Database, row: Row, rules: Rules, seed: int | None = None) -> Variant:
    """A new variant of the row's problem. Without a seed it gets one that nobody can guess."""
    template, policy = stored_template(db, row.template_hash), rules.policy
    first = secrets.randbits(52) if seed is None else seed  # Exact as a JSON number.
    for candidate in range(first, first + _SEEDS_TRIED):
        try:
            return deal(
                template,
                candidate,
                givens=row.givens,
                units=policy.units,
                properties=policy.properties,
            )
        except DealError:
            continue
    raise Conflict(
        "No fair numbers were found for this problem. Try again, or tell the instructor.",
        code="cannot_deal",
    )


def _store_variants(db: Database, dealt: list[tuple[Row, str]]) -> None:
    # In order, so that two servers cannot each wait for a row of the other's.
    dealt.sort(key=lambda one: (one[0].assignment_id, one[0].member_id, one[0].problem_id))
    new = []
    with db.write() as connection:
        for assignment_id, group in groupby(dealt, lambda one: one[0].assignment_id):
            own = list(group)
            grade_ids = ensure_grades(db, assignment_id, [row.member_id for row, _ in own])
            new += [
                {"problem_id": row.problem_id, "grade_id": grade_id, "stored": stored}
                for (row, stored), grade_id in zip(own, grade_ids, strict=True)
            ]
        connection.execute(db.insert_new(variants), new)
