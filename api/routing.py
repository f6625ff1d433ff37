"""How REST routers are made, and how any router's routes join the application."""

from fastapi import APIRouter, FastAPI

from api.errors import error_responses


def rest_router(tag: str, prefix: str = "") -> APIRouter:
    """A router under /v1, documented with the refusals that every such route can give."""
    return APIRouter(
        prefix=f"/v1{prefix}",
        tags=[tag],
        responses=error_responses(400, 401, 403, 404, 409, 413, 422, 429, 503),
        generate_unique_id_function=lambda route: route.name,
    )


def add_routes(app: FastAPI, router: APIRouter) -> None:
    """Add the routes as they are.

    `include_router` builds each route a second time, which makes the first student wait for
    seconds, and then matches every request again at each level of nesting.
    """
    app.router.routes.extend(router.routes)
