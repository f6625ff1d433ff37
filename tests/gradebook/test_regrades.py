import pytest

from gradebook import marking, regrading
from gradebook.audit import list_audit
from gradebook.errors import Conflict
from gradebook.overrides import set_override
from gradebook.problems import update_problem
from gradebook.queue import MAX_TRIES
from gradebook.regrades import (
    apply_regrade,
    get_regrade,
    regrade_changes,
    retry_regrade,
    start_regrade,
)
from gradebook.regrading import regrade_pending
from gradebook.submissions import get_submission
from gradebook.variants import open_problem
from problem_bank.library import bundled
from tests.gradebook.classroom import ADMIN, PIN_FIN, RIGHT, Classroom, drain, rubric, worth

# Ada's Reynolds number is 8% high, and Bo types no unit. Only Ada gains by the new rubric.
ADA, BO = {"Re_D": "1290.6"}, worth(6)
NEW_RUBRIC = rubric(Re_D={"tolerance": 0.1}, h={"require_units": True})


@pytest.fixture
def homework(room):
    homework = room.homework()
    homework.sent = {"ada": homework.hand_in("ada", ADA), "bo": homework.hand_in("bo", BO)}
    update_problem(room.db, ADMIN, homework.problem, rubric=NEW_RUBRIC)
    return homework


def scores(homework):
    return homework.score("ada"), homework.score("bo")


def test_a_preview_names_who_gains_and_loses_and_changes_nothing(homework):
    preview = homework.preview()
    assert (preview.status, preview.done, preview.gains, preview.losses) == ("ready", 2, 1, 1)
    changes = regrade_changes(homework.db, ADMIN, preview.id)
    assert [(c.student, c.before, c.after) for c in changes] == [("ada", 0, 4), ("bo", 6, 5)]
    assert scores(homework) == (0, 6)


def test_no_score_is_lowered_unless_asked(homework):
    homework.regrade()
    assert scores(homework) == (4, 6)
    homework.regrade(lower=True)
    assert scores(homework) == (4, 5)
    records = [r for r in list_audit(homework.db, ADMIN, homework.id) if r.reason == "regrade"]
    assert [(r.student, r.before, r.after) for r in records] == [("ada", 0, 4), ("bo", 6, 5)]


def test_overrides_are_kept(homework):
    set_override(homework.db, ADMIN, homework.sent["bo"], "h", 1, "The unit is on the paper.")
    set_override(homework.db, ADMIN, homework.sent["ada"], "Re_D", 1, "One point for the method.")
    homework.regrade(lower=True)
    assert scores(homework) == (1, 6)
    step = get_submission(homework.db, ADMIN, homework.sent["ada"]).result["steps"][0]
    assert (step["verdict"], step["override"]["marked_points"]) == ("correct", 4)


def test_a_preview_goes_stale_when_the_rubric_changes_again(homework):
    preview = homework.preview()
    running = start_regrade(homework.db, ADMIN, homework.problem)
    update_problem(homework.db, ADMIN, homework.problem, rubric=rubric())
    drain(homework.db)
    assert get_regrade(homework.db, ADMIN, running.id).status == "stale"
    with pytest.raises(Conflict, match="out of date"):
        apply_regrade(homework.db, ADMIN, preview.id)


def test_a_failing_regrade_is_parked_and_can_go_on(homework, time, monkeypatch):
    regrade = apply_regrade(homework.db, ADMIN, homework.preview().id)
    with monkeypatch.context() as patch:
        patch.setattr(marking, "mark", None)
        for _ in range(MAX_TRIES):
            drain(homework.db)
            time.advance(minutes=1)
    assert get_regrade(homework.db, ADMIN, regrade.id).status == "parked"
    retry_regrade(homework.db, ADMIN, regrade.id)
    drain(homework.db)
    assert (get_regrade(homework.db, ADMIN, regrade.id).status, scores(homework)) == (
        "done",
        (4, 6),
    )


def test_a_corrected_template_gives_the_same_numbers_a_new_key(room):
    right = bundled("pin_fin").text
    wrong = right.replace("2.65 / m", "3.5 / m", 1)
    assert wrong != right
    homework = room.homework(PIN_FIN.model_copy(update={"template": None, "template_text": wrong}))
    homework.hand_in("ada", RIGHT)
    before = open_problem(room.db, ADMIN, homework.problem, "ada").variant
    assert homework.score("ada") == 9
    update_problem(room.db, ADMIN, homework.problem, template="pin_fin")
    homework.regrade()
    assert homework.score("ada") == 10
    assert (
        open_problem(room.db, ADMIN, homework.problem, "ada").variant.statement == before.statement
    )


def test_new_points_keep_each_share_until_the_regrade(room):
    homework = room.homework()
    homework.hand_in("ada", worth(5))
    update_problem(room.db, ADMIN, homework.problem, rubric=rubric(Re_D={"points": 14}))
    assert (homework.score("ada"), homework.row("ada").max_score) == (10, 20)
    homework.regrade()
    assert homework.score("ada") == 15


def test_a_regrade_goes_a_chunk_at_a_time_and_misses_nobody(database):
    students = [f"s{number}" for number in range(regrading.CHUNK + 1)]
    homework = Classroom(database, students).homework()
    for student in students:
        homework.submit(student, ADA)
    drain(database)
    update_problem(database, ADMIN, homework.problem, rubric=NEW_RUBRIC)
    apply_regrade(database, ADMIN, homework.preview().id)
    regrade_pending(database)
    assert (homework.score(students[-2]), homework.score(students[-1])) == (4, 0)
    regrade_pending(database)
    assert homework.score(students[-1]) == 4
