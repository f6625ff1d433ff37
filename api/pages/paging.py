"""Which page of a long list to show, and what to search it for."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, Query

from gradebook.roster import Member

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Paging:
    page: int
    search: str
    size: int = 50

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.size

    def of(self, items: list[_Item]) -> list[_Item]:
        return items[self.offset : self.offset + self.size]

    def matching(self, members: Iterable[Member]) -> list[Member]:
        """Those with every word of the search in their name, id or email."""
        words = self.search.casefold().split()
        about = ((m, f"{m.name} {m.student} {m.email or ''}".casefold()) for m in members)
        return [member for member, text in about if all(word in text for word in words)]


async def _paging(page: Annotated[int, Query(ge=1, le=10**6)] = 1, q: str = "") -> Paging:
    return Paging(page, q[:200])


Paged = Annotated[Paging, Depends(_paging)]
