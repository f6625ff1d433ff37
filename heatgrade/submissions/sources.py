"""The templates, variants and rubrics that submissions name. Every cache has a bound."""

import marshal
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from grader import Rubric
from grader.rubric_file import RubricFile, load_rubrics
from heatgrade.messages import say
from heatgrade.options import Properties, Units
from heatgrade.pins import Pins
from problem_bank import Template, Variant, deal, load_template

#: Where `generate --out` keeps a copy of each template, beside the answer sheet.
TEMPLATES_FOLDER = "templates"

_KEPT_VARIANTS = 4096


class Sources:
    """For one file of submissions. `templates` and `rubrics` are the command line's, and win."""

    def __init__(
        self, folder: Path, templates: Sequence[Template] = (), rubrics: RubricFile | None = None
    ) -> None:
        self._folder = folder
        self._named = {template.id: template for template in templates}
        self._rubrics = rubrics
        self._variants: dict[object, Variant] = {}
        self._rubric_of: dict[tuple[str, str], Rubric | None] = {}
        self.template = lru_cache(256)(self._template)
        self.note = lru_cache(1024)(self._note)

    def _note(self, message: str) -> None:
        """Said once, however many rows it is true of."""
        say(f"note: {message}")

    def _template(self, name: str, *, dealt: bool = False) -> Template:
        if name in self._named:
            return self._named[name]
        copy = self._folder / TEMPLATES_FOLDER / f"{name}.toml"
        if dealt and copy.is_file():
            return load_template(copy)
        beside = self._folder / name
        return load_template(beside if beside.suffix and beside.is_file() else name)

    def variant(
        self,
        template: Template,
        seed: int | None,
        pins: Pins | None,
        units: Units | None,
        properties: Properties,
    ) -> Variant:
        # As bytes, since True and 1 are equal but do not pin the same thing.
        key = (template.hash, seed, units, properties, marshal.dumps(pins, 2) if pins else None)
        variant = self._variants.get(key)
        if variant is None:
            variant = deal(template, seed, givens=pins or None, units=units, properties=properties)
            if len(self._variants) >= _KEPT_VARIANTS:
                # Dropping the newest keeps most of a class that is too large to keep whole.
                self._variants.popitem()
            self._variants[key] = variant
        return variant

    def rubric(self, template: Template, dealt_with: str = "") -> Rubric | None:
        """`dealt_with` is the rubric file that an answer sheet names."""
        key = (template.hash, dealt_with)
        if key not in self._rubric_of:
            rubrics = self._rubrics
            if rubrics is None and dealt_with:
                rubrics = load_rubrics(self._folder / dealt_with)
            self._rubric_of[key] = rubrics.for_template(template) if rubrics else None
        return self._rubric_of[key]
