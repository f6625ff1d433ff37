"""The cookies that carry a session, and the one that protects forms before there is a session."""

import re
import secrets

from fastapi import Request, Response

SESSION = "heatgrade_session"
_FORM = "heatgrade_form"
_MOST_SESSIONS = 6
_BROWSER_KEEPS = 30 * 24 * 3600


def session_tokens(request: Request) -> list[str]:
    """Every session sent: a browser may hold its own and one from an LMS launch."""
    return _values(request, SESSION)[:_MOST_SESSIONS]


def set_session_cookie(response: Response, request: Request, token: str) -> None:
    _set(response, f"{SESSION}={token}; Path=/; Max-Age={_BROWSER_KEEPS}; {_own_site(request)}")


def set_launch_cookie(response: Response, request: Request, token: str, course_id: object) -> None:
    """A cookie that a frame may keep while third-party cookies are blocked.

    Its path is the course's, so that launches of two courses do not replace each other.
    """
    cookie = f"{SESSION}={token}; Path=/courses/{course_id}"
    _set(response, f"{cookie}; Secure; SameSite=None; Partitioned")
    if not _is_https(request):
        # Safari drops a Secure cookie on plain HTTP, even in a window of its own.
        _set(response, f"{cookie}; SameSite=Lax")


def clear_session_cookie(response: Response, request: Request) -> None:
    _set(response, f"{SESSION}=; Path=/; Max-Age=0; {_own_site(request)}")


def form_token(request: Request) -> str:
    """What a signed-out browser's forms must send back. A new one if it holds none."""
    return next(iter(_values(request, _FORM)), None) or secrets.token_urlsafe(32)


def set_form_cookie(response: Response, request: Request, token: str) -> None:
    _set(response, f"{_FORM}={token}; Path=/; {_own_site(request)}")


def _values(request: Request, name: str) -> list[str]:
    header = "; ".join(request.headers.getlist("cookie"))
    return re.findall(rf"(?:^|;)\s*{name}=([\w-]{{20,100}})\s*(?=;|$)", header, re.ASCII)


def _is_https(request: Request) -> bool:
    public_url: str = request.app.state.settings.public_url
    return public_url.startswith("https:") or request.url.scheme == "https"


def _own_site(request: Request) -> str:
    return "SameSite=Lax; Secure" if _is_https(request) else "SameSite=Lax"


def _set(response: Response, cookie: str) -> None:
    # Written by hand, since http.cookies knows Partitioned only from Python 3.14.
    response.headers.append("Set-Cookie", f"{cookie}; HttpOnly")
