"""Numbers and symbols as a reader sees them."""

import math
import re

from problem_bank.units import SUPERSCRIPTS, Unit

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi pi rho "
        "sigma tau phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Omega".split(),
        "αβγδεεζηθκλμνξπρστφχψωΓΔΘΛΣΦΩ",
        strict=True,
    )
)


def significant(number: float, digits: int) -> float:
    return float("%.*g" % (digits, number))  # noqa: UP031 (much quicker than a nested f-string)


def _parts(number: float, digits: int) -> tuple[str, str]:
    """The digits of a number, and its power of ten if it is very large or small."""
    rounded = significant(number, digits) + 0.0
    if not rounded or not math.isfinite(rounded) or 1e-3 <= abs(rounded) < 1e5:
        return f"{rounded:.12g}", ""
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.12g}", str(int(exponent))


def _number_text(number: float, digits: int) -> str:
    mantissa, exponent = _parts(number, digits)
    power = f"×10{exponent.translate(SUPERSCRIPTS)}" if exponent else ""
    return mantissa.replace("-", "−") + power


def _shown(value: float, unit: Unit, digits: int) -> tuple[float, int]:
    """A result in its unit. A temperature keeps its decimals, since only its change matters."""
    number = unit.from_si(value)
    return (round(number, 2), 8) if unit.absolute else (number, digits)


def _printed(value: float, unit: Unit) -> tuple[float, int]:
    """A given in its unit: every digit that it has, unless a conversion made it endless."""
    number = round(unit.from_si(value), 9) if unit.absolute else unit.from_si(value)
    return number, 9 if significant(number, 9) == significant(number, 12) else 7


def given_text(value: float, unit: Unit, space: str = " ") -> str:
    return f"{_number_text(*_printed(value, unit))}{space}{unit.text}".rstrip(space)


def result_text(value: float, unit: Unit, digits: int = 4) -> str:
    return f"{_number_text(*_shown(value, unit, digits))} {unit.text}".rstrip()


def typed_text(value: float, unit: Unit, digits: int = 5) -> str:
    """A value as a student would type it on an ordinary keyboard."""
    mantissa, exponent = _parts(*_shown(value, unit, digits))
    spelling = re.sub(r"^1/(\w+)$", r"\1^-1", unit.name.replace("delta_", "").replace("deg", "°"))
    return f"{mantissa}{'e' if exponent else ''}{exponent} {spelling}".rstrip()


def value_latex(value: float, unit: Unit, *, given: bool = False) -> str:
    mantissa, exponent = _parts(*(_printed(value, unit) if given else _shown(value, unit, 4)))
    power = rf"\times 10^{{{exponent}}}" if exponent else ""
    return mantissa + power + (rf"\,\text{{{unit.text}}}" if unit.text else "")


def default_symbol(name: str) -> str:
    """LaTeX for a name such as `T_inf`, `m_dot`, `Re_D` or `delta_t`."""
    name = re.sub(r"^dT(\d)$", r"dT_\1", name)
    base, *marks = [part for part in name.split("_") if part]
    symbol = _word("c" if base == "cp" else {"eps": "varepsilon", "lam": "lambda"}.get(base, base))
    if "dot" in marks:
        symbol = rf"\dot{{{symbol}}}"
    below = ["p"] * (base == "cp") + [mark for mark in marks if mark != "dot"]
    return f"{symbol}_{{{','.join(map(_word, below))}}}" if below else symbol


def _word(word: str) -> str:
    if word == "dT":
        return r"\Delta T"
    if word in GREEK or word == "inf":
        return "\\infty" if word == "inf" else f"\\{word}"
    return word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}"
