"""Limits on a request's size and on the rate of requests, applied before any route runs."""

import math
import time
from collections import OrderedDict
from collections.abc import Hashable

from starlette.requests import Request, cookie_parser
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.errors import ApiError, error_response
from gradebook.settings import Settings

_SESSION_COOKIE = "heatgrade_session"
_PROBES = ("/healthz", "/readyz")
_MOST_CALLERS = 50_000


class Allowance:
    """A token bucket for each caller: a minute's requests at once, refilled evenly."""

    def __init__(self, per_minute: int, most_callers: int = _MOST_CALLERS) -> None:
        self.per_minute = per_minute
        self._most_callers = most_callers
        self._buckets: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()

    def take(self, caller: Hashable, now: float) -> float:
        """Count one request. Returns 0, or the seconds until the caller may send one."""
        per_second = self.per_minute / 60
        tokens, then = self._buckets.pop(caller, (self.per_minute, now))
        tokens = min(self.per_minute, tokens + (now - then) * per_second)
        self._buckets[caller] = (tokens - 1 if tokens >= 1 else tokens, now)
        if len(self._buckets) > self._most_callers:
            self._buckets.popitem(last=False)
        return max(0.0, (1 - tokens) / per_second)


class Limits:
    """ASGI middleware that refuses a request that is too large or one too many."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._settings = settings
        self._callers = Allowance(settings.requests_per_minute)
        self._sessions = Allowance(settings.session_requests_per_minute)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"] in _PROBES:
            await self._app(scope, receive, send)
            return
        headers: dict[bytes, bytes] = dict(scope["headers"])
        most = self._most_bytes(headers)
        try:
            self._count(scope, headers)
            if int(headers.get(b"content-length", 0)) > most:
                raise _too_large(most)
        except ApiError as refusal:
            await error_response(Request(scope), refusal)(scope, receive, send)
            return
        await self._app(scope, _bounded(receive, most), send)

    def _most_bytes(self, headers: dict[bytes, bytes]) -> int:
        upload = headers.get(b"content-type", b"").lower().startswith(b"multipart/form-data")
        return self._settings.max_upload_bytes if upload else self._settings.max_body_bytes

    def _count(self, scope: Scope, headers: dict[bytes, bytes]) -> None:
        charges: list[tuple[Allowance, Hashable]] = []
        # Only a hash is kept, since a header may be long and is a secret.
        if key := headers.get(b"authorization"):
            charges.append((self._callers, hash(key)))
        elif cookies := headers.get(b"cookie"):
            session = cookie_parser(cookies.decode("latin-1")).get(_SESSION_COOKIE)
            if session:
                charges.append((self._sessions, hash(session)))
        # The address always counts, or made-up keys would each get an allowance. It counts last,
        # so that one runaway browser cannot use up what a whole campus shares.
        charges.append((self._callers, (scope.get("client") or ("",))[0]))
        now = time.monotonic()
        for allowance, caller in charges:
            if wait := math.ceil(allowance.take(caller, now)):
                raise ApiError(
                    429,
                    "too_many_requests",
                    f"The limit is {allowance.per_minute:,} requests a minute. "
                    f"Try again in {wait} s.",
                    headers={"Retry-After": str(wait)},
                )


def _bounded(receive: Receive, most: int) -> Receive:
    """Stop a body that came without a length as soon as it passes the limit."""
    size = 0

    async def receive_within_limit() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size > most:
            raise _too_large(most)
        return message

    return receive_within_limit


def _too_large(most: int) -> ApiError:
    return ApiError(413, "too_large", f"The request is larger than the limit of {most:,} bytes.")
