import json
import subprocess
import sys
from pathlib import Path

import pytest

from problem_bank.library import bundled
from tests.heatgrade.samples import PIN, read_csv, records, verdicts

ANSWERS = {"Re_D": "1195", "h": "98.9 W/m2K", "q_f": "2.2"}
RIGHT = dict.fromkeys(ANSWERS, "correct")


def line(**changes):
    record = {"student": "é", "template": "pin_fin", "givens": PIN, "answers": ANSWERS}
    return json.dumps(record | changes, ensure_ascii=False) + "\n"


def grade(heatgrade, text, *options, status=0):
    Path("in.jsonl").write_bytes(text if isinstance(text, bytes) else text.encode())
    return heatgrade("grade", "in.jsonl", "--json", *options, status=status)


@pytest.mark.parametrize(
    "data",
    [
        *((line() * 2).encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        (line() * 2).replace("\n", "\r").encode(),
        f"\n{line()} \n{line()}".encode(),
        f"[{line()[:-1]},{line()[:-1]}]".encode(),
        json.dumps([json.loads(line())] * 2, indent=2).encode(),
        (json.dumps(json.loads(line()), indent=2) * 2).encode(),
    ],
    ids=range(9),
)
def test_json_reads_the_same_however_it_was_saved(heatgrade, data):
    for result in (grade(heatgrade, data), heatgrade("grade", "-", "--json", input=data)):
        assert [(r["student"], verdicts(r)) for r in records(result)] == [("é", RIGHT)] * 2


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("{oops\n", "not JSON"),
        ("[1]\n", "is an object"),
        ("[" * 100_000 + "\n", "too deep"),
        ('{"x": "' + "x" * 3_000_000 + '"}\n', "too long"),
        (line(template="nope"), "nope"),
        (line(template=None), '"template"'),
        (line(template="a\x00.toml"), ""),
        (line(givens=None), '"seed"'),
        (line(givens={"V": 5}), "T_inf"),
        (line(givens=PIN | {"V": [5]}), "given V"),
        (line(seed=1.5), "whole number"),
        (line(seed=True), "whole number"),
        (line(units="cgs"), '"units"'),
        (line(answers=["1"]), '"answers"'),
        (line(answers={"Reynolds": "1"}), "Reynolds"),
        (line(answers={"h": [1]}), "answer to h"),
    ],
    ids=range(16),
)
def test_a_bad_line_is_reported_and_the_others_are_marked(heatgrade, bad, cause):
    result = grade(heatgrade, line(student="a") + bad + line(student="c"), status=2)
    assert [record["student"] for record in records(result)] == ["a", "c"]
    assert "in.jsonl, line 2: " in result.stderr
    assert cause in result.stderr


@pytest.mark.parametrize("first", ["{\n", '[{"a"\n'])
def test_a_broken_first_line_loses_no_other(heatgrade, first):
    assert len(records(grade(heatgrade, first + line() * 2, status=2))) == 2


@pytest.mark.parametrize("answers", ["key", "key_text"])
@pytest.mark.parametrize(
    "options", ["--seed 3 --units us", "--properties lookup", f"--seed {10**30} --set V=8"]
)
def test_a_printed_variant_with_its_key_earns_full_marks(heatgrade, answers, options):
    command = ("generate", "pipe_cross_flow", *options.split(), "--key", "--json")
    (variant,) = records(heatgrade(*command))
    seeded = variant | {
        "answers": variant[answers],
        "givens": {"V": 8} if "V=" in options else None,
    }
    for submission in (seeded, variant | {"answers": variant[answers]}):
        (result,) = records(grade(heatgrade, json.dumps(submission)))
        assert set(verdicts(result).values()) == {"correct"}
        assert result["score"] == result["max_score"] > 0


def test_decimal_commas_leave_json_numbers_alone(heatgrade):
    text = line(answers={"Re_D": 1195, "Nu": None, "h": "98,850", "q_f": 2.195})
    assert verdicts(records(grade(heatgrade, text, "--decimal-comma"))[0]) == RIGHT


def test_a_rubric_changes_the_marks(heatgrade):
    Path("r.toml").write_text("[steps.h]\npoints = 50\n")
    (result,) = records(grade(heatgrade, line(answers={"h": "98.85"}), "--rubric", "r.toml"))
    assert result["score"] == 50


def test_a_misspelt_step_in_a_rubric_is_named(heatgrade):
    Path("r.toml").write_text("[steps.hh]\npoints = 50\n")
    assert "step hh" in grade(heatgrade, line(), "--rubric", "r.toml").stderr


def test_an_own_template_is_found_by_path_or_by_option(heatgrade):
    Path("mine.toml").write_text(bundled("pin_fin").text.replace('"pin_fin"', '"mine"', 1), "utf-8")
    text = line(template="mine.toml") + line(template="mine")
    results = records(grade(heatgrade, text, "--template", "mine.toml"))
    assert [(result["template"], verdicts(result)) for result in results] == [("mine", RIGHT)] * 2


def test_a_students_text_stays_text_in_the_report_and_the_marks(heatgrade):
    text = line(student="=[/bold]:smile:\x1b[2J", answers={"h": "=1+[red]"}).replace(
        "1+", "\\ud800"
    )
    report = heatgrade("grade", "-", input=text).stdout
    assert "=[/bold]:smile:\\x1b[2J" in report
    assert "[red]" in report
    heatgrade("grade", "-", "--out", "marks.csv", input=text)
    assert read_csv("marks.csv")[0]["student"].startswith("'=")
    assert "'=?[red]" in [row["answer"] for row in read_csv("marks-steps.csv")]


def test_an_empty_or_missing_file_is_bad_input(heatgrade):
    assert "no submissions" in grade(heatgrade, "", status=2).stderr
    assert "none.csv" in heatgrade("grade", "none.csv", status=2).stderr


def test_a_result_is_printed_before_the_input_ends():
    command = [sys.executable, "-m", "heatgrade", "grade", "-", "--json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(line().encode())
        process.stdin.flush()
        assert verdicts(json.loads(process.stdout.readline())) == RIGHT
        process.stdin.close()
    assert process.returncode == 0
