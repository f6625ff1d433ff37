"""Say where in a template an error lies."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from problem_bank.errors import TemplateError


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


_SCALARS = {"str", "bool", "float", "int"}
