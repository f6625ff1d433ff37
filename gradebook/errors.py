"""The ways in which the gradebook refuses. Every message is fit to show to whoever asked."""

from collections.abc import Mapping


class GradebookError(Exception):
    """A refusal, with a stable `code` for programs and the HTTP `status` of its kind."""

    status = 400
    code = "refused"

    def __init__(
        self, message: str, *, code: str | None = None, fields: Mapping[str, str] | None = None
    ) -> None:
        # Messages quote what was sent, which may hold half a surrogate pair.
        self.message = message.encode(errors="replace").decode()
        self.fields = dict(fields or {})
        if code:
            self.code = code
        super().__init__(self.message)


class Unauthenticated(GradebookError):
    """The key or account is unknown, revoked or no longer in its course."""

    status = 401
    code = "unauthenticated"


class Forbidden(GradebookError):
    """The actor is in the course, but their role does not allow this."""

    status = 403
    code = "forbidden"


class NotFound(GradebookError):
    """There is no such thing, or the actor may not know that there is."""

    status = 404
    code = "not_found"


class Conflict(GradebookError):
    """The request is well formed, but the present state of things rules it out."""

    status = 409
    code = "conflict"


class Invalid(GradebookError):
    """The request itself is wrong."""

    status = 422
    code = "invalid"


class Unreadable(Invalid):
    """Some answers cannot be read. `steps` says why, by step id."""

    code = "unreadable"

    def __init__(self, steps: Mapping[str, str]) -> None:
        super().__init__(
            f"These answers cannot be read: {', '.join(steps)}. No attempt was used. "
            "Change them, or submit anyway.",
            fields=steps,
        )
        self.steps = self.fields
