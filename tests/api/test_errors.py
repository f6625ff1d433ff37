import pytest

from api.errors import ErrorReply

JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "code", "field"),
    [
        ("GET", "/v1/nothing", None, 404, "not_found", None),
        ("GET", "/v1/courses/77", None, 404, "not_found", None),
        ("PUT", "/healthz", None, 405, "method_not_allowed", None),
        ("POST", "/v1/courses", b"{}", 422, "invalid", "title"),
        ("POST", "/v1/courses", b'{"title": NaN}', 422, "invalid", "title"),
        ("POST", "/v1/courses", b'{"title": ', 422, "invalid", "body"),
        ("POST", "/v1/courses", b'{"title": "\xff"}', 400, "bad_request", None),
        ("POST", "/v1/courses", b'{"title": "a", "\\ud800": 1}', 422, "invalid", None),
    ],
)
def test_every_refusal_has_the_one_format(
    embedded_service, method, path, body, status, code, field
):
    reply = embedded_service.client.request(method, path, content=body, headers=JSON)
    fault = ErrorReply.model_validate_json(reply.content).error
    assert (reply.status_code, fault.code) == (status, code)
    assert fault.message
    assert field is None or field in fault.fields


def test_a_missing_key_is_told_how_to_authenticate(embedded_service):
    reply = embedded_service.client_for().get("/v1/courses")
    assert (reply.status_code, reply.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_an_unforeseen_failure_is_logged_and_its_text_is_not_shown(embedded_service, caplog):
    @embedded_service.app.get("/v1/broken")
    def broken():
        raise RuntimeError("the key is 42")

    reply = embedded_service.client.get("/v1/broken")
    assert (reply.status_code, reply.json()["error"]["code"]) == (500, "internal")
    assert "42" not in reply.text
    assert "the key is 42" in caplog.text


def test_no_viewer_that_loads_from_other_hosts_is_served(embedded_service):
    client = embedded_service.client_for()
    assert client.get("/openapi.json").json()["info"]["title"] == "Heatgrade"
    assert [client.get(path).status_code for path in ("/docs", "/redoc")] == [404, 404]
