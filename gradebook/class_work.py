"""Walk a whole class's work on a problem, a few hundred students at a time."""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import Select, select

from gradebook.database import Database
from gradebook.rows import Row, chunks
from gradebook.tables import grades, members, variants


def class_variants(db: Database, problem_id: int, *, with_dropped: bool) -> list[Row]:
    """Each real student's variant of a problem: its `id`, and their `student` and `name`."""
    query = (
        select(variants.c.id, *members.c["student", "name"])
        .select_from(variants.join(grades).join(members))
        .where(variants.c.problem_id == problem_id, ~members.c.is_test)
        .order_by(variants.c.id)
    )
    with db.read() as connection:
        return list(connection.execute(query if with_dropped else query.where(members.c.active)))


def for_variants(
    db: Database, query: Select[*tuple[Any, ...]], dealt: Sequence[Row]
) -> Iterator[Row]:
    """The rows of a query that takes variants' ids as `IDS`, without holding them all at once."""
    for some in chunks(dealt, 200):
        with db.read() as connection:
            rows = connection.execute(query, {"ids": [each.id for each in some]}).all()
        yield from rows
