"""Read a typed number with its unit."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from grader.reading.arithmetic import read_arithmetic, split_unit
from grader.reading.labels import check_label, split_working, unwrapped
from problem_bank.errors import UnreadableAnswer
from problem_bank.spelling.characters import MAX_LENGTH, RAISED, plain_text
from problem_bank.spelling.conversion import Conversion, conversion_of, needed
from problem_bank.units import Unit, unit_of

_LABEL = r"([A-Za-z][A-Za-z_]{0,15} ?= ?)?"
_TAIL = (
    r"(?:[eE]([-+]?[0-9]{1,2})| ?[x×*] ?10(?:\^(-?[0-9]{1,2})|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹])))?"
    r"((?: ?[A-Za-z°%µμ]| 1/).*)?"
)
_WITH_POINT = (
    r"(-?[0-9]{1,20}(?:\.[0-9]{1,20})?"
    r"|-?[1-9][0-9]{0,2}(?:,[0-9]{3}){1,5}(?:\.[0-9]{1,20})?(?![eE]| ?[x×*]))"
)
_USUAL = re.compile(_LABEL + _WITH_POINT + _TAIL).fullmatch
_USUAL_WITH_COMMA = re.compile(_LABEL + r"(-?[0-9]{1,20}(?:,[0-9]{1,20})?)" + _TAIL).fullmatch
_MOST_DIGITS = 20

_MAGNITUDES = {"thousand": "e3", "million": "e6", "billion": "e9"}
_MAGNITUDE = re.compile(r"(?<=[0-9]) ?(thousand|million|billion)\b", re.IGNORECASE | re.ASCII)
_PART = r"([0-9]+(?:\.[0-9]+)?) ?([A-Za-z]+|'|\")"
_IN_PARTS = re.compile(rf"{_PART} ?{_PART}(?: ?{_PART})?")
_SUM = re.compile(r"[0-9)] ?[-+]")
#: How far the working may be from the result that follows it, which is usually rounded.
_AGREEMENT = 0.05


@dataclass(slots=True)
class Reading:
    """An answer as read: `value` is `number * scale + offset`, in coherent SI with kelvin."""

    value: float
    number: float
    scale: float
    offset: float
    has_unit: bool


def read_answer(text: str, unit: str, *, decimal_comma: bool = False) -> float:
    """The value of a typed answer in `unit`, or UnreadableAnswer saying what to change.

    `"degC"`, `"degF"` and `"K"` are absolute temperatures, `"delta_K"` is a difference and `""`
    is a pure number. A bare number is taken to be in `unit`.
    """
    wanted = unit_of(unit)
    reading = read_quantity(text, wanted, decimal_comma)
    if reading.scale == wanted.scale and reading.offset == wanted.offset:
        return reading.number
    return _finite(wanted.from_si(reading.value))


def read_quantity(text: str, unit: Unit, decimal_comma: bool = False) -> Reading:
    """Read the answer to a step that is shown in `unit`."""
    if len(text) > MAX_LENGTH:
        return read_in_full(text, unit, decimal_comma)
    digits, _, tail = text.partition(" ")
    if digits.replace(".", "", 1).isdigit() and digits.isascii() and not decimal_comma:
        conversion = _spaced_unit(tail, unit) if tail else (unit.scale, unit.offset, False)
        if conversion and len(digits) <= _MOST_DIGITS:
            number, (scale, offset, has_unit) = float(digits), conversion
            return Reading(number * scale + offset, number, scale, offset, has_unit)
    if usual := (_USUAL_WITH_COMMA if decimal_comma else _USUAL)(text):
        label, digits, exponent, power, raised, tail = usual.groups()
        conversion = _usual_unit(tail, unit) if tail else (unit.scale, unit.offset, False)
        if conversion and (not label or _is_usual_label(label)):
            if "," in digits:
                digits = digits.replace(",", "." if decimal_comma else "")
            power = exponent or power or (raised and raised.translate(RAISED))
            number = float(f"{digits}e{power}" if power else digits)
            scale, offset, has_unit = conversion
            return Reading(number * scale + offset, number, scale, offset, has_unit)
    return read_in_full(text, unit, decimal_comma)


@lru_cache(maxsize=4096)
def _spaced_unit(spelling: str, unit: Unit) -> Conversion | None:
    """The conversion for `1.5 spelling`, if the usual pattern takes all of that for the unit."""
    usual = _USUAL(f"1 {spelling}")
    return _usual_unit(usual[6], unit) if usual and usual[6] == f" {spelling}" else None


@lru_cache(maxsize=4096)
def _usual_unit(tail: str, unit: Unit) -> Conversion | None:
    """The conversion, if what follows a number is a fitting unit and nothing else."""
    try:
        number, spelling = split_unit(plain_text("1" + tail))
        return conversion_of(spelling, unit) if number == "1" else None
    except UnreadableAnswer:
        return None


@lru_cache(maxsize=1024)
def _is_usual_label(label: str) -> bool:
    try:
        return bool(read_in_full(label + "0", unit_of(""), False))
    except UnreadableAnswer:
        return False


def read_in_full(text: str, unit: Unit, decimal_comma: bool) -> Reading:
    """Read any answer. `read_quantity` is a short cut to the same result for the usual ones."""
    *working, result = split_working(plain_text(text))
    reading = _read_value(result, unit, decimal_comma)
    for place, part in enumerate(working):
        try:
            earlier = _read_value(part, unit, decimal_comma)
        except UnreadableAnswer:
            check_label(part, place == 0, None if reading.has_unit else unit)
            continue
        # Working with no unit may be in the result's unit or in SI.
        same = [(earlier.value, reading.value)] if earlier.has_unit else []
        pairs = same or [(earlier.number, reading.number), (earlier.number, reading.value)]
        if not any(math.isclose(*pair, rel_tol=_AGREEMENT) for pair in pairs):
            raise UnreadableAnswer(f"“{part}” is not equal to “{result}”. Type only the result.")
        if earlier.has_unit and not reading.has_unit and earlier.offset != reading.offset:
            raise UnreadableAnswer("Type only the result, with its unit.")
    return reading


def _read_value(text: str, unit: Unit, decimal_comma: bool) -> Reading:
    text = _MAGNITUDE.sub(lambda word: _MAGNITUDES[word[1].lower()], unwrapped(text))
    arithmetic, spelling = split_unit(text)
    if not arithmetic.strip("+- ") or (arithmetic == "1" and text.startswith("1/")):
        raise UnreadableAnswer(f"Start with the number; {needed(unit)}.")
    number = read_arithmetic(arithmetic, decimal_comma)
    parts = _IN_PARTS.fullmatch(text)
    if parts and parts[1] == arithmetic and (total := _total(parts, unit)):
        return total
    scale, offset, has_unit = conversion_of(spelling, unit)
    if spelling == "%" and _SUM.search(arithmetic):
        raise UnreadableAnswer("It is not clear what the % applies to. Type one number.")
    return Reading(_finite(number * scale + offset), number, scale, offset, has_unit)


def _total(parts: re.Match[str], unit: Unit) -> Reading | None:
    """The sum of `3 min 45 s` or `5 ft 3 in`, where each part is less than one of the last."""
    if unit.dimension not in (unit_of("s").dimension, unit_of("m").dimension):
        return None
    total, limit = 0.0, math.inf
    for digits, spelling in zip(parts.groups()[::2], parts.groups()[1::2], strict=True):
        if digits:
            scale = conversion_of(spelling, unit).scale
            whole = limit < math.inf or digits.isdigit()
            if not whole or scale >= limit or float(digits) * scale >= limit:
                raise UnreadableAnswer("Type one number with one unit.")
            total, limit = total + float(digits) * scale, scale
    return Reading(total, total / limit, limit, 0.0, True)


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise UnreadableAnswer("The value is too large. Check its power of ten and its unit.")
    return value
