"""Find templates: the bundled ones by id, and an author's by path or as text."""

import os
from functools import cache, lru_cache
from pathlib import Path

from pydantic import ValidationError

from problem_bank import toml_text
from problem_bank.errors import TemplateError
from problem_bank.formula.dimensions import suggestion
from problem_bank.loading.assembly import assemble
from problem_bank.loading.places import at, explained
from problem_bank.schema import TemplateSpec
from problem_bank.template import Template

_FOLDER = Path(__file__).parent / "templates"


@cache
def _files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_FOLDER.glob("*.toml"))}


def bundled_ids() -> list[str]:
    return list(_files())


@cache
def bundled(template_id: str) -> Template:
    """A bundled template. Safe with an id from the network, since it is never used as a path."""
    if template_id not in _files():
        near = suggestion(template_id[:80], _files())
        raise TemplateError(f"there is no template {template_id[:80]!r}{near}")
    path = _files()[template_id]
    return parse_template(toml_text.read_text(path), path.name)


@lru_cache(maxsize=256)
def parse_template(text: str, source: str = "template") -> Template:
    """The template that `text` describes. `source` names it in errors."""
    with at(source):
        try:
            spec = TemplateSpec.model_validate(toml_text.parsed(text))
        except ValidationError as error:
            raise TemplateError(explained(error)) from None
        return assemble(spec, toml_text.normalised(text), source)


def load_template(template: str | os.PathLike[str]) -> Template:
    """A bundled template by its id, or the template in a TOML file.

    Raises `TemplateError`, which names the file, the step and the cause.
    """
    if isinstance(template, str) and (template in _files() or not _looks_like_file(template)):
        if template not in _files() and os.path.isfile(f"{template}.toml"):
            raise TemplateError(f"there is no template {template!r}; did you mean {template}.toml?")
        return bundled(template)
    with at(str(template)):
        text = toml_text.read_text(Path(template))
    return parse_template(text, str(template))


def _looks_like_file(name: str) -> bool:
    return any(mark in name for mark in "./\\") or os.path.isfile(name)
