import re

from lms.paper import Paper, key_html, paper_html
from lms.problem import Problem
from problem_bank import deal
from tests.heatgrade.samples import PIN

HOSTILE = '<script>alert("x")</script>'


def problem(*arguments, **settings):
    variant = deal(*arguments, **settings)
    return Problem(variant, [(step, step.points) for step in variant.steps])


def test_the_paper_has_a_box_for_each_step_and_no_key():
    papers = [Paper("007", "Ana", [problem("pin_fin", 123456789, givens=PIN)])]
    paper, key = paper_html("HW", papers), key_html("HW", papers)
    assert paper.count('class="box"') == 7
    assert "<svg" in paper
    assert "<math>" in paper
    for secret in ("98.85", "2.195", "123456789"):
        assert secret in key
        assert secret not in paper


def test_the_key_gives_the_range_of_all_valid_methods():
    key = key_html("HW", [Paper("007", "Ana", [problem("pin_fin", givens=PIN)])])
    assert "1171 to 1219" in key  # 1195.0 within 2%
    assert re.search(r"15\.[67]\d* to 16\.8\d*, or 17\.[01]\d* to 17\.[78]", key)


def test_a_symbol_and_its_value_stay_on_one_line():
    paper = paper_html("HW", [Paper("007", "Ana", [problem("pin_fin", givens=PIN)])])
    assert re.search(r'"nowrap"><math>((?!<math>).)*</math>\xa0=\xa00.7\.</span>', paper)


def test_look_up_mode_adds_each_table_once():
    problems = [problem(name, 1, properties="lookup") for name in ("pin_fin", "pipe_cross_flow")]
    assert paper_html("HW", [Paper("007", "", problems)]).count('class="properties"') == 2


def test_names_stay_text_and_nothing_is_loaded():
    papers = [Paper(HOSTILE, HOSTILE, [problem("pin_fin", 1)])]
    for html in (paper_html(HOSTILE, papers), key_html(HOSTILE, papers)):
        assert "&lt;script&gt;" in html
        assert not re.search(r"<script|<link|\bsrc=|url\((?!#)|@import", html)
