from pathlib import Path

import pytest

from problem_bank.library import bundled
from tests.heatgrade.samples import PIN_OPTIONS, records

CORE = {"plate_transition", "chip_array", "pin_fin", "oil_duct", "pipe_cross_flow"}


def test_templates_lists_the_problems(heatgrade):
    listed = records(heatgrade("templates", "--json"))
    assert {each["id"] for each in listed if each["title"]} >= CORE
    assert "pin_fin" in heatgrade("templates").stdout


def test_generate_counts_up_from_the_seed_and_hides_the_key(heatgrade):
    three = records(heatgrade("generate", "pin_fin", "--seed", -1, "--count", 3, "--json"))
    assert [variant["seed"] for variant in three] == [-1, 0, 1]
    assert not {"key", "key_text"} & three[0].keys()
    assert records(heatgrade("generate", "pin_fin", "--seed", 1, "--json")) == three[2:]


def test_the_key_is_printed_only_when_asked(heatgrade):
    assert "98.85" not in heatgrade("generate", "pin_fin", *PIN_OPTIONS).stdout
    assert "98.85" in heatgrade("generate", "pin_fin", "--key", *PIN_OPTIONS).stdout


def test_pins_take_units_and_go_to_the_templates_that_have_them(heatgrade):
    pins = ("--set", "pin_fin.D=5 mm", "--set", "developed=true")
    pin, duct = records(heatgrade("generate", "pin_fin", "oil_duct", *pins, "--json"))
    assert pin["givens"]["D"] == 0.005
    assert duct["givens"]["developed"] is True


def test_a_rubric_sets_the_steps_and_their_points(heatgrade):
    Path("r.toml").write_text("[steps.h]\npoints = 7\n[steps.m]\nasked = false\n")
    (variant,) = records(heatgrade("generate", "pin_fin", "--rubric", "r.toml", "--json"))
    points = {step["id"]: step["points"] for step in variant["steps"]}
    assert points["h"] == 7
    assert "m" not in points


def test_solve_works_the_example(heatgrade):
    assert "2.195 W" in heatgrade("solve", "pin_fin", *PIN_OPTIONS).stdout
    (solved,) = records(heatgrade("solve", "pin_fin", *PIN_OPTIONS, "--json"))
    assert solved["key"]["h"] == pytest.approx(98.85, abs=0.005)
    assert "Nu" in {line["id"] for line in solved["solution"]}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("generate pin_fn", "pin_fin"),
        ("generate missing.toml", "missing.toml"),
        ("generate pin_fin pin_fin", "twice"),
        ("generate pin_fin --set V", "NAME=VALUE"),
        ("generate pin_fin --set V=1 --set V=2", "twice"),
        ("generate pin_fin --set speed=1", "speed"),
        ("generate pin_fin oil_duct --set speed=1", "speed"),
        ("generate pin_fin --roster missing.csv", "missing.csv"),
        ("generate pin_fin --rubric missing.toml", "missing.toml"),
        ("solve pin_fin", "--seed"),
        ("solve pin_fin --set V=5", "T_inf"),
        ("check missing.toml", "missing.toml"),
    ],
)
def test_bad_input_exits_2_with_its_cause(heatgrade, arguments, cause):
    result = heatgrade(*arguments.split(), "--json", status=2)
    assert cause in result.stderr
    assert result.stdout == ""


def test_check_passes_a_sound_template_and_fails_an_unfair_one(heatgrade):
    (report,) = records(heatgrade("check", "pin_fin", "--count", 5, "--json"))
    assert (report["ok"], report["variants"]) == (True, 5)
    same_as_key = '\n[step.twice]\nlabel = "Twice"\npoints = 1\nformula = "2 * Re_D"\n'
    mistake = 'mistakes = [{ formula = "Re_D + Re_D", say = "No." }]\n'
    Path("unfair.toml").write_text(bundled("pin_fin").text + same_as_key + mistake, "utf-8")
    assert "FAILED" in heatgrade("check", "unfair.toml", "--count", 1, status=1).stdout


def test_the_demo_marks_a_class_and_says_it_is_made_up(heatgrade):
    report = heatgrade("demo", "--no-serve").stdout
    assert all(word in report for word in ("made-up", "follow_through", "By step", "demo20"))
