"""Authorised calls to a platform's services, page by page."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode, urljoin, urlsplit, urlunsplit

from lms.lti.errors import Refused
from lms.lti.platform import Platform
from lms.lti.transport import Reply, call, require_admitted

_MOST_PAGES = 2000


@dataclass(frozen=True)
class Service:
    platform: Platform
    #: Gives an access token, other than the one passed in, which the platform has rejected.
    token: Callable[[str | None], str]

    def post(self, url: str, media_type: str, content: object) -> Reply:
        headers = {"Content-Type": media_type, "Accept": f"{media_type}, application/json, */*"}
        return self._call(url, headers, json.dumps(content).encode())

    def pages(self, url: str, media_type: str) -> Iterator[Any]:
        seen: set[str] = set()
        while url not in seen and len(seen) < _MOST_PAGES:
            seen.add(url)
            reply = self._call(url, {"Accept": media_type}, None)
            yield reply.json()
            if not reply.next_url:
                return
            url = reply.next_url if "://" in reply.next_url else urljoin(url, reply.next_url)
        raise Refused("The LMS's list never ends: its pages go round in a circle.")

    def _call(self, url: str, headers: dict[str, str], body: bytes | None) -> Reply:
        sites = self.platform.all_sites
        require_admitted(sites, url)

        def send(token: str) -> Reply:
            authorised = headers | {"Authorization": f"Bearer {token}"}
            return call(sites, url, headers=authorised, body=body)

        token = self.token(None)
        try:
            return send(token)
        except Refused as refusal:
            if refusal.status != 401:
                raise
        return send(self.token(token))


def extended(url: str, path: str = "", **query: str) -> str:
    """`url` with more path and query. Moodle's line item URLs already end in a query."""
    parts = urlsplit(url)
    return urlunsplit(
        parts._replace(
            path=parts.path.rstrip("/") + path if path else parts.path,
            query="&".join(filter(None, [parts.query, urlencode(query)])),
        )
    )
