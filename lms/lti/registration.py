"""Dynamic registration: the LMS and Heatgrade tell each other their addresses."""

import json
from typing import Any
from urllib.parse import urlsplit

from pydantic import Field, ValidationError

from lms.lti.addresses import belongs, is_loopback, site_of
from lms.lti.claims import Claim, Shown
from lms.lti.errors import Refused
from lms.lti.names import SCOPES
from lms.lti.platform import Address, Name, Platform, Product
from lms.lti.tool import TOOL_CONFIGURATION, Tool
from lms.lti.transport import call

_PRODUCTS: dict[str, Product] = {
    "canvas": "canvas",
    "moodle": "moodle",
    "desire2learn": "brightspace",
    "brightspace": "brightspace",
    "blackboard": "blackboard",
    "blackboardlearn": "blackboard",
    "openedx": "openedx",
}


class _Product(Claim):
    product_family_code: Shown = ""


class _Configuration(Claim):
    issuer: Name
    authorization_endpoint: Address
    token_endpoint: Address
    jwks_uri: Address
    registration_endpoint: Address
    authorization_server: str = ""
    scopes_supported: tuple[str, ...] = SCOPES
    product: _Product = Field(
        _Product(), alias="https://purl.imsglobal.org/spec/lti-platform-configuration"
    )


class _Deployment(Claim):
    deployment_id: str = ""


class _Registered(_Deployment):
    client_id: Name
    tool: _Deployment = Field(_Deployment(), alias=TOOL_CONFIGURATION)


def register(
    tool: Tool, configuration_url: str, token: str | None, *, site: str | None
) -> Platform:
    """Register with the LMS that `configuration_url` describes: on `site`, if one is given."""
    try:
        return _register(tool, configuration_url, token, site)
    except ValidationError as invalid:
        first = invalid.errors()[0]
        part = ".".join(map(str, first["loc"])) or "content"
        raise Refused(f"The LMS's answer has no usable {part}: {first['msg']}.") from None
    except ValueError as error:
        raise Refused(f"The LMS's configuration cannot be used: {error}.") from None


def _register(tool: Tool, configuration_url: str, token: str | None, site: str | None) -> Platform:
    home = site_of(configuration_url)
    if site is not None and not belongs(home, [site]):
        raise Refused(f"This link was made for {site}, but was opened by {home}.")
    if site is None and is_loopback(home) and not is_loopback(tool.url):
        raise Refused("A link for an LMS on Heatgrade's own machine must name that LMS's site.")
    # Canvas wants the token on both requests. Brightspace has none: its URL is the secret.
    headers = {"Accept": "application/json"}
    if token:
        headers["Authorization"] = f"Bearer {token}"
    said = _Configuration.model_validate(call([home], configuration_url, headers=headers).json())
    endpoints = (said.registration_endpoint, said.token_endpoint, said.jwks_uri, said.issuer)
    if not is_loopback(home) and any(map(is_loopback, endpoints)):
        raise Refused("The LMS's configuration points at Heatgrade's own machine.")

    product = _PRODUCTS.get(said.product.product_family_code.lower(), "other")
    described: dict[str, Any] = {
        "name": urlsplit(home).netloc,
        "product": product,
        "issuer": said.issuer,
        "authorization_url": said.authorization_endpoint,
        "token_url": said.token_endpoint,
        "keyset_url": said.jwks_uri,
        # Canvas puts a bare host name here, yet wants its token URL as the audience.
        "audience": None if product == "canvas" else said.authorization_server or None,
        "sites": [home],
    }
    sites = Platform(**described, client_id="pending", deployments=("pending",)).all_sites
    scopes = [scope for scope in SCOPES if scope in said.scopes_supported]
    reply = call(
        sites,
        said.registration_endpoint,
        headers=headers | {"Content-Type": "application/json"},
        body=json.dumps(tool.metadata(scopes, canvas=product == "canvas")).encode(),
    )
    registered = _Registered.model_validate(reply.json())
    deployment = registered.tool.deployment_id or registered.deployment_id
    # Canvas makes another deployment each time that the school's own key is installed.
    deployments = (deployment,) if deployment and product != "canvas" else ()
    return Platform(**described, client_id=registered.client_id, deployments=deployments)
