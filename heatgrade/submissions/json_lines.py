"""Submissions as JSON Lines. One JSON array, or objects spread over lines, are read too."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any, TextIO

import orjson

from grader.json_answers import as_typed
from heatgrade.submissions.model import BadRow, Submission, Unusable
from heatgrade.submissions.sources import Sources

_MAX_LINE = 1_000_000
_MAX_DOCUMENT = 30_000_000
_BETWEEN = re.compile(r"[\s,\[\]]*")


def read_json_lines(
    text: TextIO, source: str, sources: Sources, decimal_comma: bool
) -> Iterator[Submission | BadRow]:
    for number, line in _records(text):
        place = f"{source}, line {number}"
        try:
            yield _submission(place, _parsed(line), sources, decimal_comma)
        except (ValueError, OSError) as error:
            yield BadRow(place, str(error))


def _lines(text: TextIO) -> Iterator[tuple[int, str]]:
    number = 0
    while line := text.readline(_MAX_DOCUMENT if number == 0 else _MAX_LINE):
        number += 1
        rest = line
        while len(rest) >= _MAX_LINE and rest[-1] not in "\r\n":
            rest = text.readline(_MAX_LINE)
        if not line.isspace() and not line.startswith(("```", "//")):
            yield number, line


def _records(text: TextIO) -> Iterator[tuple[int, str]]:
    lines = _lines(text)
    first = next(lines, None)
    if first is None:
        return iter(())
    held, size = [first], 0
    if first[1].strip() == "{" or re.match(r"\s*\[\s*(\{|$)", first[1]):
        while size < _MAX_DOCUMENT and (line := next(lines, None)):
            held.append(line)
            size += len(line[1])
        if size < _MAX_DOCUMENT:
            return iter(_split_document(held))
    return chain(held, lines)


def _split_document(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Each object of a document, with the line it starts on."""
    document = "".join(line for _, line in lines)
    decoder = json.JSONDecoder()
    records: list[tuple[int, str]] = []
    index, line_end, end = 0, len(lines[0][1]), 0
    while (between := _BETWEEN.match(document, end)) and (start := between.end()) < len(document):
        while start >= line_end:
            index += 1
            line_end += len(lines[index][1])
        try:
            end = decoder.raw_decode(document, start)[1]
        except (ValueError, RecursionError):
            # Where this object ends is not known, so the rest is taken line by line.
            return [*records, (lines[index][0], document[start:line_end]), *lines[index + 1 :]]
        records.append((lines[index][0], document[start:end]))
    return records


def _parsed(line: str) -> dict[str, Any]:
    try:
        record = orjson.loads(line)
        if type(record) is dict and type(record.get("seed")) is not float:
            return record
    except orjson.JSONDecodeError:
        pass
    # Slower, but it keeps long integers whole and takes what Python writes: NaN, lone surrogates.
    try:
        record = json.loads(line.lstrip("\ufeff"))
    except json.JSONDecodeError as error:
        cause = "the line is too long" if len(line) >= _MAX_LINE else error.msg.lower()
        raise Unusable(f"not JSON: {cause} (column {error.colno})") from None
    except (ValueError, RecursionError):
        raise Unusable("not usable JSON: a number is too long, or nesting too deep") from None
    if not isinstance(record, dict):
        raise Unusable('a submission is an object: {"template", "seed" or "givens", "answers"}')
    return record


def _submission(
    place: str, record: dict[str, Any], sources: Sources, decimal_comma: bool
) -> Submission:
    get = record.get
    name, seed, pins, answers = get("template"), get("seed"), get("givens"), get("answers")
    student, units = get("student"), get("units")
    properties: Any = get("properties") or "printed"
    if type(name) is not str or not name.strip():
        raise Unusable('"template" must be a template\'s id or file')
    if type(answers) is not dict:
        raise Unusable('"answers" must be an object from step ids to typed text')
    if seed is not None and type(seed) is not int:
        seed = read_seed(str(seed))
    if pins is not None and type(pins) is not dict:
        raise Unusable('"givens" must be an object from names to values')
    if seed is None and not pins:
        raise Unusable('a submission needs its "seed" or its "givens"')
    if student is not None and type(student) not in (str, int):
        raise Unusable('"student" must be text or a whole number')
    if units not in (None, "si", "us") or properties not in ("printed", "lookup"):
        raise Unusable('"units" is "si" or "us", and "properties" is "printed" or "lookup"')
    template = sources.template(name.strip())
    variant = sources.variant(template, seed, pins, units, properties)
    for step_id, answer in answers.items():
        if type(answer) is not str:
            if isinstance(answer, list | dict):
                raise Unusable(f"the answer to {step_id} must be text, a number or null")
            answers[step_id] = as_typed(variant, step_id, answer, decimal_comma)
    person = get("name")
    person = person if type(person) is str else ""
    rubric = sources.rubric(template)
    return Submission(place, student, person, variant, answers, rubric, decimal_comma)


def read_seed(text: str) -> int:
    """Also as a spreadsheet shows it: 7.0 or 517,365,528. 1,000 could be either."""
    if re.fullmatch(r"\d{1,3}(?:[.,\s]\d{3}){2,}", text):
        text = re.sub(r"\D", "", text)
    found = re.fullmatch(r"([+-]?\d{1,15})[.,]00?|([+-]?\d{1,100})", text.strip(), re.ASCII)
    if found is None:
        raise Unusable(f"the seed must be a whole number, not {text[:40]!r}")
    return int(found[1] or found[2])
