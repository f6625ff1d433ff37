"""The administrator's pages: platforms, registration links and signing keys."""

from typing import Any

from fastapi import Response
from pydantic import ValidationError

from api.lti.own_address import ThisTool
from api.pages.forms import Form, Posted
from api.pages.rendering import page_router, redirect, render
from api.pages.visits import Visit, Visiting
from gradebook.errors import Conflict, Invalid
from gradebook.lti import platforms
from gradebook.lti.invitations import invite
from gradebook.lti.signing_keys import published_keys, rotate_key, signing_key
from lms.lti.launch import CUSTOM_PARAMETERS
from lms.lti.platform import PRODUCT_NAMES, Platform, faults_of
from lms.lti.tool import Tool

_HOME = "/admin/lms"
router = page_router(_HOME)


@router.get("")
def overview(visit: Visiting, tool: ThisTool) -> Response:
    return _overview(visit, tool)


@router.post("/links")
def new_link(visit: Visiting, form: Posted, tool: ThisTool) -> Response:
    try:
        link = invite(visit.db, visit.actor, tool, form.text("site"))
    except Invalid as error:
        return _overview(visit, tool, status=422, error=error.message, typed=form)
    return _overview(visit, tool, link=link)


@router.post("/keys")
def rotate(visit: Visiting, form: Posted) -> Response:
    at_once = "at_once" in form
    rotate_key(visit.db, visit.actor, at_once=at_once)
    notice = (
        "The key is replaced." if at_once else "A new key is published. It signs from tomorrow."
    )
    return redirect(visit, _HOME, notice)


@router.get("/platforms")
def new_platform(visit: Visiting) -> Response:
    platforms.require_administrator(visit.actor)
    return _editor(visit, None)


@router.post("/platforms")
def admit(visit: Visiting, form: Posted) -> Response:
    platforms.require_administrator(visit.actor)
    return _save(visit, None, form)


@router.get("/platforms/{platform_id}")
def edit(visit: Visiting, platform_id: int) -> Response:
    return _editor(visit, platforms.get_platform(visit.db, visit.actor, platform_id))


@router.post("/platforms/{platform_id}")
def change(visit: Visiting, platform_id: int, form: Posted) -> Response:
    return _save(visit, platforms.get_platform(visit.db, visit.actor, platform_id), form)


@router.post("/platforms/{platform_id}/remove")
def remove(visit: Visiting, platform_id: int) -> Response:
    platforms.remove_platform(visit.db, visit.actor, platform_id)
    return redirect(visit, _HOME, "The platform is removed.")


def _overview(visit: Visit, tool: Tool, **context: Any) -> Response:
    return render(
        visit,
        "lti/administration.html",
        platforms=platforms.list_platforms(visit.db, visit.actor),
        products=PRODUCT_NAMES,
        tool=tool,
        custom=CUSTOM_PARAMETERS,
        signing=signing_key(visit.db).kid,
        keys={one.key.kid: one.signs_from for one in published_keys(visit.db)},
        **context,
    )


def _editor(visit: Visit, admitted: platforms.Admitted | None, **context: Any) -> Response:
    saved = admitted.platform.model_dump() if admitted else {}
    return render(
        visit,
        "lti/platform.html",
        admitted=admitted,
        saved=saved,
        products=PRODUCT_NAMES,
        **context,
    )


def _save(visit: Visit, admitted: platforms.Admitted | None, form: Form) -> Response:
    typed: dict[str, Any] = {name: form.text(name) for name in Platform.model_fields}
    typed["audience"] = typed["audience"] or None
    for name in ("deployments", "sites"):
        typed[name] = typed[name].replace(",", " ").split()
    try:
        platform = Platform(**typed)
        if admitted is None:
            platforms.admit_platform(visit.db, visit.actor, platform)
        else:
            platforms.change_platform(visit.db, visit.actor, admitted.id, platform)
    except (ValidationError, Conflict) as error:
        cause = error.message if isinstance(error, Conflict) else faults_of(error)
        return _editor(visit, admitted, status=422, error=cause, typed=form)
    return redirect(visit, _HOME, f"{platform.name} is saved.")
