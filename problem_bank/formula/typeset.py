"""Typeset a formula from the tree that computes it."""

import ast
import re
from collections.abc import Callable

from problem_bank.engine import REGISTRY
from problem_bank.formula.syntax import unknown_of
from problem_bank.notation import default_symbol, value_latex
from problem_bank.units import unit_of

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_RELATIONS: dict[type, str] = {
    ast.Lt: "<",
    ast.LtE: r"\le",
    ast.Gt: ">",
    ast.GtE: r"\ge",
    ast.Eq: "=",
    ast.NotEq: r"\ne",
}
_OPERATORS = {"log": r"\ln", "ln": r"\ln", "log10": r"\log_{10}"}


def _subject(equation: str) -> str:
    """The left side of an engine function's equation, if that can stand for its result."""
    left = equation.partition("=")[0].strip()
    if re.search(r"\\frac|\\operatorname|\\,|[ (^]", left):
        return ""
    return rf"\left[{left}\right]" if "/" in left else left


class Typesetter:
    """`name` gives the LaTeX for a name: its symbol, or its value if `numbers` is set."""

    def __init__(
        self, name: Callable[[str], str], holds: Callable[[ast.expr], bool], numbers: bool
    ) -> None:
        self.name, self.holds, self.numbers = name, holds, numbers

    def latex(self, node: ast.expr, least: int = _SUM) -> str:
        text, binding = self._set(node)
        return text if binding >= least else rf"\left({text}\right)"

    def _set(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(bool(word) | str(word)):
                return rf"\text{{{str(word).replace('_', ' ')}}}", _ATOM
            case ast.Constant(int(number) | float(number)):
                text = value_latex(number, unit_of(""), given=True)
                return text, _PRODUCT if "times" in text else _ATOM
            case ast.Name(name):
                text = self.name(name)
                compound = self.numbers and ("\\" in text[1:] or text.startswith("-"))
                return text, (_SUM if text.startswith("-") else _PRODUCT) if compound else _ATOM
            case ast.Attribute(_, name):
                return rf"\text{{{unit_of(name).text}}}", _ATOM
            case ast.UnaryOp(sign, operand):
                mark = {ast.USub: "-", ast.UAdd: "", ast.Not: r"\text{not }"}[type(sign)]
                return mark + self.latex(operand, _PRODUCT), _SUM
            case ast.BinOp():
                return self._arithmetic(node)
            case ast.BoolOp(word, parts):
                joint = r"\text{ and }" if isinstance(word, ast.And) else r"\text{ or }"
                return joint.join(self.latex(part) for part in parts), _SUM
            case ast.Compare(left, relations, sides):
                pairs = zip(relations, sides, strict=True)
                rest = "".join(f" {_RELATIONS[type(r)]} {self.latex(side)}" for r, side in pairs)
                return self.latex(left) + rest, _SUM
            case ast.IfExp(test, body, orelse):
                return self._set(body if self.holds(test) else orelse)
        assert isinstance(node, ast.Call)
        return self._call(node), _ATOM if ast.unparse(node.func) != "sqrt" else _POWER

    def _arithmetic(self, node: ast.BinOp) -> tuple[str, int]:
        left, right = node.left, node.right
        match node.op:
            case ast.Add():
                return f"{self.latex(left)} + {self.latex(right, _PRODUCT)}", _SUM
            case ast.Sub():
                return f"{self.latex(left)} - {self.latex(right, _PRODUCT)}", _SUM
            case ast.Div():
                return rf"\frac{{{self.latex(left)}}}{{{self.latex(right)}}}", _POWER
            case ast.Pow():
                return f"{{{self.latex(left, _ATOM)}}}^{{{self._exponent(right)}}}", _POWER
        first = self.latex(left, _SUM if isinstance(left, ast.UnaryOp) else _PRODUCT)
        second = self.latex(right, _PRODUCT)
        crossed = (self.numbers and not isinstance(right, ast.Attribute)) or second[0].isdigit()
        return first + (r" \times " if crossed else r"\,") + second, _PRODUCT

    def _exponent(self, node: ast.expr) -> str:
        match node:
            case ast.BinOp(ast.Constant() | ast.UnaryOp() as above, ast.Div(), ast.Constant()):
                return f"{self.latex(above)}/{self.latex(node.right)}"
        return self.latex(node)

    def _call(self, node: ast.Call) -> str:
        if unknown := unknown_of(node):
            symbol = default_symbol(unknown)
            inner = Typesetter(
                lambda name: symbol if name == unknown else self.name(name),
                lambda _: True,
                self.numbers,
            )
            return rf"\left[{symbol}\text{{ at which }}{inner.latex(node.args[0])} = 0\right]"
        name = ast.unparse(node.func)
        arguments = r",\ ".join(self.latex(argument) for argument in node.args)
        if name == "sqrt":
            return rf"\sqrt{{{arguments}}}"
        if name == "abs":
            return rf"\left|{arguments}\right|"
        fluid, dot, tabulated = name.partition(".")
        words = (fluid if dot else name).replace("_", " ")
        function = _OPERATORS.get(name, rf"\text{{{words}}}")
        if name in REGISTRY:
            function = _subject(REGISTRY[name].equation) or function
        if dot:
            function = f"{{{default_symbol(tabulated)}}}_{{{function}}}"
        return rf"{function}\left({arguments}\right)"
