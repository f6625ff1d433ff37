"""Find the classmate's key that some wrong answers fit, without comparing every pair."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from grader.copying import CLOSENESS, wrong_answers_fitting

#: In a large class, one slip and all that follows from it often fit somebody's key by chance. So
#: this many answers must fit, most of the wrong ones, and some that own values do not explain.
FEWEST_FITTING = 3
FITTING_SHARE = 0.7
FEWEST_UNEXPLAINED = 2
_NEIGHBOURS = 3

Steps = Sequence[Mapping[str, Any]]
Key = Mapping[str, Any]


class Fit(NamedTuple):
    owner: int
    steps: list[str]


class KeyIndex:
    """The keys of a class, by their owners, searched by a k-d tree for each three steps."""

    def __init__(self, keys: Mapping[int, Key]) -> None:
        self._keys = keys
        self._owners = list(keys)
        self._places: dict[str, array[float]] = {}

    def best_fits(self, results: Sequence[tuple[int, Steps]]) -> list[Fit | None]:
        """For each owner and the steps of their result, the other key that these come from.

        Ask about many at once: the trees of a large class are too big to keep between calls.
        """
        suspects = [suspect_steps(steps) for _, steps in results]
        return [
            self._best_fit(wrong, near - {own})
            for (own, _), wrong, near in zip(results, suspects, self._near(suspects), strict=True)
        ]

    def _best_fit(self, wrong: Steps, owners: set[int]) -> Fit | None:
        needed, unexplained = max(FEWEST_FITTING, FITTING_SHARE * len(wrong)), _unexplained(wrong)
        fits = [
            Fit(owner, fitting)
            for owner in sorted(owners)
            if len(fitting := wrong_answers_fitting(wrong, self._keys[owner])) >= needed
            and len(unexplained.intersection(fitting)) >= FEWEST_UNEXPLAINED
        ]
        return max(fits, key=lambda fit: len(fit.steps), default=None)

    def _near(self, suspects: Sequence[Steps]) -> list[set[int]]:
        asked: dict[tuple[str, ...], dict[int, list[float]]] = defaultdict(dict)
        for number, wrong in enumerate(suspects):
            places = {step["id"]: _place(step["read"]) for step in wrong}
            for run in _runs(list(places)):
                asked[run][number] = [places[step] for step in run]
        near: list[set[int]] = [set() for _ in suspects]
        for run, points in asked.items():
            tree, rows = self._tree(run)
            _, found = tree.query(
                list(points.values()),
                k=_NEIGHBOURS,
                p=math.inf,
                distance_upper_bound=-math.log1p(-CLOSENESS),
            )
            for number, indexes in zip(points, found.tolist(), strict=True):
                near[number].update(self._owners[rows[at]] for at in indexes if at < len(rows))
        return near

    def _tree(self, run: tuple[str, ...]) -> tuple[Any, Any]:
        """A tree of the keys that have these steps, and the place of each in `_owners`."""
        import numpy as np  # These load slowly, and no other request needs them.
        from scipy.spatial import cKDTree

        for step in set(run).difference(self._places):
            self._places[step] = array("d", (_place(key.get(step)) for key in self._keys.values()))
        points = np.array([self._places[step] for step in run]).T
        rows = np.flatnonzero(np.isfinite(points).all(axis=1))
        return cKDTree(points[rows]), rows


def suspect_steps(steps: Steps) -> Steps:
    """The wrong numbers, or none if they could not raise a flag whatever they fit."""
    wrong = [s for s in steps if s["verdict"] != "correct" and isinstance(s["read"], int | float)]
    enough = len(wrong) >= FEWEST_FITTING and len(_unexplained(wrong)) >= FEWEST_UNEXPLAINED
    return [{name: s[name] for name in ("id", "verdict", "read")} for s in wrong] if enough else []


def _unexplained(wrong: Steps) -> set[str]:
    return {step["id"] for step in wrong if step["verdict"] in ("incorrect", "close")}


def _runs(steps: list[str]) -> Iterator[tuple[str, ...]]:
    """Every three steps in a row, round the end too. A copy with a few changes leaves one whole."""
    for start in range(len(steps)):
        yield tuple(sorted((steps * 2)[start : start + FEWEST_FITTING]))


def _place(value: object) -> float:
    """A scale on which distance is relative difference, and the two signs are far apart."""
    if not isinstance(value, int | float):
        return math.nan
    return math.copysign(1000 + math.log(abs(value)), value) if value else 0.0
