import pytest

from grader import Rubric, mark
from grader.rubric import RubricError
from grader.rubric_file import load_rubrics
from problem_bank import deal, load_template
from tests.core_problems import EXAMPLES

PIN = deal("pin_fin", givens=EXAMPLES["pin_fin"])


def step(name, rubric, **answers):
    return next(s for s in mark(PIN, answers, Rubric(**rubric)).steps if s.id == name)


def test_points_per_step_and_for_the_whole_problem():
    assert step("h", {"steps": {"h": {"points": 7}}}, h="98.9").points == 7
    result = mark(PIN, {"Nu": "16.5"}, Rubric(points=100))
    assert (result.score, result.max_score) == (20, 100)


def test_tolerance_for_the_problem_and_for_a_step():
    assert step("Re_D", {"tolerance": 0.1}, Re_D="1300").verdict == "correct"
    tight = {"tolerance": 0.1, "steps": {"Re_D": {"tolerance": 0.005}}}
    assert step("Re_D", tight, Re_D="1205").verdict == "close"
    assert step("Re_D", tight, Re_D="1200").verdict == "correct"
    assert step("Re_D", {"tolerance": 0.001, "rounding": 0}, Re_D="1200").verdict == "incorrect"


def test_credits():
    halved = {"credit": {"follow_through": 0.5}}
    assert step("Nu", halved, Re_D="597.5", Nu="11.93").points == 1.5
    assert step("Re_D", {"credit": {"mistake": 0}}, Re_D="11950").points == 0
    assert step("Re_D", {"credit": {"mistake": 0, "slip": 0.75}}, Re_D="11950").points == 1.5
    assert step("Re_D", {"steps": {"Re_D": {"credit": {"mistake": 0.5}}}}, Re_D="597.5").points == 1


def test_only_accepted_methods_count():
    rubric = {"steps": {"Nu": {"methods": ["churchill_bernstein"]}}}
    refused = step("Nu", rubric, Nu="16.476")
    assert (refused.verdict, refused.expected) == ("incorrect", pytest.approx(17.43, abs=0.005))
    assert "Hilpert" in refused.feedback
    assert step("h", rubric, h="98.85").verdict == "incorrect"
    assert step("h", rubric, h="104.6").verdict == "correct"


def test_accepted_methods_do_not_stop_follow_through_into_another_regime():
    oil = deal("oil_duct", givens=EXAMPLES["oil_duct"])
    result = mark(oil, {"Re_D": "39850", "Nu": "1312"}, Rubric(methods=["hausen"]))
    assert next(s.verdict for s in result.steps if s.id == "Nu") == "follow_through"


def test_a_step_that_is_not_asked_is_computed_from_own_values():
    rubric = Rubric(steps={"Nu": {"asked": False}})
    result = mark(PIN, {"Re_D": "597.5", "Nu": "1", "h": "71.6"}, rubric)
    assert [(s.id, s.verdict) for s in result.steps[:2]] == [
        ("Re_D", "mistake"),
        ("h", "follow_through"),
    ]
    assert result.max_score == 12


def test_required_units():
    assert step("h", {"require_units": True}, h="98.9").verdict == "unreadable"
    assert step("h", {"require_units": True}, h="98.9 W/m2K").verdict == "correct"
    assert step("Nu", {"require_units": True}, Nu="16.5").verdict == "correct"


def test_a_tight_tolerance_spares_looked_up_properties():
    variant = deal("pin_fin", 1, properties="lookup")
    result = mark(variant, {"nu": repr(variant.key["nu"] * 1.044)}, Rubric(tolerance=0.01))
    assert result.steps[0].verdict == "correct"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_sets_the_homework_then_one_problem(tmp_path, encoding):
    path = tmp_path / "rubric.toml"
    text = "tolerance = 0.03\n[steps.h]\npoints = 5\n[templates.pin_fin.steps.h]\ntolerance = 0.1\n"
    path.write_text(text + "[steps.hh]\npoints = 1\n", encoding, newline="\r\n")
    rubrics = load_rubrics(path)
    rubric = rubrics.for_template(PIN.template)
    assert (rubric.tolerance, rubric.steps["h"].points, rubric.steps["h"].tolerance) == (
        0.03,
        5,
        0.1,
    )
    assert rubrics.for_template(load_template("pipe_cross_flow")).steps == {}
    assert rubrics.unmatched() == ["step hh"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("tolerance = 2", "tolerance: Input should be less than or equal to 0.5"),
        ("tolerence = 0.1", "tolerence: there is no such setting"),
        ("[credit]\nclose = 50", "credit close"),
        ("[templates.pin_fin.steps.Re]\npoints = 1", "no step Re; did you mean Re_D"),
        ("[steps.Nu]\nmethods = ['hausen']", "has no method hausen; it has hilpert"),
        ("points = ", "not valid TOML"),
        ('{"steps": 3}', "steps"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_cause(tmp_path, text, cause):
    path = tmp_path / "rubric.toml"
    path.write_text(text)
    with pytest.raises(RubricError, match=f"rubric.toml: .*{cause}"):
        load_rubrics(path).for_template(PIN.template)
