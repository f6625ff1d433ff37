import re
from pathlib import Path

import pytest

from grader.check import check_template
from problem_bank import DealError, TemplateError, deal, load_template
from problem_bank.library import bundled, parse_template
from problem_bank.markup import math_html, to_html
from problem_bank.schematic import schematic_svg
from problem_bank.statement import statement_html

MANUAL = (Path(__file__).parents[2] / "docs" / "templates.md").read_text("utf-8")
WIRE = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]
REYNOLDS = 'formula = "V * D / nu"'


def changed(old, new):
    assert old in WIRE
    return parse_template(WIRE.replace(old, new), "wire.toml")


def test_the_manuals_template_passes_check():
    assert check_template(parse_template(WIRE), count=20).problems == []


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("V * D", "wrong dimension: V \\* D gives m\\^2·s\\^-1, where a pure number"),
        ("V + D", "dimensions differ"),
        ("V * DD / nu", "unknown name DD; did you mean D"),
        ("V * D / nu +", "cannot read"),
        ("V^2", "write a power with"),
        ("exp(V)", "dimension of x in exp"),
        ("hilbert(1, 2)", "unknown function hilbert; did you mean hilpert"),
        ("hilpert(1)", "hilpert takes"),
        ("Nu * 2", "needs Nu, which is a later step"),
        ("Re_D", "depends on itself"),
        ("D ** Pr", "fixed exponent"),
        ("V * D / nu # 2", "cannot be part of a formula"),
        ("__import__('os')", "unknown function"),
        ("V.__class__", "is not a value"),
        ("().__class__.__bases__", "is not arithmetic"),
        ("[1 for x in (1, 2)]", "is not arithmetic"),
        ("(lambda: 1)()", "is not a function"),
        ("'a' * 10**9", "needs a number"),
        ("hilpert(Re=1, Pr=1)", "is not arithmetic"),
        ("1e999", "not a usable number"),
        ("-" * 300 + "1", "too large|too deeply"),
        ("1+" * 400 + "1", "longer than"),
        ("root(root(x - y, x, 0, 1), y, 0, 1)", "one root cannot stand inside another"),
    ],
)
def test_a_broken_formula_is_refused_by_file_step_and_cause(formula, cause):
    with pytest.raises(TemplateError, match=f"^wire.toml: step Re_D: .*({cause})"):
        changed(REYNOLDS, f'formula = "{formula}"')


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[given]", "[given", "not valid TOML.*line 8"),
        ("points = 2", "pionts = 2", "step Re_D, pionts: there is no such setting"),
        ("points = 2", 'points = "2"', "step Re_D, points: Input should be a valid number"),
        ('label = "Reynolds number"', "", "step Re_D, label: this is missing"),
        (REYNOLDS, "", "step Re_D: needs exactly one of formula, methods"),
        ('"hilpert(Re_D, Pr)"', '{ formul = "1" }', "step Nu, methods, hilpert, formul"),
        ('unit = "mm"', 'unit = "smoots per"', "given D: 'smoots per' is not a known unit"),
        ('unit = "mm"', 'unit = "m^9^9^9"', "given D: .* is not a unit"),
        ("from = 1, to = 6", "from = 6, to = 1", "given D: to is below from"),
        ("{T_inf} blows", "{T_air} blows", r"statement: \{T_air\} is nothing that can be printed"),
        ("$q'$", "$q'", r"statement: a \$ is not closed"),
        ("$q'$", r"$\def\a{\a}\a$", "statement: maths cannot define macros"),
        ('unit = "W/m"', 'unit = "degC"', "step q: a temperature needs ends"),
        ("air.nu((T_s + T_inf) / 2)", "air.nu(T_s * Re_D)", r"depends on itself.*\[iterate\]"),
        ('{ D = "D / 2" }', '{ k = "2 * k" }', "step Re_D: mistake radius: no method"),
        ('{ D = "D / 2" }', '{ D = "Nu" }', "step Re_D: it uses Nu, which is not an earlier step"),
        ("[step.q]", "[step.k]", "step k: the name is taken by given k"),
        ("by = 0.1", "by = 0.1, hidden = true", "uses D, which is hidden"),
    ],
)
def test_a_broken_template_is_refused_by_file_place_and_cause(old, new, cause):
    with pytest.raises(TemplateError, match=f"^wire.toml: .*{cause}"):
        changed(old, new)


def test_a_power_tower_fails_at_once_since_all_numbers_are_floats():
    with pytest.raises(DealError, match="Re_D cannot be computed: it is too large"):
        deal(changed(REYNOLDS, 'formula = "9**9**9**9 * V * D / nu"'), 1)


def test_the_work_in_a_template_is_bounded():
    heavy = "root(" + "+".join(["slab_lambda(x)"] * 25) + " - 1, x, 0, 1)"
    work = "".join(f'w{n} = "{heavy}"\n' for n in range(3))
    with pytest.raises(TemplateError, match="too much computing"):
        parse_template(f"{WIRE}\n[work]\n{work}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_how_a_file_was_saved_does_not_change_its_hash(tmp_path, encoding):
    (tmp_path / "wire.toml").write_text(WIRE, encoding, newline="\r\n")
    assert load_template(tmp_path / "wire.toml").hash == parse_template(WIRE).hash


def test_a_missing_template_is_named(tmp_path):
    with pytest.raises(TemplateError, match="no template 'pinfin'; did you mean pin_fin"):
        load_template("pinfin")
    with pytest.raises(TemplateError, match=r"gone.toml: cannot read the file"):
        load_template(tmp_path / "gone.toml")
    with pytest.raises(TemplateError, match="no template"):
        bundled("../templates/pin_fin")


@pytest.mark.parametrize(
    "latex",
    [
        r"\text{<script>alert(1)</script>}",
        r"\href{javascript:alert(1)}{x}",
        r"\style{color:red}{x}",
        r'\color{" onload="alert(1)}{x}',
        r"\text{&#x3C;script&#x3E;}",
        r"\frac{<script>}",
    ],
)
def test_maths_cannot_carry_markup_into_a_page(latex):
    tags = " ".join(re.findall(r"<[^>]*>", math_html(latex)))
    assert not re.search("script|href|style=|onload", tags)


def test_text_stays_text_in_a_statement_and_a_schematic():
    assert to_html("a < b & <i>") == "<p>a &lt; b &amp; &lt;i&gt;</p>"
    drawing = """[schematic]
drawing = "tube"
alt = '"><script>'
labels = { wall = "</text><script>{D}" }
"""
    variant = deal(parse_template(WIRE.replace("Air at", "<script> at") + drawing), 1)
    assert "<script" not in schematic_svg(variant) + statement_html(variant)


def test_check_finds_a_mistake_that_can_never_be_told_from_the_key():
    report = check_template(changed('{ D = "D / 2" }', '{ D = "D * 1.01" }'), count=3)
    assert "the mistake radius in Re_D must not give a right value" in report.problems[0]


def test_a_tie_in_a_rule_is_not_decided_by_floating_point_noise():
    rule = 'require = [{ that = "D + D + D > 0.0033 * unit.m", why = "too thin" }]\n[given]'
    pins = {"V": 5, "T_s": 100, "T_inf": 20}
    for diameter in (0.0011, "1.1 mm", 0.0011000000000000003):
        assert "too thin" in deal(changed("[given]", rule), givens=pins | {"D": diameter}).warnings


def test_a_wrong_dimension_is_told_in_the_steps_own_unit():
    text = bundled("pin_fin").text.replace('"Nu * k / D"', '"Nu * k"', 1)
    with pytest.raises(TemplateError, match=r"step h: .* for a value in W/\(m\^2\*K\)"):
        parse_template(text)


def test_an_id_that_is_a_file_without_its_ending_is_pointed_out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("wire.toml").write_text(WIRE, "utf-8")
    with pytest.raises(TemplateError, match=r"did you mean wire\.toml"):
        load_template("wire")
