"""The platforms that an administrator has admitted."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import delete, select, update
from sqlalchemy.exc import IntegrityError

from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import Conflict, Forbidden, NotFound
from gradebook.lti.tables import access_tokens, platforms
from gradebook.rows import Row, paged
from lms.lti.errors import LaunchRefused
from lms.lti.login import LoginRequest
from lms.lti.platform import Platform

_COLUMNS = (platforms.c.id, platforms.c.details)


@dataclass(frozen=True)
class Admitted:
    id: int
    platform: Platform


def require_administrator(actor: Actor) -> None:
    if not actor.is_admin:
        raise Forbidden("Only an administrator manages the connections to LMSs.")


def admit_platform(db: Database, actor: Actor, platform: Platform) -> Admitted:
    require_administrator(actor)
    new = db.insert(platforms).values(_values(platform)).on_conflict_do_nothing()
    with db.write() as connection:
        platform_id = connection.scalar(new.returning(platforms.c.id))
    if platform_id is None:
        raise _already_admitted()
    return Admitted(platform_id, platform)


def list_platforms(
    db: Database, actor: Actor, *, after: int = 0, limit: int | None = None
) -> list[Admitted]:
    require_administrator(actor)
    query = paged(select(*_COLUMNS), platforms.c.id, after, limit)
    with db.read() as connection:
        return [_admitted(row) for row in connection.execute(query)]


def get_platform(db: Database, actor: Actor, platform_id: int) -> Admitted:
    require_administrator(actor)
    return load_platform(db, platform_id)


def change_platform(db: Database, actor: Actor, platform_id: int, platform: Platform) -> Admitted:
    """Also forgets the keys, tokens and outages that came from the old addresses."""
    get_platform(db, actor, platform_id)
    forgotten = {"key_set": None, "key_missed_at": None, "paused_until": None, "outages": 0}
    change = update(platforms).where(platforms.c.id == platform_id)
    try:
        with db.write() as connection:
            connection.execute(change.values(_values(platform) | forgotten))
            connection.execute(delete(access_tokens).filter_by(platform_id=platform_id))
    except IntegrityError:
        raise _already_admitted() from None
    return Admitted(platform_id, platform)


def remove_platform(db: Database, actor: Actor, platform_id: int) -> None:
    """Its courses and their work stay, but are no longer tied to any LMS."""
    get_platform(db, actor, platform_id)
    with db.write() as connection:
        connection.execute(delete(platforms).where(platforms.c.id == platform_id))


def load_platform(db: Database, platform_id: int) -> Admitted:
    with db.read() as connection:
        row = connection.execute(select(*_COLUMNS).where(platforms.c.id == platform_id)).first()
    if row is None:
        raise NotFound("There is no such platform.")
    return _admitted(row)


def platform_of(db: Database, login: LoginRequest) -> Admitted:
    """Hosted schools share an issuer, so the client id tells their registrations apart."""
    query = select(*_COLUMNS).where(platforms.c.issuer == login.issuer)
    if login.client_id:
        query = query.where(platforms.c.client_id == login.client_id)
    with db.read() as connection:
        found = [_admitted(row) for row in connection.execute(query)]
    if len(found) > 1 and login.deployment:
        found = [one for one in found if login.deployment in one.platform.deployments] or found
    if len(found) > 1:
        raise LaunchRefused(
            "The LMS sent no client id, and several platforms share its issuer.",
            "Ask Heatgrade's administrator to list the deployment ids of each of them.",
        )
    if not found:
        client = f" and client id {login.client_id[:100]}" if login.client_id else ""
        raise LaunchRefused(
            "This LMS is not registered with Heatgrade.",
            "Ask Heatgrade's administrator to admit the platform with "
            f"issuer {login.issuer[:200]}{client}.",
        )
    return found[0]


def _values(platform: Platform) -> dict[str, Any]:
    details = platform.model_dump(mode="json")
    return {"issuer": platform.issuer, "client_id": platform.client_id, "details": details}


def _admitted(row: Row) -> Admitted:
    return Admitted(row.id, Platform.model_validate(row.details))


def _already_admitted() -> Conflict:
    return Conflict("A platform with this issuer and client id is already admitted.")
