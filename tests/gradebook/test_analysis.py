import random

import pytest

from gradebook.analysis import class_view
from gradebook.copying import copying_flags
from gradebook.errors import Forbidden
from gradebook.key_index import KeyIndex
from gradebook.problem_specs import ProblemSpec
from gradebook.roster import Entry, enrol
from gradebook.variants import open_problem
from grader import mark
from grader.simulate import realistic_sheet
from problem_bank import deal
from tests.gradebook.classroom import ADMIN, RIGHT, Classroom, worth


def test_the_class_view_of_a_class_counted_by_hand(database):
    room = Classroom(database, "abcde")
    enrol(database, ADMIN, room.id, [Entry(student="test", is_test=True)])
    homework = room.homework()
    radius = {"Re_D": "597.5"}  # A listed mistake, for a quarter of the step's four points.
    for student, answers in {
        "a": RIGHT,
        "b": worth(6),
        "c": worth(4),
        "d": radius,
        "test": {},
    }.items():
        homework.hand_in(student, answers)
    homework.hand_in("d", worth(4))

    view = class_view(database, room.assistant, homework.id)
    assert (view.students, view.started, view.mean, view.median) == (5, 4, 6, 5)
    assert [band.count for band in view.distribution] == [0, 0, 0, 0, 2, 0, 1, 0, 0, 1]
    reynolds, nusselt = view.problems[0].steps[:2]
    assert (reynolds.success_rate, nusselt.success_rate, nusselt.answered) == (0.75, 0.5, 2)
    assert [(each.count, "diameter" in each.feedback) for each in reynolds.mistakes] == [(1, True)]
    # Points 1, 1, 0, 0 against the rest, 9, 5, 4, 1: 4.5 / sqrt(1 * 32.75).
    assert nusselt.discrimination == pytest.approx(0.7863, abs=1e-4)

    counted = (
        class_view(database, room.assistant, homework.id, attempt="counted").problems[0].steps[0]
    )
    assert (counted.success_rate, counted.discrimination, counted.mistakes) == (1, None, [])


def test_a_classmates_key_is_flagged_for_the_instructor_only(database, monkeypatch):
    seeds = iter(range(100))
    monkeypatch.setattr("gradebook.work.secrets.randbits", lambda _: next(seeds))
    room = Classroom(database, ["ada", "bo", "cy"])
    homework = room.homework(ProblemSpec(template="pin_fin"))
    keys = {
        s: open_problem(database, ADMIN, homework.problem, s).variant.key_text
        for s in ("ada", "cy")
    }
    homework.hand_in("ada", keys["ada"])
    copied = homework.hand_in("bo", keys["cy"])
    homework.hand_in("bo", {"Re_D": "1"})
    (flag,) = copying_flags(database, room.instructor, homework.id)
    assert (flag.id, flag.student, flag.classmate) == (copied, "bo", "cy")
    with pytest.raises(Forbidden):
        copying_flags(database, room.assistant, homework.id)


@pytest.mark.parametrize("template", ["pin_fin", "plate_transition", "oil_duct"])
def test_in_a_large_class_copies_are_found_and_honest_slips_are_not(template):
    rng = random.Random(1)
    dealt = [deal(template, seed) for seed in range(300)]
    index = KeyIndex({owner: variant.key for owner, variant in enumerate(dealt)})

    def fit(own, answers):
        return index.best_fits([(own, mark(dealt[own], answers).to_json()["steps"])])[0]

    honest = [fit(own, realistic_sheet(dealt[own], rng, 0.3)) for own in range(300)]
    copies = [fit(own, dealt[own + 1].key_text) for own in range(100)]
    assert sum(each is not None for each in honest) <= 1
    assert sum(each is not None and each.owner == own + 1 for own, each in enumerate(copies)) >= 95
