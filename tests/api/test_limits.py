import socket

import pytest

from api.limits import Allowance


def test_an_allowance_is_a_minute_at_once_and_then_refills_evenly():
    allowance = Allowance(per_minute=3)
    assert [allowance.take("a", now=0) for _ in range(4)] == [0, 0, 0, pytest.approx(20)]
    assert allowance.take("b", now=0) == 0
    assert allowance.take("a", now=15) == pytest.approx(5)
    assert allowance.take("a", now=21) == 0
    assert [bool(allowance.take("a", now=9999)) for _ in range(4)] == [False, False, False, True]


def test_an_allowance_forgets_the_caller_it_has_not_seen_for_longest():
    allowance = Allowance(per_minute=1, most_callers=2)
    for caller in "abac":
        allowance.take(caller, now=0)
    assert allowance.take("a", now=0) > 0
    assert allowance.take("b", now=0) == 0


def test_one_request_too_many_is_refused_but_probes_are_not(start_service):
    client = start_service(requests_per_minute=3).client
    replies = [client.get("/v1/courses") for _ in range(4)]
    assert [reply.status_code for reply in replies] == [200, 200, 200, 429]
    assert replies[-1].json()["error"]["code"] == "too_many_requests"
    assert 1 <= int(replies[-1].headers["Retry-After"]) <= 20
    assert client.get("/readyz").status_code == 200


def test_changing_keys_gains_no_requests(start_service):
    service = start_service(requests_per_minute=2)
    replies = [service.client_for(f"key-{n}").get("/v1/courses") for n in range(3)]
    assert [reply.status_code for reply in replies] == [401, 401, 429]


def test_a_runaway_browser_leaves_room_for_others_at_its_address(start_service):
    client = start_service(requests_per_minute=4, session_requests_per_minute=2).client_for()

    def status(session):
        cookie = {"Cookie": f"theme=dark; heatgrade_session={session}"}
        return client.get("/v1/nothing", headers=cookie).status_code

    assert [status("runaway") for _ in range(6)] == [404, 404, 429, 429, 429, 429]
    assert status("classmate") == 404


def test_a_body_is_taken_up_to_the_limit(start_service):
    client = start_service(max_body_bytes=100).client
    json = {"Content-Type": "application/json"}
    body = b'{"title": "Heat transfer"}'.ljust(100)
    assert client.post("/v1/courses", content=body, headers=json).is_success
    for content in (body + b" ", iter([body, b" "])):  # with a length, and in chunks without one
        reply = client.post("/v1/courses", content=content, headers=json)
        assert (reply.status_code, reply.json()["error"]["code"]) == (413, "too_large")
        assert "100 bytes" in reply.json()["error"]["message"]


def test_an_upload_has_a_limit_of_its_own(start_service):
    client = start_service(max_body_bytes=100, max_upload_bytes=2000).client
    assert client.post("/v1/nothing", files={"file": b"x" * 1000}).status_code == 404
    assert client.post("/v1/nothing", files={"file": b"x" * 2000}).status_code == 413


def test_a_large_body_is_refused_before_it_is_sent(embedded_service):
    port = embedded_service.client.base_url.port
    with socket.create_connection(("127.0.0.1", port), timeout=30) as connection:
        connection.sendall(b"POST /v1/courses HTTP/1.1\r\nHost: x\r\n")
        connection.sendall(b"Content-Length: 1000000000\r\n\r\n")
        assert connection.recv(12) == b"HTTP/1.1 413"
