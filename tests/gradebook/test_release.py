"""What a student may see, and when."""

from datetime import timedelta

import pytest

from gradebook.allowances import extend
from gradebook.assignments import get_assignment, list_assignments, update_assignment
from gradebook.drafts import get_draft, get_hint, preview_answer, save_draft
from gradebook.errors import Conflict, Forbidden, NotFound
from gradebook.grades import student_grades
from gradebook.practice import mark_practice, practice_problem
from gradebook.problem_specs import ProblemSpec
from gradebook.submissions import get_submission, list_submissions
from gradebook.variants import open_problem
from tests.gradebook.classroom import DUE, RIGHT, drain, worth

AFTER = DUE + timedelta(seconds=1)


def test_marks_wait_for_the_release_of_feedback(room, time):
    homework, ada = room.homework(due=DUE, feedback="after_due"), room.student("ada")
    sent = homework.hand_in("ada", worth(6))
    hidden = get_submission(room.db, ada, sent)
    (mine,) = student_grades(room.db, ada, room.id)
    assert (hidden.status, hidden.result, hidden.score, mine.score) == ("graded", None, None, None)
    assert (mine.problems[0].score, mine.problems[0].submission_id) == (None, None)
    assert get_submission(room.db, room.assistant, sent).score == 6
    time.now = AFTER
    assert get_submission(room.db, ada, sent).score == 6
    assert student_grades(room.db, ada, room.id)[0].score == 6


def test_the_key_waits_for_each_students_own_close(room, time):
    homework, ada = room.homework(due=DUE), room.student("ada")
    sent = homework.hand_in("ada", worth(4))
    extend(room.db, room.instructor, homework.id, ["ada"], days=1)
    time.now = AFTER
    assert "key" in open_problem(room.db, room.student("bo"), homework.problem).to_json(key=True)
    with pytest.raises(Forbidden):
        open_problem(room.db, ada, homework.problem).to_json(key=True)
    assert not any(
        "expected" in step for step in get_submission(room.db, ada, sent).result["steps"]
    )
    time.advance(days=1)
    expected = get_submission(room.db, ada, sent).result["steps"][2]["expected"]
    assert expected == pytest.approx(98.85, rel=1e-3)
    assert "seed" not in open_problem(room.db, ada, homework.problem).to_json(key=True)


def test_a_solution_after_attempts_waits_for_the_last_one_to_be_graded(room):
    homework, ada = room.homework(attempts=1, solutions="after_attempts"), room.student("ada")
    homework.submit("ada", worth(4))
    assert not open_problem(room.db, ada, homework.problem).solution_released
    drain(room.db)
    assert open_problem(room.db, ada, homework.problem).solution_released


def test_releasing_the_solution_ends_submitting(room, time):
    homework = room.homework()
    update_assignment(room.db, room.instructor, homework.id, policy={"solutions": time.now})
    with pytest.raises(Conflict, match="solution is out"):
        homework.submit("ada", RIGHT)


def test_students_see_only_open_assignments_and_not_their_rubrics(room):
    hidden = [room.homework(opens=DUE), room.homework(published=False)]
    shown, ada = room.homework(), room.student("ada")
    (listed,) = list_assignments(room.db, ada, room.id, limit=1)
    assert (listed.id, listed.problems[0].rubric, listed.problems[0].givens) == (
        shown.id,
        None,
        None,
    )
    for homework in hidden:
        with pytest.raises(NotFound):
            get_assignment(room.db, ada, homework.id)
        with pytest.raises(NotFound):
            open_problem(room.db, ada, homework.problem)


def test_practice_opens_with_the_solution_and_stores_nothing(room, time):
    homework, ada = room.homework(ProblemSpec(template="pin_fin"), due=DUE), room.student("ada")
    with pytest.raises(Forbidden):
        practice_problem(room.db, ada, homework.problem, 1)
    time.now = AFTER
    first, second = (practice_problem(room.db, ada, homework.problem, n).variant for n in (1, 2))
    assert first.givens != second.givens
    result = mark_practice(room.db, ada, homework.problem, 1, first.key_text)
    assert result["score"] == result["max_score"] > 0
    assert list_submissions(room.db, ada, homework.problem) == []


def test_a_draft_is_whatever_was_typed_last(room, time):
    homework, ada = room.homework(), room.student("ada")
    assert get_draft(room.db, ada, homework.problem).answers == {}
    for text in ("11", "119\x00"):
        save_draft(room.db, ada, homework.problem, {"Re_D": text})
    assert get_draft(room.db, ada, homework.problem).answers == {"Re_D": "119\x00"}
    time.advance(seconds=1)
    homework.submit("ada", RIGHT)
    assert get_draft(room.db, ada, homework.problem).answers == RIGHT


def test_previews_and_hints(room):
    with_hints, without, ada = room.homework(), room.homework(hints=False), room.student("ada")
    read = preview_answer(room.db, ada, with_hints.problem, "h", "0.0392 kW/m2K")
    assert read == (True, "39.2 W/(m²·K)")
    assert get_hint(room.db, ada, with_hints.problem, "h")
    with pytest.raises(Forbidden):
        get_hint(room.db, ada, without.problem, "h")
