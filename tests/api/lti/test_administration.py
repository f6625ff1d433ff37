"""The administrator's pages."""

import re
import secrets

import pytest

from gradebook.accounts import sessions
from gradebook.people import create_person
from tests.api.lti.classroom import text_of
from tests.lms.platform.visitor import Visitor


@pytest.fixture
def opened(embedded_service):
    """An administrator's browser, and their page of LMS connections."""
    db, email = embedded_service.database, f"{secrets.token_hex(4)}@example.edu"
    person = create_person(db, "Made-up Administrator", email, is_admin=True)
    with Visitor(None) as browser:
        browser.cookies["heatgrade_session"] = sessions.start(db, person_id=person.id)
        yield browser, browser.get(f"{embedded_service.url}/admin/lms")


def test_a_platform_is_added_corrected_and_removed_by_hand(embedded_service, opened, start_lms):
    browser, overview = opened
    typed = start_lms().details() | {"audience": "", "deployments": "1\r\n2:ab", "sites": ""}
    editor = browser.get(overview.url.join("lms/platforms"))
    refused = browser.submit(editor, form=-1, **typed | {"sites": "http://lms.example.edu"})
    assert "sites: 'http://lms.example.edu' must use https" in text_of(refused)
    assert typed["client_id"] in refused.text

    assert typed["client_id"] in text_of(browser.submit(editor, form=-1, **typed))
    assert "already admitted" in text_of(browser.submit(editor, form=-1, **typed))
    (saved,) = embedded_service.client.get("/v1/lti/platforms").json()["items"]
    assert saved["deployments"] == ["1", "2:ab"]

    editor = browser.get(overview.url.join(f"lms/platforms/{saved['id']}"))
    assert "Renamed" in text_of(browser.submit(editor, form=-2, **typed | {"name": "Renamed"}))
    assert "No LMS yet" in text_of(browser.submit(editor, to="/remove"))


def test_the_link_on_the_page_registers_an_lms(opened, start_lms):
    (browser, overview), lms = opened, start_lms("moodle")
    assert "cannot be used" in text_of(browser.submit(overview, to="/links", site="moodle"))
    page = browser.submit(overview, to="/links", site=lms.url)
    link, token = re.search(r'value="([^"]+/register)\?invitation=(\w+)"', page.text).groups()
    browser.get(link, params={"invitation": token, **lms.registration_query()})
    assert lms.client_id in text_of(browser.get(overview.url))


def test_a_rotated_key_is_listed_beside_the_one_that_signs(opened):
    browser, overview = opened
    browser.submit(overview, to="/keys", form=1)
    shown = text_of(browser.submit(overview, to="/keys"))
    assert (shown.count("Signs now"), shown.count("Signs from")) == (1, 1)
