"""What a checked launch does to the gradebook, and where it leads."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from gradebook.allowances import extend
from gradebook.database import Database
from gradebook.errors import Invalid
from gradebook.grades import student_grades
from gradebook.lti.courses import LMS, course_of
from gradebook.lti.links import Link, link_of
from gradebook.lti.members import member_of
from gradebook.lti.picks import begin_pick
from gradebook.lti.platforms import Admitted
from gradebook.lti.roster_sync import sync_if_stale
from gradebook.roster import Member
from lms.lti.addresses import belongs
from lms.lti.claims import DeepLinkingSettings
from lms.lti.errors import LaunchRefused
from lms.lti.launch import Launch
from lms.lti.roles import Standing


@dataclass(frozen=True)
class Arrival:
    """Someone is in: to open a link, or else to pick an assignment for a new one."""

    member: Member
    link: Link | None = None
    pick_id: int | None = None


def arrive(db: Database, admitted: Admitted, launch: Launch) -> Arrival | None:
    """None for an observer, for whom there is nothing to open."""
    picking = launch.deep_linking if launch.is_deep_linking else None
    if picking:
        _check_picking(admitted, launch, picking)
    with db.write():
        course_id = course_of(db, admitted.id, launch)
        member = member_of(db, course_id, launch)
        if member is None:
            return None
        if member.role != "student":
            sync_if_stale(db, course_id)
        if picking:
            return Arrival(member, pick_id=begin_pick(db, member.id, picking))
        link = link_of(db, admitted.id, course_id, launch)
    if member.student and link.assignment_id and launch.due:
        _honour_due(db, member, link.assignment_id, launch.due)
    return Arrival(member, link)


def _check_picking(admitted: Admitted, launch: Launch, settings: DeepLinkingSettings) -> None:
    if launch.standing is not Standing.INSTRUCTOR:
        raise LaunchRefused(
            "Only an instructor of this course can add a Heatgrade assignment to it.",
            "Ask an instructor to add it, or to give you that role in the LMS.",
        )
    if "ltiResourceLink" not in settings.accept_types:
        raise LaunchRefused(
            "The LMS accepts no LTI link in this place.",
            "Add Heatgrade where the LMS adds an assignment or an external tool.",
        )
    if not belongs(settings.deep_link_return_url, admitted.platform.all_sites):
        raise LaunchRefused(
            "The LMS wants the choice sent to a site that is not admitted: "
            + settings.deep_link_return_url.partition("?")[0][:200],
            "If that site is the LMS's own, ask Heatgrade's administrator to add it to the "
            "platform's sites.",
        )


def _honour_due(db: Database, member: Member, assignment_id: int, due: datetime) -> None:
    """Nobody is late before the time that their LMS shows them. It never shortens their time."""
    assert member.student is not None
    for work in student_grades(db, LMS, member.course_id, member.student):
        if work.id == assignment_id and work.terms.due and work.terms.due < due:
            with suppress(Invalid):  # A date that the policy rules out must not bar the launch.
                extend(db, LMS, assignment_id, [member.student], due=due)
