"""The one door to the network: admitted sites only, bounded in time and size, no redirects."""

import json
import os
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cache
from http.cookiejar import CookieJar, DefaultCookiePolicy
from typing import Any

import httpx

from lms.lti.addresses import belongs, site_of
from lms.lti.errors import Refused, TryLater, Unavailable

SECONDS = 10.0
# A Brightspace key set can pass 64 KB, and Open edX sends a whole roster as one page.
MAX_BYTES = 8 * 2**20
_LONGEST_WAIT = 3600.0


@dataclass(frozen=True)
class Reply:
    body: bytes
    next_url: str | None

    def json(self) -> Any:
        """The body, whatever its label: Moodle calls its JSON text/html."""
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError):
            raise TryLater("The LMS answered with something other than JSON.") from None


def call(
    sites: Sequence[str],
    url: str,
    *,
    headers: Mapping[str, str] | None = None,
    body: bytes | None = None,
) -> Reply:
    """GET, or POST if there is a body. Anything but success raises a `CallFailed`."""
    require_admitted(sites, url)
    deadline = time.monotonic() + SECONDS
    method = "GET" if body is None else "POST"
    try:
        with _client(os.getpid()).stream(
            method, url, headers=headers, content=body, timeout=SECONDS
        ) as response:
            content = _read(response, deadline)
    except httpx.TimeoutException:
        raise Unavailable(f"{site_of(url)} did not answer within {SECONDS:g} seconds.") from None
    except (httpx.InvalidURL, httpx.LocalProtocolError, UnicodeError):
        raise Refused("The LMS gave an address or token that cannot be used.") from None
    except httpx.HTTPError as error:
        raise Unavailable(f"{site_of(url)} cannot be reached ({error}).") from None
    if not response.is_success:
        raise _failure(response, content)
    return Reply(content, response.links.get("next", {}).get("url"))


def require_admitted(sites: Sequence[str], url: str) -> None:
    if belongs(url, sites):
        return
    try:
        site = site_of(url)
    except ValueError as error:
        raise Refused(f"The LMS gave an address that Heatgrade may not call: {error}.") from None
    raise Refused(
        f"The LMS points to {site}, which is not one of its admitted sites. "
        "If that site is the LMS's own, Heatgrade's administrator can add it to the platform."
    )


@cache
def _client(process: int) -> httpx.Client:
    """One pool of connections for each process: a forked worker must not share its parent's."""
    return httpx.Client(
        # Uncompressed, so that the size limit also bounds memory.
        headers={"User-Agent": "Heatgrade", "Accept-Encoding": "identity"},
        cookies=CookieJar(DefaultCookiePolicy(allowed_domains=[])),
        mounts={"http://": None},  # Plain http is loopback, which no proxy can reach.
    )


def _read(response: httpx.Response, deadline: float) -> bytes:
    content = bytearray()
    for chunk in response.iter_raw():
        content += chunk
        if len(content) > MAX_BYTES:
            raise Refused(f"The LMS's answer is larger than {MAX_BYTES // 2**20} MB.")
        if time.monotonic() > deadline:
            raise httpx.ReadTimeout("the answer trickles")
    return bytes(content)


def _failure(response: httpx.Response, content: bytes) -> Exception:
    status = response.status_code
    text = content[:2000].decode(errors="replace")
    # Moodle explains itself only in the reason phrase. A page of HTML explains nothing.
    detail = "" if text.lstrip().startswith("<") else text
    said = _one_line(f"{status} {response.reason_phrase}" + (f": {detail}" if detail else ""))
    # Older versions of Canvas throttle with 403.
    if status == 429 or (status == 403 and "rate limit exceeded" in text.lower()):
        return Unavailable(f"The LMS asked Heatgrade to slow down ({said}).", _wait(response))
    if status in (502, 503, 504):
        return Unavailable(f"The LMS is unavailable ({said}).", _wait(response))
    if status >= 500 or status == 408:
        return TryLater(f"The LMS failed ({said}).")
    if status < 400:
        return Refused(f"The LMS redirects ({said}); Heatgrade needs the final address.", status)
    return Refused(f"The LMS refused ({said}).", status)


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:300]


def _wait(response: httpx.Response) -> float:
    """Retry-After, which is either a number of seconds or a date."""
    asked = response.headers.get("Retry-After", "")
    try:
        seconds = float(asked)
    except ValueError:
        try:
            seconds = (parsedate_to_datetime(asked) - datetime.now(UTC)).total_seconds()
        except (TypeError, ValueError):
            return 0.0
    return min(seconds, _LONGEST_WAIT) if seconds > 0 else 0.0
