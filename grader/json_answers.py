"""Answers that arrive as JSON values and not as typed text."""

from problem_bank import Variant
from problem_bank.units import ZERO_CELSIUS

Answer = str | bool | int | float | None


def as_typed(variant: Variant, step_id: str, answer: Answer, decimal_comma: bool) -> str:
    """A number in JSON is in SI with °C, like the key, while typed text is in the step's unit."""
    if answer is None or isinstance(answer, str):
        return answer or ""
    if isinstance(answer, bool):
        return str(answer).lower()
    text = repr(answer).removesuffix(".0")
    unit = next((s.unit for s in variant.steps if s.id == step_id and s.kind == "number"), None)
    if unit is not None and abs(answer) < 1e300:
        zero = ZERO_CELSIUS if unit.absolute else 0.0
        if (unit.scale, unit.offset) != (1.0, zero):
            text = f"{unit.from_si(answer + zero):.12g}"
    return text.replace(".", ",") if decimal_comma else text
