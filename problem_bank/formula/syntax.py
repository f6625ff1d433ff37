"""Parse a formula, and refuse everything that is not plain arithmetic."""

import ast
import math
import warnings
from collections.abc import Iterator

LONGEST = 600
MOST_NODES = 400
DEEPEST = 40

_OPERATORS = (
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.UAdd),
    *(ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq, ast.And, ast.Or, ast.Not),
)
_ALLOWED = (
    *(ast.BinOp, ast.UnaryOp, ast.Compare, ast.BoolOp, ast.IfExp, ast.Call),
    *(ast.Name, ast.Attribute, ast.Constant, ast.Load, *_OPERATORS),
)


class FormulaError(ValueError):
    """A formula is wrong. The caller adds where it stands."""


def parse(text: str) -> ast.expr:
    if len(text) > LONGEST:
        raise FormulaError(f"the formula is longer than {LONGEST} characters")
    # Python would drop the rest as a comment, and fold look-alike letters together.
    stray = next((c for c in text if c in "#\\" or not c.isascii()), None)
    if stray:
        raise FormulaError(f"{stray!r} cannot be part of a formula")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(" ".join(text.split()), mode="eval").body
    except SyntaxError as error:
        raise FormulaError(f"cannot read {text!r}: {error.msg}") from None
    except (ValueError, RecursionError, MemoryError):
        raise FormulaError(f"cannot read {text!r}") from None
    if sum(1 for _ in ast.walk(tree)) > MOST_NODES:
        raise FormulaError("the formula is too large; move parts of it to [work]")
    _admit(tree, 0)
    return tree


def _admit(node: ast.AST, depth: int) -> None:
    if depth > DEEPEST:
        raise FormulaError("the formula is nested too deeply; move parts of it to [work]")
    if isinstance(node, ast.BitXor):
        raise FormulaError("write a power with **, not ^")
    if not isinstance(node, _ALLOWED):
        raise FormulaError(f"{ast.unparse(node) or type(node).__name__!r} is not arithmetic")
    if isinstance(node, ast.Attribute) and not isinstance(node.value, ast.Name):
        raise FormulaError(f"{ast.unparse(node)!r} is not arithmetic")
    if isinstance(node, ast.Call) and not isinstance(node.func, ast.Name | ast.Attribute):
        raise FormulaError(f"{ast.unparse(node.func)!r} is not a function; is a * missing?")
    if isinstance(node, ast.Constant) and not isinstance(node.value, str):
        number = node.value
        if not isinstance(number, int | float) or abs(number) > 1e300 or math.isnan(number):
            raise FormulaError(f"{ast.unparse(node)[:40]!r} is not a usable number")
    for child in ast.iter_child_nodes(node):
        _admit(child, depth + 1)


def unknown_of(node: ast.AST) -> str | None:
    """The name that `root(residual, unknown, low, high)` solves for, if `node` is such a call."""
    match node:
        case ast.Call(func=ast.Name("root"), args=[_, ast.Name(unknown), _, _]):
            return unknown
    return None


def free_names(node: ast.AST) -> Iterator[str]:
    """The names whose values a formula needs, in order, with repeats."""
    match node:
        case ast.Name(name):
            yield name
        case ast.Attribute():
            return
        case ast.Call(args=[residual, _, *bounds]) if unknown := unknown_of(node):
            yield from (name for name in free_names(residual) if name != unknown)
            for bound in bounds:
                yield from free_names(bound)
        case ast.Call(args=arguments):
            for argument in arguments:
                yield from free_names(argument)
        case _:
            for child in ast.iter_child_nodes(node):
                yield from free_names(child)


def called(tree: ast.AST) -> list[str]:
    """The functions that a formula calls, outermost first: `hilpert`, `air.nu`."""
    return [ast.unparse(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)]


def substituted(text: str, replacements: dict[str, str]) -> str:
    """The formula with each of some names replaced by a formula."""

    class Replace(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            return parse(replacements[node.id]) if node.id in replacements else node

    return ast.unparse(Replace().visit(parse(text)))
