"""The parts of a question that both formats share."""

import re
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lms.problem import Problem
from lms.sheets.writing import NOT_XML
from problem_bank.markup import inline_html, math_html
from problem_bank.steps import Step


def markable(problem: Problem) -> list[tuple[Step, float]]:
    return [(step, points) for step, points in problem.asked if step.kind != "formula"]


def question_name(problem: Problem) -> str:
    return f"{problem.variant.template.title}, seed {problem.variant.seed}"


def prompt_html(step: Step) -> str:
    label = inline_html(step.label)
    return label if step.kind == "choice" else f"{label}, {math_html(step.symbol)}"


def picture_html(svg: str, address: str) -> str:
    alt = re.search(r'aria-label="([^"]*)"', svg)  # already escaped
    return f'<p><img src="{escape(address)}" alt="{alt[1] if alt else ""}" width="480"></p>'


def child(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """Add nested elements, `a/b/c`. The innermost gets the text and attributes, and is returned."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def xml_bytes(root: Element) -> bytes:
    indent(root)
    text = NOT_XML.sub("", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()
