"""Every fair reading of a typed unit, as products of named units."""

import re
from fractions import Fraction

from problem_bank.errors import UnreadableAnswer
from problem_bank.spelling.unit_names import products_called

#: Units by pint's names, each with its power.
Product = tuple[tuple[str, Fraction], ...]

_MOST_TOKENS = 24
_MOST_READINGS = 64
_LETTERS = r"[^\W\d_]+"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in [
        (r"μ ?", "u"),
        (r"\bper ?cent\b", "%"),
        (r"\b(kilo|milli|mega|centi|micro)[- ]", r"\1"),
        (r"\bbritish thermal units?\b", "Btu"),
        (r"\b(?:lbs?|pounds?)(?:[-_ ](m)ass|[-_ ](f)orce|_([mf]))\b", r"lb\1\2\3"),
        (r"\b(celsius|fahrenheit) degrees?\b", r"\1"),
        (r"(?:deg(?:rees?|s)?[._]?|°) ?", "°"),
        (rf"\b(?:square |sq(?!uare)\.? ?)({_LETTERS})", r"\1^2"),
        (rf"\b(?:cubic |cu\.? ?(?=ft|in|m))({_LETTERS})", r"\1^3"),
        (r" (?:squared|square|sq)\b", "^2"),
        (r" cubed\b", "^3"),
        (rf"\b(?:inverse|reciprocal) ({_LETTERS})", r"\1^-1"),
        (r"\bper\b", "/"),
        (r"(?<= )x(?= )|(?<=[0-9])x|·", "*"),
        (r"\.(?= ?[/)*^-])", ""),  # the full stop of an abbreviation
        (r"(?<!\^)([(\[]) ?1 ?/", r"\1/"),
        (r"^1 ?/", "/"),
    ]
]
_TOKEN = re.compile(
    r"\^ ?\( ?(?P<bracketed>[-+]?[0-9](?:\.[0-9]{1,3}|/[1-9])?) ?\)"
    r"|\^ ?(?P<raised>[-+]? ?[0-9](?:\.[0-9]{1,3})?)(?![0-9])"
    r"|(?P<flattened>-[1-4]|[2-4])(?![0-9])"
    rf"|(?P<other>(?:{_LETTERS}|°)+|''|\S)"
)
_CLOSING: dict[str | Fraction, str] = {"(": ")", "[": "]"}


def tidied(spelling: str) -> str:
    """The unit with its phrases (`per`, `square`, `degrees`) turned into signs."""
    for pattern, plain in _REWRITES:
        spelling = pattern.sub(plain, spelling)
    return spelling.strip()


def readings_of(spelling: str) -> set[Product]:
    """All that a unit may mean; empty if it is not built like a unit."""
    tokens: list[str | Fraction] = [
        match["other"] or Fraction(match[match.lastindex or 0].replace(" ", ""))
        for match in _TOKEN.finditer(tidied(spelling))
    ]
    if len(tokens) > _MOST_TOKENS or 0 in tokens:
        return set()
    return _product(["", *reversed(tokens)], "")


def _product(tokens: list[str | Fraction], closing: str) -> set[Product]:
    """Read up to `closing`, off the end of the reversed list.

    By hand, all that follows a slash is below the line (W/m2*K). In a program, a star goes back
    above it (K/W*m2). Both are kept, for the step's dimension to settle.
    """
    by_hand: set[Product] = {()}
    in_code: set[Product] = {()}
    hand_power = code_power = 1
    first = True
    while first or tokens[-1] != closing:
        if tokens[-1] == "/":
            hand_power = code_power = -1
            tokens.pop()
        elif not first and tokens[-1] in ("*", ".", "-") and tokens.pop() == "*":
            code_power = 1
        factor = _factor(tokens)
        by_hand = _times(by_hand, factor, hand_power)
        in_code = _times(in_code, factor, code_power)
        if not 0 < len(by_hand) <= _MOST_READINGS:
            return set()
        first = False
    tokens.pop()
    return by_hand | in_code


def _factor(tokens: list[str | Fraction]) -> set[Product]:
    token = tokens.pop()
    if token in _CLOSING:
        inside = _product(tokens, _CLOSING[token])
        return _times({()}, inside, _power(tokens)) if inside else set()
    if isinstance(token, Fraction) or not token:
        return set()
    products = products_called(token)
    if not products and token.isalpha():
        raise UnreadableAnswer(f"“{token}” is not a known unit")
    power = _power(tokens)
    # In Wm^-2 the power belongs to the m alone.
    return {
        (*((name, Fraction(1)) for name in names[:-1]), (names[-1], power)) for names in products
    }


def _power(tokens: list[str | Fraction]) -> Fraction:
    return Fraction(tokens.pop()) if isinstance(tokens[-1], Fraction) else Fraction(1)


def _times(left: set[Product], right: set[Product], power: Fraction | int) -> set[Product]:
    raised = [tuple((name, own * power) for name, own in product) for product in right]
    return {one + other for one in left for other in raised}
