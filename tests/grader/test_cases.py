import json
from pathlib import Path

import pytest

from grader import mark
from problem_bank import deal

CASES = Path(__file__).parents[1] / "cases" / "marking.jsonl"


@pytest.mark.parametrize(
    "case",
    [json.loads(line) for line in CASES.read_text("utf-8").splitlines()],
    ids=lambda case: case["why"],
)
def test_each_step_gets_its_verdict(case):
    submission = case["submission"]
    result = mark(deal(submission["template"], givens=submission["givens"]), submission["answers"])
    assert {step.id: step.verdict for step in result.steps} == case["verdicts"]
