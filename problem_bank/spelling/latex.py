"""Turn the LaTeX that students paste into plain typing."""

import re

from problem_bank.errors import UnreadableAnswer
from problem_bank.notation import GREEK

_SIGNS = {
    **GREEK,
    **{name.capitalize(): letter.upper() for name, letter in GREEK.items()},
    **{name: f" {name}" for name in ("exp", "ln", "log", "sin", "cos", "tan")},
    **{name: f" {name}" for name in ("sinh", "cosh", "tanh")},
    **dict.fromkeys((",", ";", ":", " ", "quad", "qquad"), " "),
    **dict.fromkeys(("!", "left", "right", "rm", "displaystyle"), ""),
    "times": "*",
    "cdot": "*",
    "div": "/",
    "circ": "°",
    "degree": "°",
    "%": "%",
    "approx": "≈",
    "simeq": "≈",
    "sim": "~",
    "propto": "∝",
    "infty": "∞",
    "pm": "±",
}
_STYLES = {"text", "textrm", "mathrm", "mathit", "mathbf", "operatorname", "boxed"}
_ACCENTS = {"dot": "_dot", "bar": "_bar", "overline": "_bar"}
_DELIMITED = re.compile(r"\$\$(.*)\$\$|\$([^$]*)\$|\\\((.*)\\\)|\\\[(.*)\\\]")
_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\{,\}|.")
_MIXED_NUMBER = re.compile(r"(?<=[0-9]) ?\\[dt]?frac\{([0-9]+)\}\{([0-9]+)\}")


def without_latex(text: str) -> str:
    text = _DELIMITED.sub(lambda maths: maths[maths.lastindex or 0], text)
    text = _MIXED_NUMBER.sub(r" \1/\2", text)
    text = re.sub(r"(?<=[0-9}])~(?=\\(?:text|mathrm))", " ", text)
    pieces = _PIECE.findall(text)[::-1]
    plain = ""
    while pieces:
        plain += _next(pieces)
    return plain.replace("()^", "^")


def _next(pieces: list[str]) -> str:
    """Take one piece, with its arguments, off the end of the reversed list."""
    piece = pieces.pop()
    if piece == "{,}":
        return ","
    if piece == "{":
        return f"({_until('}', pieces)})"
    if piece == "_" and pieces[-1:] == ["{"]:
        return "_" + _argument(pieces).replace(",", "_").replace(" ", "")
    if piece[0] != "\\":
        return piece
    name = piece[1:]
    if name in _SIGNS:
        return _SIGNS[name]
    if name in _STYLES:
        return _argument(pieces)
    if name in _ACCENTS:
        return _argument(pieces) + _ACCENTS[name]
    if name in ("frac", "dfrac", "tfrac"):
        above, below = _argument(pieces), _argument(pieces)
        return f"({above if above == '1' else f'({above})'}/({below}))"
    if name == "sqrt" and pieces[-1:] == ["["]:
        pieces.pop()
        degree = _until("]", pieces)
        return f"(({_argument(pieces)})^(1/({degree})))"
    if name == "sqrt":
        return f" sqrt({_argument(pieces)})"
    raise UnreadableAnswer(f"“{piece}” cannot be read. Type it plainly, with / to divide.")


def _argument(pieces: list[str]) -> str:
    while pieces[-1:] == [" "]:
        pieces.pop()
    if pieces[-1:] != ["{"]:
        raise UnreadableAnswer("Put what a LaTeX command acts on in braces, as in \\sqrt{2}.")
    pieces.pop()
    return _until("}", pieces)


def _until(closing: str, pieces: list[str]) -> str:
    inside = ""
    while pieces and pieces[-1] != closing:
        inside += _next(pieces)
    if not pieces:
        raise UnreadableAnswer(f"A closing {closing} is missing.")
    pieces.pop()
    return inside
