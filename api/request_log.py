"""One log line and one measurement for each request, and the reply to an unforeseen failure."""

import logging
import time

from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.errors import ApiError, error_response
from api.metrics import Metrics

log = logging.getLogger("api.request")

_CLIENT_LEFT = 499
_PROBES = ("/healthz", "/readyz", "/metrics")


class RequestLog:
    """ASGI middleware. It records the route's pattern, as paths and queries hold tokens."""

    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started = time.perf_counter()
        status = 0

        async def noting_status(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self._app(scope, receive, noting_status)
        except ClientDisconnect:
            pass
        except Exception:
            log.exception("request failed", extra={"route": _pattern(scope)})
            if not status:
                fault = ApiError(500, "internal", "Something went wrong on our side. Try again.")
                await error_response(Request(scope), fault)(scope, receive, noting_status)
        self._record(scope, status or _CLIENT_LEFT, time.perf_counter() - started)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        method, route = scope["method"], _pattern(scope)
        self._metrics.observe(method, route, status, seconds)
        level = logging.DEBUG if route in _PROBES and status == 200 else logging.INFO
        facts = {"method": method, "route": route, "status": status, "ms": round(seconds * 1e3, 1)}
        log.log(level, "request", extra=facts)


def _pattern(scope: Scope) -> str:
    return str(getattr(scope.get("route"), "path", "(none)"))
