"""The demo's class. No one in it exists."""

import random
from dataclasses import dataclass

from faker import Faker

TEMPLATES = ("plate_transition", "pin_fin", "oil_duct")


@dataclass(frozen=True, slots=True)
class MadeUpStudent:
    student: str
    name: str
    #: From 0 to 1: how seldom they slip.
    care: float


def made_up_class(size: int = 20) -> list[MadeUpStudent]:
    names = Faker()
    names.seed_instance(size)
    draw = random.Random(size)
    return [
        MadeUpStudent(
            f"demo{number:02}",
            f"{names.first_name()} {names.last_name()}",
            draw.triangular(0.2, 1.0, 0.75),
        )
        for number in range(1, size + 1)
    ]
