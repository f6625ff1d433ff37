"""Say where in a template an error lies."""

import keyword
from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from problem_bank.errors import TemplateError
from problem_bank.formula.vocabulary import SCALE_ZERO
from problem_bank.schema import TemplateSpec

_SCALARS = {"str", "bool", "float", "int"}


def places(spec: TemplateSpec) -> dict[str, str]:
    """How an error refers to each name: `given D`, `step Nu`."""
    found: dict[str, str] = {}
    for section in ("given", "variable", "work", "step", "pick", "story"):
        for name in getattr(spec, section):
            if name in found:
                raise TemplateError(f"{section} {name}: the name is taken by {found[name]}")
            if keyword.iskeyword(name) or name in ("unit", SCALE_ZERO):
                raise TemplateError(f"{section} {name}: the name is reserved")
            found[name] = f"{section} {name}"
    return found


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` before the message of any bad value found inside."""
    try:
        yield
    except ValueError as error:
        raise TemplateError(f"{place}: {error}") from None


def explained(error: ValidationError) -> str:
    """What is wrong with a file's shape, without pydantic's names for the types that it tried."""
    # Of the errors for a value that may take several shapes, the deepest is the one meant.
    found: dict[tuple[str, ...], tuple[list[str], str]] = {}
    for detail in error.errors():
        path = [_segment(part) for part in detail["loc"] if not _is_type(part)]
        cause = {
            "extra_forbidden": "there is no such setting",
            "missing": "this is missing",
            "string_pattern_mismatch": "a name has only letters, digits and _, a letter first",
        }.get(detail["type"], detail["msg"].removeprefix("Value error, "))
        other_shape = len(path) < len(detail["loc"]) and detail["type"].endswith("_type")
        if not (other_shape and tuple(path) in found):
            found[tuple(path)] = path, cause
    above = {key[:length] for key in found for length in range(len(key))}
    deepest = [
        f"{' '.join(path[:2])}{''.join(f', {part}' for part in path[2:])}: {cause}".lstrip(": ")
        for key, (path, cause) in found.items()
        if key not in above
    ]
    return "; ".join(deepest[:5])


def _segment(part: str | int) -> str:
    return f"number {part + 1}" if isinstance(part, int) else part


def _is_type(part: str | int) -> bool:
    return isinstance(part, str) and (
        "[" in part or part.endswith("Spec") or part.startswith("constrained-") or part in _SCALARS
    )
