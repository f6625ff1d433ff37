"""Check that a template's texts name only what can be printed."""

from collections.abc import Collection

from problem_bank.drawings import drawing, drawing_names
from problem_bank.formula.dimensions import suggestion
from problem_bank.loading.places import at
from problem_bank.markup import check_markup, placeholders
from problem_bank.template import Template


def check_wording(template: Template) -> None:
    spec = template.spec
    values = [name for name, given in spec.given.items() if not given.hidden] + list(spec.pick)
    for name, given in template.layout(template.units).givens.items():
        with at(f"given {name}"):
            check_markup(f"${given.symbol}$ {given.label} {given.at}")
    for name in spec.pick:
        with at(f"pick {name}"):
            if not any(given.pick == name for given in spec.given.values()):
                raise ValueError("no given uses it")
            check_markup(spec.pick[name].otherwise)
            for option in spec.pick[name].options:
                check_markup(str(option["name"]))
    for name, story in spec.story.items():
        with at(f"story {name}"):
            for text in (*(story.one_of or ()), story.text, story.otherwise):
                _check(text, values)
    with at("statement"):
        _check(spec.statement, [*values, *spec.story])
    if spec.schematic:
        with at("schematic"):
            if spec.schematic.drawing not in drawing_names():
                raise ValueError(f"the drawing must be one of {', '.join(drawing_names())}")
            slots = placeholders(drawing(spec.schematic.drawing))
            for slot, text in {**spec.schematic.labels, "": spec.schematic.alt}.items():
                if slot and slot not in slots:
                    raise ValueError(f"the drawing has no slot {slot}; it has {', '.join(slots)}")
                _check(text, [*values, *spec.story])


def _check(text: str, known: Collection[str]) -> None:
    check_markup(text)
    for name in placeholders(text):
        if name not in known:
            raise ValueError(f"{{{name}}} is nothing that can be printed{suggestion(name, known)}")
