import pytest

from gradebook.assignments import get_assignment, list_assignments, update_assignment
from gradebook.errors import Conflict, Invalid
from gradebook.problem_specs import ProblemSpec
from gradebook.problems import update_problem
from gradebook.variants import open_problem
from grader import Rubric
from problem_bank.library import bundled
from tests.gradebook.classroom import ADMIN, GIVENS, PIN_FIN, RIGHT, rubric


def test_a_problem_that_cannot_be_dealt_is_refused_with_its_cause(room, tmp_path):
    (tmp_path / "own.toml").write_text(bundled("pin_fin").text, encoding="utf-8")
    for spec, cause in [
        ({"template": "pin_fim"}, "no template 'pin_fim'"),
        ({"template": str(tmp_path / "own.toml")}, "no template"),
        ({}, "either"),
        ({"template": "pin_fin", "givens": {"X": 1}}, "no given 'X'"),
        ({"template": "pin_fin", "rubric": Rubric(steps={"Re": {}})}, "no step Re"),
    ]:
        with pytest.raises(Invalid, match=cause):
            room.homework(PIN_FIN, ProblemSpec(**spec))
    assert list_assignments(room.db, ADMIN, room.id) == []


def test_a_variant_has_the_pinned_givens_and_only_the_steps_asked(room):
    spec = ProblemSpec(template="pin_fin", givens={"D": "5 mm"}, rubric=rubric(m={"asked": False}))
    shown = open_problem(room.db, ADMIN, room.homework(spec).problem, "ada").to_json(key=True)
    assert shown["givens"]["D"] == 0.005
    assert [step["points"] for step in shown["steps"]] == [4, 1, 1, 1, 1, 1]
    assert "m" not in shown["key"]


def test_nobody_is_marked_against_numbers_that_they_did_not_see(room):
    homework, ada = room.homework(), room.student("ada")

    def change(speed, **options):
        update_problem(room.db, ADMIN, homework.problem, givens=GIVENS | {"V": speed}, **options)

    change(6)
    assert open_problem(room.db, ada, homework.problem).variant.givens["V"] == 6
    with pytest.raises(Conflict, match="have opened"):
        change(5)
    with pytest.raises(Conflict, match="have opened"):
        update_assignment(room.db, ADMIN, homework.id, policy={"units": "us"})
    with pytest.raises(Conflict, match="have opened"):
        update_problem(
            room.db, ADMIN, homework.problem, template="oil_duct", rubric=Rubric(), givens={}
        )
    change(5, redeal=True)
    homework.hand_in("ada", RIGHT)
    with pytest.raises(Conflict, match="have submitted"):
        change(7, redeal=True)
    assert homework.score("ada") == 10


def test_units_and_look_up_mode_are_settings_of_the_assignment(room):
    homework = room.homework(ProblemSpec(template="pin_fin"))
    printed = get_assignment(room.db, ADMIN, homework.id).max_score
    policy = {"units": "us", "properties": "lookup"}
    looked_up = update_assignment(room.db, ADMIN, homework.id, policy=policy).max_score
    variant = open_problem(room.db, ADMIN, homework.problem, "ada").variant
    assert "°F" in variant.statement
    homework.hand_in("ada", variant.key_text)
    assert homework.score("ada") == looked_up > printed


def test_problems_can_be_reordered(room):
    homework = room.homework(PIN_FIN, PIN_FIN, PIN_FIN)
    a, b, c = homework.problems
    update_problem(room.db, ADMIN, c, position=1)
    listed = get_assignment(room.db, ADMIN, homework.id).problems
    assert [(each.position, each.id) for each in listed] == [(1, c), (2, a), (3, b)]
