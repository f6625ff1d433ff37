"""The pages that students and staff use. They call the same gradebook functions as REST does."""

import asyncio
from importlib import import_module

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from api.pages.errors import ask_to_sign_in, error_page
from api.pages.rendering import STATIC
from api.pages.turns import AT_ONCE
from api.pages.visits import SignedOut
from api.routing import add_routes

#: Each has a `router`. Students' pages come first, since routes are tried in order.
PAGE_MODULES = (
    "problem",
    "practice",
    "sign_in",
    "courses",
    "assignments",
    "policy",
    "rubric",
    "regrades",
    "grades",
    "student_work",
    "class_view",
    "lms_file",
    "roster",
    "staff",
    "bank",
    "template_list",
    "template_editor",
)


def install(app: FastAPI) -> None:
    app.state.turns = asyncio.Semaphore(AT_ONCE)
    for name in PAGE_MODULES:
        add_routes(app, import_module(f"{__name__}.{name}").router)
    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_exception_handler(SignedOut, ask_to_sign_in)
    app.state.error_page = error_page
