"""What surrounds the value: `Re = VD/nu = …`, `about …`, quotes and a full stop."""

import re

from grader.reading.conversion import conversion_of
from grader.reading.errors import UnreadableAnswer
from problem_bank.units import Unit

_RELATION = re.compile(
    r"(?:(?:=>|->|[=≈→⇒]|~(?= ?[-+=0-9.(])|(?<![0-9]):|:(?= )|\b(?:is|equals)\b"
    r"|\b(?:about|around|roughly|approximately|approx\b\.?|ca\.)) ?)+",
    re.IGNORECASE,
)
_WRAPPED = re.compile(r"\"([^\"]+)\"|'([^']+)'|`([^`]+)`|\(([^()]+)\)|\[([^\[\]]+)\]")
_NO_UNIT = re.compile(r" ?(?:\[ ?-? ?\]|\(-\))$")

_NOT_A_LABEL = re.compile(
    r"[<>≤≥≠!?;±]|,(?![^()]*\))(?<![0-9],)(?![a-z0-9])|[0-9],(?![0-9])|/$"
    r"|\b(?:or|and|not|no|never|either|than|between|minus|negative)\b"
    r"|(?<![\w^.])[0-9][0-9.,]*[^ ]* (?:[^ ]+ )?[A-Za-z]\w*$",  # the `25 W q` of `h = 25 W q = 3`
    re.IGNORECASE,
)
_CHANGES_VALUE = re.compile(r"^-|^(?:log|ln|exp|sqrt|√)|^\w+ ?\^ ?\(?-?[0-9]\)?$")
_FREE_NUMBER = re.compile(r"(?<![\w.,(])[0-9]|\( ?(?:[x*] ?)?10(?:\^|00)|[x*]10")
_NAME = re.compile(r"(?<![0-9])[^\W\d_xX]\w*")
_UNIT_IN_LABEL = re.compile(r"(?:\((.+)\)|\[(.+)\]|(?: in |/|, )([^/]+))$")


def split_working(text: str) -> list[str]:
    """The sides of a chain of equalities. The last is the result."""
    *working, result = (part.strip() for part in _RELATION.split(_without_quotes(text)))
    return [*filter(None, working), result]


def unwrapped(text: str) -> str:
    """A value without its full stop, its outer quotes or brackets, or a `[-]` for its unit."""
    if text.endswith(".") and not text.endswith(".."):
        text = text[:-1].rstrip()
    return _NO_UNIT.sub("", _without_quotes(text))


def _without_quotes(text: str) -> str:
    wrapped = _WRAPPED.fullmatch(text)
    return wrapped[wrapped.lastindex or 0].strip() if wrapped else text


def check_label(label: str, first: bool, assumed: Unit | None) -> None:
    """Refuse a label or a formula that would change the meaning of the number after it.

    `assumed` is the unit given to that number, if it was typed without one.
    """
    names = _NAME.findall(label)
    scaled = _CHANGES_VALUE.search(label) or _FREE_NUMBER.search(label)
    is_symbolic = any(character.isalpha() for character in label)
    if not is_symbolic or _NOT_A_LABEL.search(label) or (first and scaled and len(names) < 2):
        raise UnreadableAnswer(f"Remove “{label}”, and type one number with its unit.")
    if assumed and (named := _UNIT_IN_LABEL.search(label)):
        spelling = named[named.lastindex or 0].strip()
        try:
            scale, offset, _ = conversion_of(spelling, assumed)
        except UnreadableAnswer:
            return
        if (scale, offset) != (assumed.scale, assumed.offset):
            raise UnreadableAnswer(f"Remove “{label}”, and put the unit after the number.")
