"""The OpenAPI document is complete, and schemathesis finds no fault in what it describes."""

import os

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from tests.api.rest.test_access import DELETED_LAST, LOWEST_FOR

EXAMPLES = int(os.environ.get("HEATGRADE_TEST_EXAMPLES", "3"))
CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


def test_every_route_is_described_with_its_key_its_reply_and_its_errors(embedded_service):
    paths = embedded_service.client_for().get("/openapi.json").json()["paths"]
    operations = [each for path in paths if path.startswith("/v1") for each in paths[path].values()]
    assert len(operations) == len(LOWEST_FOR)
    for operation in operations:
        name = operation["operationId"]
        assert operation["description"] and operation["security"] == [{"ApiKey": []}], name
        for status, reply in operation["responses"].items():
            schemas = [each["schema"] for each in reply.get("content", {}).values()]
            if status >= "400":
                assert schemas == [{"$ref": "#/components/schemas/ErrorReply"}], (name, status)
            else:
                assert status == "204" or (schemas and all(schemas)), (name, status)


@pytest.fixture(scope="module")
def cases():
    """Drawing takes far longer than sending, so both back ends get the same cases."""
    return []


def test_schemathesis_finds_no_server_error(world, cases):
    real = world.path_values()
    if not cases:
        cases += drawn_cases(world.admin.get("/openapi.json").json(), real)
    assert {case.operation.definition.raw["operationId"] for case in cases} == set(LOWEST_FOR)
    headers = {"Authorization": f"Bearer {world.service.key}"}
    for case in cases:
        # Invented ids would only ever reach the 404, so the paths name real things.
        case.path_parameters = {
            each.name: real[each.name] for each in case.operation.path_parameters
        }
        case.call_and_validate(
            base_url=world.service.url, headers=headers, checks=CHECKS, timeout=120
        )


def drawn_cases(document, real):
    schema = schemathesis.openapi.from_dict(document).include(path_regex="^/v1")
    operations = {
        found.ok().definition.raw["operationId"]: found.ok()
        for found in schema.get_all_operations()
    }
    for name in [name for name in operations if name not in DELETED_LAST] + DELETED_LAST:
        operation = operations[name]
        path = {each.name: real[each.name] for each in operation.path_parameters}
        yield from examples(operation.as_strategy(path_parameters=path))
        if operation.body:
            negative = schemathesis.GenerationMode.NEGATIVE
            yield from examples(operation.as_strategy(negative, path_parameters=path))


def examples(strategy):
    drawn = []

    @given(case=strategy)
    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def draw(case):
        drawn.append(case)

    draw()
    return drawn
