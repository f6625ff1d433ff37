"""Reduce whatever was typed or pasted to a small alphabet, without changing what it says."""

import re
import unicodedata

from problem_bank.errors import UnreadableAnswer
from problem_bank.spelling.latex import without_latex

MAX_LENGTH = 200

_LOOK_ALIKES = {
    "-": "−–—‐‑‒―﹣",
    "*": "×✕✖⨯∗⁎\u2062",
    "·": "⋅∙•・",
    "/": "÷⁄∕",
    "°": "º˚ᵒ∘◦",
    "'": "’‘′´ʼ٬",
    '"': "”“″",
    "^": "ˆ",
    ".": "。٫",
    "%": "٪",
    "≈": "≅≃≒",
    "~": "∼˜",
    "Δ": "∆",
    # Cyrillic and Greek keyboards
    "C": "С",
    "K": "КΚ",
    "x": "х",
    "e": "е",
    "E": "ЕΕ",
    # Variation selectors only choose how the character before them is drawn.
    "": "\ufe0e\ufe0f",
}
_PLAIN = {ord(odd): plain for plain, odds in _LOOK_ALIKES.items() for odd in odds}
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟ·˙", "0123456789+-()/..")
_DIGITS = "[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
_POWER = re.compile(rf"\^?(⁽?[-⁺⁻]?{_DIGITS}(?:[.·˙ᐟ/]{_DIGITS})?⁾?|⁻[0-9]+)")
# The ⁰ of 50⁰C and W/m²⁰C, but not of 5×10⁰ K or 10¹⁰ K.
_ZERO_AS_DEGREE = re.compile(
    r"(?:(?<=[A-Za-z][²³])|(?<![⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻^])(?<![*·xX]10)(?<![*·xX] 10))⁰(?= ?[CFK]\b)"
)
_RAISED_O = re.compile(r"\^ ?(?:°|o(?= ?[CFK])|\([°o]\))")
_SUBSCRIPT = re.compile("_?([₀-₉ₐ-ₜᵢ-ᵥⱼ]+)")
_FRACTION = re.compile(r"(?:(?<![\w.,^])([0-9]+) ?)?([¼-¾⅐-⅞])")
# These draw nothing, yet change what the text says or the order in which it is shown.
_HIDDEN_MEANING = "\u00ad\u202e\u2063\u2064"


def check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise UnreadableAnswer(f"An answer can be at most {MAX_LENGTH} characters long.")


def plain_text(text: str) -> str:
    """The text with ASCII digits and signs, `^` for powers, single spaces and no LaTeX."""
    check_length(text)
    if not (text.isascii() and text.isprintable()):
        text = _plain_characters(text)
    if "\\" in text or "{" in text or "$" in text:
        text = without_latex(text)
    return " ".join(_RAISED_O.sub("°", text.replace("**", "^")).split())


def _plain_characters(text: str) -> str:
    text = "".join(filter(_counts, text.translate(_PLAIN)))
    # Before normalisation, which would turn 10⁴ into 104 and 2½ into 21/2.
    text = _ZERO_AS_DEGREE.sub("°", text)
    text = _POWER.sub(lambda power: f"^({power[1].translate(RAISED)})", text)
    text = _SUBSCRIPT.sub(lambda low: "_" + unicodedata.normalize("NFKC", low[1]), text)
    text = _FRACTION.sub(_fraction, text)
    return "".join(map(_plain_character, text)).translate(_PLAIN)


def _counts(character: str) -> bool:
    return unicodedata.category(character) != "Cf" or character in _HIDDEN_MEANING


def _fraction(match: re.Match[str]) -> str:
    part = unicodedata.normalize("NFKC", match[2])
    return f"({match[1]}+{part})" if match[1] else f"({part})"


def _plain_character(character: str) -> str:
    if character.isspace():
        return " "
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category[0] == "C":
        raise UnreadableAnswer(
            f"The answer holds a hidden character (U+{ord(character):04X}). "
            "Clear it and type it again."
        )
    if category[0] == "N" or unicodedata.decomposition(character).startswith(("<super", "<sub")):
        raise UnreadableAnswer(
            f"“{character}” cannot be read here. Use plain digits and letters, with ^ for a power."
        )
    return unicodedata.normalize("NFKC", character)
