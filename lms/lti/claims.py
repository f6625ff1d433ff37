"""The shapes of what platforms say about people, courses and services."""

from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)


def _shown(value: object) -> str:
    """A name or title is only ever shown, so a strange one is tidied rather than refused."""
    text = value if isinstance(value, str) else ""
    kept = "".join(c for c in text if not "\ud800" <= c <= "\udfff" and c != "\0")
    return " ".join(kept.split())[:200]


Id = Annotated[str, StringConstraints(min_length=1, max_length=255, pattern=r"^[^\x00]*$")]
Url = Annotated[str, StringConstraints(max_length=2000, pattern=r"^[^\x00]*$")]
Shown = Annotated[str, BeforeValidator(_shown)]


class Claim(BaseModel):
    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _null_is_absent(cls, data: Any) -> Any:
        if isinstance(data, dict):
            return {name: value for name, value in data.items() if value is not None}
        return data


class Named(Claim):
    """Every part is optional: an LMS may be set to share nothing."""

    name: Shown = ""
    given_name: Shown = ""
    family_name: Shown = ""

    @property
    def full_name(self) -> str:
        return self.name or _shown(f"{self.given_name} {self.family_name}")


class Context(Claim):
    id: Id
    title: Shown = ""
    label: Shown = ""


class ResourceLink(Claim):
    id: Id
    title: Shown = ""


class SchoolRecords(Claim):
    person_sourcedid: Shown = ""


class Presentation(Claim):
    return_url: Url = ""


class GradeService(Claim):
    scope: tuple[str, ...] = ()
    lineitem: Url = ""
    lineitems: Url = ""


class RosterService(Claim):
    context_memberships_url: Url = ""


class DeepLinkingSettings(Claim):
    deep_link_return_url: Url
    accept_types: tuple[str, ...] = ("ltiResourceLink",)
    accept_lineitem: bool = True
    data: Any = Field(None, description="Opaque; the response echoes it.")
