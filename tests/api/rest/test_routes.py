import csv
import io
import json

import pytest

from tests.api.rest.world import PROBLEM
from tests.gradebook.classroom import GIVENS, RIGHT, worth


def test_the_fixed_routes_carry_a_homework_from_course_to_marks(service):
    client = service.client
    course = client.post("/v1/courses", json={"title": "ME 315"}).json()["id"]
    roster = [{"student": "007/a", "name": "Zoë"}, {"student": 12, "name": "Bo"}]
    assert client.post(f"/v1/courses/{course}/students", json=roster).status_code == 200
    homework = {"title": "HW 1", "problems": [{"template": "oil_duct"}], "attempts": 1}
    (problem,) = client.post(f"/v1/courses/{course}/assignments", json=homework).json()["problems"]

    address = f"/v1/problems/{problem['id']}"
    variant = client.get(f"{address}/variants/007/a").json()
    assert {"template", "seed", "statement", "givens", "steps"} <= set(variant)
    assert not {"key", "key_text"} & set(variant)
    assert variant == client.get(f"{address}/variants/007%2Fa").json()
    assert variant["givens"] != client.get(f"{address}/variants/12").json()["givens"]
    answers = client.get(f"{address}/variants/007/a?key=true").json()["key_text"]

    def send(answers, key):
        body = {"student": "007/a", "answers": answers}
        return client.post(f"{address}/submissions", json=body, headers={"Idempotency-Key": key})

    unreadable = send(answers | {"h": "3 kg"}, "first")
    assert (unreadable.status_code, list(unreadable.json()["error"]["fields"])) == (422, ["h"])
    accepted, repeated = send(answers, "first"), send(answers, "first")
    assert (accepted.status_code, repeated.status_code) == (202, 202)
    assert accepted.json()["id"] == repeated.json()["id"]
    assert send({}, "first").json()["error"]["code"] == "idempotency_key_reused"
    assert send({}, "second").json()["error"]["code"] == "no_attempts_left"

    result = service.graded(accepted.json()["id"])["result"]
    assert result["score"] == result["max_score"] == problem["max_score"]
    loose = {
        "student": "007/a",
        "template": "oil_duct",
        "seed": variant["seed"],
        "answers": answers,
    }
    assert client.post("/v1/grade", json=loose).json() == result


def test_a_regrade_from_new_rubric_to_export(world):
    admin, problem = world.admin, f"/v1/problems/{world.problem}"
    world.service.graded(
        world.post(world.submissions, {"student": "bo", "answers": {"Re_D": "1290"}})["id"]
    )
    admin.patch(problem, json={"rubric": PROBLEM["rubric"] | {"tolerance": 0.1}}).raise_for_status()
    regrade = world.post(f"{problem}/regrades")["id"]
    world.regrade_reaches(regrade, "ready")
    (change,) = admin.get(f"/v1/regrades/{regrade}/changes").json()["items"]
    assert (change["student"], change["before"], change["after"]) == ("bo", 0, 4)
    world.post(f"/v1/regrades/{regrade}/apply")
    world.regrade_reaches(regrade, "done")
    world.post(f"/v1/courses/{world.course}/students", [{"student": "bo", "name": "=1+1"}])
    sheet = admin.get(f"/v1/courses/{world.course}/export").content.decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(sheet)))[2] == ["bo", "'=1+1", "enrolled", "4", "4", "10"]


def test_a_change_keeps_the_fields_that_it_leaves_out(embedded_world):
    admin, address = embedded_world.admin, f"/v1/assignments/{embedded_world.assignment}"
    admin.patch(f"/v1/courses/{embedded_world.course}", json={"time_zone": "Asia/Kolkata"})
    admin.patch(address, json={"attempts": 2, "due": "2099-06-01T12:00"})
    changed = admin.patch(address, json={"title": "Pins"}).json()
    assert (changed["title"], changed["attempts"], changed["due"]) == (
        "Pins",
        2,
        "2099-06-01T06:30:00Z",
    )
    assert admin.patch(address, json={"due": None}).json()["due"] is None
    assert list(admin.patch(address, json={"atempts": 3}).json()["error"]["fields"]) == ["atempts"]


def test_pages_join_up_without_gaps_or_repeats(embedded_world):
    address = f"/v1/courses/{embedded_world.course}/students"
    embedded_world.post(address, [{"student": each} for each in "cdef"])
    pages, after = [], 0
    while after is not None:
        page = embedded_world.admin.get(address, params={"after": after, "limit": 3}).json()
        pages.append([each["student"] for each in page["items"]])
        after = page["next"]
    assert pages == [["ada", "bo", "c"], ["d", "e", "f"]]


def test_grade_marks_pinned_givens_and_json_numbers(embedded_service):
    answers = RIGHT | {"L_inf": 0.0375, "effectiveness": None}
    body = {"template": "pin_fin", "givens": GIVENS, "answers": answers}
    result = embedded_service.client.post("/v1/grade", json=body).json()
    assert [step["verdict"] for step in result["steps"]] == ["correct"] * 6 + ["blank"]
    assert result["steps"][2]["expected"] == pytest.approx(98.85, rel=1e-3)
    refused = embedded_service.client.post("/v1/grade", json={"template": "pin_fin", "answers": {}})
    assert (refused.status_code, "needs a seed" in refused.text) == (422, True)


def test_odd_ids_name_nothing(world):
    for odd in ("abc", "-1", "1.0", "%00", "%C2%B2", "9" * 18, "9" * 5000):
        assert world.admin.get(f"/v1/submissions/{odd}").status_code == 404
        assert world.admin.get(f"/v1/problems/{world.problem}/variants/{odd}").status_code == 404


def test_no_value_causes_a_server_error(world):
    for odd in ("a\x00b", "\ud83d", 10**400, float("nan")):
        send_everywhere(world, odd)


def send_everywhere(world, odd):
    course, problem = f"/v1/courses/{world.course}", f"/v1/problems/{world.problem}"
    loose = {"template": "pin_fin", "seed": 1, "answers": {}}
    anyway = {"student": "bo", "submit_anyway": True}
    for method, path, body in [
        ("POST", "/v1/courses", {"title": odd}),
        ("PATCH", course, {"time_zone": odd}),
        ("POST", f"{course}/students", [{"student": odd}]),
        ("POST", f"{course}/students", [{"student": "cy", "name": odd, "email": odd}]),
        ("POST", f"{course}/staff", {"email": odd, "role": "assistant"}),
        ("POST", f"{course}/assignments", {"title": odd, "problems": [PROBLEM]}),
        ("POST", f"{course}/assignments", {"title": "a", "problems": [PROBLEM], "due": odd}),
        ("POST", f"{course}/assignments", {"title": "a", "problems": [{"template_text": odd}]}),
        ("PATCH", problem, {"givens": {"V": odd}}),
        ("PATCH", problem, {"position": odd}),
        ("POST", "/v1/keys", {"name": odd}),
        ("POST", "/v1/keys", {"name": "a", "course_id": odd}),
        ("POST", f"/v1/assignments/{world.assignment}/extensions", {"students": [odd], "days": 1}),
        (
            "POST",
            f"/v1/assignments/{world.assignment}/extensions",
            {"students": ["bo"], "days": odd},
        ),
        ("PUT", f"/v1/submissions/{world.submission}/overrides/h", {"points": 1, "comment": odd}),
        ("PUT", f"{problem}/drafts/bo", {"answers": {"h": odd}}),
        ("POST", f"{problem}/readings/bo", {"step": "h", "text": odd}),
        ("POST", world.submissions, {"student": odd, "answers": {}}),
        ("POST", world.submissions, {"student": "bo", "answers": {"h": odd}}),
        ("POST", world.submissions, anyway | {"answers": {str(odd): "1"}}),
        *(("POST", "/v1/grade", loose | {name: odd}) for name in ("student", "template", "seed")),
        *(("POST", "/v1/grade", loose | {name: {"k": odd}}) for name in ("givens", "rubric")),
        ("POST", "/v1/grade", loose | {"answers": {"h": odd}}),
        ("POST", world.submissions, anyway | {"answers": worth(4) | {"h": odd}}),
    ]:
        headers = {"Content-Type": "application/json"}
        reply = world.admin.request(method, path, content=json.dumps(body), headers=headers)
        assert reply.status_code < 500, (path, body)
    assert world.service.graded(reply.json()["id"])["score"] == 4
    assert world.admin.get(f"/v1/assignments/{world.assignment}/audit").status_code == 200
