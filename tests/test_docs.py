import re
from pathlib import Path

import pytest

from grader.rubric_file import load_rubrics
from problem_bank import load_template

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)[1]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+\.\w+|LICENSE)[#)]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_rubric_in_the_manual_loads(tmp_path):
    (tmp_path / "rubric.toml").write_text(block("docs/marking.md", "toml"))
    rubric = load_rubrics(tmp_path / "rubric.toml").for_template(load_template("pin_fin"))
    assert (rubric.points, rubric.steps["Nu"].methods) == (20, ["hilpert"])


def test_the_python_in_the_manual_runs(capsys):
    exec(block("docs/marking.md", "python"), {})
    assert "effectiveness blank 0.0" in capsys.readouterr().out
