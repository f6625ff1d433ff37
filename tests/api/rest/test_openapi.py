"""The OpenAPI document is complete, and schemathesis finds no fault in what it describes."""

import os

import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from tests.api.rest.test_access import DELETED_LAST, Routes

EXAMPLES = int(os.environ.get("HEATGRADE_TEST_EXAMPLES", "4"))
CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


def test_every_route_is_described_with_its_key_its_reply_and_its_errors(embedded_world):
    for name, (_, _, operation) in Routes(embedded_world).operations.items():
        assert operation["description"] and operation["security"] == [{"ApiKey": []}], name
        for status, reply in operation["responses"].items():
            schemas = [each["schema"] for each in reply.get("content", {}).values()]
            if status >= "400":
                assert schemas == [{"$ref": "#/components/schemas/ErrorReply"}], (name, status)
            else:
                assert status == "204" or (schemas and all(schemas)), (name, status)


def test_schemathesis_finds_no_server_error(world):
    real = world.path_values()
    schema = schemathesis.openapi.from_dict(world.admin.get("/openapi.json").json())
    operations = {
        found.ok().definition.raw["operationId"]: found.ok()
        for found in schema.include(path_regex="^/v1").get_all_operations()
    }
    assert len(operations) > 50
    for name in [name for name in operations if name not in DELETED_LAST] + DELETED_LAST:
        probe(world, operations[name], real)


def probe(world, operation, real):
    # Invented ids would only ever reach the 404, so the paths name real things.
    path = {each.name: real[each.name] for each in operation.path_parameters}
    modes = [schemathesis.GenerationMode.POSITIVE]
    if operation.body or operation.query:
        modes.append(schemathesis.GenerationMode.NEGATIVE)
    for mode in modes:

        @given(case=operation.as_strategy(mode, path_parameters=path))
        @settings(
            max_examples=EXAMPLES,
            derandomize=True,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        def send(case):
            headers = {"Authorization": f"Bearer {world.service.key}"}
            case.call_and_validate(base_url=world.service.url, headers=headers, checks=CHECKS)

        send()
