import pytest

from lms.lti.errors import Refused
from lms.lti.roster import fetch_members
from tests.lms.platform.wire import Reply, Server, json_reply


@pytest.mark.parametrize(("profile", "pages"), [("canvas", 3), ("moodle", 3), ("openedx", 1)])
def test_every_page_is_read_and_the_suspended_are_left_out(connect, profile, pages):
    lms, service = connect(profile)
    course = lms.add_course()
    suspended, *students = (lms.add_user(course) for _ in range(120))
    suspended.suspended = True
    members = fetch_members(service, f"{lms.url}/courses/{course.id}/members")
    assert [(one.user_id, one.full_name, one.standing) for one in members] == [
        (one.id, one.name, "student") for one in students
    ]
    assert lms.calls["members"] == pages


def roster_answering(connect, reply):
    lms, service = connect("canvas")
    lms.intercept = lambda request: reply if request.path == "/members" else None
    return fetch_members(service, f"{lms.url}/members")


def test_pages_in_a_circle(connect):
    with pytest.raises(Refused, match="circle"):
        roster_answering(connect, json_reply({"members": []}, Link='</members>; rel="next"'))


def test_the_token_is_not_carried_to_a_next_page_elsewhere(connect):
    requests = []
    with Server(lambda request: requests.append(request) or Reply()) as stranger:
        page = json_reply({"members": []}, Link=f'<{stranger.url}>; rel="next"')
        with pytest.raises(Refused, match="admitted"):
            roster_answering(connect, page)
    assert requests == []


@pytest.mark.parametrize("page", [[], {}, {"members": [{"name": "No id"}]}])
def test_an_unreadable_page_is_no_empty_roster(connect, page):
    with pytest.raises(Refused, match="cannot be read"):
        roster_answering(connect, json_reply(page))
