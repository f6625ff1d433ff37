"""Open a file of submissions, or standard input, and tell its format from its content."""

import io
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO, cast

from heatgrade.submissions.json_lines import read_json_lines
from heatgrade.submissions.model import BadRow, Submission
from heatgrade.submissions.sources import Sources
from lms.sheets.decoding import Encoding, declared_encoding

STANDARD_INPUT = Path("-")

_JSON = re.compile(r'^\s*(?:\[\s*)?\{\s*(?:"|$)', re.M)


def read_submissions(
    path: Path, sources: Sources, decimal_comma: bool | None
) -> Iterator[Submission | BadRow]:
    with ExitStack() as stack:
        if path == STANDARD_INPUT:
            source, stream = "standard input", cast(BinaryIO, sys.stdin.buffer)
        else:
            source, stream = str(path), stack.enter_context(path.open("rb"))
        if not hasattr(stream, "peek"):
            stream = io.BufferedReader(stream)  # type: ignore[type-var]
        start = cast(io.BufferedReader, stream).peek(4096)[:4096]
        encoding = declared_encoding(start) or Encoding("utf-8")
        opening = start[len(encoding.mark) :].decode(encoding.name, "replace")
        named_json = path.suffix.lower() in (".jsonl", ".ndjson", ".json")
        if named_json or not start or (start[:2] != b"PK" and _JSON.search(opening)):
            text = encoding.reader(stream)
            stack.callback(text.detach)
            yield from read_json_lines(text, source, sources, bool(decimal_comma))
            return

        from heatgrade.submissions.answer_sheet import read_answer_sheet

        if not stream.seekable():
            spool = stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(stream, spool)
            stream = spool
        yield from read_answer_sheet(stream, source, sources, decimal_comma)
