"""Heatgrade's own keys. Each is published before it signs, and for a while after."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, insert, select

from gradebook import clock
from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.lti.platforms import require_administrator
from gradebook.lti.tables import signing_keys
from lms.lti.keys import SigningKey

# Longer than a platform that ignores our Cache-Control is likely to keep a key set.
NOTICE = timedelta(days=1)
AFTERLIFE = timedelta(days=1)


@dataclass(frozen=True)
class PublishedKey:
    key: SigningKey
    signs_from: datetime


def published_keys(db: Database) -> list[PublishedKey]:
    """Oldest first. The very first key is made when it is first needed."""
    with db.read() as connection:
        rows = connection.execute(select(signing_keys).order_by("signs_from", "kid")).all()
    if not rows:
        return [_add(db, clock.now())]
    keys = [PublishedKey(SigningKey(row.kid, row.pem), row.signs_from) for row in rows]
    long_ago = clock.now() - AFTERLIFE
    return keys[max(0, sum(one.signs_from < long_ago for one in keys) - 1) :]


def signing_key(db: Database) -> SigningKey:
    keys, now = published_keys(db), clock.now()
    return next((one for one in reversed(keys) if one.signs_from <= now), keys[0]).key


def rotate_key(db: Database, actor: Actor, *, at_once: bool = False) -> PublishedKey:
    """Publish a new key, which signs from tomorrow. `at_once` withdraws every other key now."""
    require_administrator(actor)
    kept = [] if at_once else [one.key.kid for one in published_keys(db)]
    with db.write() as connection:
        connection.execute(delete(signing_keys).where(signing_keys.c.kid.not_in(kept)))
        return _add(db, clock.now() + (timedelta() if at_once else NOTICE))


def _add(db: Database, signs_from: datetime) -> PublishedKey:
    key = SigningKey.generate()
    with db.write() as connection:
        connection.execute(
            insert(signing_keys).values(kid=key.kid, pem=key.pem, signs_from=signs_from)
        )
    return PublishedKey(key, signs_from)
