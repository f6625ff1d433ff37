"""The model-labelled cases of typed answers."""

import json
from pathlib import Path

import pytest

from grader.reading import UnreadableAnswer, read_answer

LINES = (Path(__file__).parents[2] / "cases/typed-answers.jsonl").read_text("utf-8").splitlines()


@pytest.mark.parametrize("case", [*map(json.loads, LINES)], ids=lambda case: case["why"])
def test_labelled_case(case):
    if case["expect"] == "refuse":
        with pytest.raises(UnreadableAnswer):
            read_answer(case["text"], case["unit"])
    else:
        assert read_answer(case["text"], case["unit"]) == pytest.approx(case["expect"], rel=1e-9)
