"""What docs/architecture.md calls public, and the numbers that seeds deal, as words under subjects.

A word that starts with ! is something that a caller must give. At each release, run
`python -m tests.public_surface` to write the list that later versions are held to.
"""

import dataclasses
import hashlib
import inspect
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

import grader
import problem_bank
from api.app import create_app
from gradebook import migrations
from gradebook.database import Database
from gradebook.settings import Settings
from grader.rubric import StepRubric
from heatgrade.cli import app as command_line
from problem_bank.library import bundled_ids

RELEASED = Path(__file__).with_name("public_surface.txt")
_TEMPLATE = "id title topic summary text hash"
_VARIANT = "template seed units properties statement givens key key_text warnings to_json steps"


def current():
    parts = (*_python(), *_commands(), *_service(), *_deals(), *_revisions())
    return {subject: set(words) for subject, words in parts}


def released():
    lines = (line.partition(":  ") for line in RELEASED.read_text("utf-8").splitlines())
    return {subject.rstrip(":"): set(words.split()) for subject, _, words in lines}


def _python():
    for package in (problem_bank, grader):
        yield package.__name__, package.__all__
    functions = (problem_bank.deal, problem_bank.load_template, grader.mark, grader.read_answer)
    for function in (*functions, problem_bank.Variant.to_json, grader.Result.to_json):
        yield f"{function.__qualname__}()", _parameters(function)
    variant = problem_bank.deal("pin_fin", 1)
    result = grader.mark(variant, {})
    for thing, names in (
        (variant.template, _TEMPLATE),
        (variant, _VARIANT),
        (variant.steps[0], "id label points"),
    ):
        yield type(thing).__name__, [name for name in names.split() if hasattr(thing, name)]
    for thing in (result, result.steps[0]):
        yield type(thing).__name__, [field.name for field in dataclasses.fields(thing)]
    for thing in (variant.steps[0], result, result.steps[0]):
        yield f"{type(thing).__name__} as JSON", thing.to_json()
    yield "Variant as JSON", variant.to_json(key=True)
    for model in (grader.Rubric, StepRubric):
        yield model.__name__, model.model_fields


def _parameters(function):
    for place, (name, each) in enumerate(inspect.signature(function).parameters.items()):
        yield name if each.kind is each.KEYWORD_ONLY else f"{place}:{name}"
        yield f"!{name}" if each.default is each.empty else f"{name}={each.default}"


def _commands(command=None, path="heatgrade"):
    command = command or typer.main.get_command(command_line)
    words = []
    for place, each in enumerate(command.params):
        is_option = each.param_type_name == "option"
        names = [*each.opts, *each.secondary_opts] if is_option else [f"argument{place + 1}"]
        words += [*names, f"!{names[0]}" if each.required else f"{names[0]}={each.default}"]
    yield path, words
    for name, subcommand in getattr(command, "commands", {}).items():
        yield from _commands(subcommand, f"{path} {name}")


def _service():
    yield "settings", [f"HEATGRADE_{name.upper()}" for name in Settings.model_fields]
    with TemporaryDirectory() as folder:
        settings = Settings.model_construct(data_dir=Path(folder))
        with closing(Database(settings.database)) as database:
            app = create_app(settings, database)
    for route in app.routes:
        if route.path.startswith("/lti/"):
            yield from ((f"{method} {route.path}", ()) for method in route.methods)
    document = app.openapi()
    schemas = document["components"]["schemas"]
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield f"{method.upper()} {path}", _operation(operation, schemas)
    for name, schema in schemas.items():
        yield f"schema {name}", schema.get("properties") or schema.get("enum", ())


def _operation(operation, schemas):
    yield from (status for status in operation["responses"] if status < "300")
    for each in operation.get("parameters", ()):
        if each["in"] != "path":
            yield from (each["name"], *[f"!{each['name']}"] * each["required"])
    body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
    if reference := body.get("schema", {}).get("$ref"):
        schema = schemas[reference.rpartition("/")[2]]
        yield from (f"!{name}" for name in schema.get("required", ()))


def _deals():
    """Papers that are already printed are marked by their seeds."""
    for template in bundled_ids():
        yield f"deals of {template}", [_dealt(template, units) for units in ("si", "us")]


def _dealt(template, units):
    givens = [
        f"{seed} {name}={value:.9g}" if isinstance(value, float) else f"{seed} {name}={value}"
        for seed in (*range(10), 2**52 - 1)
        for name, value in problem_bank.deal(template, seed, units=units).givens.items()
    ]
    return f"{units}:{_digest(' '.join(sorted(givens)))}"


def _revisions():
    """A database that has had a revision would never get an edit of it."""
    for path in Path(migrations.__file__).with_name("versions").glob("*.py"):
        yield f"revision {path.stem}", [_digest(path.read_text("utf-8"))]


def _digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:12]


if __name__ == "__main__":
    lines = (f"{subject}:  {' '.join(sorted(words))}" for subject, words in current().items())
    RELEASED.write_text("".join(f"{line.rstrip()}\n" for line in sorted(lines)), "utf-8")
