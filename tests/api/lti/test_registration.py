"""Admitting platforms, and Heatgrade's own keys."""

from datetime import UTC, datetime, timedelta

import httpx
import pytest

from gradebook import clock
from gradebook.keys import create_key
from gradebook.lti.signing_keys import signing_key
from tests.api.lti.classroom import ADMINISTRATOR, Classroom, text_of
from tests.lms.platform.access import SCOPES
from tests.lms.platform.launches import login_fields
from tests.lms.platform.records import Tool
from tests.lms.platform.wire import Reply, json_reply


def new_link(service, **body):
    return service.client.post("/v1/lti/registration-links", json=body).json()["url"]


def opened_by(service, lms, link):
    url = httpx.URL(link).copy_merge_params(lms.registration_query())
    return service.client_for().get(url.raw_path.decode())


def platforms(service):
    return service.client.get("/v1/lti/platforms").json()["items"]


def scores_flow(room):
    student = room.add_student()
    room.hand_in(student)
    room.await_points(student, room.assignment.max_score)
    return student


@pytest.mark.parametrize("profile", ["canvas", "moodle", "brightspace"])
def test_dynamic_registration_leads_to_scores(embedded_service, start_lms, profile):
    service, lms = embedded_service, start_lms(profile)
    link = new_link(service, site=lms.url)
    assert "is registered" in text_of(opened_by(service, lms, link))
    (admitted,) = platforms(service)
    assert (admitted["product"], admitted["client_id"]) == (profile, lms.client_id)
    assert admitted["deployments"] == (["1"] if profile == "moodle" else [])
    scores_flow(Classroom(service, lms).add_homework())
    assert lms.tool.shares_names
    assert lms.rejections == []

    second = start_lms(profile)
    assert "used or expired" in text_of(opened_by(service, second, link))
    assert not second.calls


def test_without_a_good_link_nobody_is_called(start_service, start_lms, monkeypatch):
    service, lms = start_service(public_url="https://heatgrade.example.edu"), start_lms()
    expiring = new_link(service, site=lms.url)
    for link, said in [
        (f"{service.url}/lti/register", "used or expired"),
        (f"{service.url}/lti/register?invitation=guess", "used or expired"),
        (new_link(service, site=start_lms().url), "was made for"),
        (new_link(service), "own machine"),
    ]:
        assert said in text_of(opened_by(service, lms, link))
    monkeypatch.setattr(clock, "now", lambda: datetime.now(UTC) + timedelta(days=8))
    assert "used or expired" in text_of(opened_by(service, lms, expiring))
    assert (platforms(service), lms.calls) == ([], {})


def test_a_failed_registration_says_why_and_keeps_the_link(embedded_service, start_lms):
    service, lms = embedded_service, start_lms("moodle")
    link = new_link(service)
    assert "for an LMS to open" in text_of(service.client_for().get(link))
    for reply, said in [
        (Reply(503), "unavailable"),
        (Reply(200, b"<html>"), "other than JSON"),
        (json_reply({"issuer": lms.url}), "authorization_endpoint"),
    ]:
        lms.intercept = lambda request, reply=reply: reply
        assert said in text_of(opened_by(service, lms, link))
    lms.intercept = lambda request: None
    assert opened_by(service, lms, link).status_code == 200
    assert "already admitted" in text_of(opened_by(service, lms, new_link(service)))


def test_canvas_can_be_set_up_from_the_json(embedded_service, start_lms):
    service, lms = embedded_service, start_lms()
    said = service.client_for().get("/lti/canvas.json").json()
    (extension,) = said["extensions"]
    assert extension["settings"]["placements"][0]["placement"] == "assignment_selection"
    assert set(said["scopes"]) == set(SCOPES)
    addresses = (
        said[name] for name in ("oidc_initiation_url", "target_link_uri", "public_jwk_url")
    )
    lms.tool = Tool(*addresses, said["custom_fields"], said["scopes"])
    service.client.post("/v1/lti/platforms", json=lms.details())
    scores_flow(Classroom(service, lms).add_homework())


def test_a_platform_is_checked_changed_and_removed(service, start_lms):
    room = Classroom(service, start_lms()).add_homework()
    client, details = service.client, room.lms.details()
    assert client.post("/v1/lti/platforms", json=details).status_code == 409
    plain = client.post("/v1/lti/platforms", json=details | {"token_url": "http://lms.example"})
    assert "https" in plain.json()["error"]["fields"]["token_url"]
    other = client.post("/v1/lti/platforms", json=details | {"client_id": "other"}).json()
    assert client.put(f"/v1/lti/platforms/{other['id']}", json=details).status_code == 409

    scores_flow(room)
    assert client.delete(f"/v1/lti/platforms/{room.platform_id}").status_code == 204
    fields = login_fields(room.lms, room.course, room.teacher, room.link)
    assert "not registered" in text_of(service.client_for().post("/lti/login", data=fields))
    assert room.rest("GET")["title"] == room.course.title


def test_only_an_administrator_manages_platforms(room):
    key = create_key(room.db, ADMINISTRATOR, "Instructor", course_id=room.course_id)
    client, one = room.service.client_for(key.secret), f"/v1/lti/platforms/{room.platform_id}"
    replies = [
        client.get("/v1/lti/platforms"),
        client.post("/v1/lti/platforms", json=room.lms.details()),
        client.get(one),
        client.put(one, json=room.lms.details()),
        client.delete(one),
        client.post("/v1/lti/registration-links", json={}),
        client.post("/v1/lti/keys", json={}),
    ]
    assert {reply.status_code for reply in replies} == {403}


def published(service):
    keys = service.client_for().get("/lti/jwks").json()["keys"]
    assert all(set(key) == {"kty", "alg", "use", "kid", "n", "e"} for key in keys)
    return [key["kid"] for key in keys]


def test_a_key_is_published_before_it_signs_and_for_a_while_after(embedded_service, monkeypatch):
    service = embedded_service
    old = service.client.post("/v1/lti/keys", json={"at_once": True}).json()["kid"]
    new = service.client.post("/v1/lti/keys", json={}).json()["kid"]
    for hours, keys, signing in [(0, [old, new], old), (25, [old, new], new), (49, [new], new)]:
        monkeypatch.setattr(clock, "now", lambda h=hours: datetime.now(UTC) + timedelta(hours=h))
        assert (published(service), signing_key(service.database).kid) == (keys, signing)


def test_scores_go_on_after_a_leaked_key_is_replaced(classroom):
    room = classroom("moodle")
    new = room.service.client.post("/v1/lti/keys", json={"at_once": True}).json()["kid"]
    assert published(room.service) == [new]
    scores_flow(room)
    assert list(room.lms.tool_keys) == [new]
