"""Find what kind of value a formula gives, and refuse one that adds metres to seconds."""

import ast
import difflib
import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Literal

from problem_bank.engine import REGISTRY
from problem_bank.fluids import FLUIDS, PROPERTY_UNITS
from problem_bank.formula.syntax import FormulaError, unknown_of
from problem_bank.formula.vocabulary import CONSTANTS, PURE, SHAPED
from problem_bank.units import DIMENSIONLESS, TEMPERATURE, Dimension, UnknownUnit, describe, unit_of

#: A number's dimension, a condition, the words that a choice can be, or a 0, which fits any number.
Kind = Dimension | Literal["condition", "zero"] | frozenset[str]


def described(kind: Kind) -> str:
    if isinstance(kind, tuple):
        return describe(kind)
    return {"condition": "true or false", "zero": "zero"}[kind] if isinstance(kind, str) else "text"


def suggestion(name: str, known: Iterable[str]) -> str:
    near = difflib.get_close_matches(name, list(known), n=1)
    return f"; did you mean {near[0]}?" if near else ""


def kind_of(node: ast.expr, scope: Mapping[str, Kind]) -> Kind:
    match node:
        case ast.Constant(bool()):
            return "condition"
        case ast.Constant(str(word)):
            return frozenset([word])
        case ast.Constant(number):
            return DIMENSIONLESS if number else "zero"
        case ast.Name(name) if name in scope:
            return scope[name]
        case ast.Name(name) if name in CONSTANTS:
            return unit_of(CONSTANTS[name][1]).dimension
        case ast.Name(name):
            raise FormulaError(f"unknown name {name}{suggestion(name, scope)}")
        case ast.Attribute(ast.Name("unit"), name):
            return _unit(name)
        case ast.UnaryOp(ast.Not(), operand):
            return _condition(operand, scope)
        case ast.UnaryOp(_, operand):
            return _dimension(operand, scope)
        case ast.BinOp():
            return _arithmetic(node, scope)
        case ast.BoolOp(_, parts):
            for part in parts:
                _condition(part, scope)
            return "condition"
        case ast.Compare():
            return _comparison(node, scope)
        case ast.IfExp(test, body, orelse):
            _condition(test, scope)
            yes, no = kind_of(body, scope), kind_of(orelse, scope)
            if isinstance(yes, frozenset) and isinstance(no, frozenset):
                return yes | no
            return yes if yes == no else _common(node, [yes, no])
        case ast.Call():
            return _call(node, scope)
    raise FormulaError(f"{ast.unparse(node)} is not a value")


def _unit(name: str) -> Dimension:
    try:
        unit = unit_of(name)
    except UnknownUnit as error:
        raise FormulaError(str(error)) from None
    if unit.offset:
        raise FormulaError(f"unit.{name} is ambiguous; write zero_celsius + 80 * unit.K")
    return unit.dimension


def _condition(node: ast.expr, scope: Mapping[str, Kind]) -> Kind:
    if kind_of(node, scope) != "condition":
        raise FormulaError(f"{ast.unparse(node)} must be true or false")
    return "condition"


def _dimension(node: ast.expr, scope: Mapping[str, Kind]) -> Dimension:
    return _common(node, [kind_of(node, scope)])


def _common(node: ast.expr, kinds: list[Kind]) -> Dimension:
    """The one dimension that all of `kinds` must have."""
    found = [kind for kind in kinds if kind != "zero"] or [DIMENSIONLESS]
    first = found[0]
    for other in found[1:]:
        if other != first:
            mixed = f"{described(first)} with {described(other)}"
            raise FormulaError(f"dimensions differ: {ast.unparse(node)} mixes {mixed}")
    if not isinstance(first, tuple):
        raise FormulaError(f"{ast.unparse(node)} needs a number, not {described(first)}")
    return first


def _arithmetic(node: ast.BinOp, scope: Mapping[str, Kind]) -> Dimension:
    if isinstance(node.op, ast.Add | ast.Sub):
        return _common(node, [kind_of(node.left, scope), kind_of(node.right, scope)])
    left, right = _dimension(node.left, scope), _dimension(node.right, scope)
    if not isinstance(node.op, ast.Pow):
        sign = 1 if isinstance(node.op, ast.Mult) else -1
        return _modest(node, (a + sign * b for a, b in zip(left, right, strict=True)))
    if right != DIMENSIONLESS:
        raise FormulaError(f"the exponent in {ast.unparse(node)} has dimension {describe(right)}")
    if left == DIMENSIONLESS:
        return left
    exponent = _literal(node.right)
    if not math.isfinite(exponent) or abs(exponent) > 20:
        raise FormulaError(f"{ast.unparse(node)} has a dimension, so needs a small fixed exponent")
    return _modest(node, (power * Fraction(exponent).limit_denominator(1000) for power in left))


def _modest(node: ast.expr, powers: Iterable[Fraction]) -> Dimension:
    dimension = tuple(powers)
    if any(abs(power) > 1000 for power in dimension):
        raise FormulaError(f"{ast.unparse(node)} raises a unit to too high a power")
    return dimension


def _literal(node: ast.expr) -> float:
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.UnaryOp(ast.USub(), operand):
            return -_literal(operand)
        case ast.BinOp(left, ast.Div(), right) if divisor := _literal(right):
            return _literal(left) / divisor
    return math.nan


def _comparison(node: ast.Compare, scope: Mapping[str, Kind]) -> Kind:
    kinds = [kind_of(side, scope) for side in (node.left, *node.comparators)]
    words = [kind for kind in kinds if isinstance(kind, frozenset)]
    if len(words) == len(kinds) and all(isinstance(op, ast.Eq | ast.NotEq) for op in node.ops):
        if not frozenset.intersection(*words):
            longest = max(words, key=len)
            known = ", ".join(sorted(longest))
            raise FormulaError(f"the sides of {ast.unparse(node)} are never equal; use {known}")
        return "condition"
    # Read back by the compiler, which keeps dealt values away from either side of a comparison.
    node.__dict__["dimension"] = _common(node, kinds)
    return "condition"


def _call(node: ast.Call, scope: Mapping[str, Kind]) -> Dimension:
    name = ast.unparse(node.func)
    if name == "root":
        return _root(node, scope)
    kinds = [kind_of(argument, scope) for argument in node.args]
    if name in SHAPED:
        if (len(kinds) < 2) if name in ("min", "max") else (len(kinds) != 1):
            raise FormulaError(f"{ast.unparse(node)} has the wrong number of arguments")
        dimension = _common(node, kinds)
        return tuple(power / 2 for power in dimension) if name == "sqrt" else dimension
    wanted, optional, result = _signature(name)
    if not len(wanted) - optional <= len(kinds) <= len(wanted):
        raise FormulaError(f"{name} takes ({', '.join(wanted)})")
    for (argument, dimension), kind in zip(wanted.items(), kinds, strict=False):
        if kind not in (dimension, "zero"):
            raise FormulaError(
                f"the dimension of {argument} in {name} must be {describe(dimension)}, "
                f"not {described(kind)}"
            )
    return result


def _signature(name: str) -> tuple[dict[str, Dimension], int, Dimension]:
    """A function's arguments, how many of them are optional, and its result."""
    if name in PURE:
        return {"x": DIMENSIONLESS}, 0, DIMENSIONLESS
    if entry := REGISTRY.get(name):
        wanted = {argument: unit_of(unit).dimension for argument, unit in entry.arguments.items()}
        return wanted, len(entry.defaults), unit_of(entry.returns).dimension
    properties = [f"{fluid}.{of}" for fluid in FLUIDS for of in FLUIDS[fluid].functions]
    if name in properties:
        return {"T": TEMPERATURE}, 0, unit_of(PROPERTY_UNITS[name.partition(".")[2]]).dimension
    known = [*PURE, *SHAPED, *REGISTRY, *properties]
    raise FormulaError(f"unknown function {name}{suggestion(name, known)}")


def _root(node: ast.Call, scope: Mapping[str, Kind]) -> Dimension:
    unknown = unknown_of(node)
    if unknown is None:
        raise FormulaError("write root(residual, unknown, low, high)")
    if any(unknown_of(inner) for inner in ast.walk(node) if inner is not node):
        raise FormulaError("one root cannot stand inside another")
    dimension = _common(node, [kind_of(bound, scope) for bound in node.args[2:]])
    _dimension(node.args[0], {**scope, unknown: dimension})
    return dimension
