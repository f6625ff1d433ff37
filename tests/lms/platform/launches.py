"""Login, authorization and deep linking, with the course page that frames the tool."""

import secrets
import time
from html import escape

import jwt

from tests.lms.platform.profiles import ROLES
from tests.lms.platform.signing import private_key, signed_by_tool
from tests.lms.platform.wire import html_reply, require

CORE = "https://purl.imsglobal.org/spec/lti/claim/"
DL = "https://purl.imsglobal.org/spec/lti-dl/claim/"
AGS = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
NRPS = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"

_STORAGE = """<script>
const kept = {};
addEventListener("message", ({data, origin, source}) => {
  const reply = {subject: data.subject + ".response", message_id: data.message_id};
  if (data.subject === "lti.capabilities") {
    reply.supported_messages = ["lti.put_data", "lti.get_data"].map((subject) => ({subject}));
  } else if (data.subject === "lti.put_data" || data.subject === "lti.get_data") {
    if (data.subject === "lti.put_data") kept[origin + data.key] = data.value;
    Object.assign(reply, {key: data.key, value: kept[origin + data.key] ?? null});
  } else return;
  source.postMessage(reply, origin);
});
</script>"""


def login_fields(lms, course, user, link):
    """Without a link, the launch is for deep linking. As in Canvas, the hint works only once."""
    hint = f"{secrets.token_hex(8)} &+é"
    lms.hints[hint] = (course, user, link)
    fields = {
        "iss": lms.issuer,
        "login_hint": user.id,
        "target_link_uri": lms.tool.launch_url,
        "lti_message_hint": hint,
        "client_id": lms.client_id,
        lms.profile.deployment_field: course.deployment,
    }
    if lms.profile.storage_frame:
        fields["lti_storage_target"] = lms.profile.storage_frame
    return fields


def course_page(lms, request, course_id):
    course = lms.courses[course_id]
    link = next((one for one in course.links if one.id == request.query.get("link")), None)
    fields = login_fields(lms, course, course.users[request.query["user"]], link)
    storage = {
        None: "",
        "_parent": _STORAGE,
        "post_message_forwarding": '<iframe name="post_message_forwarding" src="/storage" hidden>'
        "</iframe>",
    }[lms.profile.storage_frame]
    return html_reply(
        f"<title>LMS</title><h1>{escape(course.title)}</h1>{storage}"
        '<iframe name="tool" title="Tool" style="width:100%;height:85vh"></iframe>'
        + _posting(lms.tool.login_url, fields, target="tool")
    )


def storage_page(lms, request):
    return html_reply(_STORAGE)


def _posting(url, fields, target="_self"):
    inputs = "".join(
        f'<input type="hidden" name="{name}" value="{escape(value)}">'
        for name, value in fields.items()
    )
    return (
        f'<form method="post" action="{escape(url)}" target="{target}">{inputs}</form>'
        '<script>addEventListener("load", () => document.forms[0].submit())</script>'
    )


def authorize(lms, request):
    claims = authorized_claims(lms, request.query)
    fields = {"state": request.query["state"], "id_token": sign(lms, claims)}
    if lms.profile.name == "canvas":  # Blackboard names its storage at login only.
        fields["lti_storage_target"] = lms.profile.storage_frame
    return html_reply(_posting(lms.tool.launch_url, fields))


def sign(lms, claims):
    return jwt.encode(claims, private_key(lms.kid), "RS256", headers={"kid": lms.kid})


def authorized_claims(lms, query):
    expected = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": lms.client_id,
        "redirect_uri": lms.tool.launch_url,
    }
    for name, value in expected.items():
        require(query.get(name) == value, 400, f"{name} must be {value}")
    require(query.get("state") and query.get("nonce"), 400, "state and nonce are required")
    require(query.get("lti_message_hint") in lms.hints, 400, "unknown or used lti_message_hint")
    course, user, link = lms.hints.pop(query["lti_message_hint"])
    require(query.get("login_hint") == user.id, 400, "wrong login_hint")
    now = int(time.time())
    claims = {
        "iss": lms.issuer,
        "aud": [lms.client_id] if lms.profile.audience_list else lms.client_id,
        "sub": user.id,
        "iat": now,
        "exp": now + lms.profile.token_seconds,
        "nonce": query["nonce"],
        CORE + "version": "1.3.0",
        CORE + "deployment_id": course.deployment,
        CORE + "target_link_uri": lms.tool.launch_url,
        CORE + "roles": ROLES[user.role],
        CORE + "context": {"id": course.id, "title": course.title},
        CORE + "custom": _custom(lms, course, user, link),
        NRPS: {"context_memberships_url": f"{lms.url}/courses/{course.id}/members"},
        AGS: {"scope": lms.tool.scopes, "lineitems": lms.column_url(course)},
    }
    if lms.profile.azp:
        claims["azp"] = lms.client_id
    if lms.tool.shares_names:
        claims |= {"name": user.name, CORE + "lis": {"person_sourcedid": user.school_id or None}}
    if link is None:
        claims[CORE + "message_type"] = "LtiDeepLinkingRequest"
        claims[DL + "deep_linking_settings"] = {
            "deep_link_return_url": f"{lms.url}/courses/{course.id}/picked",
            "accept_types": ["ltiResourceLink"],
            "accept_presentation_document_targets": ["iframe", "window"],
            "data": f"for course {course.id}",
        }
        return claims
    claims[CORE + "message_type"] = "LtiResourceLinkRequest"
    claims[CORE + "resource_link"] = {"id": link.id, "title": link.title}
    if link.column:
        claims[AGS]["lineitem"] = lms.column_url(course, link.column)
    return claims


def _custom(lms, course, user, link):
    due = user.due or (link and link.due)
    known = {
        "$Context.id.history": ",".join(course.history),
        "$ResourceLink.id.history": ",".join(link.history) if link else None,
        "$Canvas.assignment.dueAt.iso8601": due,
        "$ResourceLink.submission.endDateTime": link and link.due,
    }
    known = {name: known[name] for name in lms.profile.variables if known[name] is not None}
    asked = lms.tool.custom | (link.custom if link else {})
    return {name: known.get(value, value) for name, value in asked.items()}


def picked(lms, request, course_id):
    course = lms.courses[course_id]
    said = signed_by_tool(lms, request.form.get("JWT", ""), lms.issuer)
    expected = {
        CORE + "message_type": "LtiDeepLinkingResponse",
        CORE + "version": "1.3.0",
        CORE + "deployment_id": course.deployment,
        DL + "data": f"for course {course.id}",
    }
    for name, value in expected.items():
        require(said.get(name) == value, 400, f"{name} must be {value}")
    require(said.get("nonce"), 400, "nonce is required")
    for item in said[DL + "content_items"]:
        require(item["type"] == "ltiResourceLink", 400, "only resource links are accepted")
        require(item["url"] == lms.tool.launch_url, 400, "the URL is not the tool's")
        require(all(isinstance(v, str) for v in item["custom"].values()), 400, "custom is text")
        maximum = item.get("lineItem", {}).get("scoreMaximum")
        require(maximum is None or maximum > 0, 400, "scoreMaximum must be positive")
        lms.add_link(course, item["title"], custom=item["custom"], maximum=maximum)
    return html_reply(f"<title>LMS</title><p>Added {len(said[DL + 'content_items'])} to the course")
