"""QTI 1.2 for Canvas: a quiz for each variant, and in it a question for each step.

A Canvas question holds one number, and a group draws each question by itself. Only a quiz of its
own keeps the steps of a variant together.
"""

import hashlib
import io
import math
import zipfile
from collections.abc import Sequence
from decimal import Decimal
from html import escape
from xml.etree.ElementTree import Element

from lms.problem import Problem, Range
from lms.question_files.wording import child, markable, picture_html, prompt_html, xml_bytes
from problem_bank.markup import to_text
from problem_bank.schematic import schematic_svg
from problem_bank.statement import statement_html
from problem_bank.steps import Step

_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_RESPONSE = "response1"


def canvas_qti(title: str, papers: Sequence[Sequence[Problem]]) -> bytes:
    """A zip file. Each of `papers` is one variant of every template."""
    manifest = Element("manifest", identifier=_ident(title, *papers[0]), xmlns=_PACKAGE)
    metadata = child(manifest, "metadata")
    child(metadata, "schema", "IMS Content")
    child(metadata, "schemaversion", "1.1.3")
    child(manifest, "organizations")
    resources = child(manifest, "resources")
    files: dict[str, bytes] = {}
    for problems in papers:
        ident = _ident(title, *problems)
        path = f"{ident}/{ident}.xml"
        root = Element("questestinterop", xmlns=_QTI)
        name = f"{title}, seed {problems[0].variant.seed}"
        section = child(child(root, "assessment", ident=ident, title=name), "section", ident="root")
        child(
            child(resources, "resource", identifier=ident, type="imsqti_xmlv1p2"), "file", href=path
        )
        for problem in problems:
            own, picture = _ident(title, problem) + "_", ""
            if svg := schematic_svg(problem.variant):
                image = f"images/{own}schematic.svg"
                files[image] = svg.encode()
                resource = child(
                    resources, "resource", identifier=own, type="webcontent", href=image
                )
                child(resource, "file", href=image)
                picture = picture_html(svg, f"%24IMS-CC-FILEBASE%24/{image}")
            _add_problem(section, own, problem, picture)
        files[path] = xml_bytes(root)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in {"imsmanifest.xml": xml_bytes(manifest), **files}.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _ident(title: str, *problems: Problem) -> str:
    """Canvas replaces a quiz that is imported again under the same identifier."""
    dealt = [(each.variant.template.hash, each.variant.givens) for each in problems]
    seeds = [(each.variant.seed, each.variant.units) for each in problems]
    return "h" + hashlib.sha256(repr((title, dealt, seeds)).encode()).hexdigest()[:24]


def _add_problem(section: Element, ident: str, problem: Problem, picture: str) -> None:
    variant, accepted = problem.variant, problem.accepted()
    statement = f"<h3>{escape(variant.template.title)}</h3>{statement_html(variant)}{picture}"
    _add_item(section, ident + "0", variant.template.title, "text_only_question", 0, statement)
    for step, points in markable(problem):
        if step.kind == "choice":
            _add_choice(section, ident + step.id, step, points, variant.values[step.id])
        else:
            _add_number(section, ident + step.id, step, points, accepted[step.id])


def _add_item(
    section: Element, ident: str, title: str, kind: str, points: float, html: str
) -> tuple[Element, Element]:
    """Returns the item and its presentation."""
    item = child(section, "item", ident=ident, title=title)
    metadata = child(item, "itemmetadata/qtimetadata")
    for label, entry in (("question_type", kind), ("points_possible", f"{points:g}")):
        field = child(metadata, "qtimetadatafield")
        child(field, "fieldlabel", label)
        child(field, "fieldentry", entry)
    presentation = child(item, "presentation")
    child(presentation, "material/mattext", html, texttype="text/html")
    return item, presentation


def _add_number(
    section: Element, ident: str, step: Step, points: float, ranges: list[Range]
) -> None:
    # Canvas keeps four decimals, so a small value is asked for as a multiple of a power of ten.
    size = min(max(abs(low), abs(high)) for low, high in ranges)
    power = math.floor(math.log10(size)) if 0 < size < 0.1 and not step.unit.absolute else 0
    unit = f"{f'units of 10<sup>{power}</sup>' if power else ''} {escape(step.unit.text)}".strip()
    html = f"<p>{prompt_html(step)}{f', in {unit}' if unit else ''}</p>"
    item, presentation = _add_item(section, ident, step.id, "numerical_question", points, html)
    response = child(presentation, "response_str", ident=_RESPONSE, rcardinality="Single")
    child(child(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
    for condition, bounds in zip(_full_marks(item, len(ranges)), ranges, strict=True):
        for tag, bound in zip(("vargte", "varlte"), bounds, strict=True):
            plain = format(Decimal(f"{bound / 10**power:.7g}"), "f")
            child(condition, tag, plain, respident=_RESPONSE)


def _add_choice(section: Element, ident: str, step: Step, points: float, right: str) -> None:
    html = f"<p>{prompt_html(step)}</p>"
    item, presentation = _add_item(
        section, ident, step.id, "multiple_choice_question", points, html
    )
    response = child(presentation, "response_lid", ident=_RESPONSE, rcardinality="Single")
    options = child(response, "render_choice")
    for choice, label in step.choices.items():
        option = child(options, "response_label", ident=f"{ident}_{choice}")
        child(option, "material/mattext", to_text(label), texttype="text/plain")
    child(_full_marks(item, 1)[0], "varequal", f"{ident}_{right}", respident=_RESPONSE)


def _full_marks(item: Element, count: int) -> list[Element]:
    """Empty conditions, each of which earns all the points."""
    processing = child(item, "resprocessing")
    limits = {"maxvalue": "100", "minvalue": "0"}
    child(processing, "outcomes/decvar", varname="SCORE", vartype="Decimal", **limits)
    conditions = []
    for _ in range(count):
        rule = child(processing, "respcondition")
        rule.set("continue", "No")
        conditions.append(child(rule, "conditionvar"))
        child(rule, "setvar", "100", action="Set", varname="SCORE")
    return conditions
