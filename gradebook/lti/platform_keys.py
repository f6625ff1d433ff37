"""The platforms' public keys, kept so that a launch seldom waits for them."""

from datetime import timedelta

from sqlalchemy import select, update

from gradebook import clock
from gradebook.database import Database
from gradebook.lti.platforms import Admitted
from gradebook.lti.tables import platforms
from lms.lti.errors import CallFailed, LaunchRefused
from lms.lti.keys import KeySet, fetch_key_set

FRESH = timedelta(hours=1)
# How long old keys serve while the platform's key set cannot be fetched.
USABLE = timedelta(days=1)
# Launches that name unknown keys must not make Heatgrade hammer the platform.
PAUSE_AFTER_MISS = timedelta(seconds=5)


def find_key(db: Database, admitted: Admitted, kid: str) -> dict[str, str] | None:
    this = platforms.c.id == admitted.id
    kept = select(platforms.c.key_set, platforms.c.key_set_at, platforms.c.key_missed_at)
    with db.read() as connection:
        stored, fetched_at, missed_at = connection.execute(kept.where(this)).one()
    now = clock.now()
    keys: KeySet = stored if stored and now - fetched_at < USABLE else {}
    if kid in keys and now - fetched_at < FRESH:
        return keys[kid]
    if missed_at and now - missed_at < PAUSE_AFTER_MISS:
        if not keys:
            raise _unreachable(admitted, "The last try failed a moment ago.")
        return keys.get(kid)
    change = update(platforms).where(this)
    try:
        keys = fetch_key_set(admitted.platform)
    except CallFailed as error:
        with db.write() as connection:
            connection.execute(change.values(key_missed_at=clock.now()))
        if kid not in keys:
            raise _unreachable(admitted, str(error)) from None
    else:
        missed_at = None if kid in keys else clock.now()
        with db.write() as connection:
            connection.execute(change.values(key_set=keys, key_set_at=now, key_missed_at=missed_at))
    return keys.get(kid)


def _unreachable(admitted: Admitted, cause: str) -> LaunchRefused:
    return LaunchRefused(
        f"Heatgrade cannot fetch the LMS's keys. {cause}",
        "Try again in a minute. If it lasts, ask Heatgrade's administrator to check that its "
        f"server can reach {admitted.platform.keyset_url}.",
    )
