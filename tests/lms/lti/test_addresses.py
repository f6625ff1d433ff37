import pytest
from pydantic import ValidationError

from lms.lti.addresses import belongs, read_site, site_of
from lms.lti.platform import Platform

DETAILS = {
    "name": "LMS",
    "issuer": "https://lms.example.edu",
    "client_id": "7",
    "authorization_url": "https://lms.example.edu/auth",
    "token_url": "https://lms.example.edu/token",
    "keyset_url": "https://lms.example.edu/keys",
}


@pytest.mark.parametrize(
    ("url", "site"),
    [
        ("https://LMS.example.edu:443/a?b", "https://lms.example.edu"),
        ("https://lms.example.edu:8443", "https://lms.example.edu:8443"),
        ("http://localhost:8000/", "http://localhost:8000"),
        ("http://[::1]:8000/", "http://[::1]:8000"),
    ],
)
def test_site_of(url, site):
    assert site_of(url) == site


@pytest.mark.parametrize(
    "url",
    [
        "http://lms.example.edu",
        "http://localhost.example.edu",
        "ftp://lms.example.edu",
        "javascript:void(0)",
        "lms.example.edu",
        "https://lms.example.edu@other.example",
        "https://lms.example.edu\\.other.example",
        "https://lms.example.edu;script-src",
        "https://lms.example.edu/a\nb",
        "https://lms.example.edu:port",
        "https://[",
        "",
    ],
)
def test_unusable_addresses(url):
    with pytest.raises(ValueError, match=r"address|https"):
        site_of(url)


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("https://lms.example.edu/x", True),
        ("https://school.hosted.example/x", True),
        ("https://lms.example.edu:8443/x", False),
        ("https://lms.example.edu.other.example/x", False),
        ("https://selfhosted.example/x", False),
        ("https://other.example/.hosted.example", False),
    ],
)
def test_belongs(url, expected):
    assert belongs(url, ["https://lms.example.edu", "https://*.hosted.example"]) is expected


def test_a_wildcard_cannot_cover_a_top_level_domain():
    with pytest.raises(ValueError, match="top-level"):
        read_site("https://*.edu")


def test_hosted_canvas_admits_the_schools_own_subdomain():
    platform = Platform(**DETAILS | {"issuer": "https://canvas.instructure.com"})
    assert belongs("https://school.instructure.com/api/lti", platform.all_sites)


def test_blackboard_must_name_its_deployments():
    with pytest.raises(ValidationError, match="deployment ids"):
        Platform(**DETAILS | {"issuer": "https://blackboard.com"})


@pytest.mark.parametrize(
    ("changes", "audience"),
    [
        ({}, "https://lms.example.edu/token"),
        ({"audience": "chosen"}, "chosen"),
        ({"product": "canvas", "token_url": "https://c.example/t/"}, "https://c.example/t"),
        ({"product": "blackboard"}, ["https://lms.example.edu/token"]),
        (
            {"token_url": "https://auth.brightspace.com/core/connect/token"},
            "https://api.brightspace.com/auth/token",
        ),
    ],
)
def test_token_audience(changes, audience):
    assert Platform(**DETAILS | changes).token_audience == audience
