"""The parameters that routes share: who is calling, ids in paths, and paging."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any, Generic, Protocol, TypeVar

from fastapi import Depends, Path, Query, Request
from fastapi.openapi.models import HTTPBearer
from fastapi.security.base import SecurityBase
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from gradebook import clock
from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import Unauthenticated
from gradebook.keys import key_actor

Item = TypeVar("Item")
LARGEST_PAGE = 1000


@dataclass(frozen=True, slots=True)
class Call:
    """A request whose key is not yet checked."""

    db: Database
    secret: str
    received_at: datetime

    def actor(self) -> Actor:
        return key_actor(self.db, self.secret)


class _ApiKey(SecurityBase):
    model = HTTPBearer(description="An API key, from `heatgrade key create` or `POST /v1/keys`.")
    scheme_name = "ApiKey"

    async def __call__(self, request: Request) -> Call:
        scheme, _, secret = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not secret.strip():
            raise Unauthenticated("Send an API key in the header 'Authorization: Bearer KEY'.")
        # The time is taken here, before the request waits for a thread.
        return Call(request.app.state.db, secret.strip(), clock.now())


api_key = _ApiKey()

#: For the routes of the deadline rush, which check the key on the thread that does their work.
RushCall = Annotated[Call, Depends(api_key)]


def _caller(call: RushCall) -> Actor:
    return call.actor()


Caller = Annotated[Actor, Depends(_caller)]


def id_or_nothing(text: str) -> int:
    """What cannot be an id names nothing, so it gets a 404 like any unknown id."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0


Id = Annotated[int, Path(), BeforeValidator(id_or_nothing)]
Student = Annotated[str, Path(description="The student's id in the roster.")]
WhichStudent = Annotated[
    str | None, Query(description="A student's id. A student's own key needs none.")
]


class Body(BaseModel):
    """A request's body. A misspelt field is refused, since it would be a setting silently lost."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


@dataclass
class Page(Generic[Item]):
    items: list[Item]
    next: Annotated[int | None, Field(description="The `after` for more; null on the last page.")]


class _HasId(Protocol):
    @property
    def id(self) -> int: ...


Listed = TypeVar("Listed", bound=_HasId)


@dataclass(frozen=True, slots=True)
class _Paging:
    after: int
    limit: int

    def of(self, listing: Callable[..., Sequence[Listed]], *arguments: Any) -> "Page[Listed]":
        """A page of one of the gradebook's lists."""
        found = listing(*arguments, after=self.after, limit=self.limit + 1)
        more = len(found) > self.limit
        items = list(found[: self.limit])
        return Page(items=items, next=items[-1].id if more else None)


async def _paging(
    after: Annotated[int, Query(ge=0, lt=2**53, description="The last page's `next`.")] = 0,
    limit: Annotated[int, Query(ge=1, le=LARGEST_PAGE, description="The most items.")] = 100,
) -> _Paging:
    return _Paging(after, limit)


Paging = Annotated[_Paging, Depends(_paging)]
