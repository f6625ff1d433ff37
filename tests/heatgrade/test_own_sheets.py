"""Answer sheets that a teacher lays out by hand."""

from pathlib import Path

import pytest

from lms.sheets import write_sheet
from tests.heatgrade.samples import PIN, records, verdicts

GIVENS = "; ".join(f"{name}={value}" for name, value in PIN.items())


def grade(heatgrade, headings, *rows, delimiter=";", options=(), status=0):
    lines = [["template", "givens", *headings], *(["pin_fin", f'"{GIVENS}"', *r] for r in rows)]
    Path("in.csv").write_text("".join(delimiter.join(line) + "\n" for line in lines), "utf-8")
    return heatgrade("grade", "in.csv", "--json", *options, status=status)


def read(result, step):
    return [next(s["read"] for s in r["steps"] if s["id"] == step) for r in records(result)]


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ([("98,85", "2,195")], (), [2.195]),
        ([("98.85", "2,195")], (), [2195]),
        ([("98,85", ""), ("99", "2,195")], (), [None, 2.195]),
        ([("98,85", "2,195"), ("98.85", "2.195")], (), [2.195, 2.195]),
        ([("98,85", ""), ("98.85 W/m2K", "2,195")], (), [None, 2.195]),
        ([("99", "1234,567")], (), [1234.567]),
        ([("98,85", "2,195E+00")], (), [2.195]),
        ([("99", "2,195")], ("--decimal-comma",), [2.195]),
        ([("99", "2,195")], ("--decimal-point",), [2195]),
    ],
)
def test_other_numbers_settle_the_decimal_mark(heatgrade, rows, options, expected):
    assert read(grade(heatgrade, ["h", "q_f"], *rows, options=options), "q_f") == expected


@pytest.mark.parametrize("row", [("99", "2,195"), ("98,85", "2.195")])
def test_a_number_with_two_readings_is_not_guessed(heatgrade, row):
    assert "--decimal-comma" in grade(heatgrade, ["h", "q_f"], row, status=2).stderr


def test_a_comma_separated_sheet_has_thousands_commas(heatgrade):
    assert read(grade(heatgrade, ["Re_D"], ['"1,195"'], delimiter=","), "Re_D") == [1195]


def test_a_bare_number_is_in_its_headings_unit(heatgrade):
    result = grade(heatgrade, ["Q F (kW)"], ["0.002"], ["2 W"])
    assert read(result, "q_f") == pytest.approx([2, 2])


def test_a_heading_with_a_wrong_unit_costs_the_student_nothing(heatgrade):
    assert "heading of q_f" in grade(heatgrade, ["q_f [m]"], ["2.2"], status=2).stderr
    assert read(grade(heatgrade, ["Nu (Hilpert)"], ["16.5"]), "Nu") == [16.5]


def test_a_column_that_is_no_step_is_named(heatgrade):
    assert "'Reynolds'" in grade(heatgrade, ["h", "Reynolds"], ["99", "1195"]).stderr


def test_a_repeated_heading_is_refused(heatgrade):
    assert "which column is h" in grade(heatgrade, ["h", "h"], ["1", "2"], status=2).stderr


@pytest.mark.parametrize("options", [(), ("--decimal-comma",)])
def test_givens_and_answers_may_be_a_workbooks_numbers(heatgrade, options):
    rows = [["Template", *PIN, "Nu", "q_f"], ["pin_fin", *PIN.values(), 16.476, 2.195]]
    write_sheet(Path("in.xlsx"), rows)
    (result,) = records(heatgrade("grade", "in.xlsx", "--json", *options))
    assert verdicts(result) == {"Nu": "correct", "q_f": "correct"}


def test_givens_in_columns_take_decimal_commas(heatgrade):
    cells = [str(value).replace(".", ",") for value in (PIN | {"D": "5,0 mm"}).values()]
    sheet = ";".join(["template", *PIN, "q_f"]) + "\n" + ";".join(["pin_fin", *cells, "2.2 W"])
    (result,) = records(heatgrade("grade", "-", "--json", input=sheet))
    assert verdicts(result) == {"q_f": "correct"}


def test_with_a_seed_a_lower_case_nu_is_the_nusselt_number(heatgrade):
    (variant,) = records(heatgrade("generate", "pin_fin", "--seed", 4, "--key", "--json"))
    sheet = f"student,template,seed,nu\n007,pin_fin,4.0,{variant['key_text']['Nu']}\n"
    (result,) = records(heatgrade("grade", "-", "--json", input=sheet))
    assert (result["student"], verdicts(result)) == ("007", {"Nu": "correct"})
