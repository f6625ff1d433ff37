"""The guards around a launch and a session that no cookie protects."""

import re

import pytest

from tests.api.lti.classroom import ids_in, text_of
from tests.lms.platform import launches
from tests.lms.platform.visitor import Visitor

IN_A_FRAME = {"Sec-Fetch-Dest": "iframe"}


def stored_launch(room):
    """Logs in as a frame without cookies does. Returns the form that its last page would post."""
    fields = launches.login_fields(room.lms, room.course, room.teacher, room.link)
    probe = room.service.client_for().post("/lti/login", data=fields, headers=IN_A_FRAME)
    page = room.service.client_for().get(probe.headers["Location"], headers=IN_A_FRAME)
    secret, onward = re.search(r'data-secret="(\w+)" data-onward="([^"]+)"', page.text).groups()
    with Visitor(room.lms) as browser:
        signed = browser.get(onward.replace("&amp;", "&"))
    return dict(re.findall(r'name="(state|id_token)" value="([^"]+)"', signed.text), secret=secret)


@pytest.mark.parametrize("fault", ["wrong secret", "no secret", "another site's page"])
def test_platform_storage_still_binds_the_browser(room, fault):
    form, own_page = stored_launch(room), {"Origin": room.service.url}
    bad, origin = {
        "wrong secret": (form | {"secret": stored_launch(room)["secret"]}, own_page),
        "no secret": (form | {"secret": ""}, own_page),
        "another site's page": (form, {"Origin": room.lms.url}),
    }[fault]
    client = room.service.client_for()
    refused = client.post("/lti/launch", data=bad, headers=origin)
    assert "not started in this browser" in text_of(refused)
    assert client.post("/lti/launch", data=form, headers=own_page).status_code == 303


def test_a_session_in_the_address_works_only_from_our_own_pages(room):
    client, own_page = room.service.client_for(), {"Origin": room.service.url}
    url = client.post("/lti/launch", data=stored_launch(room), headers=own_page).headers["Location"]
    for site, status in [("same-origin", 200), ("cross-site", 401), ("same-site", 401)]:
        assert client.get(url, headers=IN_A_FRAME | {"Sec-Fetch-Site": site}).status_code == status
    # A link that opens a window is signed in, but its address bar shows no session.
    window = {"Sec-Fetch-Dest": "document", "Sec-Fetch-Site": "same-origin"}
    followed = client.get(url.split("?")[0], headers=window | {"Referer": room.service.url + url})
    assert followed.status_code == 200


def test_a_platform_without_storage_gets_a_link_to_a_new_window(classroom):
    room = classroom("moodle")
    fields = launches.login_fields(room.lms, room.course, room.teacher, room.link)
    probe = room.service.client_for().post("/lti/login", data=fields, headers=IN_A_FRAME)
    page = room.service.client_for().get(probe.headers["Location"], headers=IN_A_FRAME)
    again = re.search(r'href="([^"]+)" target="_blank"', page.text)[1].replace("&amp;", "&")
    with Visitor(room.lms) as window:
        signed = window.get(again, headers={"Sec-Fetch-Dest": "document"})
        assert ids_in(window.submit(signed)) == (room.course_id, room.assignment.id)


def test_on_https_the_cookie_is_partitioned_and_cannot_be_planted(start_service, start_lms):
    service, lms = start_service(public_url="https://heatgrade.example.edu"), start_lms()
    service.client.post("/v1/lti/platforms", json=lms.details())
    reply = service.client_for().get("/lti/login", params={"iss": lms.issuer, "login_hint": "1"})
    (cookie,) = reply.headers.get_list("Set-Cookie")
    assert cookie.startswith("__Host-")
    assert {"Secure", "HttpOnly", "SameSite=None", "Partitioned"} <= set(cookie.split("; "))
