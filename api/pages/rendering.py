"""The replies that pages give: HTML under a strict content security policy, redirects, files."""

import hashlib
import re
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, Request, Response, params
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, FileSystemLoader

from api.pages import cookies, releases
from api.pages.filters import FILTERS
from api.pages.navigation import ASSIGNMENT_TABS, COURSE_TABS, tabs_for
from api.pages.visits import CourseVisit, Visit
from gradebook import clock
from gradebook.accounts import sessions
from lms.lti.addresses import is_loopback
from problem_bank.property_table import property_table
from problem_bank.solution import worked_solution

STATIC = Path(__file__).parent / "static"

#: Every reply is someone's own, and some addresses are secrets.
PRIVATE = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'"
)


@cache
def _static(name: str) -> str:
    """A file's address, which changes with its content so that an upgrade is seen at once."""
    return f"/static/{name}?v={hashlib.sha256((STATIC / name).read_bytes()).hexdigest()[:10]}"


_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    auto_reload=False,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(FILTERS)
_TEMPLATES.globals.update(
    static=_static,
    is_loopback=is_loopback,
    marks_release=releases.marks_release,
    solutions_release=releases.solutions_release,
    property_table=property_table,
    worked_solution=worked_solution,
    assignment_tabs=lambda visit: tabs_for(visit, ASSIGNMENT_TABS),
)


def page_router(prefix: str = "", *first: params.Depends) -> APIRouter:
    return APIRouter(prefix=prefix, dependencies=first, include_in_schema=False)


def render(
    asker: Visit | Request,
    template: str,
    /,
    *,
    status: int = 200,
    frame_ancestors: str = "",
    form_action: str = "",
    frame_src: str = "",
    **context: Any,
) -> Response:
    """A page. The three sources widen its content security policy."""
    request = asker.request if isinstance(asker, Visit) else asker
    shared = _about(asker) if isinstance(asker, Visit) else _signed_out(request)
    context = {"request": request, "typed": {}, "now": clock.now(), **shared, **context}
    ancestors = frame_ancestors or getattr(request.state, "framed_by", "")
    policy = [
        _POLICY,
        f"form-action 'self' {_sources(form_action)}".strip(),
        "frame-ancestors " + (_sources(ancestors) or "'none'"),
        *([f"frame-src {_sources(frame_src)}"] if frame_src else []),
    ]
    html = _TEMPLATES.get_template(template).render(context)
    headers = {**PRIVATE, "Content-Security-Policy": "; ".join(policy)}
    response = HTMLResponse(html.encode(errors="replace"), status, headers)
    if not isinstance(asker, Visit) and context["csrf_token"] in html:
        cookies.set_form_cookie(response, request, context["csrf_token"])
    return response


def fragment(template: str, /, **context: Any) -> str:
    """Part of a page, which does not depend on who asks for it."""
    return _TEMPLATES.get_template(template).render(context)


def redirect(visit: Visit | None, url: str, notice: str = "") -> Response:
    """Go on to a page, which shows `notice` once."""
    if visit and notice:
        sessions.set_notice(visit.db, visit.session, notice)
    return RedirectResponse(url, 303, PRIVATE)


def ask_if_sure(visit: Visit, question: str, loss: str, label: str, back: str) -> Response:
    """Before what cannot be undone. Its form posts to the same address, with `sure`."""
    return render(visit, "sure.html", question=question, loss=loss, label=label, back=back)


def download(content: bytes, filename: str, media_type: str) -> Response:
    name = re.sub(r"[^\w.() -]+", "-", filename)[-120:]
    plain = name.encode("ascii", "replace").decode().replace("?", "_")
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
    headers = {**PRIVATE, "Content-Disposition": disposition}
    return Response(content, headers=headers, media_type=media_type)


def _about(visit: Visit) -> dict[str, Any]:
    if visit.session.notice:
        sessions.set_notice(visit.db, visit.session, "")
    about = {"visit": visit, "csrf_token": visit.csrf_token, "notice": visit.session.notice}
    if isinstance(visit, CourseVisit):
        about["course"] = visit.course
        about["instructor"] = visit.role == "instructor"
        about["tabs"] = tabs = tabs_for(visit, COURSE_TABS)
        about["in_lms"] = any(tab.id == "lms" for tab in tabs)
    return about


def _signed_out(request: Request) -> dict[str, Any]:
    return {"csrf_token": cookies.form_token(request)}


def _sources(origins: str) -> str:
    """Origins come from an LMS, and must not be able to add a directive or a header."""
    return " ".join(o for o in origins.split() if re.fullmatch(r"[\w.:/*'%~\[\]-]+", o, re.ASCII))
