import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from problem_bank.library import bundled
from tests.heatgrade.samples import PIN_OPTIONS, records

# Hilpert, Churchill–Bernstein and Zukauskas, and then two that are wrong.
NUSSELT = {16.476: True, 17.43: True, 16.0: True, 15.5: False, 18.0: False}


def gaps(question):
    return re.findall(r"\{(\d+):([A-Z]+):([^}]*)\}", question.findtext("questiontext/text"))


def cloze(heatgrade, *arguments):
    result = heatgrade("export", *arguments, "--format", "moodle", "--out", "quiz.xml")
    assert "Follow-through" in result.stderr
    return ElementTree.parse("quiz.xml").findall("question[@type='cloze']")


def quizzes(heatgrade, *arguments):
    heatgrade("export", *arguments, "--format", "qti", "--out", "quiz.zip")
    with zipfile.ZipFile("quiz.zip") as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        listed = {file.get("href") for file in manifest.findall(".//{*}file")}
        assert listed == set(archive.namelist()) - {"imsmanifest.xml"}
        found = manifest.findall(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file")
        roots = [ElementTree.fromstring(archive.read(file.get("href"))) for file in found]
    return [{item.get("title"): item for item in root.findall(".//{*}item")} for root in roots]


def bounds(item):
    conditions = item.findall(".//{*}conditionvar")
    return [(float(c.findtext("{*}vargte")), float(c.findtext("{*}varlte"))) for c in conditions]


def test_moodle_accepts_each_valid_method_and_no_more(heatgrade):
    (question,) = cloze(heatgrade, "pin_fin", "--count", 1, *PIN_OPTIONS)
    answers = [map(float, answer[1:].split(":")) for answer in gaps(question)[1][2].split("~")]
    answers = [tuple(answer) for answer in answers]
    assert {nu: any(abs(nu - v) <= within for v, within in answers) for nu in NUSSELT} == NUSSELT


def test_moodle_gets_whole_weights_and_the_right_choice(heatgrade):
    Path("r.toml").write_text("[steps.T_f]\npoints = 0.5\n[steps.Re_L]\npoints = 2\n")
    options = ("plate_transition", "--seed", 5, "--count", 3, "--rubric", "r.toml")
    variants = records(heatgrade("generate", *options, "--key", "--json"))
    for question, variant in zip(cloze(heatgrade, *options), variants, strict=True):
        found = gaps(question)
        assert len(found) == len(variant["steps"])
        assert (found[0][0], found[1][0]) == ("1", "4")
        assert f"%100%{variant['key']['regime']}" in found[2][2].lower()


def test_canvas_accepts_each_valid_method_and_no_more(heatgrade):
    first, second = quizzes(heatgrade, "pin_fin", "--count", 2, *PIN_OPTIONS)
    accepted = bounds(first["Nu"])
    assert {nu: any(low <= nu <= high for low, high in accepted) for nu in NUSSELT} == NUSSELT
    assert first["Nu"].get("ident") != second["Nu"].get("ident")


def test_a_temperature_is_exported_with_the_tolerance_of_its_change(heatgrade):
    givens = "m_dot=0.2 D=0.01 L=2 T_in=47 T_inf=100 V=10 mu_w=855e-6 k_w=0.613 Pr_w=5.83"
    givens += " cp_w=4179 nu_a=20.92e-6 k_a=0.030 Pr_a=0.70"
    options = [word for given in givens.split() for word in ("--set", given)]
    (quiz,) = quizzes(heatgrade, "pipe_cross_flow", "--count", 1, *options)
    ((low, high),) = bounds(quiz["T_out"])
    assert 47.3 < low < 47.42 < high < 47.55


def test_canvas_asks_for_a_small_value_as_a_multiple_of_a_power_of_ten(heatgrade):
    (quiz,) = quizzes(heatgrade, "pin_fin", "--count", 1, *PIN_OPTIONS, "--units", "si")
    prompt = quiz["L_inf"].findtext(".//{*}mattext")
    power = re.search(r"10<sup>(-\d)", prompt)
    metres = 10 ** int(power[1] if power else 0) * (0.001 if " mm<" in prompt else 1)
    assert any(1 <= low <= 0.0375 / metres <= high for low, high in bounds(quiz["L_inf"]))


def test_formula_steps_are_left_out_and_named(heatgrade):
    step = '\n[step.area]\nlabel = "Area"\nunit = "m^2"\nformula = "D**2"\nsymbols = ["D"]\n'
    Path("mine.toml").write_text(bundled("pin_fin").text + step, "utf-8")
    arguments = ("mine.toml", "--format", "moodle", "--out", "quiz.xml", "--count", 1)
    assert "left out: pin_fin.area" in heatgrade("export", *arguments).stderr
    assert len(gaps(ElementTree.parse("quiz.xml").find("question[@type='cloze']"))) == 7


def test_a_title_in_another_encoding_than_the_terminals_does_not_stop_the_export(heatgrade):
    assert len(quizzes(heatgrade, "pin_fin", "--count", "1", "--title", "Dev\udce9ir")) == 1
