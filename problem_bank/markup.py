"""An author's text: paragraphs, `$LaTeX$` and `{placeholders}`, as plain text or safe HTML."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from problem_bank.notation import GREEK
from problem_bank.units import SUPERSCRIPTS

_MATH = re.compile(r"(?<!\\)\$((?:[^$\\]|\\.)+)\$", re.DOTALL)
_PLACEHOLDER = re.compile(r"\{([A-Za-z]\w*)\}")
# Macros could make the converter run for ever.
_DEFINITION = re.compile(r"\\((re)?new(command|environment)|def|let|DeclareMathOperator)(?![a-z])")

_TAGS = set(
    "mi mn mo ms mtext mspace mrow mfrac msqrt mroot msub msup msubsup mover munder munderover "
    "mstyle mpadded mtable mtr mtd".split()
)
_ATTRIBUTES = set(
    "mathvariant accent stretchy fence form width displaystyle linethickness lspace rspace".split()
)
_SIGNS = {
    **GREEK,
    "infty": "∞",
    "times": "×",
    "cdot": "·",
    "approx": "≈",
    "sim": "~",
    "propto": "∝",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
    "ll": "≪",
    "gg": "≫",
    "ne": "≠",
    "pm": "±",
    "to": "→",
    "Rightarrow": "⇒",
    "partial": "∂",
    "circ": "°",
    "prime": "′",
    "sqrt": "√",
    "quad": " ",
    "qquad": " ",
    ",": " ",
    ";": " ",
    " ": " ",
    "!": "",
    "\\": "; ",
    **dict.fromkeys("left right mathrm text mathit operatorname bar overline".split(), ""),
}
_TOKEN = re.compile(r"\\([A-Za-z]+|.)|(.)", re.DOTALL)
# The space that ends these commands is LaTeX's own.
_TIGHT = re.compile(r"(\\Delta|(?<=\d)\\times) (?=\w)")


def placeholders(text: str) -> list[str]:
    return _PLACEHOLDER.findall(_MATH.sub(" ", text))


def filled(text: str, value: Callable[[str], str]) -> str:
    """`text` with its placeholders replaced. Braces inside maths are LaTeX's own."""
    parts = _MATH.split(text)
    return "".join(
        f"${part}$" if odd % 2 else _PLACEHOLDER.sub(lambda name: value(name[1]), part)
        for odd, part in enumerate(parts)
    )


def check_markup(text: str) -> None:
    """Raises ValueError for maths that is not closed or not balanced."""
    if re.search(r"(?<!\\)\$", _MATH.sub(" ", text)):
        raise ValueError("a $ is not closed; write \\$ for a dollar sign")
    if re.search(r"[\x00-\x08\x0b-\x1f\x7f]", text):
        raise ValueError("the text has a control character; put LaTeX in 'single quotes'")
    for latex in _MATH.findall(text):
        if latex.count("{") != latex.count("}") or latex.count("{") > 60:
            raise ValueError(f"the braces in ${latex[:60]}$ do not match, or are too many")
        if _DEFINITION.search(latex):
            raise ValueError("maths cannot define macros")


def _paragraphs(text: str, prose: Callable[[str], str], maths: Callable[[str], str]) -> list[str]:
    return [
        "".join(
            maths(part) if odd % 2 else prose(part.replace("\\$", "$"))
            for odd, part in enumerate(_MATH.split(re.sub(r"[ \t\n]+", " ", paragraph.strip())))
        )
        for paragraph in re.split(r"\n[ \t]*\n", text)
        if paragraph.strip()
    ]


def to_text(text: str) -> str:
    return "\n\n".join(_paragraphs(text, str, math_text))


def to_html(text: str) -> str:
    return "".join(f"<p>{paragraph}</p>" for paragraph in _paragraphs(text, escape, math_html))


def inline_html(text: str) -> str:
    """For a place that cannot hold paragraphs, such as a label or a cell."""
    return " ".join(_paragraphs(text, escape, math_html))


@lru_cache(maxsize=2048)
def math_html(latex: str) -> str:
    """MathML made only of known elements and attributes, whatever the LaTeX holds."""
    from latex2mathml.converter import convert_to_element

    try:
        if _DEFINITION.search(latex):
            raise ValueError("macro")
        return f"<math>{''.join(map(_mathml, convert_to_element(latex)))}</math>"
    except MemoryError:
        raise
    except Exception:  # the converter has no common base class for its errors
        return f"<code>{escape(latex)}</code>"


def _mathml(element: Element) -> str:
    tag = element.tag if element.tag in _TAGS else "mrow"
    attributes = {name: value for name, value in element.items() if name in _ATTRIBUTES}
    text = unescape(element.text or "")
    if tag == "mo" and text in "()[]" and "fence" not in attributes:
        attributes["stretchy"] = "false"
    written = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{written}>{escape(text)}{''.join(map(_mathml, element))}</{tag}>"


@lru_cache(maxsize=2048)
def math_text(latex: str, subscript: str = "_{}") -> str:
    """Simple LaTeX on one line: `T_{\\infty}` becomes `T_∞`."""
    tokens = _TOKEN.findall(_TIGHT.sub(r"\1{}", latex))[::-1]

    def group() -> str:
        text = ""
        while tokens and tokens[-1][1] != "}":
            text += atom()
        del tokens[-1:]
        return text

    def argument() -> str:
        while tokens and tokens[-1][1] == " ":
            tokens.pop()
        return atom() if tokens else ""

    def atom() -> str:
        command, character = tokens.pop()
        if character == "{":
            return group()
        if character == "_":
            return subscript.format(argument())
        if character == "^":
            return _raised(argument())
        if command in ("frac", "tfrac", "dfrac"):
            return f"{_bracketed(argument())}/{_bracketed(argument())}"
        if command == "sqrt":
            return f"√{_bracketed(argument())}"
        if command == "dot":
            return f"{argument()}\u0307".replace("m\u0307", "ṁ")
        return character or _SIGNS.get(command, command)

    try:
        return re.sub(" +", " ", group()).strip()
    except RecursionError:
        return latex


def _bracketed(text: str) -> str:
    text = text.strip()
    return text if re.fullmatch(r"[\w.∞]+|\([^()]*\)", text) else f"({text})"


def _raised(text: str) -> str:
    if re.fullmatch(r"-?\d+", text):
        return text.translate(SUPERSCRIPTS)
    return text if text in ("°", "′", "′′") else f"^{_bracketed(text)}"
