"""What surrounds the value: `Re = VD/nu = …`, `about …`, quotes and a full stop."""

import re

from problem_bank.errors import UnreadableAnswer
from problem_bank.spelling.conversion import conversion_of
from problem_bank.units import Unit

_RELATION = re.compile(
    r"(?:(?:=>|->|[=≈→⇒]|~(?= ?[-+=0-9.(])|(?<![0-9]):|:(?= )|\b(?:is|equals)\b"
    r"|\b(?:about|around|roughly|approximately|approx\b\.?|ca\.)) ?)+",
    re.IGNORECASE,
)
# In `T(x=0, t=600 s) = 60`, the signs inside the brackets say where, and are no part of the chain.
_AT_A_POINT = re.compile(
    r"(?<=[\w'*]) ?\((?:[^\W\d]\w* ?=[^()=,]+, ?)*[^\W\d]\w* ?=[^()=,]+\)(?= ?[=≈])"
)
_WRAPPED = re.compile(r"\"([^\"]+)\"|'([^']+)'|`([^`]+)`|\(([^()]+)\)|\[([^\[\]]+)\]")
_NO_UNIT = re.compile(r" ?(?:\[ ?-? ?\]|\(-\))$")

_HEDGE = re.compile(
    r"[<>≤≥≠!?;±]|/$|,(?!\w)|\b(?:or|and|not|no|never|either|than|between|minus|negative)\b",
    re.IGNORECASE,
)
# The end of one answer and the label of a second: the `25 W q` of `h = 25 W q = 3`.
_SECOND_ANSWER = re.compile(r"-?[0-9]\S*(?: \S+)?[ ,][^\W\d][\w']*")
_CHANGES_VALUE = re.compile(
    r"^-|^(?:log|ln|exp|sqrt|√)|\^ ?\(?-?[0-9]|(?<![\w.,(])[0-9]|\( ?10(?:\^|00)|x10"
)
_NAME = re.compile(r"\b(?!(?:log|log10|ln|exp|sqrt|x|x10)\b)[0-9]*[^\W\d_]\w*")
_ARGUMENTS = re.compile(r"(?<=\w)\(\w+(?:, ?\w+)+\)")
_UNIT_IN_LABEL = re.compile(r"(?:\((.+)\)|\[(.+)\]|(?: in |/|, )([^/]+))$")


def split_working(text: str) -> list[str]:
    """The sides of a chain of equalities. The last is the result."""
    chain = _AT_A_POINT.sub("", _without_quotes(text))
    *working, result = (part.strip() for part in _RELATION.split(chain))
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
    bare = _ARGUMENTS.sub("", label)
    is_working = any(character.isalpha() or character in "*/^" for character in bare)
    # `Re/1000 = 42` scales the answer, while `4 m/(pi D mu) = 42` is its formula.
    is_scaled = first and _CHANGES_VALUE.search(bare) and len(_NAME.findall(bare)) == 1
    if not is_working or is_scaled or _HEDGE.search(bare) or _SECOND_ANSWER.fullmatch(bare):
        raise UnreadableAnswer(f"Remove “{label}”, and type one number with its unit.")
    if assumed and (named := _UNIT_IN_LABEL.search(label)):
        spelling = named[named.lastindex or 0].strip()
        try:
            scale, offset, _ = conversion_of(spelling, assumed)
        except UnreadableAnswer:
            return
        if (scale, offset) != (assumed.scale, assumed.offset):
            raise UnreadableAnswer(f"Remove “{label}”, and put the unit after the number.")
