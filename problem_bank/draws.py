"""Chance that is the same on every machine and library version: a hash of the seed."""

import hashlib
import struct
from collections.abc import Mapping, Sequence

from problem_bank.formula import Value, Values
from problem_bank.givens import Given, Grid


def chance(label: str, count: int) -> tuple[int, ...]:
    """`count` large whole numbers that depend only on `label`."""
    return struct.unpack(f"<{count}Q", hashlib.shake_128(label.encode()).digest(8 * count))


def fitting_options(givens: Mapping[str, Given], pick: str, values: Values) -> list[int]:
    """The options of a pick that agree with `values`, to within the rounding of a conversion."""
    members = [given for given in givens.values() if given.pick == pick]
    return [
        index
        for index in range(len(members[0].options))
        if all(
            abs(given.options[index] - values[given.id]) <= 0.006 * abs(values[given.id])
            for given in members
            if given.id in values
        )
    ]


class Deck:
    """Draws values for the givens that are neither pinned nor computed."""

    def __init__(self, givens: Mapping[str, Given], pinned: Values) -> None:
        self.pinned = pinned
        self.size = len(givens)
        first: dict[str, int] = {}
        # Each given keeps its place in the hash, so pinning one leaves the others' draws alone.
        self.cards: list[tuple[str, int, Grid | Sequence[Value]]] = []
        for place, given in enumerate(givens.values()):
            place = first.setdefault(given.pick or given.id, place)
            if given.options and given.id not in pinned:
                fitting = given.pick and pinned and fitting_options(givens, given.pick, pinned)
                options = [given.options[index] for index in fitting] if fitting else given.options
                self.cards.append((given.id, place, options))

    def draw(self, label: str) -> Values:
        numbers = chance(label, self.size)
        values = dict(self.pinned)
        for name, place, options in self.cards:
            values[name] = options[numbers[place] % len(options)]
        return values
