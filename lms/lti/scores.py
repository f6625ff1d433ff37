"""Assignment and Grade Services: a column in the LMS's gradebook, and the scores in it."""

import math
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

from pydantic import TypeAdapter, ValidationError

from lms.lti.claims import Claim, Url
from lms.lti.errors import Refused, TryLater
from lms.lti.service import Service, extended

_SCORE = "application/vnd.ims.lis.v1.score+json"
_RESULTS = "application/vnd.ims.lis.v2.resultcontainer+json"
_LINE_ITEM = "application/vnd.ims.lis.v2.lineitem+json"
_LINE_ITEMS = "application/vnd.ims.lis.v2.lineitemcontainer+json"
_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"

_LIKELY_CAUSES = {
    400: "The student may have left the course, or may not be gradable in it.",
    401: "The tool may lack the permission to send scores.",
    403: "The student may have left the course, or the tool may lack the permission.",
    404: "The column may have been deleted, the course closed or the student removed.",
    422: "The student may have left, or the assignment may be unpublished or its course closed.",
}


@dataclass(frozen=True)
class Score:
    user: str
    #: None takes back a score that was sent before.
    points: float | None
    maximum: float
    submitted_at: datetime | None
    #: False when only the mark changed, as after a regrade.
    new_submission: bool


class _Result(Claim):
    userId: str = ""
    resultScore: float | None = None
    resultMaximum: float = 1


class _LineItem(Claim):
    id: Url
    resourceLinkId: str = ""


def send_score(service: Service, line_item: str, score: Score) -> None:
    try:
        service.post(extended(line_item, "/scores"), _SCORE, _message(service, score))
    except Refused as refusal:
        status, said = refusal.status, str(refusal).lower()
        if status == 409 or (status == 400 and "timestamp" in said):
            if not _already_holds(service, line_item, score):
                raise TryLater(f"The LMS holds a score that it dates later. {refusal}") from None
        elif status == 422 and "attempts" in said and score.new_submission:
            # Canvas counts attempts of its own. Heatgrade's limit is the one that students see.
            send_score(service, line_item, replace(score, new_submission=False))
        else:
            cause = _LIKELY_CAUSES.get(status or 0, "")
            raise Refused(f"{refusal} {cause}".strip(), status) from None


def _message(service: Service, score: Score) -> dict[str, Any]:
    """No comment is sent: Canvas would add one more with every score."""
    now = datetime.now(UTC)
    message: dict[str, Any] = {"userId": score.user, "timestamp": _stamp(now)}
    canvas: dict[str, Any] = {"new_submission": score.new_submission}
    if score.points is None:
        message |= {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    else:
        # Moodle erases the grade, and Open edX withholds it, for anything but FullyGraded.
        message |= {"activityProgress": "Completed", "gradingProgress": "FullyGraded"}
        message |= {"scoreGiven": score.points, "scoreMaximum": score.maximum}
        if score.submitted_at is not None:
            # Without it Canvas dates the work now, and a regrade makes it late.
            canvas["submitted_at"] = _stamp(min(score.submitted_at, now))
            message["submission"] = {"submittedAt": canvas["submitted_at"]}
    if service.platform.product == "canvas":
        message[_CANVAS_SUBMISSION] = canvas
    return message


def _stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="milliseconds")


def _already_holds(service: Service, line_item: str, score: Score) -> bool:
    try:
        results = [
            result
            for page in service.pages(extended(line_item, "/results", user_id=score.user), _RESULTS)
            for result in TypeAdapter(list[_Result]).validate_python(page)
            if result.userId == score.user and result.resultScore is not None
        ]
    except (Refused, ValidationError):
        return False
    if score.points is None:
        return not results
    # The LMS scales a score to its own column, and rounds it.
    return any(
        math.isclose(held / result.resultMaximum, score.points / score.maximum, abs_tol=1e-4)
        for result in results
        if (held := result.resultScore) is not None and result.resultMaximum > 0
    )


def find_line_item(service: Service, line_items: str, link: str) -> str | None:
    """The column of a link whose launch named none."""
    for page in service.pages(extended(line_items, resource_link_id=link), _LINE_ITEMS):
        for item in _line_items(page):
            if item.resourceLinkId == link:
                return item.id
    return None


def create_line_item(
    service: Service, line_items: str, link: str, *, label: str, maximum: float
) -> str:
    wanted = {"label": label, "scoreMaximum": maximum, "resourceLinkId": link}
    return _line_items([service.post(line_items, _LINE_ITEM, wanted).json()])[0].id


def _line_items(page: object) -> list[_LineItem]:
    try:
        return TypeAdapter(list[_LineItem]).validate_python(page)
    except ValidationError:
        raise Refused("The LMS's list of gradebook columns cannot be read.") from None
