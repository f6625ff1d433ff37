import json
import tomllib
from pathlib import Path

import jsonschema_rs
import pytest

from problem_bank import load_template
from problem_bank.json_schema import schema_text
from problem_bank.library import bundled, bundled_ids
from problem_bank.starter import starting_text

COMMITTED = Path(__file__).parents[2] / "docs" / "template.schema.json"
SCHEMA = "heatgrade-template.schema.json"


def test_a_new_template_passes_check_with_no_notes(heatgrade):
    assert "heatgrade check my_wire.toml" in heatgrade("new", "my_wire").stdout
    for settings in ((), ("--units", "us", "--properties", "lookup")):
        report = json.loads(heatgrade("check", "my_wire.toml", "--json", *settings).stdout)
        assert (report["template"], report["problems"], report["notes"]) == ("my_wire", [], [])


def test_its_first_line_names_the_schema_beside_it(heatgrade):
    heatgrade("new", "week 3/fin-2.toml", "--from", "pin_fin")
    path = Path("week 3/fin-2.toml")
    directive, name = path.read_text("utf-8").partition("\n")[0].split()
    assert directive == "#:schema"
    assert (path.parent / name).read_text("utf-8") == heatgrade("schema").stdout
    assert load_template(path).spec == bundled("pin_fin").spec.model_copy(update={"id": "fin-2"})


def test_no_file_is_overwritten(heatgrade):
    for name in ("mine.toml", SCHEMA):
        Path(name).write_text("my work")
    assert "mine.toml already exists" in heatgrade("new", "mine", status=2).stderr
    assert f"{SCHEMA} is kept" in heatgrade("new", "other").stderr
    assert [Path(name).read_text() for name in ("mine.toml", SCHEMA)] == ["my work"] * 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["my wire"], "cannot be a template's id"),
        (["wire\n"], "cannot be a template's id"),
        ([""], "cannot be a template's id"),
        (["wire", "--from", "pin_fun"], "did you mean pin_fin"),
    ],
)
def test_a_bad_name_writes_nothing(heatgrade, arguments, cause):
    assert cause in heatgrade("new", *arguments, status=2).stderr
    assert list(Path().iterdir()) == []


def test_the_committed_schema_is_current():
    assert COMMITTED.read_text("utf-8") == schema_text(), f"heatgrade schema > {COMMITTED}"


def test_a_copy_of_every_bundled_template_fits_the_schema():
    validator = jsonschema_rs.validator_for(json.loads(schema_text()))
    for name in (None, *bundled_ids()):
        document = tomllib.loads(starting_text("copy", name))
        assert document["id"] == "copy"
        assert [error.message for error in validator.iter_errors(document)] == [], name


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("points = 2", "pionts = 2"),
        ("points = 2", 'points = "2"'),
        ("from = 1,", "start = 1,"),
        ("[step.Re_D]", '[step."Re D"]'),
        ('label = "Reynolds number"', ""),
    ],
)
def test_the_schema_refuses_a_slip(old, new):
    slipped = tomllib.loads(starting_text("wire").replace(old, new))
    assert not jsonschema_rs.is_valid(json.loads(schema_text()), slipped)
