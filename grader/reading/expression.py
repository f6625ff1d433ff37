"""Read a typed formula, such as `sqrt(kb/h)`."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.reading.labels import unwrapped
from grader.reading.parser import parse, token_pattern
from grader.reading.symbols import Symbols, in_latin
from grader.reading.tree import CONSTANTS, Call, Node, Operation, rendered, value_of
from problem_bank.errors import UnreadableAnswer
from problem_bank.spelling.characters import MAX_LENGTH, plain_text

_TOKENS = token_pattern(r"[^\W\d]\w*")
_RELATION = re.compile(r"(?:[=≈~∝:] ?)+")
_LABEL = re.compile(r"[^\W\d][\w']*(?:,\w+)?(?: ?\(\w+\))?(?: ?/ ?(?P<divisor>[^\W\d]\w*))?")


@dataclass(frozen=True, slots=True)
class Expression:
    """A formula as read. `text` shows how, and itself reads back the same."""

    text: str
    #: The step's symbols that it uses.
    names: frozenset[str]
    _tree: Node = field(repr=False, compare=False)

    def evaluate(self, values: Mapping[str, float]) -> float:
        """Its value, or NaN where it has no finite real one or a symbol has no value."""
        constants = {name: value for name, value in CONSTANTS.items() if name not in self.names}
        try:
            return value_of(self._tree, {**values, **constants})
        except (ArithmeticError, ValueError, KeyError):
            return math.nan


def read_expression(text: str, symbols: Sequence[str]) -> Expression:
    """Read a formula in `symbols`, or raise UnreadableAnswer saying what to change."""
    known = Symbols(symbols)
    tree = parse(_right_side(in_latin(plain_text(text)), symbols), _TOKENS, known.spell_out)
    names = _names(tree, known)
    shown = rendered(tree)
    if len(shown) > MAX_LENGTH:
        raise UnreadableAnswer("The formula is too long when written out. Simplify it.")
    # The rendering may add brackets, and has to stay within the parser's limit on them.
    return Expression(shown, frozenset(names), parse(shown, _TOKENS, known.spell_out))


def _right_side(text: str, symbols: Sequence[str]) -> str:
    *left, right = (side.strip() for side in _RELATION.split(text))
    for side in filter(None, left):
        label = _LABEL.fullmatch(side)
        # In `delta/x ~ …` the right side is not delta, and may not be what the step asks for.
        if len(left) > 1 or not label or label["divisor"] in symbols:
            raise UnreadableAnswer("Type only the formula that the step asks for, with no = or ~.")
    if not right:
        raise UnreadableAnswer("Type a formula, such as sqrt(a*b/c).")
    return unwrapped(right)


def _names(node: Node, known: Symbols) -> set[str]:
    if isinstance(node, Operation):
        if node.sign == "^" and node.left == "e" and "e" not in known.allowed:
            return _names(node.right, known)
        return _names(node.left, known) | _names(node.right, known)
    if isinstance(node, Call):
        return _names(node.argument, known)
    if isinstance(node, str) and node in known.allowed:
        return {node}
    # Away from a power, e is a stray letter and not Euler's number.
    if node == "e":
        raise known.unknown("e")
    return set()
