from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import Text, select, type_coerce

from gradebook import tables
from gradebook.allowances import set_allowance
from gradebook.errors import Conflict, Forbidden, Invalid, NotFound, Unreadable
from gradebook.problem_specs import ProblemSpec
from gradebook.submissions import get_submission, list_submissions
from gradebook.submit import submit
from gradebook.variants import open_problem
from tests.core_problems import EXAMPLES
from tests.gradebook.classroom import ADMIN, DUE, RIGHT, Classroom, drain, worth


def refusal(call, *arguments, **options):
    with pytest.raises(Conflict) as caught:
        call(*arguments, **options)
    return caught.value.code


def test_a_submission_is_stored_then_graded(room):
    homework, woken = room.homework(), []
    room.db.on_work = woken.append
    receipt = homework.submit("ada", RIGHT)
    assert (receipt.status, woken) == ("pending", ["grade"])
    assert get_submission(room.db, ADMIN, receipt.id).result is None
    drain(room.db)
    stored = get_submission(room.db, ADMIN, receipt.id)
    assert (stored.status, stored.score, stored.answers) == ("graded", 10, RIGHT)
    assert (homework.score("ada"), homework.score("bo")) == (10, None)


def test_attempts_run_out_until_an_extra_one_is_given(room):
    homework = room.homework(attempts=1)
    homework.hand_in("ada", worth(4))
    assert refusal(homework.submit, "ada", RIGHT) == "no_attempts_left"
    set_allowance(room.db, room.instructor, homework.id, "ada", extra_attempts=1)
    homework.hand_in("ada", worth(5))
    assert refusal(homework.submit, "ada", RIGHT) == "no_attempts_left"
    assert homework.row("bo").problems[0].attempts_left == 1


def test_an_unchanged_resubmission_is_the_same_attempt_even_after_the_deadline(room, time):
    homework = room.homework(attempts=1, due=DUE)
    first = homework.hand_in("ada", worth(5))
    time.advance(days=2)
    again = homework.submit("ada", {"h": " ", "Nu": "16.48 ", "Re_D": "1195"})
    assert (again.id, again.status, again.repeated) == (first, "graded", True)


def test_an_idempotency_key_returns_its_submission_whatever_came_since(room):
    homework = room.homework()
    first = homework.submit("ada", worth(4), idempotency_key="a").id
    assert homework.submit("ada", worth(4), idempotency_key="b").id == first
    homework.submit("ada", worth(5), idempotency_key="c")
    for key in "ab":
        assert homework.submit("ada", worth(4), idempotency_key=key).id == first
        assert (
            refusal(homework.submit, "ada", RIGHT, idempotency_key=key) == "idempotency_key_reused"
        )
    assert homework.submit("bo", worth(4), idempotency_key="a").id != first
    assert homework.row("ada").problems[0].attempts_used == 2


def test_unreadable_answers_use_no_attempt_unless_submitted_anyway(room):
    homework = room.homework(attempts=1)
    answers = {"Re_D": "1195", "Nu": "lots", "h": "3 kg"}
    with pytest.raises(Unreadable) as caught:
        homework.submit("ada", answers)
    assert set(caught.value.fields) == {"Nu", "h"}
    with pytest.raises(Invalid, match="no step 'Re'"):
        homework.submit("ada", {"Re": "1195"}, submit_anyway=True)
    homework.hand_in("ada", answers, submit_anyway=True)
    assert homework.score("ada") == 4


@pytest.mark.parametrize(
    ("answers", "stored"), [(lambda n: {"Re_D": str(n + 1)}, 3), (lambda n: RIGHT, 1)]
)
def test_parallel_submits_neither_pass_the_limit_nor_count_twice(room, answers, stored):
    homework, ada = room.homework(attempts=3), room.student("ada")

    def send(number):
        try:
            return submit(room.db, ada, homework.problem, answers(number)).id
        except Conflict as error:
            assert error.code == "no_attempts_left"

    with ThreadPoolExecutor(8) as pool:
        acknowledged = set(pool.map(send, range(16))) - {None}
    kept = list_submissions(room.db, ada, homework.problem)
    assert acknowledged == {each.id for each in kept}
    assert sorted(each.number for each in kept) == list(range(1, stored + 1))


def test_parallel_openings_agree_on_one_variant_whose_seed_is_not_the_students(room):
    spec = ProblemSpec(template="pin_fin")
    homework, ada = room.homework(spec, spec), room.student("ada")
    with ThreadPoolExecutor(4) as pool:
        views = list(pool.map(lambda _: open_problem(room.db, ada, homework.problem), range(4)))
    (seed,) = {view.variant.seed for view in views}
    assert seed != open_problem(room.db, ada, homework.problems[1]).variant.seed
    assert seed != open_problem(room.db, ADMIN, homework.problem, "bo").variant.seed


def test_lateness_goes_by_receipt_time(room, time):
    homework = room.homework(due=DUE)
    time.now = DUE + timedelta(minutes=5)
    accepted = homework.hand_in("ada", RIGHT, received_at=DUE)
    assert not get_submission(room.db, ADMIN, accepted).late
    assert homework.score("ada") == 10
    assert refusal(homework.submit, "bo", RIGHT) == "closed"


def test_only_the_student_or_an_instructor_submits_and_only_once_it_is_open(room, time):
    homework = room.homework(opens=DUE)

    def send(actor):
        return submit(room.db, actor, homework.problem, RIGHT, student="ada")

    with pytest.raises(NotFound):
        send(room.student("ada"))
    assert refusal(send, room.instructor) == "not_open"
    time.now = DUE
    with pytest.raises(Forbidden):
        send(room.assistant)
    with pytest.raises(NotFound):
        send(room.student("bo"))
    assert send(room.instructor).status == "pending"


def test_any_text_is_stored_as_typed(room):
    homework = room.homework()
    typed = {"Re_D": " 1195 ", "Nu": "1\x006", "h": "\ud83d", "m": "9" * 5000}
    sent = homework.hand_in("ada", typed, submit_anyway=True, idempotency_key="\x00\ud800")
    assert get_submission(room.db, ADMIN, sent).answers == typed | {"h": "\ufffd"}
    with room.db.read() as connection:
        assert "\\ud83d" in connection.scalar(
            select(type_coerce(tables.submissions.c.answers, Text))
        )
    assert homework.score("ada") == 4


def test_decimal_commas_are_the_courses_setting_unless_the_assignment_has_its_own(database):
    room = Classroom(database, decimal_comma=True)
    commas, points = room.homework(), room.homework(decimal_comma=False)
    commas.hand_in("ada", {"Re_D": "1195", "q_f": "2,195", "Nu": 16.48})
    points.hand_in("ada", {"Re_D": "1,195", "q_f": "2.195", "Nu": 16.48})
    assert (commas.score("ada"), points.score("ada")) == (6, 6)


def test_a_choice_counts_as_first_answered(room):
    spec = ProblemSpec(template="plate_transition", givens=EXAMPLES["plate_transition"])
    homework = room.homework(spec)
    homework.submit("ada", {"regime": "laminar"})
    homework.hand_in("ada", {"regime": "mixed"})
    homework.hand_in("bo", {"regime": "mixed"})
    assert homework.score("ada") == 0 < homework.score("bo")
