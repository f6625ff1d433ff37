"""How Heatgrade describes itself to an LMS."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from lms.lti.launch import CUSTOM_PARAMETERS
from lms.lti.names import SCOPES

TOOL_CONFIGURATION = "https://purl.imsglobal.org/spec/lti-tool-configuration"

_TITLE = "Heatgrade"
_DESCRIPTION = "Heat-transfer homework, dealt to each student and marked step by step."
_CANVAS_PLACEMENTS = ("assignment_selection", "link_selection")


@dataclass(frozen=True)
class Tool:
    url: str

    @property
    def login_url(self) -> str:
        return f"{self.url}/lti/login"

    @property
    def launch_url(self) -> str:
        return f"{self.url}/lti/launch"

    @property
    def keyset_url(self) -> str:
        return f"{self.url}/lti/jwks"

    def metadata(self, scopes: list[str], *, canvas: bool) -> dict[str, Any]:
        """The request of a dynamic registration."""
        picker: dict[str, Any] = {
            "type": "LtiDeepLinkingRequest",
            "target_link_uri": self.launch_url,
            "label": _TITLE,
        }
        configuration: dict[str, Any] = {
            "domain": urlsplit(self.url).netloc,
            "description": _DESCRIPTION,
            "target_link_uri": self.launch_url,
            "custom_parameters": CUSTOM_PARAMETERS,
            "claims": ["iss", "sub", "name", "given_name", "family_name"],
            "messages": [picker],
        }
        if canvas:
            picker["placements"] = list(_CANVAS_PLACEMENTS)
            # Left to its default, Canvas sends no names or student ids.
            configuration["https://canvas.instructure.com/lti/privacy_level"] = "public"
        return {
            "application_type": "web",
            "client_name": _TITLE,
            "grant_types": ["client_credentials", "implicit"],
            "response_types": ["id_token"],
            "initiate_login_uri": self.login_url,
            "redirect_uris": [self.launch_url],
            "jwks_uri": self.keyset_url,
            "token_endpoint_auth_method": "private_key_jwt",
            "scope": " ".join(scopes),
            TOOL_CONFIGURATION: configuration,
        }

    def canvas_configuration(self) -> dict[str, Any]:
        """The JSON of a Canvas developer key."""
        placements = [
            {
                "placement": placement,
                "message_type": "LtiDeepLinkingRequest",
                "target_link_uri": self.launch_url,
                "selection_width": 900,
                "selection_height": 700,
            }
            for placement in _CANVAS_PLACEMENTS
        ]
        return {
            "title": _TITLE,
            "description": _DESCRIPTION,
            "oidc_initiation_url": self.login_url,
            "target_link_uri": self.launch_url,
            "public_jwk_url": self.keyset_url,
            "scopes": list(SCOPES),
            "custom_fields": CUSTOM_PARAMETERS,
            "extensions": [
                {
                    "platform": "canvas.instructure.com",
                    "domain": urlsplit(self.url).netloc,
                    "privacy_level": "public",
                    "settings": {"text": _TITLE, "placements": placements},
                }
            ],
        }
