import datetime
import io
import zipfile

import openpyxl
import pytest

from lms.sheets import Number, SheetError, Spoiled, heading_key, read_tables

CLEAN = "student,name,h\n00123,Ana Pérez,39.2 W/(m²·K)\n00456,Bo Li,-3\n"
CELLS = [["00123", "Ana Pérez", "39.2 W/(m²·K)"], ["00456", "Bo Li", "-3"]]


def tables(data):
    def recognise(cells):
        return sum(heading_key(cell) in ("student", "name") for cell in cells)

    return read_tables(io.BytesIO(data), "class.csv", recognise, "a column headed student")


def rows(data):
    return list(tables(data)[0].rows)


def workbook(*cells, formats=()):
    book = openpyxl.Workbook()
    book.active.append(["student", "name"])
    for cell in cells:
        book.active.append([cell])
    for line, number_format in enumerate(formats, 2):
        book.active.cell(line, 1).number_format = number_format
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def with_part_changed(data, old, new):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w", 8) as target:
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return stream.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(CLEAN.encode(name) for name in ("utf-32", "cp1252")),
        CLEAN.encode().replace("é".encode(), b"\xe9"),
        *(CLEAN.replace(",", other).encode() for other in (";", "\t", "|", ", ")),
        *(CLEAN.replace("\n", end).encode() for end in ("\r\n", "\r", ",\n", "\n,,\n \n")),
        ("sep=;\r\n" + CLEAN.replace(",", ";")).encode(),
        ("Heat transfer; autumn\nName,Homework 3\n\n" + CLEAN).encode(),
        ("```csv\n" + CLEAN + "```\n").encode(),
        CLEAN.replace("student,name", "STUDENT , Name").encode(),
        CLEAN.replace("é", "e\u0301").encode(),
        CLEAN.replace("Bo Li", '"Bo Li" ').encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(data):
    assert [row.cells[:3] for row in rows(data)] == CELLS


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("João Müller", "cp1252"),
        ("Michał Wąsik", "cp1250"),
        ("José Pérez", "mac_roman"),
        ("Иван Петров", "cp1251"),
        ("王小明", "gbk"),
        ("山田さくら", "cp932"),
        ("김민준", "cp949"),
    ],
)
def test_one_name_is_enough_to_guess_a_code_page_and_the_guess_is_told(name, code_page):
    (table,) = tables(f"student,name\n1,{name}\n".encode(code_page))
    assert next(table.rows).cells == ["1", name]
    assert code_page in table.notes[0]


def test_rows_keep_their_line_numbers():
    data = b'Title\n\nstudent,name\n1,"two\nlines"\n\n2,b\n'
    assert [(row.line, row.cells[1]) for row in rows(data)] == [(4, "two\nlines"), (7, "b")]


@pytest.mark.parametrize("third", ["3,c", '3,c"'])
def test_an_open_quotation_mark_spoils_only_its_line(third):
    first, *rest = rows(f'student,name\n1,"a\n2,b\n{third}\n'.encode())
    assert "quotation mark" in first.fault
    assert [(row.line, row.cells[0], row.fault) for row in rest] == [(3, "2", ""), (4, "3", "")]


def test_an_unquoted_comma_is_a_fault_not_a_shift():
    assert "3 cells under 2 headings" in rows(b"student,name\n1,39,2\n")[0].fault


def test_workbook_numbers_read_as_they_were_typed():
    data = workbook(123, 0.85, 2.0, 2.345, 0.1 + 0.2, formats=["00000", "0%", "0.0", "0.0"])
    cells = [row.cells[0] for row in rows(data)]
    assert cells == ["00123", "85%", "2.0", "2.345", "0.3"]
    assert all(isinstance(cell, Number) for cell in cells)


def test_dates_errors_and_uncalculated_formulas_are_told_apart_from_text():
    cells = [row.cells[0] for row in rows(workbook(datetime.date(2026, 1, 2), "#NAME?", "=1+1"))]
    assert cells == ["the date or time 2026-01-02", "#NAME?", "=1+1"]
    assert all(isinstance(cell, Spoiled) for cell in cells)


def test_a_formula_reads_as_its_result():
    data = with_part_changed(workbook("a", "=1+1"), b"<v />", b"<v>2</v>")
    assert [row.cells[0] for row in rows(data)] == ["a", "2"]


def test_a_wrong_declared_size_cuts_no_rows():
    data = with_part_changed(workbook("a", "b"), b'ref="A1:B3"', b'ref="A1:A1"')
    assert len(rows(data)) == 2


def test_a_row_far_past_the_last_ends_the_tab():
    data = with_part_changed(workbook("a", "b"), b'<row r="3"', b'<row r="99999999999"')
    assert rows(data)[0].cells[0] == "a"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"1,Ana\n2,Bo\n", "needs a column headed student"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel file"),
        (workbook("a")[:400], "damaged"),
        (with_part_changed(workbook("a"), b"</sheetData>", b"<row>"), "damaged"),
        (with_part_changed(workbook("a"), b"</row>", b"</row>" + b" " * 5_000_000), "unpacks to"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_gets_its_cause(data, cause):
    with pytest.raises(SheetError, match=f"class.csv.*{cause}"):
        rows(data)


def test_far_columns_cannot_make_a_small_workbook_vast():
    far = b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (n, n) for n in range(3, 1000))
    data = with_part_changed(workbook("a"), b"</sheetData>", far + b"</sheetData>")
    with pytest.raises(SheetError, match="holds too much"):
        read_tables(io.BytesIO(data), "class.xlsx", len, "a header", max_bytes=100_000)
