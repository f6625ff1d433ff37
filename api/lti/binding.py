"""The cookies that tie a launch to the browser which logged in."""

from fastapi import Request, Response

from gradebook.lti.logins import LIFETIME
from lms.lti.tool import Tool

_PROBE = "probe"


def may_be_framed(request: Request) -> bool:
    destination = request.headers.get("sec-fetch-dest")
    if destination is None:  # Safari before 16.4 does not say.
        return "Safari" in request.headers.get("user-agent", "")
    return destination != "document"


def set_probe(response: Response, tool: Tool) -> None:
    set_secret(response, tool, _PROBE, "1")


def keeps_cookies(request: Request, tool: Tool) -> bool:
    return bool(read_secret(request, tool, _PROBE))


def set_secret(response: Response, tool: Tool, state: str, secret: str) -> None:
    """One cookie for each login, since a page may hold several frames. No secret removes it."""
    seconds = int(LIFETIME.total_seconds()) if secret else 0
    cookie = f"{_name(tool, state)}={secret}; Path=/; Max-Age={seconds}; HttpOnly"
    response.headers.append("Set-Cookie", f"{cookie}; Secure; SameSite=None; Partitioned")
    if not tool.url.startswith("https:"):
        # Only some clients take a Secure cookie from plain http on loopback.
        response.headers.append("Set-Cookie", cookie)


def read_secret(request: Request, tool: Tool, state: str) -> str:
    return request.cookies.get(_name(tool, state), "")


def _name(tool: Tool, state: str) -> str:
    # With this prefix, no other site of the school's domain can plant the cookie.
    prefix = "__Host-" if tool.url.startswith("https:") else ""
    return f"{prefix}heatgrade_lti_{state[:16]}"
