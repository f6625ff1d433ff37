"""The roster service."""

from tests.lms.platform.access import ROSTER_SCOPE, require_scope
from tests.lms.platform.profiles import ROLES
from tests.lms.platform.wire import json_reply, require

MEDIA_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
# Encoded in a way that a client would change if it took the link apart and rebuilt it.
_CURSOR = "a%2Cb,c"


def members(lms, request, course_id):
    require_scope(lms, request, ROSTER_SCOPE)
    require(request.headers["Accept"] == MEDIA_TYPE, 406, "Wrong media type")
    moodle = lms.profile.name == "moodle"
    users = [
        user
        for user in lms.courses[course_id].users.values()
        if user.active and not (moodle and user.suspended)
    ]
    start = int(request.query.get("from", 0))
    require(not start or request.query.get("cursor") == "a,b,c", 400, "The cursor was changed")
    end = start + (lms.profile.roster_page or len(users))
    page = {"context": {"id": course_id}, "members": [_member(lms, u) for u in users[start:end]]}
    here = f"{lms.url}/courses/{course_id}/members"
    links = [f'<{here}>; rel="first"']
    if end < len(users):
        links.append(f'<{here}?from={end}&cursor={_CURSOR}>; rel="next"')
    return json_reply(page, media_type=MEDIA_TYPE, Link=", ".join(links))


def _member(lms, user):
    roles = ROLES[user.role]
    if lms.profile.name == "moodle":  # It lists a teacher who cannot edit as a Learner.
        roles = ["Instructor" if user.role == "instructor" else "Learner"]
    member = {
        "user_id": user.id,
        "roles": roles,
        "status": "Inactive" if user.suspended else "Active",
    }
    if lms.tool.shares_names:
        member |= {"name": user.name, "lis_person_sourcedid": user.school_id}
    return member
