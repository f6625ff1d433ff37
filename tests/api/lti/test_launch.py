"""The bad and good launches of 1EdTech's certification, and those that it leaves out."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import jwt
import pytest

from gradebook import clock
from gradebook.courses import list_courses
from gradebook.lti import platform_keys
from gradebook.roster import list_students
from tests.api.lti.classroom import ADMINISTRATOR, Classroom, ids_in, text_of
from tests.lms.platform import launches
from tests.lms.platform.launches import CORE, sign
from tests.lms.platform.profiles import MEMBERSHIP
from tests.lms.platform.signing import private_key
from tests.lms.platform.visitor import Visitor
from tests.lms.platform.wire import Reply

ABSENT = object()


def changed(**changes):
    """Signs the claims with these changes. A name that starts with _ is one of LTI's own."""

    def token(lms, claims):
        claims = claims | {
            CORE + name[1:] if name[0] == "_" else name: value(lms) if callable(value) else value
            for name, value in changes.items()
        }
        return sign(lms, {name: value for name, value in claims.items() if value is not ABSENT})

    return token


def signed(key, algorithm="RS256", **header):
    return lambda lms, claims: jwt.encode(claims, key(), algorithm, headers=header)


def ago(seconds):
    return lambda lms: int(time.time()) - seconds


def only(*names):
    return lambda lms, claims: sign(lms, {name: claims[name] for name in names})


BAD = {
    "no kid": (signed(lambda: private_key("present")), "does not name its signing key"),
    "wrong kid": (signed(lambda: private_key("present"), kid="x"), "does not publish"),
    "wrong key": (signed(lambda: private_key("spare"), kid="present"), "signature is wrong"),
    "unsigned": (signed(lambda: None, "none", kid="present"), "RS256"),
    "HS256": (signed(lambda: "s" * 32, "HS256", kid="present"), "RS256"),
    "RS512": (signed(lambda: private_key("present"), "RS512", kid="present"), "RS256"),
    "no JWT": (lambda lms, claims: "a.b.c", "no readable token"),
    "no version": (changed(_version=ABSENT), "has no version"),
    "wrong version": (changed(_version="11.3"), "unusable version"),
    "not LTI": (only("iss", "aud", "sub", "iat", "exp", "nonce"), "has no version"),
    "no iss": (changed(iss=ABSENT), "has no iss"),
    "no aud": (changed(aud=ABSENT), "has no aud"),
    "no exp": (changed(exp=ABSENT), "has no exp"),
    "no iat": (changed(iat=ABSENT), "has no iat"),
    "no nonce": (changed(nonce=ABSENT), "has no nonce"),
    "expired": (changed(exp=ago(90)), "expired"),
    "dated ahead": (changed(iat=ago(-120)), "future"),
    "ancient": (changed(iat=11111), "too long ago"),
    "exp is a word": (changed(exp="soon"), "malformed"),
    "iat is a list": (changed(iat=[1]), "malformed"),
    "other issuer": (changed(iss="https://other.example"), "another LMS"),
    "other audience": (changed(aud=["other"]), "another tool (aud)"),
    "other azp": (changed(aud=lambda lms: [lms.client_id, "o"], azp="o"), "another tool (azp)"),
    "other nonce": (changed(nonce="other"), "another login"),
    "no message type": (changed(_message_type=ABSENT), "has no message_type"),
    "other message type": (changed(_message_type="LtiStartProctoring"), "unusable message_type"),
    "no roles": (changed(_roles=ABSENT), "has no roles"),
    "roles as text": (changed(_roles="Instructor"), "unusable roles"),
    "no deployment": (changed(_deployment_id=ABSENT), "has no deployment_id"),
    "other deployment": (changed(_deployment_id="77"), "deployment 77 of"),
    "no resource link": (changed(_resource_link=ABSENT), "has no resource_link"),
    "no resource link id": (changed(_resource_link={"title": "x"}), "has no resource_link id"),
    "no user": (changed(sub=ABSENT), "anonymous"),
    "empty user": (changed(sub=""), "anonymous"),
    "no context": (changed(_context=ABSENT), "inside a course"),
    "no settings": (changed(_message_type="LtiDeepLinkingRequest"), "deep_linking_settings"),
}
GOOD = {
    "plain": changed(),
    "no name or email": changed(name=ABSENT, _lis=ABSENT),
    "null name": changed(name=None, _lis=None, _launch_presentation=None),
    "email only": changed(name=ABSENT, email="made.up@example.edu"),
    "odd name": changed(name="<b>\0Zoë\ud800\n" * 99, _lis={"person_sourcedid": "trial:/?#"}),
    "no role": changed(_roles=[]),
    "empty role": changed(_roles=[""]),
    "unknown role": changed(_roles=["http://purl.imsglobal.org/vocab/lis/v2/unknown#Helper"]),
    "short role": changed(_roles=["Learner"]),
    "short staff role": changed(_roles=["Instructor"]),
    "several roles": changed(_roles=[f"{MEMBERSHIP}#Learner", f"{MEMBERSHIP}#Mentor", "Other"]),
    "audience list": changed(aud=lambda lms: ["other", lms.client_id]),
    "no azp": changed(azp=ABSENT),
    "slow clock": changed(iat=ago(100), exp=ago(30)),
    "fast clock": changed(iat=ago(-45)),
    "numeric ids": changed(sub=987, _deployment_id=1),
    "empty custom": changed(_custom=[]),
    "last term's address": changed(_target_link_uri="https://other.example/courses/1"),
}


def attempt(room, make_token):
    with Visitor(room.lms) as browser:
        state, claims = browser.log_in(room.course, room.lms.add_user(room.course), room.link)
        page = browser.present(state, make_token(room.lms, claims))
        return page, "heatgrade_session" in {cookie.name for cookie in browser.cookies.jar}


@pytest.mark.parametrize("profile", ["canvas", "moodle"])
def test_every_bad_launch_is_refused_with_its_cause_and_every_good_one_gets_in(classroom, profile):
    room = classroom(profile)
    for name, (make_token, cause) in BAD.items():
        page, signed_in = attempt(room, make_token)
        assert (page.status_code, signed_in) == (400, False), name
        assert cause in text_of(page) and "What to do" in text_of(page), name
    assert list_students(room.db, ADMINISTRATOR, room.course_id) == []
    for name, make_token in GOOD.items():
        page, signed_in = attempt(room, make_token)
        assert signed_in, f"{name}: {text_of(page)}"
        assert ids_in(page) == (room.course_id, room.assignment.id), name
    assert room.lms.rejections == []


def test_a_launch_works_once_even_when_sent_in_parallel(service, start_lms):
    room = Classroom(service, start_lms()).add_homework()
    with Visitor(room.lms) as browser:
        state, claims = browser.log_in(room.course, room.teacher, room.link)
        form = {"state": state, "id_token": sign(room.lms, claims)}
        cookie = {"Cookie": "; ".join(f"{one.name}={one.value}" for one in browser.cookies.jar)}

        def present(_):
            return service.client_for().post("/lti/launch", data=form, headers=cookie).status_code

        with ThreadPoolExecutor(6) as pool:
            assert sorted(pool.map(present, range(6))) == [303] + [400] * 5
        fresh_state, _ = browser.log_in(room.course, room.teacher, room.link)
        assert "another login" in text_of(browser.present(fresh_state, form["id_token"]))


def test_a_class_arriving_at_once_makes_one_course(service, start_lms):
    room = Classroom(service, start_lms())
    room.link = room.lms.add_link(room.course)
    users = [room.lms.add_user(room.course) for _ in range(4)]
    with ThreadPoolExecutor(8) as pool:
        assert {page.status_code for page in pool.map(room.open, users * 2)} == {200}
    (course,) = list_courses(room.db, ADMINISTRATOR)
    assert len(list_students(room.db, ADMINISTRATOR, course.id)) == 4


def test_a_launch_is_bound_to_the_browser_that_logged_in(room):
    with Visitor(room.lms) as own, Visitor(room.lms) as other:
        state, claims = own.log_in(room.course, room.teacher, room.link)
        other.log_in(room.course, room.teacher, room.link)
        assert "not started in this browser" in text_of(
            other.present(state, sign(room.lms, claims))
        )
        ids_in(own.present(state, sign(room.lms, claims)))


def test_a_login_expires(room, monkeypatch):
    with Visitor(room.lms) as browser:
        state, claims = browser.log_in(room.course, room.teacher, room.link)
        later = clock.now() + timedelta(minutes=11)
        monkeypatch.setattr(clock, "now", lambda: later)
        assert "expired (state)" in text_of(browser.present(state, sign(room.lms, claims)))


@pytest.mark.parametrize(
    ("path", "form", "said"),
    [
        ("login", {}, "has no iss"),
        ("login", {"iss": "<i>x", "login_hint": "1", "client_id": "9"}, "<i>x and client id 9"),
        ("launch", {"oauth_consumer_key": "old"}, "LTI 1.1"),
        ("launch", {"error": "login_required"}, "login_required"),
        ("launch", {"id_token": "x", "state": "é\0"}, "expired (state)"),
    ],
)
def test_a_request_that_is_no_launch_gets_a_page(embedded_service, path, form, said):
    page = embedded_service.client_for().post(f"/lti/{path}", data=form)
    assert page.status_code == 400
    assert said in text_of(page)


def test_platforms_with_one_issuer_and_the_same_ids_stay_apart(classroom):
    first, second = classroom(), classroom()
    assert (first.lms.issuer, first.course.id) == (second.lms.issuer, second.course.id)
    assert first.course_id != second.course_id
    fields = launches.login_fields(first.lms, first.course, first.teacher, first.link)
    browser = first.service.client_for()
    assert browser.get("/lti/login", params=fields).headers["Location"].startswith(first.lms.url)
    del fields["client_id"]
    assert "several platforms" in text_of(browser.get("/lti/login", params=fields))


def test_each_deployment_has_its_own_courses(classroom):
    room = classroom("blackboard")
    details = room.lms.details() | {"deployments": ["1", "other school"]}
    room.service.client.put(f"/v1/lti/platforms/{room.platform_id}", json=details)
    room.course.deployment = "other school"
    room.link.custom = {}
    assert not room.open(room.teacher).url.path.startswith(f"/courses/{room.course_id}/")
    assert len(list_courses(room.db, ADMINISTRATOR)) == 2


def test_the_platforms_keys_are_kept_and_fetched_again_sparingly(room):
    room.add_student()
    assert room.lms.calls["key_set"] == 1
    room.lms.kid = "future"
    room.add_student()
    assert room.lms.calls["key_set"] == 2
    for _ in range(4):
        attempt(room, BAD["wrong kid"][0])
    assert room.lms.calls["key_set"] == 3


def test_old_keys_serve_for_a_while_if_the_key_set_is_down(room, monkeypatch):
    room.lms.intercept = lambda request: Reply(503) if request.path == "/keys" else None
    monkeypatch.setattr(platform_keys, "FRESH", timedelta())
    room.add_student()
    monkeypatch.setattr(platform_keys, "USABLE", timedelta())
    assert "cannot fetch the LMS's keys" in text_of(room.open(room.teacher))
