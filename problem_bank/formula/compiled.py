"""Turn a checked formula into a function of the values that it names."""

import ast
import math
import re
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from typing import Any

from problem_bank.engine import REGISTRY
from problem_bank.fluids import FLUIDS
from problem_bank.formula.dimensions import Kind, kind_of
from problem_bank.formula.guards import Flaw, apart, guarded
from problem_bank.formula.syntax import called, free_names, parse, unknown_of
from problem_bank.formula.vocabulary import CONSTANTS, PURE, SHAPED
from problem_bank.notation import significant
from problem_bank.units import TEMPERATURE, unit_of

#: A float in coherent SI, a choice's word or a flag. Formulas are checked for kind at load.
Value = Any
Values = dict[str, Value]

#: What arithmetic raises on values that make no sense.
FAILURES = (ArithmeticError, ValueError)

# A cost of one is about a tenth of a microsecond.
#: Marking compares each result with the answer in several ways.
_FORMULA_COST = 80
_CALL_COST = 30
_SEARCH_COST = 600
#: The engine functions that solve an equation, or interpolate in two directions.
_SEARCHING = re.compile(r"_(lambda|A)(_|$)|^grimison|^terminal_velocity")
#: A root evaluates its residual about this many times.
_ROOT_COST = 30


class Formula:
    """A formula whose names and dimensions agree with `scope`."""

    def __init__(self, text: str, scope: Mapping[str, Kind]) -> None:
        self.text = " ".join(text.split())
        self.tree = parse(text)
        self.kind = kind_of(self.tree, scope)
        self.names = tuple(dict.fromkeys(n for n in free_names(self.tree) if n in scope))
        #: A rough count of operations, by which an uploaded template's work is bounded.
        self.cost = _FORMULA_COST + _cost(self.tree)
        self.has_limits = any(isinstance(node, ast.Compare) for node in ast.walk(self.tree)) or any(
            name in REGISTRY and REGISTRY[name].ranges for name in called(self.tree)
        )

    @cached_property
    def of(self) -> Callable[[Values], Value]:
        """Computes the formula. It may raise one of `FAILURES`."""
        return self.part(self.tree)

    @cached_property
    def guarded(self) -> Callable[[Values, list[Flaw]], Value]:
        """Like `of`, and adds to a list what makes the values unfair to deal."""
        return self._compiled(self.tree, guard=True)

    @cached_property
    def holds(self) -> Callable[[Values], Value]:
        """Computes a condition so that noise in the last bits of a float cannot decide a tie."""
        return self._compiled(self.tree, guard=False, ties=True)

    def part(self, node: ast.expr) -> Callable[[Values], Value]:
        """Computes one branch of the formula's tree."""
        return self._compiled(node, guard=False)

    def _compiled(self, node: ast.expr, guard: bool, ties: bool = False) -> Callable[..., Value]:
        arguments = "values, flaws" if guard else "values"
        # Only text that `_Writer` builds from an admitted tree is compiled, never the author's.
        body = _Writer(self.names, guard, ties=ties).write(node)
        function: Callable[..., Value] = eval(f"lambda {arguments}: {body}", _namespace())
        return function


class _Writer:
    """Writes a tree as Python in which all numbers are floats and all names are looked up."""

    def __init__(
        self, names: tuple[str, ...], guard: bool, unknown: str = "", ties: bool = False
    ) -> None:
        self.names, self.guard, self.unknown, self.ties = names, guard, unknown, ties

    def write(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(value):
                return repr(float(value) if type(value) is int else value)
            case ast.Name(name) if name == self.unknown:
                return "unknown"
            case ast.Name(name):
                return f"values[{name!r}]" if name in self.names else repr(CONSTANTS[name][0])
            case ast.Attribute(_, name):
                return repr(unit_of(name).scale)
            case ast.BinOp(left, ast.Pow(), right):
                return f"power({self.write(left)}, {self.write(right)})"
            case ast.BinOp(left, operator, right):
                return f"({self.write(left)} {_SIGNS[type(operator)]} {self.write(right)})"
            case ast.UnaryOp(sign, operand):
                return f"({_SIGNS[type(sign)]} {self.write(operand)})"
            case ast.BoolOp(word, parts):
                return "(" + f" {_SIGNS[type(word)]} ".join(map(self.write, parts)) + ")"
            case ast.IfExp(test, body, orelse):
                return f"({self.write(body)} if {self.write(test)} else {self.write(orelse)})"
            case ast.Compare():
                return self._comparison(node)
        assert isinstance(node, ast.Call)
        return self._call(node)

    def _comparison(self, node: ast.Compare) -> str:
        sides = [node.left, *node.comparators]
        rounded = self.ties and "dimension" in node.__dict__
        first, *others = (
            f"significant({self.write(side)}, 10)" if rounded else self.write(side)
            for side in sides
        )
        text = first + "".join(
            f" {_SIGNS[type(operator)]} {side}"
            for operator, side in zip(node.ops, others, strict=True)
        )
        if not self.guard or isinstance(node.ops[0], ast.Eq | ast.NotEq):
            return f"({text})"
        plain = _Writer(self.names, False, self.unknown)
        temperature = node.__dict__["dimension"] == TEMPERATURE
        check = f"{ast.unparse(node)!r}, {temperature}, {', '.join(map(plain.write, sides))}"
        return f"(apart(flaws, {check}) or {text})"

    def _call(self, node: ast.Call) -> str:
        if unknown := unknown_of(node):
            residual, _, low, high = node.args
            # The search passes through values that are out of range; only the root has to be in.
            search = _Writer(self.names, False, unknown).write(residual)
            found = f"call_root(lambda unknown: {search}, {self.write(low)}, {self.write(high)})"
            if not self.guard:
                return found
            check = _Writer(self.names, True, unknown).write(residual)
            return f"(lambda unknown: ({check}, unknown)[1])({found})"
        name = ast.unparse(node.func)
        arguments = ", ".join(map(self.write, node.args))
        if self.guard and name in REGISTRY and REGISTRY[name].ranges:
            return f"guard_{name}(flaws, {arguments})"
        return f"call_{name.replace('.', '_')}({arguments})"


_SIGNS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.USub: "-",
    ast.UAdd: "+",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
}


@cache
def _namespace() -> dict[str, Any]:
    functions: dict[str, Any] = {name: entry.function for name, entry in REGISTRY.items()}
    functions |= PURE | SHAPED
    for name, fluid in FLUIDS.items():
        functions |= {f"{name}_{of}": function for of, function in fluid.functions.items()}
    return {
        "__builtins__": {},
        # `**` would give a complex number for a negative base.
        "power": math.pow,
        "apart": apart,
        "significant": significant,
        **{f"call_{name}": function for name, function in functions.items()},
        **{f"guard_{name}": guarded(entry) for name, entry in REGISTRY.items()},
    }


def _cost(node: ast.AST) -> int:
    inner = sum(_cost(child) for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr))
    if unknown_of(node):
        return _ROOT_COST * inner
    if not isinstance(node, ast.Call) or (name := ast.unparse(node.func)) in PURE | SHAPED:
        return inner + 1
    return inner + (_SEARCH_COST if _SEARCHING.search(name) else _CALL_COST)
