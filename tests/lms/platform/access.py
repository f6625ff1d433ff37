"""Dynamic registration and access tokens."""

import json
import secrets

from tests.lms.platform.records import Tool
from tests.lms.platform.signing import signed_by_tool
from tests.lms.platform.wire import json_reply, require

AGS_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/"
ROSTER_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
SCOPES = [
    *(AGS_SCOPE + name for name in ("lineitem", "lineitem.readonly", "result.readonly", "score")),
    ROSTER_SCOPE,
]
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"


def _bearer(request):
    return request.headers.get("Authorization", "").removeprefix("Bearer ")


def configuration(lms, request):
    name = lms.profile.name
    require(lms.profile.dynamic_registration, 404, "no dynamic registration")
    require(name != "canvas" or _bearer(request) == lms.registration_token, 401, "token needed")
    endpoint = f"{lms.url}/registrations"
    if name == "brightspace":
        require(request.query.get("token") == lms.registration_token, 401, "token used or wrong")
        lms.registration_token = secrets.token_hex(8)
        endpoint += f"?token={lms.registration_token}"
    said = {
        "issuer": lms.issuer,
        "authorization_endpoint": f"{lms.url}/authorize",
        "token_endpoint": f"{lms.url}/token",
        "jwks_uri": f"{lms.url}/keys",
        "registration_endpoint": endpoint,
        "scopes_supported": [*SCOPES, "openid"],
        "https://purl.imsglobal.org/spec/lti-platform-configuration": {
            "product_family_code": lms.profile.family_code
        },
    }
    if name != "moodle":
        said["authorization_server"] = lms.profile.token_audience or "canvas.instructure.com"
    return json_reply(said)


def registration(lms, request):
    token = request.query.get("token") or _bearer(request)
    require(token == lms.registration_token, 401, "token used or wrong")
    require(request.headers["Content-Type"] == "application/json", 415, "JSON only")
    said = json.loads(request.body)
    expected = {
        "application_type": "web",
        "response_types": ["id_token"],
        "token_endpoint_auth_method": "private_key_jwt",
    }
    for name, value in expected.items():
        require(said.get(name) == value, 422, f"{name} must be {value}")
    require(set(said["grant_types"]) == {"implicit", "client_credentials"}, 422, "grant_types")
    require(set(said["scope"].split()) <= set(SCOPES), 422, "unknown scope")
    tool = said[TOOL]
    require({"domain", "target_link_uri", "claims", "messages"} <= set(tool), 422, "incomplete")
    shares_names = "name" in tool["claims"]
    if lms.profile.name == "canvas":
        placements = [one for said in tool["messages"] for one in said.get("placements", [])]
        require("assignment_selection" in placements, 422, "no placement for assignments")
        shares_names = tool.get("https://canvas.instructure.com/lti/privacy_level") == "public"
    lms.registration_token = secrets.token_hex(8)
    lms.tool = Tool(
        said["initiate_login_uri"],
        said["redirect_uris"][0],
        said["jwks_uri"],
        tool.get("custom_parameters", {}),
        said["scope"].split(),
        shares_names,
    )
    if lms.profile.name == "moodle":
        tool["deployment_id"] = lms.deployment
    return json_reply(said | {"client_id": lms.client_id})


def token(lms, request):
    form = request.form
    require(form.get("grant_type") == "client_credentials", 400, "unsupported_grant_type")
    kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
    require(form.get("client_assertion_type") == kind, 400, "invalid_request")
    own = f"{lms.url}/token"
    audience = {"moodle": None, "openedx": None, "blackboard": [own]}.get(
        lms.profile.name, lms.profile.token_audience or own
    )
    said = signed_by_tool(lms, form.get("client_assertion", ""), audience)
    require(said.get("sub") == lms.client_id, 400, "sub must be the client id")
    require(said.get("jti") and said["jti"] not in lms.assertions, 400, "jti missing or used")
    lms.assertions.add(said["jti"])
    scopes = form.get("scope", "").split()
    require(scopes and set(scopes) <= set(lms.tool.scopes), 400, "invalid_scope")
    value = secrets.token_hex(16)
    lms.tokens[value] = scopes
    grant = {"access_token": value, "token_type": "Bearer", "expires_in": 3600}
    media_type = "text/html" if lms.profile.name == "moodle" else "application/json"
    return json_reply(grant | {"scope": form["scope"]}, media_type=media_type)


def require_scope(lms, request, *any_of):
    granted = lms.tokens.get(_bearer(request), [])
    require(any(scope in granted for scope in any_of), 401, "no valid token for this scope")
