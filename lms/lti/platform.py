"""A platform: one registration of Heatgrade in one LMS."""

from contextlib import suppress
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    model_validator,
)

from lms.lti.addresses import read_site, site_of

Product = Literal["canvas", "moodle", "brightspace", "blackboard", "openedx", "other"]
PRODUCT_NAMES: dict[Product, str] = {
    "canvas": "Canvas",
    "moodle": "Moodle",
    "brightspace": "Brightspace",
    "blackboard": "Blackboard",
    "openedx": "Open edX",
    "other": "Another LMS",
}

BLACKBOARD_ISSUER = "https://blackboard.com"
# Hosted schools share an issuer, but each serves its pages and services from its own subdomain.
_SCHOOLS_OF = {
    "https://canvas.instructure.com": "https://*.instructure.com",
    "https://canvas.beta.instructure.com": "https://*.beta.instructure.com",
    "https://canvas.test.instructure.com": "https://*.test.instructure.com",
    BLACKBOARD_ISSUER: "https://*.blackboard.com",
}
_BRIGHTSPACE_TOKEN_SITE = "https://auth.brightspace.com"
_BRIGHTSPACE_AUDIENCE = "https://api.brightspace.com/auth/token"


def _checked(url: str) -> str:
    site_of(url)
    return url


Name = Annotated[str, StringConstraints(min_length=1, max_length=255, pattern=r"^[^\x00-\x1f]*$")]
Address = Annotated[str, StringConstraints(max_length=1000), AfterValidator(_checked)]
Site = Annotated[str, StringConstraints(max_length=255), AfterValidator(read_site)]


class Platform(BaseModel):
    """What an administrator admits: who signs launches, and where Heatgrade may call."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    name: Name
    product: Product = "other"
    issuer: Name
    client_id: Name
    authorization_url: Address
    token_url: Address
    keyset_url: Address
    audience: Name | None = Field(None, description="Of token requests; the token URL by default.")
    deployments: tuple[Name, ...] = Field(
        (), max_length=1000, description="The deployment ids admitted; all, if empty."
    )
    sites: tuple[Site, ...] = Field(
        (), max_length=50, description="Further sites that frame Heatgrade or serve its calls."
    )

    @model_validator(mode="after")
    def _blackboard_names_its_schools(self) -> Self:
        if self.issuer == BLACKBOARD_ISSUER and not self.deployments:
            raise ValueError(
                "list the deployment ids: any Blackboard school can install the same client id"
            )
        return self

    @property
    def all_sites(self) -> tuple[str, ...]:
        """Every site that may frame Heatgrade, and the only ones that Heatgrade calls."""
        found = set(self.sites)
        for url in (self.issuer, self.authorization_url, self.token_url, self.keyset_url):
            with suppress(ValueError):  # An issuer need not be an address.
                found.add(site_of(url))
        if self.issuer in _SCHOOLS_OF:
            found.add(_SCHOOLS_OF[self.issuer])
        return tuple(sorted(found))

    @property
    def token_audience(self) -> str | list[str]:
        if self.audience:
            return self.audience
        if site_of(self.token_url) == _BRIGHTSPACE_TOKEN_SITE:
            return _BRIGHTSPACE_AUDIENCE
        if self.product == "blackboard":
            return [self.token_url]
        return self.token_url.rstrip("/") if self.product == "canvas" else self.token_url

    def admits(self, deployment: str) -> bool:
        return not self.deployments or deployment in self.deployments


def faults_of(invalid: ValidationError) -> str:
    """What is wrong with a platform's details, field by field."""
    return "; ".join(
        "".join(f"{name}: ".replace("_", " ") for name in fault["loc"][:1])
        + fault["msg"].removeprefix("Value error, ")
        for fault in invalid.errors()
    )
