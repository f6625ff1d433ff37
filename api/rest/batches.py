"""Requests that arrive together share a thread, a key check, their statements and a commit.

In a rush, those are most of their cost. A request never waits for others to arrive: a batch is
whatever came in while the last one ran.
"""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import Unauthenticated
from gradebook.keys import key_actor
from workers.opening import DATABASE_DOWN

#: Gives an outcome for each actor and item: a reply, or the error to raise. Safe to call again.
DoAll = Callable[[Database, Sequence[tuple[Actor, Any]]], Sequence[Any]]

_LARGEST = 64


class _Request(NamedTuple):
    secret: str
    item: object
    reply: "asyncio.Future[Any]"


class Batches:
    def __init__(self, db: Database, do_all: DoAll) -> None:
        self._db = db
        self._do_all = do_all
        self._waiting: list[_Request] = []
        self._serving: asyncio.Task[None] | None = None

    async def run(self, secret: str, item: object) -> Any:
        """The outcome of this item, for the holder of this key."""
        reply = asyncio.get_running_loop().create_future()
        self._waiting.append(_Request(secret, item, reply))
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
        try:
            with self._db.read():
                # Looked up after these requests arrived, so a revoked key is refused at once.
                actors = {secret: self._actor(secret) for secret in {one.secret for one in batch}}
                asked = [(actors[one.secret], one.item) for one in batch]
                known = [(actor, item) for actor, item in asked if isinstance(actor, Actor)]
                done = iter(self._do_all(self._db, known))
                return [next(done) if isinstance(actor, Actor) else actor for actor, _ in asked]
        except Exception as error:
            if len(batch) == 1 or isinstance(error, DATABASE_DOWN):
                return [error] * len(batch)
        # Run alone, the request at fault takes no other with it.
        return [self._outcomes([request])[0] for request in batch]

    def _actor(self, secret: str) -> Actor | Unauthenticated:
        try:
            return key_actor(self._db, secret)
        except Unauthenticated as refusal:
            return refusal
