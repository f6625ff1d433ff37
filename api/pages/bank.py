"""The problem bank, and a preview of any variant with its key."""

from typing import Annotated, Any

from fastapi import Query, Response

from api.pages.catalogue import by_topic, catalogue, find_offers
from api.pages.paging import Paged
from api.pages.rendering import PRIVATE, page_router, render
from api.pages.visits import Staff
from gradebook.assignments import list_assignments
from gradebook.errors import NotFound
from gradebook.problem_specs import template_faults
from problem_bank import DealError, deal
from problem_bank.schema import Properties, System
from problem_bank.schematic import schematic_svg

router = page_router("/courses/{course_id}/bank")


@router.get("")
def bank_page(visit: Staff, paging: Paged) -> Response:
    topics = by_topic(catalogue(visit), paging.search)
    return render(visit, "bank/list.html", tab="bank", topics=topics)


@router.get("/{ref}")
def preview_page(
    visit: Staff,
    ref: str,
    seed: Annotated[int, Query(ge=1, le=10**9)] = 1,
    units: System | None = None,
    properties: Properties = "printed",
) -> Response:
    [offer] = find_offers(visit, [ref])
    dealt: dict[str, Any]
    try:
        dealt = {"variant": deal(offer.template, seed, units=units, properties=properties)}
    except DealError as error:
        dealt = {"error": str(error)}
    return render(
        visit,
        "bank/preview.html",
        tab="bank",
        offer=offer,
        seed=seed,
        units=units or offer.template.units,
        properties=properties,
        assignments=list_assignments(visit.db, visit.actor, visit.course.id)[::-1],
        **dealt,
    )


@router.get("/{ref}/schematic.svg")
def thumbnail(visit: Staff, ref: str) -> Response:
    [offer] = find_offers(visit, [ref])
    with template_faults():
        drawing = schematic_svg(deal(offer.template, 1))
    if drawing is None:
        raise NotFound("This problem has no schematic.")
    # The address holds the template's hash, so a browser may keep the picture.
    headers = {**PRIVATE, "Cache-Control": "private, max-age=86400"}
    headers["Content-Security-Policy"] = "default-src 'none'"
    return Response(drawing, headers=headers, media_type="image/svg+xml")
