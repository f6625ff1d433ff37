"""One student's version of a problem."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from problem_bank.errors import DealError
from problem_bank.fairness import flaws
from problem_bank.formula import Value, Values
from problem_bank.key import solve
from problem_bank.layout import Layout
from problem_bank.markup import to_text
from problem_bank.notation import significant, typed_text
from problem_bank.pins import read_pins
from problem_bank.rights import Rights, right_values, same
from problem_bank.statement import statement_markup
from problem_bank.steps import Step, json_value
from problem_bank.story import tell
from problem_bank.template import Template


class Variant:
    """A template with its numbers. Get one from `deal`."""

    def __init__(
        self,
        template: Template,
        seed: int | None,
        properties: str,
        layout: Layout,
        values: Values,
        *,
        pinned: bool,
        names: Mapping[str, str] | None = None,
        rights: Rights | None = None,
    ) -> None:
        self.template = template
        self.seed = seed
        self.units = layout.system
        self.properties = properties
        self.layout = layout
        #: Every given and key value, in SI with kelvin.
        self.values = values
        self._rights: dict[frozenset[object], Rights] = {frozenset(): rights} if rights else {}
        self._pinned = pinned
        self._names = names or {}

    def __repr__(self) -> str:
        return f"<Variant of {self.template.id}, seed {self.seed}>"

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.layout.steps

    @property
    def givens(self) -> dict[str, Value]:
        """What the statement prints, in SI with °C."""
        return {n: v for n, v in self._all_givens().items() if n not in self.layout.lookups}

    @property
    def key(self) -> dict[str, Value]:
        """Each step's value by its first method, in SI with °C."""
        return {step.id: self.expected(step, self.values[step.id]) for step in self.steps}

    @property
    def key_text(self) -> dict[str, str]:
        """The key as a student would type it."""
        return {
            step.id: typed_text(self.values[step.id], step.unit)
            if step.kind == "number"
            else self.expected(step, self.values[step.id])
            for step in self.steps
        }

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Why pinned values would not have been dealt."""
        if not self._pinned:
            return ()
        found = flaws(self.template, self.template.layout(self.units), self.values)
        return tuple(dict.fromkeys(flaw.rule for flaw in found))

    @cached_property
    def story(self) -> dict[str, str]:
        return tell(self.template, self.layout, self.values, self.seed, self._names)

    @cached_property
    def statement(self) -> str:
        return to_text(statement_markup(self))

    @property
    def lookup_fluids(self) -> tuple[str, ...]:
        return tuple(sorted({self.layout.givens[name].fluid for name in self.layout.lookups}))

    def rights(self, accepted: Mapping[str, frozenset[str]]) -> Rights:
        """Each step's value by every valid method, or by those `accepted` for it."""
        name: frozenset[object] = frozenset(accepted.items())
        if name not in self._rights:
            self._rights[name] = right_values(self.layout, self.values, accepted)
        return self._rights[name]

    def expected(self, step: Step, value: Value) -> Value:
        """A right value of a step, as JSON carries it."""
        if step.kind == "formula":
            return step.key_method(self.values).formula.text
        return json_value(value, step.unit)

    def to_json(self, key: bool = False) -> dict[str, Any]:
        shown = {
            "template": self.template.id,
            "title": self.template.title,
            "seed": self.seed,
            "units": self.units,
            "properties": self.properties,
            "statement": self.statement,
            "givens": self.givens,
            "steps": [step.to_json() for step in self.steps],
            "warnings": list(self.warnings),
        }
        return {**shown, "key": self.key, "key_text": self.key_text} if key else shown

    def stored(self) -> dict[str, Any]:
        """The whole variant, from which `restore` makes it again without dealing."""
        fakes = [name for name, story in self.template.spec.story.items() if story.fake]
        givens = self._all_givens()
        return {
            **self.to_json(key=True),
            "format": 1,
            "looked_up": {n: v for n, v in givens.items() if n in self.layout.lookups},
            # Tidying a given for JSON can move its last bit, and with it the key's.
            "exact": {n: self.values[n] for n, v in givens.items() if type(v) is float},
            "names": {name: self.story[name] for name in fakes},
        }

    def _all_givens(self) -> dict[str, Value]:
        values = {
            name: json_value(self.values[name], given.unit)
            for name, given in self.layout.givens.items()
            if not given.hidden
        }
        return {n: significant(v, 14) if type(v) is float else v for n, v in values.items()}


def restore(template: Template, stored: Mapping[str, Any]) -> Variant:
    """A stored variant. Under a changed template it keeps its numbers and gets a new key."""
    layout = template.layout(stored["units"])
    kept = {
        name: value
        for name, value in {**stored["givens"], **stored["looked_up"]}.items()
        if name in layout.givens and not layout.givens[name].hidden
    }
    known = read_pins(template, layout.givens, kept, dealt=True)
    for name, exact in stored.get("exact", {}).items():  # The first release stored none.
        if type(known.get(name)) is float and same(known[name], exact):
            known[name] = exact
    if missing := layout.missing(known):
        raise DealError(f"the variant was dealt without {', '.join(missing)}")
    values = solve(template, layout, known)
    layout = template.layout(layout.system, layout.tabulated.intersection(stored["looked_up"]))
    return Variant(
        template,
        stored["seed"],
        stored["properties"],
        layout,
        values,
        pinned=bool(stored["warnings"]),
        names=stored["names"],
    )
