"""The number in an answer, which may be left as arithmetic."""

import re

from grader.reading.parser import Token, parse, token_pattern
from grader.reading.tree import CONSTANTS, FUNCTIONS, Operation, value_of
from problem_bank.errors import UnreadableAnswer

_WORDS: dict[str, list[Token]] = {
    # Degrees or radians would be a guess, so sin, cos and tan are for formulas only.
    **{name: [name] for name in (*FUNCTIONS, *CONSTANTS) if name not in ("sin", "cos", "tan")},
    "log_10": ["log10"],
    "π": ["pi"],
    "x": ["*"],
    "times": ["*"],
}
_WORD = r"(?i:log_?10)|π|[^\W\d_]+"
_TOKENS = token_pattern(_WORD)
_UNIT_START = re.compile(rf"{_WORD}|[°%\"]|'(?![0-9]{{3}})")
# The start of a unit that looks like arithmetic: the end of `70 (1/` or of `70 / (`.
_UNIT_LEAD = re.compile(r"(?:(?<=[0-9).])[ (\[]+1 ?/|[ *·]*[(\[]* ?/|[ *·]*)[ (\[]*$")

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_TIMES = r" ?[*·xX] ?"
_POWER_OF_TEN = "Write a power of ten like 1.5e-6 or 1.5*10^-6"
_TWO_READINGS = [
    (re.compile(pattern), advice)
    for pattern, advice in [
        # Pasting flattens superscripts: 10⁻⁶ arrives as 10-6, and 10⁵ as 105.
        (rf"(?:^-?|{_TIMES})10 ?- ?[1-9][0-9]?(?![0-9.,])", _POWER_OF_TEN),
        (rf"{_TIMES}10\+[0-9]{{1,2}}$", _POWER_OF_TEN),
        (rf"^[-+]?{_NUMBER}{_TIMES}10(?:[1-9]|1[0-5])$", _POWER_OF_TEN),
        (r"[0-9] ?[xX] ?10[1-9](?![0-9.,])", _POWER_OF_TEN),
        (rf"{_TIMES}10 ?[eE] ?[-+]?[0-9]|[0-9]\.10 ?\^|^0[xX]", _POWER_OF_TEN),
        (rf"^[-+]?{_NUMBER} ?[*·xX]? ?[eE] ?\^ ?\(?[-+]?[0-9]+\)?$", _POWER_OF_TEN + ", or exp(…)"),
        (r"(?<![0-9.,^])[0-9]+·(?!10 ?\^)[0-9]+(?![0-9.,])", "Use . for decimals or * to multiply"),
        (r"^-?[0-9]+-[0-9]{1,2}/[0-9]{1,2}$", "Write it as a decimal number"),
        (rf"^-?{_NUMBER} ?[(\[]-?{_NUMBER}[)\]]$", "Type one number, or use * to multiply"),
    ]
]
_SPACE_AS_TIMES = re.compile(r"(?<=[0-9)]) (?=10 ?\^)")
_SPAN = re.compile(rf"{_NUMBER} ?- ?{_NUMBER}")
# An e that has no exponent is far more often an unfinished number than Euler's.
_LONE_E = re.compile(r"(?<![A-Za-z])[eE](?![A-Za-z]| ?\^)")
_EXPONENT = re.compile(r"(?<=[0-9.]) ?[eE] ?[-+]? ?[0-9]")


def split_unit(text: str) -> tuple[str, str]:
    """The arithmetic at the start of plain text, and the unit that follows it."""
    for word in _UNIT_START.finditer(text):
        if word[0].lower() not in _WORDS:
            lead = _UNIT_LEAD.search(text, 0, word.start())
            cut = lead.start() if lead else word.start()
            return text[:cut], text[cut:].lstrip(" *·")
    return text, ""


def read_arithmetic(text: str, decimal_comma: bool) -> float:
    """The value of the first part of `split_unit`."""
    for pattern, advice in _TWO_READINGS:
        if pattern.search(text):
            raise UnreadableAnswer(f"“{text}” can be read in two ways. {advice}.")
    if _LONE_E.search(_EXPONENT.sub("", text)):
        raise UnreadableAnswer(f"The exponent is not complete. {_POWER_OF_TEN}.")
    node = parse(_SPACE_AS_TIMES.sub("*", text), _TOKENS, _spell_out, decimal_comma)
    try:
        value = value_of(node, CONSTANTS)
        if isinstance(node, Operation) and _SPAN.fullmatch(text):
            _refuse_range(text, value_of(node.left, {}), value_of(node.right, {}))
    except ZeroDivisionError:
        raise UnreadableAnswer("This divides by zero. Check the divisor.") from None
    except OverflowError:
        raise UnreadableAnswer("The value is too large or too small. Check its powers.") from None
    except UnreadableAnswer:
        raise
    except ValueError:
        raise UnreadableAnswer(
            "This has no real value. Check the signs under its roots, powers and logarithms."
        ) from None
    return value


def _refuse_range(text: str, low: float, high: float) -> None:
    if low < high <= 1.5 * low:
        raise UnreadableAnswer(f"“{text}” may be a range or a subtraction. Type one number.")


def _spell_out(word: str) -> list[Token]:
    if word.lower() not in _WORDS:
        raise UnreadableAnswer(f"“{word}” cannot be read here. Type a number, then its unit.")
    return _WORDS[word.lower()]
