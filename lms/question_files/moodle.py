"""Moodle XML: a category for each template, and in it a cloze question for each variant."""

import base64
import math
import re
from collections.abc import Sequence
from html import escape
from xml.etree.ElementTree import Element

from lms.problem import Problem, Range
from lms.question_files.wording import (
    child,
    markable,
    picture_html,
    prompt_html,
    question_name,
    xml_bytes,
)
from problem_bank.markup import to_text
from problem_bank.schematic import schematic_svg
from problem_bank.statement import statement_html
from problem_bank.steps import Step


def moodle_xml(papers: Sequence[Sequence[Problem]]) -> bytes:
    """Each of `papers` is one variant of every template."""
    quiz = Element("quiz")
    for problems in zip(*papers, strict=True):
        category = f"$course$/top/Heatgrade/{problems[0].variant.template.id}"
        child(child(quiz, "question", type="category"), "category/text", category)
        for problem in problems:
            _add_question(quiz, problem)
    return xml_bytes(quiz)


def _add_question(quiz: Element, problem: Problem) -> None:
    variant, accepted, steps = problem.variant, problem.accepted(), markable(problem)
    svg = schematic_svg(variant)
    html = _no_gaps(
        statement_html(variant)
        + (picture_html(svg, "@@PLUGINFILE@@/schematic.svg") if svg else "")
        + "<p>Type each number without its unit.</p>"
    )
    for (step, _), weight in zip(steps, _weights([points for _, points in steps]), strict=True):
        if step.kind == "choice":
            gap = _choices(step, variant.values[step.id])
        else:
            gap = _numbers(accepted[step.id])
        prompt, unit = _no_gaps(prompt_html(step)), escape(step.unit.text)
        html += f"<p>{prompt}: {{{weight}:{gap}}} {unit}</p>"
    question = child(quiz, "question", type="cloze")
    child(question, "name/text", question_name(problem))
    body = child(question, "questiontext", format="html")
    child(body, "text", html)
    if svg:
        picture = base64.b64encode(svg.encode()).decode()
        child(body, "file", picture, name="schematic.svg", path="/", encoding="base64")


def _no_gaps(html: str) -> str:
    return html.replace("{", "&#123;")


def _weights(points: list[float]) -> list[int]:
    """Moodle refuses a weight that is not a whole number."""
    hundredths = [round(each * 100) for each in points]
    common = math.gcd(100, *hundredths)
    return [each // common for each in hundredths]


def _numbers(ranges: list[Range]) -> str:
    # The tolerance is absolute: a percentage fails the import.
    answers = (f"={(low + high) / 2:.9g}:{(high - low) / 2:.6g}" for low, high in ranges)
    return "NUMERICAL:" + "~".join(answers)


def _choices(step: Step, right: str) -> str:
    def option(choice: str) -> str:
        label = escape(to_text(step.choices[choice]), quote=False)
        return ("%100%" if choice == right else "%0%") + re.sub(r'([}#~/"\\])', r"\\\1", label)

    return "MULTICHOICE:" + "~".join(map(option, step.choices))
