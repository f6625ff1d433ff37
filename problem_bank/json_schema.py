"""The shape of a template as a JSON Schema, from which editors offer completion and help."""

import json

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from problem_bank.schema import TemplateSpec


class _ForToml(GenerateJsonSchema):
    """TOML has no null: a setting without a value is left out."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        if schema.get("default") in (None, "", [], {}):
            return self.generate_inner(schema["schema"])
        return super().default_schema(schema)

    def dict_schema(self, schema: core_schema.DictSchema) -> JsonSchemaValue:
        # Every editor completes under additionalProperties, which also leaves no name unchecked.
        described = super().dict_schema(schema)
        for pattern, value in described.pop("patternProperties", {}).items():
            described |= {"propertyNames": {"pattern": pattern}, "additionalProperties": value}
        return described

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def schema_text() -> str:
    schema = TemplateSpec.model_json_schema(
        ref_template="#/definitions/{model}", schema_generator=_ForToml
    )
    # Draft 7 is the newest that TOML editors have in common.
    definitions = schema.pop("$defs")
    whole = {"$schema": "http://json-schema.org/draft-07/schema#", **schema}
    return json.dumps({**whole, "definitions": definitions}, indent=2) + "\n"
