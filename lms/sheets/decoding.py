"""Which encoding a text file is in."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

from lms.sheets.code_pages import guess_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_BYTES = 1 << 16
_STRAY = re.compile("[\udc80-\udcff]")
_SOUND = re.compile("[^\x00-\x7f\udc80-\udcff]")
_ADVICE = "If letters look wrong, save it as UTF-8"


def _stray_as_western(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("heatgrade-stray", _stray_as_western)


@dataclass(frozen=True, slots=True)
class Encoding:
    name: str
    mark: bytes = b""
    #: For the user, where the encoding is a guess.
    note: str = ""

    def reader(self, stream: BinaryIO) -> io.TextIOWrapper:
        """The text of a stream that stands at its start. A pipe will do."""
        stream.read(len(self.mark))
        errors = "heatgrade-stray" if self.name == "utf-8" else "replace"
        return io.TextIOWrapper(stream, self.name, errors, newline="")

    def lines(self, stream: BinaryIO) -> Iterator[str]:
        """The lines from the start of the file, each with the line end it has."""
        stream.seek(0)
        text = self.reader(stream)
        try:
            # Not `yield from text`, which would close the stream along with this generator.
            yield from iter(text.readline, "")
        finally:
            if not stream.closed:
                text.detach()

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.name, "replace")


def declared_encoding(start: bytes) -> Encoding | None:
    """The encoding that a file's first bytes give away."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return Encoding(name, mark)
    even, odd = start[0:64:2].count(0), start[1:64:2].count(0)
    if max(even, odd) > len(start[:64]) / 4 > min(even, odd):
        return Encoding("utf-16-le" if odd > even else "utf-16-be")
    return None


def detect_encoding(stream: BinaryIO) -> Encoding:
    """Reads the whole file once: its only accent may be on the last line."""
    stream.seek(0)
    if declared := declared_encoding(stream.read(64)):
        return declared
    stream.seek(0)
    sample = bytearray()
    while len(sample) < _SAMPLE_BYTES and (line := stream.readline()):
        if not line.isascii():
            sample += line
    text = sample.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(text))
    if not stray:
        return Encoding("utf-8")
    if len(_SOUND.findall(text)) >= stray:
        return Encoding("utf-8", note=f"mixes UTF-8 with another encoding. {_ADVICE}")
    name = guess_code_page(bytes(sample[:_SAMPLE_BYTES]))
    return Encoding(name, note=f"is not UTF-8, and was read as code page {name}. {_ADVICE}")
