"""Sessions for a frame that may keep no cookie at all, as in most versions of Safari.

Such a frame holds its session in its address, which no address bar shows. Whatever it requests
next names that address in the Referer header, which our pages send to no other site.
"""

import re
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from api.pages.cookies import SESSION
from api.pages.rendering import PRIVATE

_PARAMETER = "lti_session"
_IN_QUERY = re.compile(rf"(?:^|&){_PARAMETER}=([0-9a-f]{{40}})(?:&|$)")


def with_session(url: str, token: str) -> str:
    return f"{url}{'&' if '?' in url else '?'}{_PARAMETER}={token}"


class FrameSessions:
    """Hands the pages that session as if it were a cookie."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not scope["path"].startswith("/courses/"):
            return await self.app(scope, receive, send)
        headers, query = Headers(scope=scope), scope["query_string"].decode("latin-1")
        own, referred = _token(query), _referred(headers)
        # An address that is pasted, or framed by another site's page, signs nobody in.
        ours = headers.get("sec-fetch-site", "same-origin") == "same-origin"
        if not (ours and (own or referred)):
            return await self.app(scope, receive, send)
        if not own and _opens_in_frame(headers):
            url = scope["raw_path"].decode("latin-1") + (f"?{query}" if query else "")
            return await RedirectResponse(with_session(url, referred), 307, PRIVATE)(
                scope, receive, send
            )
        cookie = f"{SESSION}={own or referred}".encode()
        scope["headers"] = [*scope["headers"], (b"cookie", cookie)]
        return await self.app(scope, receive, send)


def _token(query: str) -> str:
    found = _IN_QUERY.search(query)
    return found[1] if found else ""


def _referred(headers: Headers) -> str:
    try:
        referer = urlsplit(headers.get("referer", ""))
    except ValueError:
        return ""
    vouched = "sec-fetch-site" in headers or referer.netloc == headers.get("host")
    return _token(referer.query) if vouched else ""


def _opens_in_frame(headers: Headers) -> bool:
    if "sec-fetch-dest" in headers:
        return headers["sec-fetch-dest"] in ("iframe", "frame")
    return headers.get("accept", "").startswith("text/html")
