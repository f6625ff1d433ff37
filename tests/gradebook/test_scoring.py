from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from gradebook.allowances import extend, list_allowances, set_allowance
from gradebook.assignments import update_assignment
from gradebook.audit import list_audit
from gradebook.errors import Conflict, Forbidden, Invalid, NotFound
from gradebook.export import score_table
from gradebook.overrides import clear_override, set_override
from gradebook.problems import add_problem, delete_problem
from gradebook.roster import Entry, drop_student, enrol
from gradebook.scoring import current_scores
from gradebook.submissions import get_submission
from tests.gradebook.classroom import ADMIN, DUE, PIN_FIN, RIGHT, worth


@pytest.fixture
def announced(monkeypatch):
    changes = []

    def note(db, changed):
        with db.read() as connection:
            for assignment, member in changed:
                changes.extend(current_scores(connection, assignment, [member]))

    monkeypatch.setattr("gradebook.scoring.queue_scores", note)
    return changes


def test_the_best_or_the_last_attempt_counts(room):
    homework = room.homework()
    best, last = homework.hand_in("ada", worth(8)), homework.hand_in("ada", worth(5))
    assert (homework.score("ada"), homework.row("ada").problems[0].submission_id) == (8, best)
    update_assignment(room.db, room.instructor, homework.id, policy={"scoring": "last"})
    assert (homework.score("ada"), homework.row("ada").problems[0].submission_id) == (5, last)


def test_a_late_penalty_applies_to_each_attempt_and_an_extension_lifts_it(room, time):
    homework = room.homework(due=DUE, late_penalty=0.5)
    homework.hand_in("ada", worth(6))
    time.now = DUE + timedelta(hours=1)
    late = homework.hand_in("ada", RIGHT)
    homework.hand_in("bo", worth(8))
    assert get_submission(room.db, ADMIN, late).score == 5
    assert (homework.score("ada"), homework.score("bo")) == (6, 4)
    extend(room.db, room.instructor, homework.id, ["ada", "bo"], days=1)
    assert (homework.score("ada"), homework.score("bo")) == (10, 8)
    extend(room.db, room.instructor, homework.id, ["bo"])
    assert homework.score("bo") == 4


def test_a_bulk_extension_with_an_unknown_student_changes_nothing(room):
    homework = room.homework(due=DUE)
    with pytest.raises(NotFound, match="zed"):
        extend(room.db, room.instructor, homework.id, ["ada", "zed"], days=2)
    with pytest.raises(Invalid, match="earlier"):
        extend(room.db, room.instructor, homework.id, ["ada"], due=DUE - timedelta(hours=1))
    assert list_allowances(room.db, room.instructor, homework.id) == []


def test_an_override_sets_one_step_and_shows_its_comment(room):
    homework = room.homework()
    sent = homework.hand_in("ada", worth(4))
    set_override(room.db, room.assistant, sent, "h", 0.5, "Right on paper.")
    step = get_submission(room.db, room.student("ada"), sent).result["steps"][2]
    assert (step["points"], step["override"]["comment"]) == (0.5, "Right on paper.")
    assert homework.score("ada") == 4.5
    assert clear_override(room.db, room.assistant, sent, "h").score == homework.score("ada") == 4


def test_overrides_that_cannot_stand(room):
    homework = room.homework()
    sent, pending = homework.hand_in("ada", worth(4)), homework.submit("bo", RIGHT).id
    for refused, actor, *arguments in [
        (Forbidden, room.student("ada"), sent, "h", 1, "Mine."),
        (Invalid, ADMIN, sent, "h", 1.5, "Too much."),
        (Invalid, ADMIN, sent, "h", float("nan"), "No number."),
        (Invalid, ADMIN, sent, "h", 1, " "),
        (NotFound, ADMIN, sent, "x", 1, "No step."),
        (Conflict, ADMIN, pending, "h", 1, "Not yet."),
    ]:
        with pytest.raises(refused):
            set_override(room.db, actor, *arguments)


def test_parallel_changes_to_one_grade_all_count(room):
    homework = room.homework(PIN_FIN, PIN_FIN)
    sent = [homework.hand_in("ada", worth(4), problem) for problem in (0, 1)]
    steps = [(each, step) for each in sent for step in list(RIGHT)[1:]]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda place: set_override(room.db, ADMIN, *place, 1, "Fine."), steps))
    assert homework.score("ada") == 20


def test_every_change_of_score_is_recorded_and_announced(room, announced):
    homework = room.homework(PIN_FIN, PIN_FIN)
    sent = homework.hand_in("ada", worth(6))
    homework.hand_in("ada", worth(4))
    homework.hand_in("ada", {}, problem=1)
    homework.hand_in("ada", RIGHT, problem=1)
    set_override(room.db, room.assistant, sent, "Re_D", 1, "Copied from the board.")
    delete_problem(room.db, room.instructor, homework.problems[1])
    records = list_audit(room.db, room.assistant, homework.id, "ada")
    assert [(each.reason, each.before, each.after) for each in records] == [
        ("graded", None, 6),
        ("graded", 6, 6),
        ("graded", 6, 16),
        ("override", 16, 14),
        ("assignment", 14, 4),
    ]
    assert records[3].actor.startswith("assistant")
    assert "Copied from the board." in records[3].detail
    assert [(each.score, each.max_score) for each in announced] == [
        (6, 20),
        (16, 20),
        (14, 20),
        (4, 10),
    ]


def test_a_new_maximum_an_excusal_and_a_release_are_announced(room, announced, time):
    homework = room.homework(feedback="withheld")
    homework.hand_in("ada", {})
    add_problem(room.db, ADMIN, homework.id, PIN_FIN)
    set_allowance(room.db, ADMIN, homework.id, "ada", excused=True)
    update_assignment(room.db, ADMIN, homework.id, policy={"feedback": DUE})
    assert [(c.score, c.max_score, c.excused, c.visible_from) for c in announced] == [
        (0, 10, False, None),
        (0, 20, False, None),
        (0, 20, True, None),
        (0, 20, True, DUE),
    ]


def test_a_change_that_cannot_be_announced_is_not_made(room, monkeypatch):
    homework = room.homework()
    sent = homework.hand_in("ada", worth(4))
    monkeypatch.setattr("gradebook.scoring.queue_scores", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        set_override(room.db, ADMIN, sent, "h", 1, "Fine.")
    assert get_submission(room.db, ADMIN, sent).score == homework.score("ada") == 4


def test_the_export_leaves_out_what_is_excused_and_test_students(room):
    first, second = room.homework(), room.homework()
    enrol(room.db, ADMIN, room.id, [Entry(student="test", is_test=True)])
    first.hand_in("ada", worth(7))
    second.hand_in("ada", worth(5))
    first.hand_in("bo", RIGHT)
    set_allowance(room.db, ADMIN, second.id, "ada", excused=True)
    drop_student(room.db, ADMIN, room.id, "bo")
    assert score_table(room.db, room.assistant, room.id) == [
        ["Student", "Name", "Status", "Fins (10)", "Fins (10)", "Total", "Out of"],
        ["ada", "Ada", "enrolled", 7, "EX", 7, 10],
        ["bo", "Bo", "dropped", 10, None, 10, 20],
    ]
    assert score_table(room.db, room.assistant, room.id, second.id)[1][3:] == [5, "EX", 10]
