"""Read the values that an instructor pins."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress

from problem_bank.errors import DealError, UnreadableAnswer
from problem_bank.formula import Value, Values
from problem_bank.givens import Given
from problem_bank.spelling.characters import MAX_LENGTH, plain_text
from problem_bank.spelling.conversion import conversion_of
from problem_bank.template import Template
from problem_bank.units import ZERO_CELSIUS, Unit, UnknownUnit, unit_of

_QUANTITY = re.compile(
    r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?:\s*[x*]\s*10\^([-+]?\d+))?(.*)"
)
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def read_pins(
    template: Template,
    givens: Mapping[str, Given],
    pins: Mapping[str, object],
    *,
    dealt: bool = False,
) -> Values:
    """Pinned values in SI. A bare number is SI with °C, as in JSON; text may carry a unit.

    Values that were once `dealt` may have any sign, since a computed given is not held to one.
    """
    values: Values = {}
    for name, pin in pins.items():
        given = givens.get(name)
        if given is None or given.hidden:
            known = ", ".join(given.id for given in givens.values() if not given.hidden)
            raise DealError(f"{template.id} has no given {str(name)[:40]!r}; it has {known}")
        if type(pin) is float and 0 < pin < math.inf and given.numeric:  # as JSON has most
            values[name] = pin + ZERO_CELSIUS if given.unit.absolute else pin
            continue
        try:
            values[name] = _number(given, pin, dealt) if given.numeric else _word(given, pin)
        except (ValueError, OverflowError) as error:
            raise DealError(f"given {name}: {error}") from None
    return values


def _word(given: Given, pin: object) -> Value:
    assert isinstance(given.options, tuple)
    words: Mapping[str, Value] = _FLAGS
    if isinstance(given.options[0], str):
        words = {word.lower(): word for word in given.options}
    text = str(pin).strip().lower()
    if text not in words:
        allowed = "true or false" if words is _FLAGS else " or ".join(words)
        raise ValueError(f"must be {allowed}, not {text[:40]!r}")
    return words[text]


def _number(given: Given, pin: object, any_sign: bool) -> float:
    if isinstance(pin, str):
        value = _quantity(pin, given.unit)
    elif isinstance(pin, int | float) and not isinstance(pin, bool):
        value = float(pin) + ZERO_CELSIUS * given.unit.absolute
    else:
        raise ValueError("must be a number, or text with a number and a unit")
    if not math.isfinite(value):
        raise ValueError("must be a finite number")
    if value <= 0 and not (given.signed or any_sign):
        raise ValueError(
            "must be above absolute zero" if given.unit.absolute else "must be positive"
        )
    return value


def _quantity(text: str, wanted: Unit) -> float:
    plain = plain_text(text) if len(text) <= MAX_LENGTH else ""
    found = _QUANTITY.fullmatch(re.sub(r"\^\((-?\d+)\)", r"^\1", plain).replace("·", "*"))
    if not found:
        raise ValueError(f"{text[:40]!r} is not a number with a unit, such as '5 mm'")
    number, spelling = float(found[1]) * 10.0 ** int(found[2] or 0), found[3].strip()
    if not spelling:
        return number + ZERO_CELSIUS * wanted.absolute
    if unit := _known_to_pint(spelling, wanted):
        return unit.to_si(number) if wanted.absolute else number * unit.scale
    try:
        scale, offset, _ = conversion_of(spelling.removesuffix("."), wanted)
    except UnreadableAnswer:
        like = wanted.name or "none (a pure number)"
        raise ValueError(f"{spelling[:40]!r} is not a unit like {like}") from None
    return number * scale + offset


def _known_to_pint(spelling: str, wanted: Unit) -> Unit | None:
    """An instructor, like an author, may name any unit that pint knows, which students may not.

    Stored problems hold such pins, so this reading comes first and must not change.
    """
    text = re.sub(r"(?:°|\bdeg ?|(?<![A-Za-z]))([CFR])\b", r"deg\1", spelling).replace("°K", "K")
    loose = re.sub(r"(?<=[A-Za-z])(\d)", r"^\1", text)
    loose = re.sub(r"(?<=[\w)])[-.](?=[A-Za-z])|(?<=\d)(?=[A-Za-z])|(?<=[mg])(?=K|deg)", "*", loose)
    above, slash, below = loose.partition("/")
    for name in (text, loose, f"{above}/({below})" if slash else loose):
        with suppress(UnknownUnit):
            if unit_of(name).dimension == wanted.dimension:
                return unit_of(name)
    return None
