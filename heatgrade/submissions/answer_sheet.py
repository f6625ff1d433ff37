"""Submissions in a table: a row for each, and a column for each step."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import BinaryIO, cast

from grader import UnreadableAnswer, read_answer
from heatgrade.options import Properties, Units
from heatgrade.pins import Pins, parse_pins, pinned_value
from heatgrade.submissions.decimal_marks import Marks, is_bare_number, settled
from heatgrade.submissions.json_lines import read_seed
from heatgrade.submissions.model import BadRow, Submission, Unusable
from heatgrade.submissions.sheet_columns import (
    ValueColumns,
    fixed_columns,
    known_headings,
    value_columns,
)
from heatgrade.submissions.sheet_layout import fingerprint, hash_text
from heatgrade.submissions.sources import Sources
from lms.people import id_fault
from lms.sheets import Number, Row, Spoiled, Table, read_tables
from problem_bank import Template, Variant
from problem_bank.steps import Step

_MAX_BYTES = 1_000_000_000
_ROWS_FOR_DECIMAL_MARK = 500
_LEADING_NUMBER = re.compile(r"[-+−]?\d[\d.,\s]*\d")


def answer_tables(stream: BinaryIO, source: str) -> list[Table]:
    wanted = "the columns student, template and seed, and one for each step"
    return read_tables(stream, source, known_headings, wanted, _MAX_BYTES)


def read_answer_sheet(
    stream: BinaryIO, source: str, sources: Sources, decimal_comma: bool | None
) -> Iterator[Submission | BadRow]:
    """With `decimal_comma` None, the sheet's own numbers settle it."""
    for table in answer_tables(stream, source):
        for note in table.notes:
            sources.note(note)
        top = list(islice(table.rows, _ROWS_FOR_DECIMAL_MARK))
        reader = _RowReader(table, top, sources, decimal_comma)
        for row in chain(top, table.rows):
            if row.is_total:
                sources.note(f"{table.place(row)} is taken for a row of totals, and not marked")
                continue
            try:
                yield reader.submission(row)
            except (ValueError, OSError) as error:
                yield BadRow(table.place(row), str(error))


class _RowReader:
    def __init__(
        self, table: Table, top: list[Row], sources: Sources, decimal_comma: bool | None
    ) -> None:
        self._table, self._sources, self._decimal_comma = table, sources, decimal_comma
        self._fixed = fixed_columns(table)
        self._taken = set(self._fixed.values())
        self._columns: dict[tuple[str, str, bool], ValueColumns] = {}
        self._marks = Marks(
            cell for row in top for i, cell in enumerate(row.cells) if i not in self._taken
        )

    def submission(self, row: Row) -> Submission:
        if row.fault:
            raise Unusable(row.fault)
        record = {name: row.cells[index] for name, index in self._fixed.items()}
        if not record["template"]:
            raise Unusable("the template cell is empty")
        units = record.get("units", "").casefold() or None
        properties = record.get("properties", "").casefold() or "printed"
        if units not in (None, "si", "us") or properties not in ("printed", "lookup"):
            raise Unusable("units is si or us, and properties is printed or lookup")
        seed = read_seed(record["seed"]) if record.get("seed") else None
        dealt = bool(record.get("check") or record.get("template_hash"))
        template = self._sources.template(record["template"], dealt=dealt)
        columns = self._columns_for(template, cast(Properties, properties), seed is not None)
        values = self._values(row, columns)
        comma = bool(self._decimal_comma)
        if self._decimal_comma is None:
            cells, semicolons = values.values(), self._table.delimiter == ";"
            values = {
                i: settled(cell, cells, self._marks, semicolons) for i, cell in values.items()
            }

        pins = parse_pins(filter(str.strip, record.get("givens", "").split(";")))
        pins |= _pinned(values, columns, comma)
        if seed is None and not pins:
            raise Unusable("the row has no seed, and no column for each given")
        variant = self._sources.variant(
            template, seed, pins, cast(Units | None, units), cast(Properties, properties)
        )
        self._check_numbers(variant, record)
        return Submission(
            self._table.place(row),
            _student(record),
            " ".join(record.get("name", "").split()),
            variant,
            _answers(variant, values, columns, comma),
            self._sources.rubric(template, record.get("rubric", "")),
            comma,
        )

    def _columns_for(
        self, template: Template, properties: Properties, seeded: bool
    ) -> ValueColumns:
        key = (template.hash, properties, seeded)
        if key not in self._columns:
            layout = template.layout(template.units)
            if properties == "lookup":
                layout = template.layout(template.units, layout.tabulated)
            steps = [step.id for step in layout.steps]
            givens = [name for name in layout.givens if name not in steps]
            header = self._table.header.cells
            self._columns[key] = value_columns(header, self._taken, steps, givens, seeded=seeded)
        columns = self._columns[key]
        if not columns.steps:
            raise Unusable(f"no column is headed with a step of {template.id}")
        return columns

    def _values(self, row: Row, columns: ValueColumns) -> dict[int, str]:
        header = self._table.header.cells
        for index in columns.ignored:
            if row.cells[index]:
                template = row.cells[self._fixed["template"]]
                self._sources.note(
                    f"{self._table.source}: column {index + 1}, {header[index]!r}, "
                    f"is no step of {template} and is ignored"
                )
        values = {i: row.cells[i] for i, _ in (*columns.steps.values(), *columns.givens.values())}
        for index, cell in values.items():
            if isinstance(cell, Spoiled):
                raise Unusable(
                    f"a spreadsheet turned the cell under {header[index]} into {cell}. "
                    "Format the cell as text and retype it"
                )
        return values

    def _check_numbers(self, variant: Variant, record: dict[str, str]) -> None:
        template = variant.template
        numbers = record.get("check", "").partition(":")[0].casefold()
        edited = record.get("template_hash", "").casefold() not in ("", hash_text(variant))
        if numbers != fingerprint(variant) and (numbers or edited):
            cause = (
                f"the template {template.id} has changed. Give the old one with --template"
                if edited
                else "the row's seed, units, properties, givens or check was edited"
            )
            raise Unusable(f"these are not the numbers that were dealt: {cause}")
        if edited:
            self._sources.note(
                f"{self._table.source}: the template {template.id} has changed since dealing, "
                f"but its numbers have not. Marking follows {template.source}"
            )


def _student(record: dict[str, str]) -> str | None:
    student = record.get("student", "")
    dealt_to = record.get("check", "").partition(":")[2]
    if not dealt_to:
        if fault := id_fault(student):
            raise Unusable(fault)
        return str(student) or None
    if student.casefold() not in ("", dealt_to.casefold()) and not _mangled(dealt_to, student):
        raise Unusable(
            f"this row's numbers were dealt to {dealt_to!r}, not to {student!r}. "
            "If that is meant, change the id in the check column too"
        )
    return dealt_to


def _mangled(student: str, cell: str) -> bool:
    """Whether the cell is what a spreadsheet makes of this id: 007 as 7, or 1.23457E+11."""
    try:
        shown, real = float(cell.replace(",", ".")), float(student)
    except ValueError:
        return isinstance(cell, Spoiled)
    return shown == real or ("e+" in cell.casefold() and abs(shown - real) < 5e-3 * real)


def _pinned(values: dict[int, str], columns: ValueColumns, comma: bool) -> Pins:
    pins: Pins = {}
    for name, (index, unit) in columns.givens.items():
        if cell := values[index]:
            number = None if isinstance(cell, Number) else _LEADING_NUMBER.match(cell)
            if number and "," in number[0]:
                cell = (
                    f"{read_answer(number[0], '', decimal_comma=comma):.15g}{cell[number.end() :]}"
                )
            pins[name] = pinned_value(_with_unit(cell, unit))
    return pins


def _answers(
    variant: Variant, values: dict[int, str], columns: ValueColumns, comma: bool
) -> dict[str, str]:
    answers = {}
    for step in variant.steps:
        if step.id in columns.steps:
            index, unit = columns.steps[step.id]
            cell = values[index]
            text = cell.replace(".", ",") if comma and isinstance(cell, Number) else str(cell)
            if (
                step.kind == "number"
                and unit
                and is_bare_number(text)
                and _is_other_unit(unit, step)
            ):
                text = _with_unit(text, unit)
            answers[step.id] = text
    return answers


@lru_cache(1024)
def _is_other_unit(remark: str, step: Step) -> bool:
    """Raises Unusable where a heading's remark may be a unit, but is none of this step's."""
    if remark.casefold() in (step.unit.name.casefold(), step.unit.text.casefold()):
        return False
    try:
        read_answer(f"1 {remark}", step.unit.name)
    except UnreadableAnswer:
        if step.unit.name:
            raise Unusable(
                f"{remark!r}, in the heading of {step.id}, is not a unit of it"
            ) from None
        return False
    return True


def _with_unit(text: str, unit: str) -> str:
    """A bare number under `q [kW]` is in kilowatts. `[-]` heads a pure number."""
    return f"{text} {unit}" if unit.strip("-–1") and is_bare_number(text) else text
