import csv
import io

import openpyxl
import pytest

from lms.sheets import read_tables, sheet_bytes

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@A1", "＝1", "-3.2 W"]


def test_csv_text_never_starts_a_formula_and_numbers_stay_numbers():
    data = sheet_bytes([[*FORMULAS, "\t=1", " =1"], [-3.5, "-3.5", 2, None]], "csv")
    first, second = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    assert first == ["'" + text for text in [*FORMULAS, "\t=1", " =1"]]
    assert second == ["-3.5", "-3.5", "2", ""]


def test_workbook_text_is_stored_as_text():
    data = sheet_bytes([[*FORMULAS, "#N/A", "007", "a\x00b"], [-3.5, ""]], "xlsx")
    first, second = openpyxl.load_workbook(io.BytesIO(data)).active.iter_rows()
    assert [cell.value for cell in first] == [*FORMULAS, "#N/A", "007", "a\ufffdb"]
    assert {cell.data_type for cell in first} == {"s"}
    assert second[0].value == -3.5
    assert second[1].number_format == "@"


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_what_is_written_reads_back(format):
    texts = [*FORMULAS, "'=1", "''-x", "'t Hooft", 'a,"b"\nc', "007", "-1"]
    data = sheet_bytes([["text", "n"], *([text, 1] for text in texts)], format)
    (table,) = read_tables(io.BytesIO(data), "sheet", lambda cells: int("text" in cells), "")
    assert [row.cells[0] for row in table.rows] == texts
