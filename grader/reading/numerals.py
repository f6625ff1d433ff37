"""One written number: its digit groups, decimal mark and exponent."""

import math
import re

from problem_bank.errors import UnreadableAnswer

#: Takes in every mark that might belong to a number, so that a bad one is refused whole.
NUMERAL = (
    r"(?:[0-9]+ [0-9]{1,2}/[0-9]{1,2}(?![0-9.,^])"
    r"|[.,]?[0-9]+(?:[.,'_ ][0-9]+)*(?:\.(?![0-9.]))?(?: ?[eE] ?[-+]? ?[0-9]+)?)"
)

_MIXED = re.compile(r"(\d+) (\d+)/(\d+)")
_PLAIN = re.compile(r"\d+\.?\d*|\.\d+")
_ONE_MARK = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<mark>[.,'_ ])\d{3}(?:(?P=mark)\d{3})*"
    r"|[1-9]\d?(?:,\d\d)+,\d{3}(?!,))"  # lakhs and crores
    r"(?:(?!(?P=mark))[.,](?P<part>\d*))?"
)
_GROUPED_DECIMALS = re.compile(r"0[.,]0\d\d(?: \d{3})* \d{1,3}")


def read_numeral(text: str, decimal_comma: bool, *, scaled: bool = False) -> float:
    """The value of a match of NUMERAL. `scaled` says that a power of ten follows it."""
    if mixed := _MIXED.fullmatch(text):
        whole, above, below = map(float, mixed.groups())
        if not 0 < above < below:
            raise UnreadableAnswer(f"Write “{text}” as a decimal number.")
        return whole + above / below
    digits, _, exponent = text.lower().partition("e")
    digits = _with_point(digits.strip(), decimal_comma, scaled or bool(exponent))
    value = float(f"{digits}e{exponent.replace(' ', '') or 0}")
    if math.isinf(value) or (value == 0 and digits.strip("0.")):
        raise UnreadableAnswer(f"“{text}” is too large or too small. Check its exponent.")
    return value


def _with_point(digits: str, decimal_comma: bool, scaled: bool) -> str:
    if _ONE_MARK.fullmatch(digits):
        return _thousands_or_decimals(digits, decimal_comma, scaled)
    if _PLAIN.fullmatch(digits):
        return digits
    if grouped := _GROUPED.fullmatch(digits):
        return re.sub(r"\D", "", grouped["whole"]) + "." + (grouped["part"] or "")
    if _GROUPED_DECIMALS.fullmatch(digits):
        return digits.replace(" ", "").replace(",", ".")
    # Where points are the rule, 1234,567 and ,5 may be slips of the thousands comma.
    doubtful = not decimal_comma and re.fullmatch(r"[1-9]\d{3,},\d{3}|,\d+", digits)
    if re.fullmatch(r"\d*,\d+", digits) and not doubtful:
        return digits.replace(",", ".")
    example = "12345,6" if decimal_comma else "12345.6"
    raise UnreadableAnswer(f"“{digits}” is not one clear number. Type one number, like {example}.")


def _thousands_or_decimals(digits: str, decimal_comma: bool, scaled: bool) -> str:
    """Settle 1,234 and 1.234, the only shapes that do not speak for themselves."""
    whole, part = digits[:-4], digits[-3:]
    if "," in digits:
        if decimal_comma:
            return f"{whole}.{part}"
        if not scaled:
            return whole + part
    elif scaled or not decimal_comma:
        return digits
    mark = "," if decimal_comma else "."
    raise UnreadableAnswer(
        f"“{digits}” can be read in two ways. Type {whole}{mark}{part} or {whole}{part}."
    )
