"""The staff's page of a course's LMS: its links, its roster and each score's delivery."""

from fastapi import Response

from api.pages.forms import Posted
from api.pages.paging import Paged
from api.pages.rendering import page_router, redirect, render
from api.pages.visits import Instructor, Staff
from gradebook.assignments import list_assignments
from gradebook.lti.courses import linked_course
from gradebook.lti.deliveries import count_deliveries, list_deliveries, resend
from gradebook.lti.links import list_links
from gradebook.lti.roster_sync import request_sync

router = page_router("/courses/{course_id}/lms")


@router.get("")
def overview(visit: Staff, paging: Paged) -> Response:
    asking = (visit.db, visit.actor, visit.course.id)
    return render(
        visit,
        "lti/passback.html",
        tab="lms",
        linked=linked_course(*asking),
        links=list_links(*asking),
        titles={one.id: one.title for one in list_assignments(*asking)},
        counts=count_deliveries(*asking),
        deliveries=list_deliveries(*asking, limit=paging.size, trouble_first_from=paging.offset),
        paging=paging,
    )


@router.post("/resend")
def resend_all(visit: Staff, form: Posted) -> Response:
    count = resend(visit.db, visit.actor, visit.course.id, delivered_too="delivered_too" in form)
    notice = f"{count} {'score is' if count == 1 else 'scores are'} being sent again."
    return redirect(visit, f"{visit.url}/lms", notice)


@router.post("/deliveries/{delivery_id}/resend")
def resend_one(visit: Staff, delivery_id: int) -> Response:
    resend(visit.db, visit.actor, visit.course.id, delivery_id=delivery_id)
    return redirect(visit, f"{visit.url}/lms", "The score is being sent again.")


@router.post("/roster")
def sync_roster(visit: Instructor) -> Response:
    request_sync(visit.db, visit.actor, visit.course.id)
    return redirect(visit, f"{visit.url}/lms", "The roster is being fetched.")
