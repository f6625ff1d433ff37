"""Requests that arrive together share a thread, a connection, a key check and a commit.

In a rush, that is most of their cost. A request never waits for others to arrive: a batch is
whatever came in while the last one ran, and nobody is answered before it is committed.
"""

import asyncio
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar

from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import GradebookError
from gradebook.keys import key_actor
from workers.opening import DATABASE_DOWN

Reply = TypeVar("Reply")

_LARGEST = 64
_DEADLOCK = "40P01"


class _Request(NamedTuple):
    secret: str
    work: Callable[[Actor], Any]
    reply: "asyncio.Future[Any]"


class Batches:
    """Runs short gradebook calls. With `writing`, each batch is one transaction."""

    def __init__(self, db: Database, *, writing: bool) -> None:
        self._db = db
        self._writing = writing
        self._waiting: list[_Request] = []
        self._serving: asyncio.Task[None] | None = None

    async def run(self, secret: str, work: Callable[[Actor], Reply]) -> Reply:
        """Do `work` as the holder of this key. If it refuses, it must leave nothing half done."""
        reply: asyncio.Future[Reply] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Request(secret, work, reply))
        if self._serving is None or self._serving.done():
            self._serving = asyncio.create_task(self._serve())
        return await reply

    async def _serve(self) -> None:
        while batch := self._waiting[:_LARGEST]:
            del self._waiting[:_LARGEST]
            outcomes = await asyncio.to_thread(self._outcomes, batch)
            for request, outcome in zip(batch, outcomes, strict=True):
                if request.reply.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    request.reply.set_exception(outcome)
                else:
                    request.reply.set_result(outcome)

    def _outcomes(self, batch: Sequence[_Request]) -> list[Any]:
        # Looked up after every request here arrived, so a revoked key is still refused at once.
        actor = cache(partial(key_actor, self._db))

        def outcome(request: _Request) -> Any:
            try:
                return request.work(actor(request.secret))
            except GradebookError as refusal:
                return refusal

        try:
            with self._db.write() if self._writing and len(batch) > 1 else self._db.read():
                return [outcome(request) for request in batch]
        except Exception as error:
            if len(batch) == 1 or _stops_everyone(error):
                return [error] * len(batch)
        # Nothing was committed. Run alone, the request at fault takes no other with it.
        return [self._outcomes([request])[0] for request in batch]


def _stops_everyone(error: Exception) -> bool:
    state = getattr(getattr(error, "orig", None), "sqlstate", None)
    return isinstance(error, DATABASE_DOWN) and state != _DEADLOCK
