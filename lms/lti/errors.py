"""How a launch or a call to a platform goes wrong."""


class LaunchRefused(Exception):
    """A login, launch or registration that cannot go on, and what would mend it."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause)
        self.cause = cause
        self.fix = fix


class CallFailed(Exception):
    """A call to a platform failed. The message is written for an instructor."""


class Refused(CallFailed):
    """Repeating the call will not help until someone changes something."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class TryLater(CallFailed):
    """This call may succeed later, and other calls to the platform may succeed now."""


class Unavailable(TryLater):
    """The whole platform is down, or asks us to slow down."""

    def __init__(self, message: str, retry_after: float = 0.0) -> None:
        super().__init__(message)
        self.retry_after = retry_after
