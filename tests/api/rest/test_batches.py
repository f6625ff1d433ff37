"""Requests that share a batch get just what each would have got alone."""

import asyncio

import pytest
from sqlalchemy import event

from api.rest.batches import Batches
from gradebook import clock
from gradebook.actors import administrator
from gradebook.assignments import create_assignment
from gradebook.courses import create_course
from gradebook.keys import create_key, revoke_key
from gradebook.policy import Policy
from gradebook.problem_specs import ProblemSpec
from gradebook.roster import Entry, enrol
from gradebook.submissions import get_submissions, list_submissions
from gradebook.submit import Sheet, submit_all
from gradebook.tables import submissions
from gradebook.variants import open_problem, open_problems
from gradebook.work_rows import Wanted

ADMINISTRATOR = administrator("tests")
STUDENTS = ["007", "7", 'Zoë "O\'Neil"', "null", "tab\there", *(f"s{n}" for n in range(15))]


class Desk:
    def __init__(self, db):
        self.db = db
        self.course = create_course(db, ADMINISTRATOR, "Heat transfer").id
        enrol(db, ADMINISTRATOR, self.course, [Entry(student=name) for name in STUDENTS[:4]])
        enrol(db, ADMINISTRATOR, self.course, [Entry(student=name) for name in STUDENTS[5:]])
        problems, policy = [ProblemSpec(template="pin_fin")], Policy(attempts=2)
        made = create_assignment(db, ADMINISTRATOR, self.course, "Fins", problems, policy)
        self.problem = made.problems[0].id
        self.key = create_key(db, ADMINISTRATOR, "registrar")
        self.submitting = Batches(db, submit_all)

    def sheet(self, student, reynolds="1", key=None, problem=None, secret=None):
        sheet = Sheet(problem or self.problem, {"Re_D": reynolds}, student, key, False, clock.now())
        return secret or self.key.secret, sheet

    def stored(self):
        found = list_submissions(self.db, ADMINISTRATOR, self.problem)
        return {one.id: (one.student, one.answers["Re_D"]) for one in found}


@pytest.fixture
def desk(database):
    return Desk(database)


def together(batches, *requests):
    async def arrive():
        replies = [batches.run(secret, item) for secret, item in requests]
        return await asyncio.gather(*replies, return_exceptions=True)

    return asyncio.run(arrive())


def codes(outcomes):
    return [getattr(outcome, "code", "ok") for outcome in outcomes]


def test_each_sheet_goes_to_its_own_student_in_three_statements(desk):
    students = STUDENTS[:4] + STUDENTS[5:]
    for student in reversed(students):
        open_problem(desk.db, ADMINISTRATOR, desk.problem, student)
    statements = []
    event.listen(desk.db.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    sent = [(student, str(number)) for number, student in enumerate(students)]
    receipts = together(desk.submitting, *(desk.sheet(*one) for one in sent))
    assert len(statements) == 3
    stored = desk.stored()
    assert [stored[receipt.id] for receipt in receipts] == sent


def test_a_refusal_touches_only_its_own_sheet(desk):
    own = create_key(desk.db, ADMINISTRATOR, "s1", course_id=desk.course, student="s1").secret
    expected = [
        ("ok", desk.sheet("s0")),
        ("unauthenticated", desk.sheet("s2", secret="hg_unknown")),
        ("not_found", desk.sheet("s2", secret=own)),
        ("ok", desk.sheet(None, secret=own)),
        ("invalid", desk.sheet(None)),
        ("unreadable", desk.sheet("s3", "five-ish")),
        *(("not_found", desk.sheet(odd)) for odd in ("nobody", "s0\0", "\ud800", STUDENTS[4])),
        *(("not_found", desk.sheet("s4", problem=odd)) for odd in (99, -1, 2**40, 2**70)),
    ]
    outcomes = together(desk.submitting, *(request for _, request in expected))
    assert codes(outcomes) == [code for code, _ in expected]
    assert sorted(desk.stored().values()) == [("s0", "1"), ("s1", "1")]

    ids = [outcomes[0].id, outcomes[3].id, 2**70]
    found = together(Batches(desk.db, get_submissions), *((own, row_id) for row_id in ids))
    assert codes(found) == ["not_found", "ok", "not_found"]
    assert found[1].student == "s1"


def test_one_students_sheets_in_a_batch_keep_their_order_keys_and_limit(desk):
    sheets = [("1", "a"), ("1", None), ("2", "a"), ("3", "b"), ("1", "a"), ("4", "c")]
    outcomes = together(desk.submitting, *(desk.sheet("s0", *one) for one in sheets))
    assert codes(outcomes) == ["ok", "ok", "idempotency_key_reused", "ok", "ok", "no_attempts_left"]
    assert outcomes[0].id == outcomes[1].id == outcomes[4].id
    assert list(desk.stored().values()) == [("s0", "1"), ("s0", "3")]


def test_a_key_is_not_remembered_from_one_batch_to_the_next(desk):
    assert codes(together(desk.submitting, desk.sheet("s0"))) == ["ok"]
    revoke_key(desk.db, ADMINISTRATOR, desk.key.id)
    assert codes(together(desk.submitting, desk.sheet("s1"))) == ["unauthenticated"]


def test_an_unforeseen_failure_takes_no_other_request_with_it(sqlite_database):
    key = create_key(sqlite_database, ADMINISTRATOR, "registrar").secret
    batches = Batches(sqlite_database, lambda db, asked: [1 / number for _, number in asked])
    half, failed, quarter = together(batches, (key, 2), (key, 0), (key, 4))
    assert (half, type(failed), quarter) == (0.5, ZeroDivisionError, 0.25)


def test_students_who_open_together_each_get_and_keep_a_variant_of_their_own(desk):
    own = create_key(desk.db, ADMINISTRATOR, "s1", course_id=desk.course, student="s1").secret
    staff = desk.key.secret
    asked = [(staff, "s0"), (own, "s2"), (own, "s1"), (staff, "s0"), (staff, "?"), (staff, "007")]
    requests = [(secret, Wanted(desk.problem, student)) for secret, student in asked]
    views = together(Batches(desk.db, open_problems), *requests)
    assert codes(views) == ["ok", "not_found", "ok", "ok", "not_found", "ok"]
    opened = [(view.student, view.variant.seed) for view in views if hasattr(view, "variant")]
    assert opened == [
        (student, open_problem(desk.db, ADMINISTRATOR, desk.problem, student).variant.seed)
        for student in ("s0", "s1", "s0", "007")
    ]
    assert len(set(opened)) == len({seed for _, seed in opened}) == 3
    assert ("seed" in views[0].to_json(), "seed" in views[2].to_json()) == (True, False)


def test_submissions_are_listed_oldest_first_after_the_older_ones_have_changed(desk):
    sent = together(desk.submitting, *(desk.sheet(f"s{number}") for number in range(9)))
    ids = sorted(receipt.id for receipt in sent)
    with desk.db.write() as connection:  # PostgreSQL moves a changed row to the table's end.
        older = submissions.update().where(submissions.c.id < ids[4])
        connection.execute(older.values(run_at=None))
    assert list(desk.stored()) == ids
