"""From a roster to marks in the LMS's own file."""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from problem_bank.library import bundled, bundled_ids
from tests.heatgrade.samples import read_csv, records, write_csv
from tests.lms.exports import CANVAS

ROSTER = "student,name\n00123,Ana Pérez\n123456789012345678,=Bo\n../../x,Cy\n"
STUDENTS = ["00123", "123456789012345678", "../../x"]


@pytest.fixture
def deal(heatgrade):
    Path("class.csv").write_text(ROSTER, "utf-8")

    def run(*arguments, status=0):
        return heatgrade(
            "generate", *arguments, "--roster", "class.csv", "--out", "hw", status=status
        )

    return run


def full_marks(result):
    return [r["student"] for r in records(result) if r["score"] == r["max_score"] > 0]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_key_sheet_earns_full_marks_with_every_setting(heatgrade, deal, format):
    Path("r.toml").write_text("[steps.h]\npoints = 40\n")
    settings = (
        "--units",
        "us",
        "--properties",
        "lookup",
        "--set",
        "V=20 ft/s",
        "--rubric",
        "r.toml",
    )
    deal("pin_fin", "oil_duct", *settings, "--format", format)
    Path("r.toml").unlink()
    result = heatgrade("grade", *Path("hw").glob(f"key*.{format}"), "--json")
    assert full_marks(result) == STUDENTS * 2
    assert all(record["max_score"] > 40 for record in records(result))
    assert result.stderr == ""
    blank = records(heatgrade("grade", *Path("hw").glob("answers*"), "--json"))
    assert [record["score"] for record in blank] == [0] * 6


def test_the_marking_scheme_follows_the_rubric(deal):
    Path("r.toml").write_text("[credit]\nclose = 0.4\n[steps.h]\ntolerance = 0.07\n")
    deal("pin_fin", "--rubric", "r.toml")
    key = Path("hw/key.html").read_text("utf-8")
    assert "a near miss 40%" in key
    assert key.count(">7%") == 1


def test_each_student_gets_a_file_inside_the_folder(deal):
    deal("pin_fin")
    papers = [path.read_text("utf-8") for path in Path("hw/students").iterdir()]
    assert sorted("Ana Pérez" in paper for paper in papers) == [False, False, True]


def test_numbers_stay_when_the_class_changes(heatgrade):
    def givens(roster, seed):
        Path("class.csv").write_text(roster)
        result = heatgrade("generate", "pin_fin", "--roster", "class.csv", "--seed", seed, "--json")
        return {record["student"]: record["givens"] for record in records(result)}

    before, after = givens("id\na\nb\n", 5), givens("id\nnew\nb\na\n", 5)
    assert before == {"a": after["a"], "b": after["b"]}
    assert before["a"] != before["b"]
    assert before["a"] != givens("id\na\n", 6)["a"]


def test_a_sheet_survives_a_german_excel(heatgrade, deal):
    deal("pin_fin", "--set", "V=5.5")

    def resaved(cell):
        if cell.isdigit():
            cell = str(int(cell)) if len(cell) < 12 else f"{int(cell):.5E}"
        return cell.replace(".", ",") if re.match(r"\d", cell) else cell

    rows = [{k.upper(): resaved(v) for k, v in row.items()} for row in read_csv("hw/key.csv")]
    assert [row["STUDENT"] for row in rows[:2]] == ["123", "1,23457E+17"]
    write_csv("hw/answers.csv", rows, "cp1252", delimiter=";")
    assert full_marks(heatgrade("grade", "hw/answers.csv", "--json")) == STUDENTS


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("seed", "7", "not the numbers"),
        ("units", "us", "not the numbers"),
        ("student", "00999", "dealt to '00123'"),
        ("Re_D", "#NAME?", "retype"),
    ],
)
def test_an_edited_row_is_not_marked_against_other_numbers(heatgrade, deal, column, value, cause):
    deal("pin_fin")
    rows = read_csv("hw/key.csv")
    rows[0][column] = value
    write_csv("hw/answers.csv", rows)
    result = heatgrade("grade", "hw/answers.csv", "--json", status=2)
    assert full_marks(result) == STUDENTS[1:]
    assert re.search(f"answers.csv, line 2: .*{cause}", result.stderr)


def test_an_own_template_travels_with_the_folder_and_a_change_is_never_silent(heatgrade, deal):
    text = bundled("pin_fin").text.replace('"pin_fin"', '"mine"', 1)
    Path("mine.toml").write_text(text, "utf-8")
    deal("mine.toml")
    Path("mine.toml").unlink()
    shutil.move("hw", "moved")
    assert full_marks(heatgrade("grade", "moved/key.csv", "--json")) == STUDENTS

    copy = Path("moved/templates/mine.toml")
    copy.write_text(text + "# reworded\n", "utf-8")
    assert "has changed" in heatgrade("grade", "moved/key.csv", "--json").stderr
    copy.write_text(text + '[given.extra]\nunit = "m"\nvalue = 1\n', "utf-8")
    result = heatgrade("grade", "moved/key.csv", "--json", status=2)
    assert "not the numbers" in result.stderr
    assert result.stdout == ""


def test_dealing_again_adds_students_but_erases_nothing(deal):
    deal("pin_fin")
    Path("class.csv").write_text(ROSTER + "late,Di\n", "utf-8")
    deal("pin_fin")
    assert len(read_csv("hw/answers.csv")) == 4
    assert "records a variant" in deal("pin_fin", "--seed", 2, status=2).stderr
    shutil.copy("hw/key.csv", "hw/answers.csv")
    assert "typed answers" in deal("pin_fin", status=2).stderr
    assert read_csv("hw/answers.csv") == read_csv("hw/key.csv")


def test_a_bad_roster_row_stops_no_one_else(deal):
    Path("class.csv").write_text(ROSTER + "00123,Again\n", "utf-8")
    assert "class.csv, line 5" in deal("pin_fin", status=2).stderr
    assert len(read_csv("hw/answers.csv")) == 3


def test_marks_do_not_overwrite_the_answers(heatgrade, deal):
    deal("pin_fin")
    heatgrade("grade", "hw/key.csv", "--out", "hw/../hw/key.csv", status=2)
    assert "seed" in read_csv("hw/key.csv")[0]


@pytest.mark.parametrize("marks", ["marks.csv", "marks.xlsx"])
def test_marks_go_into_the_lms_export(heatgrade, deal, marks):
    deal("pin_fin", "oil_duct")
    rows = read_csv("hw/key-oil_duct.csv")
    write_csv("hw/key-oil_duct.csv", rows[1:])
    report = heatgrade("grade", "hw/key-pin_fin.csv", "hw/key-oil_duct.csv", "--out", marks).stdout
    assert "By student" in report
    Path("canvas.csv").write_bytes(CANVAS)
    command = ("transfer", marks, "canvas.csv", "--out", "import.csv")
    assert "HW 1 (501)" in heatgrade(*command[:3], status=2).stderr
    assert "--out" in heatgrade(*command[:3], "--column", "HW 1", status=2).stderr
    result = heatgrade(*command, "--column", "HW 1", status=2)
    assert "no single row for ../../x Cy" in result.stderr

    pin, duct = (
        sum(step["points"] for step in variant["steps"])
        for variant in records(heatgrade("generate", "pin_fin", "oil_duct", "--json"))
    )
    ana = next(row for row in read_csv("import.csv") if row["ID"] == "71")
    assert float(ana["HW 1 (501)"]) == round(10 * pin / (pin + duct), 2)


def test_a_workbook_of_marks_has_a_tab_by_student_and_one_by_step(heatgrade, deal):
    deal("pin_fin")
    heatgrade("grade", "hw/key.csv", "--out", "marks.xlsx")
    scores, steps = (list(tab.values) for tab in openpyxl.load_workbook("marks.xlsx"))
    assert [row[0] for row in scores[1:]] == STUDENTS
    assert scores[1][2] == sum(row[7] for row in steps if row[0] == "00123") > 0


def test_a_row_of_totals_in_the_marks_scales_no_score(heatgrade):
    Path("marks.csv").write_text(
        "student;score;max_score\n00123;7,5;15\n00456;3;15\nTotal;10,5;30\n"
    )
    Path("canvas.csv").write_bytes(CANVAS)
    heatgrade("transfer", "marks.csv", "canvas.csv", "--column", "HW 1", "--out", "import.csv")
    assert [row["HW 1 (501)"] for row in read_csv("import.csv")[2:4]] == ["5", "2"]


@pytest.mark.parametrize(
    "settings", [("--units", "si"), ("--units", "us", "--properties", "lookup")]
)
def test_every_bundled_problem_goes_round_on_paper(heatgrade, settings):
    heatgrade("generate", *bundled_ids(), *settings, "--out", "hw", "--format", "xlsx")
    result = heatgrade("grade", "hw/key.xlsx", "--json")
    assert full_marks(result) == ["1"] * len(bundled_ids())
    assert result.stderr == ""


def test_zeros_that_may_come_from_the_typing_in_are_pointed_out(heatgrade):
    rows = "pin_fin,1,1195\npin_fin,2,12 kg\n" + "pin_fin,3,\n" * 11
    Path("answers.csv").write_text("template,seed,Re_D\n" + rows)
    notes = heatgrade("grade", "answers.csv", "--out", "marks.csv").stderr.splitlines()
    assert notes[0].startswith("note: answers.csv, line 3: Re_D cannot be read.")
    assert notes[1] == "note: answers.csv, line 4: every answer is blank, so it scores 0"
    assert notes[10:] == ["note: and 2 more like these; see marks-steps.csv"]


def test_grading_the_folder_asks_for_its_answer_sheet(heatgrade):
    Path("hw").mkdir()
    assert "hw is a folder. Name the answer sheet" in heatgrade("grade", "hw", status=2).stderr
