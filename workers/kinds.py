"""The kinds of job."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from gradebook.database import Database
from gradebook.settings import Settings


class Backlog(Protocol):
    @property
    def pending(self) -> int: ...
    @property
    def parked(self) -> int: ...
    @property
    def oldest_pending_seconds(self) -> float: ...


@dataclass(frozen=True)
class JobKind:
    """`run` claims one batch of what is due, does it, and returns 0 if there was nothing.

    It is safe to run twice, and in many processes at once.
    """

    name: str
    run: Callable[[Database, Settings], int]
    backlog: Callable[[Database], Backlog]


KINDS: tuple[JobKind, ...] = ()
