"""Checks on what people send, worded for them."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from gradebook.errors import Invalid

LONGEST_NAME = 255
Model = TypeVar("Model", bound=BaseModel)


def required_text(text: str, what: str, longest: int = LONGEST_NAME) -> str:
    text = text.strip()
    if not 0 < len(text) <= longest:
        why = f"The {what} must have from 1 to {longest:,} characters."
        raise Invalid(why, fields={what: why})
    return text


def validated(model: type[Model], values: Mapping[str, Any]) -> Model:
    try:
        return model.model_validate(values)
    except ValidationError as error:
        fields = {
            ".".join(map(str, fault["loc"])): fault["msg"].removeprefix("Value error, ")
            for fault in error.errors()
        }
        message = "; ".join(f"{name}: {why}" for name, why in fields.items())
        raise Invalid(message, fields=fields) from None
