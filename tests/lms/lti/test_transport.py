import itertools
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from lms.lti import transport
from lms.lti.errors import Refused, TryLater, Unavailable
from lms.lti.transport import call
from tests.lms.platform.wire import HANG_UP, Reply, Server


@pytest.fixture
def stranger():
    """A server that nobody admitted. It must never be called."""
    requests = []
    with Server(lambda request: requests.append(request) or Reply()) as server:
        yield server
    assert requests == []


def answered(reply):
    with Server(lambda _: reply) as server:
        return call([server.url], server.url)


def test_only_admitted_sites_are_called(stranger):
    with Server(lambda _: Reply()) as admitted, pytest.raises(Refused, match="not one of its"):
        call([admitted.url], stranger.url)


def test_a_redirect_is_not_followed(stranger):
    with pytest.raises(Refused, match="redirects"):
        answered(Reply(307, headers={"Location": stranger.url}))


def test_an_endless_answer_is_cut_off():
    with pytest.raises(Refused, match="larger than 8 MB"):
        answered(Reply(body=itertools.repeat(b"x" * 2**16)))


@pytest.mark.parametrize("pause", [0.02, 0.5], ids=["trickling", "silent"])
def test_a_slow_answer_is_given_up(monkeypatch, pause):
    monkeypatch.setattr(transport, "SECONDS", 0.15)
    with pytest.raises(Unavailable, match="did not answer"):
        answered(Reply(body=(time.sleep(pause) or b"x" for _ in itertools.count())))


@pytest.mark.parametrize(
    ("reply", "kind", "said"),
    [
        (HANG_UP, Unavailable, "cannot be reached"),
        (Reply(503, b"<html>Back soon"), Unavailable, "(503 Service Unavailable)"),
        (Reply(429), Unavailable, "slow down"),
        (Reply(403, b"403 Forbidden (Rate Limit Exceeded)"), Unavailable, "slow down"),
        (Reply(403, b"Not\0 yours"), Refused, "Not yours"),
        (Reply(400, reason="Incorrect score received"), Refused, "Incorrect score received"),
        (Reply(500), TryLater, "500"),
    ],
)
def test_failures_are_told_apart(reply, kind, said):
    with pytest.raises(kind) as failure:
        answered(reply)
    assert failure.type is kind
    assert said in str(failure.value)


@pytest.mark.parametrize(
    ("header", "seconds"), [("7", 7), ("1e9", 3600), ("-3", 0), ("nan", 0), ("soon", 0)]
)
def test_retry_after(header, seconds):
    with pytest.raises(Unavailable) as failure:
        answered(Reply(429, headers={"Retry-After": header}))
    assert failure.value.retry_after == seconds


def test_retry_after_as_a_date():
    date = format_datetime(datetime.now(UTC) + timedelta(minutes=30), usegmt=True)
    with pytest.raises(Unavailable) as failure:
        answered(Reply(503, headers={"Retry-After": date}))
    assert failure.value.retry_after == pytest.approx(1800, abs=60)


def test_one_platforms_cookie_is_not_kept():
    cookies = []

    def answer(request):
        cookies.append(request.headers.get("Cookie"))
        return Reply(headers={"Set-Cookie": "a=b"})

    with Server(answer) as server:
        call([server.url], server.url)
        call([server.url], server.url)
    assert cookies == [None, None]
