"""The database as the queue of record, for any table with a status and `job_columns`.

A worker claims rows with a token and a lease. It may store an outcome only while a row still
bears its token, so a job that runs twice counts once. If it dies, the rows fall due again.
"""

import logging
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from typing import Any

from sqlalchemy import Executable, Table, bindparam, exc, select

from gradebook import clock
from gradebook.database import Database

LEASE_SECONDS = 20.0
MAX_TRIES = 5
#: The job columns of a row that has nothing more to do.
FINISHED = {"run_at": None, "claim": None, "error": None, "tries": 0}

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Claim:
    table: Table
    token: str
    #: How often each row has been taken, this time included, by its id.
    tries: dict[int, int]


def claims(db: Database, table: Table, batch: int, lease_seconds: float) -> Iterator[Claim]:
    """A batch of rows that are new, then one that is being tried again.

    Any row of a batch may be what killed its worker. Tried alone, it takes no other with it.
    """
    for retried, limit in ((False, batch), (True, 1)):
        now, token = clock.now(), secrets.token_hex(12)
        lease = {"now": now, "token": token, "until": now + timedelta(seconds=lease_seconds)}
        with db.write_one() as connection:
            rows = connection.execute(_claiming(table, retried, limit), lease).all()
        claim = Claim(table, token, {row.id: row.tries for row in rows})
        if rows and rows[0].tries > MAX_TRIES:
            _release(db, claim, rows[0].id, "Its worker stopped each time.")
            yield Claim(table, token, {})
        elif rows:
            yield claim


@contextmanager
def failures_retried(db: Database, claim: Claim, row_ids: Sequence[int]) -> Iterator[None]:
    """If the block fails, these rows are tried again later, and parked after `MAX_TRIES`."""
    try:
        yield
    except (exc.OperationalError, exc.InterfaceError, exc.TimeoutError):
        raise  # The database is away, and the lease will bring the rows back.
    except Exception as error:
        log.exception("job failed", extra={"table": claim.table.name, "rows": list(row_ids)})
        for row_id in row_ids:
            _release(db, claim, row_id, f"It failed with {type(error).__name__}; see the log.")


def requeue(db: Database, table: Table, row_id: int, status: str) -> bool:
    """Give a parked row a fresh set of tries. False if it is not parked."""
    parked = table.update().where(table.c.id == row_id, table.c.status == "parked")
    with db.write() as connection:
        fresh = {**FINISHED, "status": status, "run_at": clock.now()}
        return connection.execute(parked.values(fresh)).rowcount == 1


def _release(db: Database, claim: Claim, row_id: int, error: str) -> None:
    table, tries = claim.table, claim.tries[row_id]
    values: dict[str, Any] = {"claim": None, "error": error}
    if tries < MAX_TRIES:
        values["run_at"] = clock.now() + timedelta(seconds=2 ** (tries - 1))
    else:
        values |= {"run_at": None, "status": "parked"}
        if "uses_attempt" in table.c:
            values["uses_attempt"] = False  # The fault is ours.
    ours = table.update().where(table.c.id == row_id, table.c.claim == claim.token)
    with db.write() as connection:
        connection.execute(ours.values(values))


@cache
def _claiming(table: Table, retried: bool, limit: int) -> Executable:
    due = (
        select(table.c.id)
        .where(table.c.run_at <= bindparam("now"))
        .where(table.c.tries > 0 if retried else table.c.tries == 0)
        .order_by(table.c.run_at)
        .limit(limit)
        .with_for_update(skip_locked=True, key_share=True)
        .cte("due")
    )
    return (
        table.update()
        .where(table.c.id.in_(select(due.c.id)))
        .values(claim=bindparam("token"), run_at=bindparam("until"), tries=table.c.tries + 1)
        .returning(table.c.id, table.c.tries)
    )
