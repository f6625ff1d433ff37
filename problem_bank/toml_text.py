"""Read a TOML file that a person saved."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

LARGEST = 100_000
# The parser's time and memory grow with the square of the number of parts in a dotted key.
_MOST_DOTS = 500

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(path: Path) -> str:
    """Raises ValueError with the cause."""
    try:
        with path.open("rb") as file:
            return decoded(file.read(4 * LARGEST + 8))
    except OSError as error:
        raise ValueError(f"cannot read the file: {error.strerror}") from None


def decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(f"line {line} is not {encoding.upper()}; save the file as UTF-8") from None


def normalised(text: str) -> str:
    """The same text whatever system saved it, so that its hash is the same too."""
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def parsed(text: str) -> dict[str, Any]:
    """Raises ValueError with the cause."""
    if len(text) > LARGEST:
        raise ValueError(f"the file is longer than {LARGEST:,} characters")
    for number, line in enumerate(normalised(text).split("\n"), start=1):
        if line.count(".") > _MOST_DOTS:
            raise ValueError(f"line {number} has more than {_MOST_DOTS} dots; break it up")
    try:
        text.encode()
        return tomllib.loads(normalised(text))
    except (tomllib.TOMLDecodeError, UnicodeEncodeError) as error:
        raise ValueError(f"not valid TOML: {error}") from None
    except RecursionError:
        raise ValueError("not valid TOML: it is nested too deeply") from None
