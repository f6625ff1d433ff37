import io

import openpyxl
import pytest

from lms.gradebook_files import Score, grade_columns, write_scores
from lms.sheets import SheetError, sheet_bytes
from tests.lms.exports import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE

ANA = Score("00123", 15, 20)


def changed(data, old, new, encoding="utf-8"):
    text = data.decode(encoding)
    assert text.count(old) == 1
    return text.replace(old, new).encode(encoding)


@pytest.mark.parametrize(
    ("lms", "data", "expected"),
    [
        ("Canvas", CANVAS, changed(CANVAS, "A,,18.50", "A,7.5,18.50")),
        ("Moodle", MOODLE, changed(MOODLE, "edu,-,", "edu,15,")),
        ("Brightspace", BRIGHTSPACE, changed(BRIGHTSPACE, "edu,,#", "edu,7.5,#")),
        (
            "Blackboard",
            BLACKBOARD,
            changed(BLACKBOARD, '\t""\r\n"Li"', '\t"7.5"\r\n"Li"', "utf-16"),
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_only_the_students_cell_changes(lms, data, expected):
    stranger = Score("999", 1, 20)
    filled = write_scores(data, "export.csv", [ANA, stranger], "hw 1")
    assert filled.data == expected
    assert (filled.lms, filled.matched, filled.unmatched) == (lms, 1, [stranger])
    assert filled.unscored in (["Li, Bo"], ["Bo Li"])


def test_totals_are_not_offered_as_columns():
    assert grade_columns(CANVAS, "x") == ["HW 1 (501)", "HW 2 (502)"]
    assert grade_columns(MOODLE, "x") == ["External tool: HW 1 (Real)"]
    assert grade_columns(BLACKBOARD, "x") == ["HW 1 [Total Pts: 10 Score] |664617"]


def test_a_new_canvas_column_states_its_points():
    lines = write_scores(CANVAS, "x", [ANA], "=HW, 3").data.decode().splitlines()
    ends = [',"\'=HW, 3"', ",", ",20", ",15", ",", ","]
    assert lines == [a + b for a, b in zip(CANVAS.decode().splitlines(), ends, strict=True)]


def test_a_new_brightspace_column_stands_before_the_end_of_the_line():
    header, ana, bo = write_scores(BRIGHTSPACE, "x", [ANA], "HW 3").data.decode().splitlines()
    assert header.endswith(",HW 3 Points Grade,End-of-Line Indicator")
    assert (ana[-6:], bo[-5:]) == (",,15,#", ",3,,#")


def test_decimal_commas_are_kept():
    data = CANVAS.replace(b",", b";").replace(b".00", b",00")
    assert b";A;7,5;" in write_scores(data, "x", [ANA], "HW 1").data


def test_a_zero_is_written_and_an_excusal_is_kept():
    filled = write_scores(CANVAS, "x", [Score("00123", 0, 20), Score("00456", 5, 20)], "HW 2")
    assert filled.data == changed(CANVAS, "18.50", "0")
    assert filled.notes == ["Li, Bo is excused in the export, and stays so"]


@pytest.mark.parametrize(
    "score",
    [Score("123", 15, 20), Score("71", 15, 20), Score("lti-9", 15, 20, "ANA@example.edu")],
)
def test_a_student_is_found_by_any_id(score):
    assert b"A,7.5,18.50" in write_scores(CANVAS, "x", [score], "HW 1").data


def test_a_number_is_not_matched_in_another_column_than_the_classs():
    dropped = Score("72", 1, 20)
    assert write_scores(CANVAS, "x", [ANA, dropped], "HW 1").unmatched == [dropped]


def test_two_scores_for_one_row_are_both_listed():
    scores = [ANA, Score("ana@example.edu", 1, 20)]
    filled = write_scores(CANVAS, "x", scores, "HW 1")
    assert (filled.data, filled.unmatched) == (CANVAS, scores)


def test_a_workbook_comes_back_as_a_workbook():
    data = sheet_bytes([["Student ID", "Name"], ["00123", "Ana"], ["00456", "Bo"]], "xlsx")
    book = openpyxl.load_workbook(io.BytesIO(write_scores(data, "x", [ANA], "=HW").data))
    assert [cell.value for cell in book.active["C"]] == ["=HW", 15, None]
    assert book.active["C1"].data_type == "s"


@pytest.mark.parametrize(
    ("data", "column", "cause"),
    [(CANVAS.replace(b"HW 2", b"HW 1"), "HW 1", "could be any of"), (CANVAS, "ID", "says who")],
    ids=["twice", "id"],
)
def test_a_doubtful_column_is_refused(data, column, cause):
    with pytest.raises(SheetError, match=cause):
        write_scores(data, "x", [ANA], column)
