"""The worked solution, written from the formulas that compute the key."""

import ast
from dataclasses import dataclass

from problem_bank.customary import counterpart
from problem_bank.engine import REGISTRY
from problem_bank.formula import FAILURES, Formula
from problem_bank.formula.syntax import called
from problem_bank.formula.typeset import Typesetter
from problem_bank.formula.vocabulary import CONSTANTS
from problem_bank.givens import Given
from problem_bank.markup import math_text
from problem_bank.notation import default_symbol, result_text, value_latex
from problem_bank.rights import same
from problem_bank.steps import Step
from problem_bank.units import DIMENSIONLESS, unit_of
from problem_bank.variant import Variant


@dataclass(frozen=True, slots=True)
class Line:
    id: str
    label: str
    #: False for a working value.
    asked: bool
    #: The working in LaTeX, in pieces between which a narrow page may break the line.
    parts: tuple[str, ...]
    value_text: str
    method: str
    #: The title and result of each other valid method that gives another value.
    alternatives: list[tuple[str, str]]

    @property
    def latex(self) -> str:
        return " ".join(self.parts)

    @property
    def text(self) -> str:
        return math_text(self.latex)


def worked_solution(variant: Variant) -> list[Line]:
    layout, values = variant.layout, variant.values
    asked = {step.id for step in variant.steps}
    # Working values are shown where the key's own methods use them.
    shown: dict[str, Step] = {}

    def show(step: Step) -> None:
        for name in () if step.lookup else step.key_method(values).formula.names:
            if name in layout.quantities and name not in asked and name not in shown:
                show(layout.quantities[name])
        shown[step.id] = step

    for step in variant.steps:
        show(step)
    return [_line(variant, step, step.id in asked) for step in shown.values()]


def _line(variant: Variant, step: Step, asked: bool) -> Line:
    values = variant.values
    value = values[step.id]
    if step.lookup:
        parts = (step.symbol, f"= {value_latex(value, step.unit)}")
        return Line(step.id, step.label, True, parts, result_text(value, step.unit), "table", [])
    method = step.key_method(values)
    writer = _Writer(variant, method.formula)
    if step.kind == "formula":
        working = (step.symbol, ("\\sim " if step.scale else "= ") + writer.symbols())
        return Line(step.id, step.label, asked, working, method.formula.text, "", [])
    if not isinstance(value, float):
        text = step.choices.get(value, str(value))
        return Line(step.id, step.label, asked, writer.reason(text), text, "", [])
    alternatives = []
    for other in step.methods:
        try:
            if other.applies(values) and not same(result := other.formula.of(values), value):
                alternatives.append((other.title, result_text(result, step.unit)))
        except FAILURES:
            continue
    working_out = writer.working(step.symbol, value_latex(value, step.unit))
    text = result_text(value, step.unit)
    return Line(step.id, step.label, asked, working_out, text, method.title, alternatives)


class _Writer:
    """Writes one formula with a variant's symbols and numbers."""

    def __init__(self, variant: Variant, formula: Formula) -> None:
        self.variant, self.formula = variant, formula
        self.named: dict[str, Given | Step] = {**variant.layout.givens, **variant.layout.quantities}
        self.tree = formula.tree
        # Anywhere but in a sum or a difference, a temperature must be shown absolute.
        temperatures = {name for name, each in self.named.items() if each.unit.absolute}
        self.absolute = any(
            isinstance(child, ast.Name) and child.id in temperatures
            for parent in ast.walk(formula.tree)
            if not isinstance(parent, ast.Compare)
            and not (isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Add | ast.Sub))
            for child in ast.iter_child_nodes(parent)
        )

    def symbols(self, node: ast.expr | None = None) -> str:
        return Typesetter(self._symbol, self._holds, numbers=False).latex(node or self.tree)

    def numbers(self, node: ast.expr | None = None) -> str:
        return Typesetter(self._number, self._holds, numbers=True).latex(node or self.tree)

    def working(self, symbol: str, result: str) -> tuple[str, ...]:
        node = self.tree
        while isinstance(node, ast.IfExp):
            node = node.body if self._holds(node.test) else node.orelse
        equations = dict.fromkeys(REGISTRY[c].equation for c in called(node) if c in REGISTRY)
        lead = [rf"{equation};\quad" for equation in equations]
        if isinstance(node, ast.Call) and (entry := REGISTRY.get(ast.unparse(node.func))):
            inputs = zip(entry.arguments, node.args, strict=False)
            used = r",\ ".join(f"{default_symbol(name)} = {self.numbers(a)}" for name, a in inputs)
            return (*lead, used, rf"\Rightarrow {symbol} = {result}")
        chain = dict.fromkeys([self.symbols(), self.numbers(), result])
        return (*lead, symbol, *(f"= {link}" for link in chain))

    def reason(self, label: str) -> tuple[str, ...]:
        """A choice, after the comparison that decides it."""
        chosen = rf"\text{{{label.translate(_NOT_LATEX)}}}"
        match self.tree:
            case ast.IfExp(ast.Compare(left, [relation], [right]) as test):
                if not self._holds(test):
                    test = ast.Compare(left, [_OPPOSITES[type(relation)]()], [right])
                return rf"{self.symbols(test)}:\quad", self.numbers(test), rf"\Rightarrow {chosen}"
        return (chosen,)

    def _holds(self, test: ast.expr) -> bool:
        return bool(self.formula.part(test)(self.variant.values))

    def _symbol(self, name: str) -> str:
        if name in self.named:
            return self.named[name].symbol
        return default_symbol(name) if name in self.formula.names else CONSTANTS[name][2]

    def _number(self, name: str) -> str:
        if name not in self.formula.names:
            number, spelling, symbol = CONSTANTS[name]
            unit = unit_of(spelling)
            if unit.dimension == DIMENSIONLESS:
                return symbol
            return value_latex(number, counterpart(unit, self.variant.units))
        value = self.variant.values[name]
        if name not in self.named or not isinstance(value, float):
            return self._symbol(name)
        unit = self.named[name].unit
        if unit.absolute and self.absolute:
            return value_latex(value, unit_of("K" if self.variant.units == "si" else "degR"))
        return value_latex(value, unit, given=name in self.variant.layout.givens)


_NOT_LATEX = str.maketrans("_{}\\", " () ")
_OPPOSITES: dict[type, type[ast.cmpop]] = {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
