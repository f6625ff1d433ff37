"""What a platform's roles make of someone in this one course."""

from collections.abc import Iterable
from enum import StrEnum

_VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"


class Standing(StrEnum):
    INSTRUCTOR = "instructor"
    ASSISTANT = "assistant"
    STUDENT = "student"
    #: An LMS's preview user, or someone with no role here: may work, but is not counted.
    TEST_STUDENT = "test student"
    #: A mentor or course designer, who has neither work nor marks to see.
    OBSERVER = "observer"


def standing(roles: Iterable[str]) -> Standing:
    """Only membership roles count: an institution's Instructor may be a student here."""
    roles = set(roles)
    held = {_membership(role) for role in roles}
    assists = any(
        role.startswith(("Instructor#TeachingAssistant", "Instructor#Grader")) for role in held
    )
    if _TEST_USER in roles:
        return Standing.TEST_STUDENT
    # Canvas's assistants are Instructors too. Open edX's forum assistants are Learners.
    if "Instructor" in held:
        return Standing.ASSISTANT if assists else Standing.INSTRUCTOR
    if "Administrator" in held:
        return Standing.INSTRUCTOR
    if any(role.partition("#")[0] == "Learner" for role in held):
        return Standing.STUDENT
    if assists or "TeachingAssistant" in held:
        return Standing.ASSISTANT
    if any(role.startswith("Instructor#") for role in held):
        return Standing.INSTRUCTOR
    if any(role.partition("#")[0] in ("Mentor", "ContentDeveloper") for role in held):
        return Standing.OBSERVER
    return Standing.TEST_STUDENT


def _membership(role: str) -> str:
    """`Instructor` or `Instructor#Grader`; nothing for a role held outside the course."""
    if role.startswith((_VOCABULARY + "#", _VOCABULARY + "/")):
        return role[len(_VOCABULARY) + 1 :]
    return "" if ":" in role else role  # Moodle's roster uses the short names.
