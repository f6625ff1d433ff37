"""The words that differ between variants: made-up names, materials and chosen wordings."""

import threading
from collections.abc import Mapping
from functools import cache
from typing import Any

from problem_bank.draws import chance, fitting_options
from problem_bank.formula import FAILURES, Values
from problem_bank.layout import Layout
from problem_bank.template import Template

_faking = threading.Lock()


@cache
def _faker() -> Any:
    from faker import Faker

    return Faker("en_US", use_weighting=False)


def tell(
    template: Template, layout: Layout, values: Values, seed: int | None, names: Mapping[str, str]
) -> dict[str, str]:
    """The text of each pick and piece of story. `names` are made-up names to keep."""
    words = {}
    for name, pick in template.spec.pick.items():
        fitting = fitting_options(layout.givens, name, values)
        words[name] = str(pick.options[fitting[0]]["name"]) if fitting else pick.otherwise
    for name, story in template.spec.story.items():
        (luck,) = chance(f"{template.id}:{seed or 0:x}:story:{name}", 1)
        if story.fake:
            words[name] = names.get(name) or _fake(story.fake, luck)
        elif story.one_of:
            words[name] = story.one_of[luck % len(story.one_of)]
        else:
            try:
                holds = template.story_conditions[name].of(values)
            except FAILURES:
                holds = False
            words[name] = story.text if holds else story.otherwise
    return words


def _fake(kind: str, luck: int) -> str:
    with _faking:
        faker = _faker()
        faker.seed_instance(luck)
        return str(getattr(faker, kind)())
