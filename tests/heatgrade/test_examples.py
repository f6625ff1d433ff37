import runpy
from pathlib import Path

from tests.heatgrade.samples import records, verdicts

EXAMPLES = Path(__file__).parents[2] / "examples"


def lost(record):
    return {
        step: v for step, v in verdicts(record).items() if v not in ("correct", "follow_through")
    }


def test_the_sample_answers_lose_one_step_for_one_slip(heatgrade):
    files = (EXAMPLES / "answers.csv", EXAMPLES / "submissions.jsonl")
    results = records(heatgrade("grade", *files, "--rubric", EXAMPLES / "rubric.toml", "--json"))
    assert [lost(result) for result in results] == [
        {},
        {},
        {"Re_D": "mistake"},
        {},
        {"Nu": "mistake"},
    ]


def test_the_sample_roster_deals(heatgrade):
    result = heatgrade("generate", "pin_fin", "--roster", EXAMPLES / "roster.csv", "--json")
    assert [record["student"] for record in records(result)] == ["00101", "00102", "00103"]


def test_the_python_example_finds_the_slip(capsys):
    runpy.run_path(str(EXAMPLES / "mark_in_python.py"))
    assert ["q_f", "mistake"] in [line.split()[:2] for line in capsys.readouterr().out.splitlines()]
