"""The routes and pages through which an LMS, its administrator and its instructors reach us."""

from fastapi import FastAPI

from api.lti import administration, launch, passback, picker, registration, rest
from api.lti.frame_sessions import FrameSessions
from api.routing import add_routes
from lms.lti.errors import LaunchRefused


def install(app: FastAPI) -> None:
    for module in (rest, launch, registration, picker, passback, administration):
        add_routes(app, module.router)
    app.add_exception_handler(LaunchRefused, launch.refusal_page)
    app.add_middleware(FrameSessions)
