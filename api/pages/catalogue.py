"""The templates that a course can choose from."""

from dataclasses import dataclass

from api.pages.visits import CourseVisit
from gradebook.authoring.templates import list_templates
from gradebook.errors import NotFound
from gradebook.problem_specs import ProblemSpec
from problem_bank import Template
from problem_bank.library import bundled, bundled_ids, parse_template

_OWN = "This course's own"


@dataclass(frozen=True)
class Offer:
    #: Names it in an address or a form.
    ref: str
    template: Template
    own: bool = False

    def spec(self) -> ProblemSpec:
        if self.own:
            return ProblemSpec(template_text=self.template.text)
        return ProblemSpec(template=self.template.id)


def catalogue(visit: CourseVisit) -> list[Offer]:
    own = [
        Offer(own_ref(saved.id), parse_template(saved.text), own=True)
        for saved in list_templates(visit.db, visit.actor, visit.course.id)
    ]
    return own + [Offer(name, bundled(name)) for name in bundled_ids()]


def own_ref(template_id: int) -> str:
    """No bundled template's id starts with a digit."""
    return str(template_id)


def find_offers(visit: CourseVisit, refs: list[str]) -> list[Offer]:
    offers = {offer.ref: offer for offer in catalogue(visit)}
    if not offers.keys() >= set(refs):
        raise NotFound("There is no such problem in the bank.")
    return [offers[ref] for ref in refs]


def by_topic(offers: list[Offer], search: str = "") -> dict[str, list[Offer]]:
    """The course's own templates, then each topic's, keeping those with every word of `search`."""
    topics: dict[str, list[Offer]] = {}
    for offer in sorted(offers, key=lambda o: (not o.own, o.template.topic, o.template.title)):
        template = offer.template
        about = f"{template.id} {template.title} {template.topic} {template.summary}".casefold()
        if all(word in about for word in search.casefold().split()):
            topics.setdefault(_OWN if offer.own else template.topic, []).append(offer)
    return topics
