"""A login waits here for its launch, which only the same browser can bring, and only once."""

import hmac
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from sqlalchemy import delete, insert, select

from gradebook import clock
from gradebook.accounts.tokens import digest, new_token
from gradebook.database import Database
from gradebook.lti.platform_keys import find_key
from gradebook.lti.platforms import Admitted, load_platform
from gradebook.lti.tables import logins
from lms.lti.errors import LaunchRefused
from lms.lti.launch import OPEN_AGAIN, Launch, verify_launch

LIFETIME = timedelta(minutes=10)


@dataclass(frozen=True)
class Login:
    state: str
    nonce: str
    admitted: Admitted
    #: A digest of the secret that the browser was given.
    binding: str
    #: The platform's frame that keeps that secret, if no cookie can.
    storage_target: str | None


def begin_login(db: Database, admitted: Admitted, storage_target: str | None) -> tuple[Login, str]:
    """Returns the login, and the secret that binds it to the browser."""
    secret, now = new_token(), clock.now()
    login = Login(new_token(), new_token(), admitted, digest(secret), storage_target)
    expired = select(logins.c.state).where(logins.c.expires_at < now)
    with db.write() as connection:
        expired = expired.with_for_update(skip_locked=True)
        connection.execute(delete(logins).where(logins.c.state.in_(expired)))
        connection.execute(
            insert(logins).values(
                state=login.state,
                platform_id=admitted.id,
                nonce=login.nonce,
                binding=login.binding,
                storage_target=storage_target,
                expires_at=now + LIFETIME,
            )
        )
    return login, secret


def find_login(db: Database, state: str) -> Login:
    if not (state.isascii() and state.isalnum()):
        raise _spent()
    query = select(logins).where(logins.c.state == state, logins.c.expires_at > clock.now())
    with db.read() as connection:
        row = connection.execute(query).first()
    if row is None:
        raise _spent()
    admitted = load_platform(db, row.platform_id)
    return Login(state, row.nonce, admitted, row.binding, row.storage_target)


def finish_login(db: Database, login: Login, secret: str, id_token: str) -> Launch:
    if not hmac.compare_digest(digest(secret), login.binding):
        raise LaunchRefused(
            "This launch was not started in this browser, or the browser did not keep its cookie.",
            f"{OPEN_AGAIN} If it happens again, allow cookies for Heatgrade, or have the LMS "
            "open it in a new window.",
        )
    with db.write() as connection:
        # Of two requests with one state, only one deletes the row. The nonce goes with it.
        if not connection.execute(delete(logins).where(logins.c.state == login.state)).rowcount:
            raise _spent()
    keys = partial(find_key, db, login.admitted)
    return verify_launch(id_token, login.admitted.platform, nonce=login.nonce, find_key=keys)


def _spent() -> LaunchRefused:
    return LaunchRefused(
        "This launch has been used already, or has expired (state).",
        f"{OPEN_AGAIN} Reloading this page cannot repeat a launch.",
    )
