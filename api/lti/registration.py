"""What an LMS fetches or opens in order to register Heatgrade."""

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from api.dependencies import Db
from api.lti.own_address import ThisTool
from api.pages.rendering import page_router, render
from gradebook.lti.invitations import accept_invitation
from gradebook.lti.signing_keys import published_keys
from lms.lti.errors import LaunchRefused

router = page_router("/lti")


@router.get("/jwks")
def key_set(db: Db) -> Response:
    keys = [one.key.public() for one in published_keys(db)]
    return JSONResponse({"keys": keys}, headers={"Cache-Control": "public, max-age=600"})


@router.get("/canvas.json")
def canvas_configuration(tool: ThisTool) -> Response:
    return JSONResponse(tool.canvas_configuration())


@router.get("/register")
def register(
    request: Request,
    db: Db,
    tool: ThisTool,
    invitation: str = "",
    openid_configuration: str = "",
    registration_token: str | None = None,
) -> Response:
    if not openid_configuration:
        raise LaunchRefused(
            "This link is for an LMS to open, not a browser.",
            "Paste it where the LMS asks for a tool's dynamic registration URL. "
            "Heatgrade's administrator makes such links under “LMS connections”.",
        )
    admitted = accept_invitation(db, tool, invitation, openid_configuration, registration_token)
    sites = " ".join(admitted.platform.all_sites)
    return render(request, "lti/registered.html", frame_ancestors=sites, platform=admitted.platform)
