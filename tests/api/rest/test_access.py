"""Every route against every role. The routes come from the OpenAPI document, so none can escape."""

import re

from sqlalchemy import select

from gradebook.tables import metadata
from problem_bank.library import bundled
from tests.api.rest.world import PROBLEM

# Each may do all that those before may.
LADDER = ["outsider", "classmate", "ada", "assistant", "instructor", "administrator"]

# The lowest on the ladder who may call each route about Ada's work before its key is released.
LOWEST = {
    "outsider": "list_courses list_templates grade",
    "classmate": "get_course list_assignments get_assignment get_problem",
    "ada": """get_variant get_draft save_draft read_answer get_hint create_submission
        get_submission list_submissions get_student list_student_grades""",
    "assistant": """get_solution get_practice_variant mark_practice set_override clear_override
        list_parked retry_submission list_students list_staff list_allowances get_problem_template
        list_course_grades export_scores list_assignment_grades list_audit get_analysis
        list_regrades get_regrade list_regrade_changes get_course_in_lms list_deliveries
        resend_scores list_course_templates get_course_template""",
    "instructor": """update_course delete_course enrol_students drop_student add_staff
        set_staff_role remove_staff create_assignment update_assignment delete_assignment
        copy_assignment extend set_allowance add_problem update_problem delete_problem
        list_copying_flags start_regrade apply_regrade retry_regrade create_key list_keys
        revoke_key sync_roster check_course_template create_course_template
        replace_course_template delete_course_template""",
    "administrator": """create_course copy_course admit_platform list_platforms get_platform
        change_platform remove_platform create_registration_link rotate_signing_key""",
}
LOWEST_FOR = {name: who for who, names in LOWEST.items() for name in names.split()}
ALSO_REFUSED = {
    "create_submission": ["assistant"],
    "save_draft": ["assistant"],
    "grade": ["classmate", "ada"],
    "list_templates": ["classmate", "ada"],
}
# These are allowed, but find nothing parked, a preview replaced, or no roster service.
CONFLICTS = {"retry_submission", "retry_regrade", "apply_regrade", "sync_roster"}
DELETED_LAST = ["drop_student", "delete_problem", "delete_assignment", "delete_course"]


def bodies(world):
    course = world.course
    answers = {"student": "ada", "answers": {"Re_D": "1"}}
    return {
        **{f"{verb}_course": {"title": "New"} for verb in ("create", "update", "copy")},
        **{name: world.platform(name) for name in ("admit_platform", "change_platform")},
        **{
            name: {} for name in ("create_registration_link", "rotate_signing_key", "resend_scores")
        },
        **dict.fromkeys(["create_submission", "mark_practice"], answers),
        "grade": {"template": "pin_fin", "seed": 1, "answers": {}},
        "save_draft": {"answers": {"h": "1"}},
        "read_answer": {"step": "h", "text": "1"},
        "set_override": {"points": 1, "comment": "Fine."},
        "enrol_students": [{"student": "cy"}],
        "add_staff": {"email": "eve@example.org", "role": "instructor"},
        "set_staff_role": {"role": "assistant"},
        "create_assignment": {"title": "New", "problems": [PROBLEM]},
        "update_assignment": {"attempts": 9},
        "copy_assignment": {"course_id": course},
        "extend": {"students": ["ada"], "days": 1},
        "set_allowance": {"excused": True},
        "add_problem": PROBLEM,
        "check_course_template": {"text": "id ="},
        "create_course_template": {"text": bundled("oil_duct").text},
        "replace_course_template": {"text": bundled("chip_array").text},
        "update_problem": {"position": 1},
        "create_key": {"name": "new", "course_id": course},
    }


class Routes:
    def __init__(self, world):
        document = world.admin.get("/openapi.json").json()
        self.operations = {
            operation["operationId"]: (method, path, operation)
            for path, methods in document["paths"].items()
            for method, operation in methods.items()
            if path.startswith("/v1")
        }
        self._values, self._bodies = world.path_values(), bodies(world)

    def call(self, client, name, **query):
        method, path, operation = self.operations[name]
        asked = [each["name"] for each in operation.get("parameters", []) if each["in"] == "query"]
        query = {n: value for n, value in (self._values | query).items() if n in asked}
        return client.request(
            method, path.format(**self._values), params=query, json=self._bodies.get(name)
        )


def callers(world):
    elsewhere = world.post("/v1/courses", {"title": "Another"})["id"]
    world.post(f"/v1/courses/{elsewhere}/students", [{"student": "ada"}])
    revoked = world.key()
    world.admin.delete(f"/v1/keys/{revoked['id']}")
    return {
        "nobody": world.service.client_for(),
        "guesser": world.service.client_for("hg_guess"),
        "revoked": world.service.client_for(revoked["secret"]),
        "namesake": world.client(course_id=elsewhere, student="ada"),
        "outsider": world.client(course_id=elsewhere),
        "classmate": world.client(student="bo"),
        "ada": world.client(student="ada"),
        "assistant": world.client(role="assistant"),
        "instructor": world.client(),
        "administrator": world.admin,
    }


def stored(world):
    with world.service.database.read() as connection:
        return [set(map(repr, connection.execute(select(t)))) for t in metadata.sorted_tables]


def test_every_route_admits_exactly_the_roles_that_it_should(world):
    routes, clients = Routes(world), callers(world)
    assert set(routes.operations) == set(LOWEST_FOR)

    before = stored(world)
    for name, lowest in LOWEST_FOR.items():
        for who in ("nobody", "guesser", "revoked"):
            assert routes.call(clients[who], name).status_code == 401, (name, who)
        refused = LADDER[: LADDER.index(lowest)] + ALSO_REFUSED.get(name, [])
        for who in refused + ["namesake"] * bool(refused):
            reply = routes.call(clients[who], name)
            assert reply.status_code in (403, 404), (name, who, reply.text)
            assert set(reply.json()) == {"error"}
    assert stored(world) == before

    for name in [name for name in LOWEST_FOR if name not in DELETED_LAST] + DELETED_LAST:
        reply = routes.call(clients[LOWEST_FOR[name]], name)
        assert reply.status_code == 409 if name in CONFLICTS else reply.is_success, (
            name,
            reply.text,
        )


def test_no_reply_to_a_student_holds_the_key_the_seed_or_a_classmate(embedded_world):
    world = embedded_world
    routes, ada = Routes(world), world.client(student="ada")
    world.post(world.submissions, {"student": "bo", "answers": {}})
    variant = routes.call(world.admin, "get_variant", key=True).json()
    # Her answer gives the Reynolds number away, but nothing that follows it.
    secrets = [str(variant["seed"]), '"expected"', '"key', '"bo"', "16.47", "98.85", "70.7", "2.19"]
    assert all(each in str(variant) for each in secrets[4:])
    for name in routes.operations:
        for query in ({}, {"key": True}):
            text = re.sub(r'"\d{4}-\d\d-\d\dT[^"]*"', "", routes.call(ada, name, **query).text)
            assert not [each for each in secrets if each in text], (name, text)


def test_a_key_lists_only_its_own_course(embedded_world):
    outsider = callers(embedded_world)["outsider"]
    assert [each["title"] for each in outsider.get("/v1/courses").json()["items"]] == ["Another"]
    assert outsider.get("/v1/keys").status_code == 403
