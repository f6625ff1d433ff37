"""Standard output as JSON Lines or as tables, and the progress bar on standard error."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

import orjson

from heatgrade.messages import printable

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

Item = TypeVar("Item")

_PIPED_WIDTH = 120


def print_json(record: object) -> None:
    try:
        line = orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE)
    except TypeError:  # orjson stops at 64-bit integers and at half a surrogate pair
        line = json.dumps(record).encode() + b"\n"
    sys.stdout.buffer.write(line)


def console() -> "Console":
    from rich.console import Console

    width = None if sys.stdout.isatty() else _PIPED_WIDTH
    return Console(width=width, markup=False, emoji=False, highlight=False)


def styled(text: str, style: str = "") -> "Text":
    """Text that is shown as it is, whatever markup or control characters it holds."""
    from rich.text import Text

    return Text(printable(text), style)


def show(text: str = "", style: str = "") -> None:
    console().print(styled(text, style))


def show_table(headings: Sequence[str], rows: Iterable[Sequence["str | Text"]]) -> None:
    """A heading that starts with `>` is that of a column of numbers, set to the right."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        table.add_column(
            styled(heading.removeprefix(">")),
            justify="right" if heading.startswith(">") else "left",
            overflow="fold",
        )
    for row in rows:
        table.add_row(*(styled(cell) if isinstance(cell, str) else cell for cell in row))
    console().print(table)


def with_progress(
    items: Iterable[Item], doing: str, total: int | None = None, *, printing: bool = False
) -> Iterator[Item]:
    """Show a bar while `items` are used, unless `printing` already shows progress on screen."""
    if not sys.stderr.isatty() or (printing and sys.stdout.isatty()):
        yield from items
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn(doing),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        yield from bar.track(items, total)
