import pytest

from lms.roster import read_roster
from lms.sheets import SheetError, sheet_bytes
from tests.lms.exports import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE


def people(data):
    roster = read_roster(data)
    assert roster.faults == []
    return [(entry.student, entry.name, entry.email) for entry in roster.entries]


@pytest.mark.parametrize(
    ("data", "first"),
    [
        (CANVAS, ("00123", "Pérez, Ana", "ana@example.edu")),
        (MOODLE, ("00123", "Ana Pérez", "ana@example.edu")),
        (BRIGHTSPACE, ("00123", "Ana Pérez", "ana@example.edu")),
        (BLACKBOARD, ("00123", "Ana Pérez", "")),
    ],
    ids=["Canvas", "Moodle", "Brightspace", "Blackboard"],
)
def test_an_lms_export_gives_its_real_students(data, first):
    ana, bo = people(data)
    assert ana == first
    assert bo[0] == "00456"


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("student,name\n007,Ana  Pérez\nTotal,", ("007", "Ana Pérez", "")),
        ("Student,ID\nAna,007", ("007", "Ana", "")),
        ("id,student,name\n1,007,Ana", ("007", "Ana", "")),
        ("Surname;Given name;Student No.\nLi;Bo;7", ("7", "Bo Li", "")),
        ("E-mail,Name\nbo@example.edu,Bo", ("bo@example.edu", "Bo", "bo@example.edu")),
        ("name\nLi, Bo", ("Li, Bo", "Li, Bo", "")),
        ("student\n7.0", ("7", "", "")),
    ],
)
def test_plain_lists(text, entry):
    assert people(text.encode()) == [entry]


def test_a_workbook_reads_like_text():
    assert people(sheet_bytes([["Student", "Name"], [7, "=Bo"]], "xlsx")) == [("7", "=Bo", "")]


def test_a_student_without_a_number_in_the_lms_goes_by_the_next_id():
    assert [who[0] for who in people(MOODLE.replace(b"00456", b""))] == ["00123", "bo@example.edu"]


def test_bad_rows_are_listed_by_line_and_the_rest_kept():
    roster = read_roster(b"id,name\n1,a\n,b\n1,c\n1.23457E+11,d\n5,e,f\n6,g\n", "r.csv")
    assert [entry.student for entry in roster.entries] == ["1", "6"]
    causes = ["is missing", "already on line 2", "turned the id into", "3 cells"]
    for line, (problem, cause) in enumerate(zip(roster.faults, causes, strict=True), 3):
        assert problem.startswith(f"r.csv, line {line}: ")
        assert cause in problem


def test_a_header_alone_is_no_roster():
    with pytest.raises(SheetError, match="no students"):
        read_roster(b"student,name\n")


def test_a_small_file_cannot_stand_for_a_vast_table():
    with pytest.raises(SheetError, match="too many"):
        read_roster(b"student" + b"," * 50_000 + b"\n" + b"a\n" * 50_000)
