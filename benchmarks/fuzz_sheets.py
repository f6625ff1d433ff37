"""Feed damaged rosters, exports and answer sheets to their readers.

    python -m benchmarks.fuzz_sheets [--seconds 120] [--seed 1]

A reader must give rows or a message of its own, within the caps on time and memory. Each input
that makes it do anything else is saved, and the exit status is 1.
"""

import argparse
import contextlib
import io
import json
import random
import resource
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from pathlib import Path

from grader import mark
from grader.answers import UnknownStep
from heatgrade.homework import plan_homework
from heatgrade.submissions.files import read_submissions
from heatgrade.submissions.model import Submission
from heatgrade.submissions.sheet_layout import sheet_rows
from heatgrade.submissions.sources import Sources
from lms.gradebook_files import Score, write_scores
from lms.roster import RosterEntry, read_roster
from lms.sheets import SheetError, sheet_bytes

MEMORY_CAP = 2 << 30
SECONDS_CAP = 2.0
EXPORT = [
    ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "HW (5)"],
    ["    Points Possible", None, None, None, None, 10],
    ["Pérez, Ana", 71, "007", "ana@example.edu", "A", 2.5],
]
PIECES = [
    *(bytes([byte]) for byte in b"\"',;\t\r\n\x00=[]{}:#\xff\xe9\x81"),
    *(b"\xff\xfe", b"\xef\xbb\xbf", b"sep=;\n", b"1e999", b"9" * 400, b"NaN", b"null", b"true"),
    *(b"\\ud800", b"[" * 3000, b"1,234", b"-1", b"../", b" " * 5000, b"1." * 3000, b'""' * 3000),
    *(b' t="d"', b' t="e"', b' s="99"', b"<f>A1</f>", b'<c r="XFD1"/>', b'<row r="9999999">'),
]


class TooSlow(BaseException):
    """Not an Exception, so that no reader can turn it into a message."""


def samples() -> list[bytes]:
    (part,) = plan_homework(["pin_fin"], {"V": 5.0}, None, "printed", None)
    problem = part.deal(1)
    sheet = sheet_rows([(RosterEntry("007", "Ana"), problem)] * 2, part.pins, "", key=True)
    variant = problem.variant
    records = [
        {"template": "pin_fin", "seed": 1, "answers": variant.key},
        {"student": "a", "template": "pin_fin", "givens": variant.givens, "answers": {"h": "1"}},
    ]
    files = [sheet_bytes(rows, format) for rows in (sheet, EXPORT) for format in ("csv", "xlsx")]
    files += ["\n".join(map(json.dumps, records)).encode(), json.dumps(records, indent=1).encode()]
    return [*files, files[0].decode("utf-8-sig").encode("utf-16")]


def damaged(data: bytes, draw: random.Random) -> bytes:
    if data.startswith(b"PK") and draw.random() < 0.9:
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
            victim = draw.choice([*old.namelist(), *["xl/worksheets/sheet1.xml"] * 15])
            for name in old.namelist():
                new.writestr(
                    name, damaged(old.read(name), draw) if name == victim else old.read(name)
                )
        return packed.getvalue()
    for _ in range(draw.choice((1, 1, 2, 3, 8))):
        at, other = draw.randint(0, len(data)), draw.randint(0, len(data))
        piece = draw.choice((draw.choice(PIECES), b"", data[other : other + 30], draw.randbytes(2)))
        data = data[:at] + piece + data[at + draw.choice((0, 0, 1, 4, 30)) :]
    return data


def read_every_way(path: Path, sources: Sources) -> None:
    with contextlib.suppress(SheetError):
        read_roster(path.read_bytes())
    for column in ("HW", "New"):
        with contextlib.suppress(SheetError):
            write_scores(path.read_bytes(), "export", [Score("007", 1, 2)], column)
    with contextlib.suppress(SheetError), contextlib.redirect_stderr(io.StringIO()):
        for row in read_submissions(path, sources, None):
            if isinstance(row, Submission):
                with contextlib.suppress(UnknownStep):
                    mark(row.variant, row.answers, decimal_comma=row.decimal_comma)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    def too_slow(*_: object) -> None:
        raise TooSlow

    draw, originals = random.Random(options.seed), samples()
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    signal.signal(signal.SIGVTALRM, too_slow)
    folder = Path(tempfile.mkdtemp(prefix="heatgrade-fuzz-"))
    path, sources = folder / "input", Sources(folder)
    tried, found, end = 0, set(), time.monotonic() + options.seconds
    while time.monotonic() < end:
        tried += 1
        path.write_bytes(damaged(draw.choice(originals), draw))
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_CAP)
        try:
            read_every_way(path, sources)
        except (Exception, TooSlow) as error:
            frame = traceback.extract_tb(error.__traceback__)[-2 if type(error) is TooSlow else -1]
            fault = f"{type(error).__name__} at {frame.filename}:{frame.lineno}"
            if fault not in found:
                found.add(fault)
                print(f"{path.rename(folder / f'finding-{len(found)}')}: {fault}")
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    print(f"{tried} inputs, {len(found)} findings")
    sys.exit(1 if found else 0)


if __name__ == "__main__":
    main()
