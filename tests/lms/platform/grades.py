"""The gradebook's columns, scores and results."""

import json
from datetime import UTC, datetime, timedelta

from tests.lms.platform.access import AGS_SCOPE, require_scope
from tests.lms.platform.records import Grade
from tests.lms.platform.wire import Reject, Reply, json_reply, require

MEDIA = "application/vnd.ims.lis."
CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"
_ACTIVITY = {"Initialized", "Started", "InProgress", "Submitted", "Completed"}
_GRADING = {"FullyGraded", "Pending", "PendingManual", "Failed", "NotReady"}


def _column(lms, request, course_id, column_id):
    if lms.profile.line_item_query:
        require(request.query.get("type_id") == "1", 400, "No handler found")
    course = lms.courses[course_id]
    column = course.columns.get(column_id)
    require(column and not column.deleted, 404, "The line item does not exist")
    return course, column


def _moment(text):
    try:
        moment = datetime.fromisoformat(text)
    except (TypeError, ValueError):
        raise Reject(400, "Unreadable date") from None
    require(moment.tzinfo, 400, "The date has no zone")
    return moment


def score(lms, request, course_id, column_id):
    require_scope(lms, request, AGS_SCOPE + "score")
    require(request.headers["Content-Type"] == MEDIA + "v1.score+json", 400, "Wrong media type")
    course, column = _column(lms, request, course_id, column_id)
    said, profile = json.loads(request.body), lms.profile
    require(said.get("activityProgress") in _ACTIVITY, 400, "Incorrect activityProgress")
    require(said.get("gradingProgress") in _GRADING, 400, "Incorrect gradingProgress")
    given, maximum = said.get("scoreGiven"), said.get("scoreMaximum")
    require(given is None or (given >= 0 and maximum and maximum > 0), 400, "Incorrect score")
    user = course.users.get(said.get("userId"))
    require(user and user.active, profile.dropped, "User not found in course")
    require("student" in user.role, profile.ungradable, "User is not a student")
    if course.concluded and profile.concluded:
        raise Reject(profile.concluded, "This course has concluded")
    require(not column.locked, 500, "The grade is locked")

    now, before = datetime.now(UTC), column.grades.get(user.id)
    timestamp = _moment(said.get("timestamp"))
    if profile.name == "moodle":
        timestamp = timestamp.replace(microsecond=0)
    if before:
        equal = timestamp == before.timestamp and profile.equal_is_stale
        why = "Refusing score" if profile.name == "moodle" else "The timestamp is not the latest"
        require(timestamp >= before.timestamp and not equal, profile.stale, why)
    if profile.name == "moodle" and not column.made_by_tool:
        timestamp = now.replace(microsecond=0)

    fraction = None if given is None else given / maximum
    if profile.name in ("moodle", "openedx") and said["gradingProgress"] != "FullyGraded":
        fraction = None
    if profile.name == "moodle" and fraction:
        fraction = min(fraction, 1)
    grade = Grade(fraction, timestamp, now, before.attempts if before else 0, [])
    if profile.name == "canvas":
        _submit_to_canvas(column, said, grade, before)
    if said.get("comment"):
        grade.comments.append(said["comment"])
    column.grades[user.id] = grade
    lms.scores.append(said)
    return Reply(profile.success, b"" if profile.name == "moodle" else b"{}")


def _submit_to_canvas(column, said, grade, before):
    require(column.published, 422, "This assignment is still unpublished")
    extension = said.get(CANVAS_SUBMISSION, {})
    if extension.get("new_submission", True):
        allowed = column.allowed_attempts is None or grade.attempts < column.allowed_attempts
        require(allowed, 422, "The maximum number of allowed attempts has been reached")
        grade.attempts += 1
    dated = extension.get("submitted_at") or said.get("submission", {}).get("submittedAt")
    if dated:
        latest = grade.submitted_at + timedelta(minutes=1)
        grade.submitted_at = _moment(dated)
        require(grade.submitted_at <= latest, 400, "submitted_at is in the future")
    if before:
        grade.comments += before.comments
        if grade.fraction is None and extension.get("preserve_score"):
            grade.fraction = before.fraction


def results(lms, request, course_id, column_id):
    require_scope(lms, request, AGS_SCOPE + "result.readonly")
    media_type = MEDIA + "v2.resultcontainer+json"
    require(request.headers["Accept"] == media_type, 406, "Wrong media type")
    _, column = _column(lms, request, course_id, column_id)
    listed = [
        {"userId": user, "resultScore": points, "resultMaximum": column.maximum}
        for user, points in column.points().items()
        if request.query.get("user_id", user) == user
    ]
    return json_reply(listed, media_type=media_type)


def _described(lms, course, column):
    url = lms.column_url(course, column)
    return {"id": url, "scoreMaximum": column.maximum, "resourceLinkId": column.link}


def list_columns(lms, request, course_id):
    require_scope(lms, request, AGS_SCOPE + "lineitem", AGS_SCOPE + "lineitem.readonly")
    media_type = MEDIA + "v2.lineitemcontainer+json"
    require(request.headers["Accept"] == media_type, 406, "Wrong media type")
    course = lms.courses[course_id]
    listed = [
        _described(lms, course, column)
        for column in course.columns.values()
        if not column.deleted and request.query.get("resource_link_id", column.link) == column.link
    ]
    return json_reply(listed, media_type=media_type)


def create_column(lms, request, course_id):
    require_scope(lms, request, AGS_SCOPE + "lineitem")
    require(request.headers["Content-Type"] == MEDIA + "v2.lineitem+json", 400, "Wrong media type")
    course, said = lms.courses[course_id], json.loads(request.body)
    require(said.get("label") and said.get("scoreMaximum", 0) > 0, 400, "Incorrect line item")
    column = lms.add_column(course, said["scoreMaximum"], said.get("resourceLinkId"))
    column.made_by_tool = True
    return json_reply(_described(lms, course, column), 201)
