"""Login and launch.

A frame is bound to its login by a partitioned cookie; failing that, by the platform's storage;
failing that, the login starts again in a new window.
"""

import logging
from contextlib import suppress
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from api.dependencies import Db
from api.lti import binding
from api.lti.frame_sessions import with_session
from api.lti.own_address import ThisTool
from api.pages.forms import Posted
from api.pages.rendering import PRIVATE, page_router, redirect, render
from api.pages.visits import start_launch_session
from gradebook.accounts import sessions
from gradebook.lti.launches import Arrival, arrive
from gradebook.lti.logins import Login, begin_login, find_login, finish_login
from gradebook.lti.platforms import platform_of
from lms.lti.addresses import site_of
from lms.lti.errors import LaunchRefused
from lms.lti.launch import OPEN_AGAIN, Launch
from lms.lti.login import LoginRequest
from lms.lti.platform import Platform

log = logging.getLogger(__name__)
router = page_router("/lti")

_PROBED = "heatgrade_probed"


@router.api_route("/login", methods=["GET", "POST"])
def login(request: Request, form: Posted, db: Db, tool: ThisTool) -> Response:
    fields = dict(request.query_params) | form.prefixed("")
    probed = fields.pop(_PROBED, None) is not None
    asked = LoginRequest.read(fields)
    admitted = platform_of(db, asked)
    platform = admitted.platform
    # A platform's hints work only once, so the way of binding is settled before they are spent.
    cookieless = binding.may_be_framed(request) and not binding.keeps_cookies(request, tool)
    again = f"{tool.login_url}?{urlencode(fields, errors='replace')}"
    if cookieless and not probed:
        response = redirect(None, f"{again}&{_PROBED}=1")
        binding.set_probe(response, tool)
        return response
    if cookieless and not asked.storage_target:
        return render(request, "lti/new_window.html", frame_ancestors=_sites(platform), again=again)

    begun, secret = begin_login(db, admitted, asked.storage_target if cookieless else None)
    onward = asked.authorization_url(
        platform, tool.launch_url, state=begun.state, nonce=begun.nonce
    )
    if cookieless:
        return _storage_page(
            request, "lti/new_window.html", begun, again=again, secret=secret, onward=onward
        )
    response = RedirectResponse(onward, 302, PRIVATE)
    binding.set_secret(response, tool, begun.state, secret)
    return response


@router.api_route("/launch", methods=["GET", "POST"])
def launch(request: Request, form: Posted, db: Db, tool: ThisTool) -> Response:
    if error := form.text("error"):
        said = f"{error}. {form.text('error_description')}"
        raise LaunchRefused(
            f"The LMS would not identify you: {said[:400]}",
            f"Sign in to the LMS. {OPEN_AGAIN}",
        )
    id_token = form.text("id_token")
    if not id_token:
        raise LaunchRefused(
            "This is not an LTI 1.3 launch: it holds no id_token.",
            "Open Heatgrade from a link in the LMS. There it must be set up as an LTI 1.3 tool; "
            "LTI 1.1, with a consumer key and secret, is not supported.",
        )
    begun = find_login(db, form.text("state"))
    if begun.storage_target is None:
        secret = binding.read_secret(request, tool, begun.state)
    elif "secret" not in form:
        return _storage_page(request, "lti/resume.html", begun, id_token=id_token)
    else:
        # Whoever logs in knows their own secret, and could post it from another site's page.
        own_page = request.headers.get("origin") == _origin(tool.url)
        secret = form.text("secret") if own_page else ""
    checked = finish_login(db, begun, secret, id_token)
    arrival = arrive(db, begun.admitted, checked)

    framed_by = _framed_by(begun.admitted.platform, checked)
    if arrival is None:
        response = render(request, "lti/observer.html", frame_ancestors=framed_by)
    elif begun.storage_target is None:
        response = redirect(None, _destination(arrival))
        start_launch_session(response, request, db, arrival.member, framed_by)
    else:
        token = sessions.start(db, member_id=arrival.member.id, framed_by=framed_by)
        response = redirect(None, with_session(_destination(arrival), token))
    binding.set_secret(response, tool, begun.state, "")
    return response


def refusal_page(request: Request, refusal: Exception) -> Response:
    """It holds no form and nothing private, so even an LMS that is not admitted may frame it."""
    assert isinstance(refusal, LaunchRefused)
    log.info("LMS request refused", extra={"cause": refusal.cause})
    registering = request.url.path.endswith("/register")
    title = "The registration did not finish" if registering else "Heatgrade could not open"
    return render(
        request, "lti/refused.html", status=400, frame_ancestors="*", title=title, refusal=refusal
    )


def _storage_page(request: Request, template: str, begun: Login, **context: str) -> Response:
    platform = begun.admitted.platform
    storage = {
        "data-target": begun.storage_target,
        "data-origin": site_of(platform.authorization_url),
        "data-key": f"heatgrade_{begun.state}",
    }
    return render(
        request,
        template,
        status=200,
        frame_ancestors=_sites(platform),
        storage=storage,
        state=begun.state,
        **context,
    )


def _origin(url: str) -> str:
    """As a browser writes it in the Origin header."""
    scheme, _, host = url.lower().split("/")[:3]
    return f"{scheme}//{host.removesuffix(':443' if scheme == 'https:' else ':80')}"


def _sites(platform: Platform) -> str:
    return " ".join(platform.all_sites)


def _framed_by(platform: Platform, checked: Launch) -> str:
    """A school's own domain may not be listed, but the platform signs it as the return address."""
    sites = set(platform.all_sites)
    with suppress(ValueError):
        sites.add(site_of(checked.presentation.return_url))
    return " ".join(sorted(sites))


def _destination(arrival: Arrival) -> str:
    """Never the launch's target_link_uri: a copied Canvas link still holds last term's."""
    course = f"/courses/{arrival.member.course_id}"
    if arrival.link is None:
        return f"{course}/lms/picks/{arrival.pick_id}"
    if arrival.link.assignment_id is None:
        return f"{course}/lms/links/{arrival.link.id}"
    return f"{course}/assignments/{arrival.link.assignment_id}"
