"""What a command says on standard error, and how it stops on bad input."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

BAD_INPUT = 2

# Control and direction characters in a user's text could repaint or reorder the terminal.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """The text, with whatever a terminal would act on spelled out as an escape."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def fail(message: str) -> NoReturn:
    """Stop with the exit status for bad input."""
    say(f"error: {message}")
    raise typer.Exit(BAD_INPUT)


@contextmanager
def failing_on(*errors: type[Exception]) -> Iterator[None]:
    """Stop on one of `errors`, whose messages are written for users, or on an unusable file."""
    try:
        yield
    except errors as error:
        fail(str(error))
    except BrokenPipeError:
        raise  # `heatgrade … | head` is no fault, and typer ends it quietly
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
