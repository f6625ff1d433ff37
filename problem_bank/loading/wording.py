"""Check that a template's texts name only what can be printed."""

from collections.abc import Mapping

from problem_bank.drawings import drawing, drawing_names
from problem_bank.formula.dimensions import suggestion
from problem_bank.loading.places import at
from problem_bank.markup import check_markup, placeholders
from problem_bank.template import Template

#: Characters in a text once it is filled in, since story within story multiplies.
_LONGEST_FILLED = 20_000
_LONGEST_NUMBER = 30


def check_wording(template: Template) -> None:
    spec = template.spec
    # The length of the longest text that each placeholder can print.
    values: dict[str, int] = {}
    for name, given in template.layout(template.units).givens.items():
        with at(f"given {name}"):
            check_markup(f"${given.symbol}$ {given.label} {given.at}")
            options = given.options if isinstance(given.options, tuple) else ()
            words = [option for option in options if isinstance(option, str)]
            for word in words:
                check_markup(word)
        if not given.hidden:
            values[name] = max(map(len, words), default=_LONGEST_NUMBER)
    for name in spec.pick:
        with at(f"pick {name}"):
            if not any(given.pick == name for given in spec.given.values()):
                raise ValueError("no given uses it")
            words = [spec.pick[name].otherwise, *(str(o["name"]) for o in spec.pick[name].options)]
            for word in words:
                check_markup(word)
            values[name] = max(map(len, words))
    printable = dict(values)
    for name, story in spec.story.items():
        with at(f"story {name}"):
            texts = (*(story.one_of or ()), story.text, story.otherwise)
            printable[name] = max(_checked_length(text, values) for text in texts)
    with at("statement"):
        _checked_length(spec.statement, printable)
    if spec.schematic:
        with at("schematic"):
            if spec.schematic.drawing not in drawing_names():
                raise ValueError(f"the drawing must be one of {', '.join(drawing_names())}")
            slots = placeholders(drawing(spec.schematic.drawing))
            for slot, text in {**spec.schematic.labels, "": spec.schematic.alt}.items():
                if slot and slot not in slots:
                    raise ValueError(f"the drawing has no slot {slot}; it has {', '.join(slots)}")
                _checked_length(text, printable)


def _checked_length(text: str, known: Mapping[str, int]) -> int:
    check_markup(text)
    for name in placeholders(text):
        if name not in known:
            raise ValueError(f"{{{name}}} is nothing that can be printed{suggestion(name, known)}")
    length = len(text) + sum(known[name] for name in placeholders(text))
    if length > _LONGEST_FILLED:
        raise ValueError(f"once filled in, it can be longer than {_LONGEST_FILLED:,} characters")
    return length
