"""Which web addresses a platform may have, and which of them belong to it."""

import re
from collections.abc import Iterable
from functools import lru_cache
from ipaddress import ip_address
from urllib.parse import urlsplit

_DEFAULT_PORTS = {"https": 443, "http": 80}
# Sites are written into a Content-Security-Policy header, so hosts are held to these characters.
_HOST = re.compile(r"[a-z0-9_-]+(\.[a-z0-9_-]+)*|[0-9a-f]*:[0-9a-f:]+")
_UNPRINTABLE = re.compile(r"[^\x21-\x7e]|\\")
_ANY_SCHOOL = "https://*."


def is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


@lru_cache(maxsize=1024)
def site_of(url: str) -> str:
    """The scheme, host and port of an address. ValueError if no platform may have it."""
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise ValueError(f"{url!r} is not a web address") from None
    if parts.scheme not in _DEFAULT_PORTS or not _HOST.fullmatch(host) or _UNPRINTABLE.search(url):
        raise ValueError(f"{url!r} is not a web address that starts with https://")
    if parts.username is not None:
        raise ValueError("an address may not hold a user name or password")
    if parts.scheme == "http" and not is_loopback(url):
        raise ValueError(f"{url!r} must use https; plain http is for this machine only")
    site = f"{parts.scheme}://" + (f"[{host}]" if ":" in host else host)
    return site if port in (None, _DEFAULT_PORTS[parts.scheme]) else f"{site}:{port}"


def read_site(text: str) -> str:
    """A site as an administrator lists it: an address, or `https://*.example.edu`."""
    if not text.startswith(_ANY_SCHOOL):
        return site_of(text)
    domain = site_of("https://" + text.removeprefix(_ANY_SCHOOL)).removeprefix("https://")
    if "." not in domain:
        raise ValueError(f"{text!r} covers a whole top-level domain")
    return _ANY_SCHOOL + domain


def belongs(url: str, sites: Iterable[str]) -> bool:
    try:
        site = site_of(url)
    except ValueError:
        return False
    return any(
        site.startswith("https://") and site.endswith("." + listed.removeprefix(_ANY_SCHOOL))
        if listed.startswith(_ANY_SCHOOL)
        else site == listed
        for listed in sites
    )
