"""What marking says to a student. None of it gives a key value away."""

from problem_bank.steps import Method, Step

BLANK = "Nothing was typed."
CORRECT = "Correct."
CLOSE = "Close, but outside the tolerance. Keep more digits between steps, and check each value."
NOT_OWN = (
    "This agrees with your earlier values, but too little of the sheet fits this problem's "
    "numbers for follow-through credit. Work from the values in your own statement."
)
REPEATED = "The same answer stands in several steps, so it counts as a guess."
SLIPS = {
    "power_of_ten": "The digits are right, but the power of ten is not. Check the prefixes "
    "(mm, kW) and the exponents of the properties.",
    "sign": "The size is right, but the sign is not. Check which direction counts as positive.",
    "celsius_kelvin": "This is off by the gap between two temperature scales, such as °C and K. "
    "Check the unit that the step asks for. A temperature difference takes no offset.",
}


def correct(step: Step, method: Method | None) -> str:
    named = method and method.title and len(step.methods) > 1 and method is not step.methods[0]
    return f"Correct ({method.title})." if method and named else CORRECT


def follows(source: Step) -> str:
    return f"Your method is right. The error entered at “{source.label}”, and this follows from it."


def mistake(say: str, source: Step | None) -> str:
    return f"{say} This also carries the error from “{source.label}”." if source else say


def incorrect(step: Step, after_error: bool) -> str:
    verdict = "This is not right"
    verdict += ", and it does not follow from your earlier values." if after_error else "."
    return f"{verdict} {step.if_wrong}".rstrip()


def impossible(step: Step) -> str:
    cause = "is not a possible value here"
    if step.ends:
        cause = "shows no change of temperature, or more than is possible"
    return f"This {cause}, so later steps cannot be followed from it. {step.if_wrong}".rstrip()


def not_accepted(method: Method) -> str:
    name = method.title or "a method"
    return f"This comes from {name}, which this assignment does not accept here."


def first_choice(label: str, text: str) -> str:
    return f"A choice counts as first answered, and your first answer was “{label}”. {text}"


def needs_unit(step: Step) -> str:
    return f"Type the unit after the number, for example {step.unit.text}."
