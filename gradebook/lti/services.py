"""Calling a platform's services: shared access tokens, and pauses when it is down or busy."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, or_, select, update

from gradebook import clock
from gradebook.database import Database
from gradebook.lti.platforms import Admitted
from gradebook.lti.signing_keys import signing_key
from gradebook.lti.tables import access_tokens, platforms
from lms.lti.errors import Unavailable
from lms.lti.service import Service
from lms.lti.tokens import request_token

FIRST_DELAY = timedelta(seconds=1)
LONGEST_DELAY = timedelta(hours=1)
# Short, so that scores flow again soon after the platform is back.
LONGEST_PAUSE = timedelta(seconds=30)


def back_off(failures: int, longest: timedelta = LONGEST_DELAY) -> timedelta:
    return min(FIRST_DELAY * (1 << min(failures - 1, 20)), longest)


def open_service(db: Database, admitted: Admitted, scope: str) -> Service:
    place = {"platform_id": admitted.id, "scope": scope}
    held: str | None = None

    def token(rejected: str | None) -> str:
        nonlocal held
        if held in (None, rejected):
            live = select(access_tokens.c.value).where(access_tokens.c.expires_at > clock.now())
            with db.read() as connection:
                held = connection.scalar(live.filter_by(**place))
        if held is None or held == rejected:
            new = request_token(admitted.platform, signing_key(db), scope)
            held = new.value
            kept = {"value": held, "expires_at": clock.now() + timedelta(seconds=new.seconds)}
            store = db.insert(access_tokens).values(place | kept)
            with db.write() as connection:
                connection.execute(store.on_conflict_do_update(index_elements=place, set_=kept))
        return held

    return Service(admitted.platform, token)


def not_paused(now: datetime) -> ColumnElement[bool]:
    return or_(platforms.c.paused_until.is_(None), platforms.c.paused_until <= now)


def pause(db: Database, platform_id: int, outage: Unavailable) -> None:
    """No worker calls the platform until its Retry-After, or else a growing delay, is over."""
    this = update(platforms).filter_by(id=platform_id)
    with db.write() as connection:
        counted = this.values(outages=platforms.c.outages + 1).returning(platforms.c.outages)
        outages = connection.scalar(counted) or 1
        delay = max(back_off(outages, LONGEST_PAUSE), timedelta(seconds=outage.retry_after))
        until = clock.now() + delay
        connection.execute(this.where(not_paused(until)).values(paused_until=until))


def note_recovery(db: Database, platform_id: int) -> None:
    with db.write_one() as connection:
        troubled = update(platforms).filter_by(id=platform_id).where(platforms.c.outages > 0)
        connection.execute(troubled.values(outages=0))
