"""Tell when a student's wrong answers are a classmate's right ones."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

#: Narrower than the marking tolerance: a copied number is the same number, only rounded.
CLOSENESS = 0.006


def wrong_answers_fitting(steps: Iterable[Mapping[str, Any]], key: Mapping[str, Any]) -> list[str]:
    """The steps of a result whose number is not right here, but is right by a classmate's `key`."""
    return [
        step["id"]
        for step in steps
        if step["verdict"] != "correct"
        and isinstance(step["read"], int | float)
        and isinstance(key.get(step["id"]), int | float)
        and math.isclose(step["read"], key[step["id"]], rel_tol=CLOSENESS)
    ]
