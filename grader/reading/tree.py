"""Parsed arithmetic: its value, and a plain rendering of how it was read."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

CONSTANTS = {"pi": math.pi, "e": math.e}
FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "abs": math.fabs,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "erf": math.erf,
    "erfc": math.erfc,
}
_OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_RANK = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}


class Call(NamedTuple):
    """A function, or `-` for a change of sign."""

    function: str
    argument: "Node"


class Operation(NamedTuple):
    sign: str
    left: "Node"
    right: "Node"


Node: TypeAlias = float | str | Call | Operation


def value_of(node: Node, values: Mapping[str, float]) -> float:
    """Raises ArithmeticError or ValueError where there is no finite real value."""
    if isinstance(node, Operation):
        left, right = value_of(node.left, values), value_of(node.right, values)
        value = _OPERATORS[node.sign](left, right)
        if value == 0 and left and right and node.sign in "*/^":
            raise OverflowError("too small for a float")
    elif isinstance(node, Call):
        argument = value_of(node.argument, values)
        value = -argument if node.function == "-" else FUNCTIONS[node.function](argument)
    else:
        value = float(values[node]) if isinstance(node, str) else node
    if math.isinf(value):
        raise OverflowError("too large for a float")
    return value


def rendered(node: Node, rank: int = _SUM) -> str:
    """The node as text, in brackets if it binds less tightly than `rank`."""
    if isinstance(node, Operation):
        own = _RANK[node.sign]
        left = rendered(node.left, _ATOM if own == _POWER else own)
        right = rendered(node.right, own + 1)
        # The parser refuses x^1/2 and 1/2*10^3, so they must not be written.
        if own == _PRODUCT and right[0].isdigit() and _ends_in_number(node.left):
            left = f"({left})"
        text = f"{left} {node.sign} {right}" if own == _SUM else f"{left}{node.sign}{right}"
        if own == _SUM and right[0] == "-":
            text = f"{left} {node.sign} ({right})"
    elif isinstance(node, Call) and node.function == "-":
        own, text = _SUM, "-" + rendered(node.argument, _PRODUCT)
    elif isinstance(node, Call):
        own, text = _ATOM, f"{node.function}({rendered(node.argument)})"
    else:
        own, text = _ATOM, node if isinstance(node, str) else repr(node).removesuffix(".0")
    return f"({text})" if own < rank else text


def _ends_in_number(node: Node) -> bool:
    if not isinstance(node, Operation) or _RANK[node.sign] == _SUM:
        return False
    return isinstance(node.right, float) or _ends_in_number(node.right)
