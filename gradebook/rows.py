"""From query rows to the records that the gradebook hands out."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from sqlalchemy import BindParameter, ColumnElement, Select, bindparam

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

#: A row of a query. Its attributes are the query's columns, which no type checker can see.
Row: TypeAlias = Any
#: For a prebuilt statement with an IN list, which is passed as the parameter `ids`.
IDS: BindParameter[int] = bindparam("ids", expanding=True)

Query = TypeVar("Query", bound=Select[Any])
Item = TypeVar("Item")
Record = TypeVar("Record", bound="DataclassInstance")


def record(kind: type[Record], row: Row, **others: Any) -> Record:
    """A dataclass whose fields come from `others`, or else from the columns of the same name."""
    names = (field.name for field in fields(kind) if field.name not in others)
    return kind(**{name: getattr(row, name) for name in names}, **others)


def paged(query: Query, key: ColumnElement[int], after: int, limit: int | None) -> Query:
    """The rows that follow `after`. Unlike an offset, this costs the same on every page."""
    return query.where(key > after).order_by(key).limit(limit)


def chunks(items: Sequence[Item], size: int = 500) -> Iterator[Sequence[Item]]:
    """Pieces small enough for an IN list, since both databases limit a statement's parameters."""
    return (items[start : start + size] for start in range(0, len(items), size))
