"""Dealt variants of the core problems, worked by code that shares nothing with the templates."""

import random
from types import SimpleNamespace

import pytest

from grader import mark
from problem_bank import deal
from tests.core_problems import SOLVERS

ENDS = {"T_f": "T_inf", "T_out": "T_in"}
OTHER_CHOICE = {"mixed": "laminar", "normal": "parallel"}
ROUNDINGS = ["exact", "typed", "carried", "either"]


def sheet(variant, rng, rounding, slip=None, factor=1.0):
    givens, answers = SimpleNamespace(**variant.givens), {}

    def put(step, value):
        if isinstance(value, str):
            wrong = "turbulent" if variant.template.id == "oil_duct" else "mixed"
            answers[step] = OTHER_CHOICE.get(value, wrong) if step == slip else value
            return answers[step]
        start = variant.givens[ENDS[step]] if step in ENDS else 0
        value = start + (value - start) * factor if step == slip else value
        rounded = round(value, 1) if step in ENDS else float(f"{value:.3g}")
        answers[step] = repr(value if rounding == "exact" else rounded)
        carries = rounding == "carried" or (rounding == "either" and rng.random() < 0.5)
        return rounded if carries else value

    SOLVERS[variant.template.id](givens, put, lambda *ways: rng.choice(ways))
    return answers


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("template", SOLVERS)
def test_a_right_solution_earns_full_marks(template, rounding):
    rng = random.Random(1)
    for seed in range(120):
        pins = {"developed": True} if template == "oil_duct" and seed % 4 == 0 else None
        variant = deal(template, seed, givens=pins)
        answers = sheet(variant, rng, rounding)
        result = mark(variant, answers)
        assert {step.verdict for step in result.steps} == {"correct"}, (seed, answers)
        assert result.score == result.max_score


@pytest.mark.parametrize("template", SOLVERS)
def test_any_subset_of_right_answers_is_correct(template):
    rng = random.Random(2)
    for seed in range(120):
        variant = deal(template, seed)
        answers = {s: a for s, a in sheet(variant, rng, "typed").items() if rng.random() < 0.4}
        verdicts = {step.id: step.verdict for step in mark(variant, answers).steps}
        assert all(verdicts[step] == "correct" for step in answers), (seed, answers)


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("template", SOLVERS)
def test_one_slip_carried_forward_costs_that_step_alone(template, rounding):
    rng = random.Random(3)
    for seed in range(30):
        variant = deal(template, seed)
        for step in variant.steps:
            factor = rng.choice([0.55, 1.6] if step.id in ENDS else [0.1, 0.4, 2.2, 10])
            answers = sheet(variant, rng, rounding, step.id, factor)
            if any(text.startswith("-") for name, text in answers.items() if "Nu" in name):
                continue  # the mixed-layer formula below transition, which is no possible value
            if step.id != "T_out" and _reaches_an_end(variant, answers):
                continue
            lost = [s.id for s in mark(variant, answers).steps if s.points < s.max_points]
            assert lost == [step.id], (seed, step.id, factor, answers)


def _reaches_an_end(variant, answers):
    ends = [variant.givens.get(name) for name in ("T_in", "T_s", "T_inf")]
    return "T_out" in answers and float(answers["T_out"]) in ends
