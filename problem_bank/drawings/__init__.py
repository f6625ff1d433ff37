"""The bundled drawings: SVG files with a `{slot}` wherever a label goes."""

from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent


@cache
def drawing_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.svg")))


@cache
def drawing(name: str) -> str:
    return (_FOLDER / f"{name}.svg").read_text(encoding="utf-8")
