"""Givens pinned as NAME=VALUE, on the command line or in an answer sheet."""

import re
from collections.abc import Iterable

from problem_bank import DealError

Pins = dict[str, float | bool | str]

_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)


def pinned_value(text: str) -> float | bool | str:
    """A bare number means what it does in JSON. Other text is left for the template to read."""
    if text.casefold() in ("true", "false"):
        return text.casefold() == "true"
    return float(text) if _NUMBER.fullmatch(text) else text


def parse_pins(settings: Iterable[str]) -> Pins:
    pins: Pins = {}
    for setting in settings:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise DealError(f"{setting!r} is not NAME=VALUE, like V=20 or 'D=5 mm'")
        if name in pins:
            raise DealError(f"{name} is set twice")
        pins[name] = pinned_value(value)
    return pins


def pins_text(pins: Pins) -> str:
    return "; ".join(f"{name}={value}" for name, value in pins.items())
