"""API keys."""

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, Page, Paging
from api.routing import rest_router
from gradebook import keys

router = rest_router("Keys", "/keys")


class KeyRequest(Body):
    name: str
    course_id: int | None = None
    """The one course that the key can reach. Without it, the key is an administrator's."""
    role: keys.KeyRole | None = None
    """With a course, `instructor` by default, or `student` if one is named."""
    student: str | None = None


@router.post("", status_code=201)
def create_key(db: Db, caller: Caller, body: KeyRequest) -> keys.NewKey:
    """Make a key. Its secret is shown this once. An instructor makes keys for their course."""
    return keys.create_key(db, caller, **dict(body))


@router.get("")
def list_keys(
    db: Db, caller: Caller, paging: Paging, course_id: int | None = None
) -> Page[keys.Key]:
    """A course's keys. An administrator who names no course gets all keys."""
    return paging.of(keys.list_keys, db, caller, course_id)


@router.delete("/{key_id}", status_code=204)
def revoke_key(db: Db, caller: Caller, key_id: Id) -> None:
    """Revoke a key, with effect from its next request."""
    keys.revoke_key(db, caller, key_id)
