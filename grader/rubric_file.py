"""A rubric file: settings for a whole homework, and under `templates.ID` for one problem."""

import json
import os
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from grader.rubric import Rubric, RubricError, all_steps
from problem_bank import Template, toml_text
from problem_bank.loading.places import explained


class RubricFile:
    def __init__(self, source: str, shared: dict[str, Any], templates: dict[str, Any]) -> None:
        self.source, self._shared, self._templates = source, shared, templates
        self._general = self._validated(shared, "")
        for name, settings in templates.items():
            self._validated(settings, f"templates.{name}: ")
        self._rubrics: dict[str, Rubric] = {}
        self._unmatched = {
            *(f"step {name}" for name in self._general.steps),
            *(f"method {name}" for name in self._general.methods or ()),
            *(f"template {name}" for name in templates),
        }

    def for_template(self, template: Template) -> Rubric:
        """Raises RubricError if the file names a step or method that `template` should have."""
        if template.hash not in self._rubrics:
            self._rubrics[template.hash] = self._fitted(template)
        return self._rubrics[template.hash]

    def unmatched(self) -> list[str]:
        """What the file names that no template has had so far: most likely misspelt."""
        return sorted(self._unmatched)

    def _fitted(self, template: Template) -> Rubric:
        # What is set for the whole homework applies wherever a problem has that step or method.
        steps = {step.id: step for step in all_steps(template)}
        known = {method.id for step in steps.values() for method in step.methods}
        shared = {
            **self._shared,
            "steps": {n: s for n, s in self._shared.get("steps", {}).items() if n in steps},
            "methods": [name for name in self._general.methods or () if name in known] or None,
        }
        self._unmatched -= {f"step {name}" for name in steps} | {f"method {m}" for m in known}
        self._unmatched.discard(f"template {template.id}")
        rubric = self._validated(_merged(shared, self._templates.get(template.id, {})), "")
        try:
            rubric.check(template)
        except RubricError as error:
            raise RubricError(f"{self.source}: {error}") from None
        return rubric

    def _validated(self, settings: object, place: str) -> Rubric:
        try:
            return Rubric.model_validate(settings)
        except ValidationError as error:
            raise RubricError(f"{self.source}: {place}{explained(error)}") from None


def load_rubrics(path: str | os.PathLike[str]) -> RubricFile:
    """Read a rubric file, in TOML or JSON. Raises RubricError."""
    try:
        text = toml_text.normalised(toml_text.read_text(Path(path)))
        settings = json.loads(text) if text.lstrip().startswith("{") else toml_text.parsed(text)
    except (ValueError, RecursionError) as error:
        raise RubricError(f"{path}: {error}") from None
    templates = settings.pop("templates", {})
    if not isinstance(templates, dict):
        raise RubricError(f"{path}: templates must be a table with one entry for each template id")
    return RubricFile(str(path), settings, templates)


def _merged(general: dict[str, Any], particular: dict[str, Any]) -> dict[str, Any]:
    merged = general | particular
    for name in general.keys() & particular.keys():
        if isinstance(general[name], dict) and isinstance(particular[name], dict):
            merged[name] = _merged(general[name], particular[name])
    return merged
