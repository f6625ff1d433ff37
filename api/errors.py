"""The one error format, and how each kind of failure becomes it."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from sqlalchemy.exc import IntegrityError
from starlette.exceptions import HTTPException

from gradebook.errors import GradebookError
from workers.logs import cause_of
from workers.opening import DATABASE_DOWN

log = logging.getLogger(__name__)

_FOR_PROGRAMS = ("/v1", "/healthz", "/readyz", "/metrics", "/openapi.json")
_MOST_FIELDS = 50

_MEANINGS = {
    400: "The request cannot be read.",
    401: "The API key is missing, unknown or revoked.",
    403: "The key's role does not allow this.",
    404: "There is no such thing within the key's reach.",
    409: "The request conflicts with the state of the gradebook.",
    413: "The body is larger than the limit.",
    422: "A value is wrong; `fields` says which and why.",
    429: "Too many requests; wait for `Retry-After` seconds.",
    503: "The database is unavailable; try again after `Retry-After` seconds.",
}


class Fault(BaseModel):
    code: str = Field(description="What went wrong, for programs.", examples=["not_found"])
    message: str = Field(description="What went wrong, for people.")
    fields: dict[str, str] = Field(description="The cause for each field or step at fault.")


class ErrorReply(BaseModel):
    """The body of every reply that is not a success."""

    error: Fault


class ApiError(HTTPException):
    """A refusal, with a message written for the caller."""

    def __init__(
        self,
        status: int,
        code: str,
        message: str,
        fields: Mapping[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(status, message, headers)
        self.code = code
        self.fields = fields or {}


def error_responses(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The `responses` of a route or router that can be refused with these statuses."""
    return {status: {"model": ErrorReply, "description": _MEANINGS[status]} for status in statuses}


def error_response(request: Request, error: ApiError) -> Response:
    """JSON for a program, and a page for a person."""
    page = getattr(request.app.state, "error_page", None)
    response: Response
    if page is None or request.scope["path"].startswith(_FOR_PROGRAMS):
        fields = {_encodable(name): _encodable(why) for name, why in error.fields.items()}
        fault = Fault(code=error.code, message=_encodable(error.detail), fields=fields)
        body = ErrorReply(error=fault).model_dump_json()
        response = Response(body, error.status_code, media_type="application/json")
    else:
        response = page(request, error.status_code, _encodable(error.detail))
    response.headers.update(error.headers or {})
    return response


def install_error_handlers(app: FastAPI) -> None:
    for kind in (
        HTTPException,
        GradebookError,
        RequestValidationError,
        IntegrityError,
        *DATABASE_DOWN,
    ):
        app.add_exception_handler(kind, _handle)


async def _handle(request: Request, error: Exception) -> Response:
    return error_response(request, _as_api_error(error))


def _as_api_error(error: Exception) -> ApiError:
    if isinstance(error, ApiError):
        return error
    if isinstance(error, GradebookError):
        headers = {"WWW-Authenticate": "Bearer"} if error.status == 401 else None
        return ApiError(error.status, error.code, error.message, error.fields, headers)
    if isinstance(error, HTTPException):
        code = HTTPStatus(error.status_code).phrase.lower().replace(" ", "_")
        return ApiError(error.status_code, code, str(error.detail), headers=error.headers)
    if isinstance(error, RequestValidationError):
        return _invalid(error)
    if isinstance(error, IntegrityError):
        log.warning("conflicting change", extra={"cause": cause_of(error)})
        return ApiError(409, "conflict", "Someone else changed this at the same time. Try again.")
    log.warning("database unavailable", extra={"cause": cause_of(error)})
    message = "The database is unavailable. Try again in a moment."
    return ApiError(503, "unavailable", message, headers={"Retry-After": "2"})


def _invalid(error: RequestValidationError) -> ApiError:
    fields = {}
    for fault in error.errors()[:_MOST_FIELDS]:
        where, *path = fault["loc"]
        if fault["type"] == "json_invalid":
            fields["body"] = f"Not valid JSON: {fault['ctx']['error']}"
        else:
            fields[".".join(map(str, path)) or where] = fault["msg"].removeprefix("Value error, ")
    message = "; ".join(f"{name}: {why}" for name, why in list(fields.items())[:3])
    return ApiError(422, "invalid", message, fields)


def _encodable(text: str) -> str:
    """A message may quote the caller, whose JSON can hold half of a surrogate pair."""
    return text.encode(errors="backslashreplace").decode()
