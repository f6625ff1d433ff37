import json

import pytest
from typer.testing import CliRunner

from heatgrade.cli import app

SITE = "https://moodle.example.edu"
ADD = [
    *("add", "Our Moodle", "--product", "moodle", "--issuer", SITE, "--client-id", "abc"),
    *("--authorization-url", f"{SITE}/auth", "--token-url", f"{SITE}/token"),
    *("--keyset-url", f"{SITE}/certs", "--deployment", "1", "--deployment", "2"),
]


@pytest.fixture
def lti(data_dir):
    def run(*arguments, **environment):
        environment["HEATGRADE_DATA_DIR"] = str(data_dir)
        return CliRunner().invoke(app, ["lti", *arguments], env=environment)

    return run


def test_add_list_and_remove(lti):
    platform_id = lti(*ADD).stdout.strip()
    listed = json.loads(lti("list", "--json").stdout)
    assert (listed["id"], listed["deployments"]) == (int(platform_id), ["1", "2"])
    assert "Our Moodle" in lti("list").stdout
    assert "already admitted" in lti(*ADD).stderr
    assert lti("remove", platform_id).exit_code == 0
    assert lti("list", "--json").stdout == ""


def test_a_bad_detail_is_named(lti):
    result = lti(*ADD, "--token-url", "http://moodle.example.edu/token")
    assert result.exit_code == 2
    assert "token url" in result.stderr


def test_a_link_has_the_public_address(lti):
    assert "HEATGRADE_PUBLIC_URL" in lti("link").stderr
    link = lti("link", HEATGRADE_PUBLIC_URL="https://heatgrade.example.edu").stdout
    assert link.startswith("https://heatgrade.example.edu/lti/register?invitation=")


def test_rotating_the_key(lti):
    assert "signs from" in lti("rotate-key").output
