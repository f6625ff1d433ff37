"""What must hold for each bundled template, on seeded variants."""

import random
from itertools import pairwise
from statistics import mean

import pytest

from grader import mark
from grader.check import check_template
from grader.simulate import miscalculation, work_sheet
from problem_bank import deal
from problem_bank.library import bundled, bundled_ids
from problem_bank.schematic import schematic_svg
from problem_bank.statement import statement_html

pytestmark = pytest.mark.parametrize("template", bundled_ids())


def share(result):
    return result.score / result.max_score


@pytest.mark.parametrize("properties", ["printed", "lookup"])
@pytest.mark.parametrize("units", ["si", "us"])
def test_check_passes(template, units, properties):
    report = check_template(bundled(template), count=16, units=units, properties=properties)
    assert (report.problems, report.variants) == ([], 16)
    assert report.fair_variants >= 1_000_000


def test_it_is_complete(template):
    variant = deal(template, 0)
    assert variant.template.id == template
    assert variant.template.summary
    assert variant.template.topic != "Other"
    assert all(step.hint and step.points > 0 for step in variant.steps)
    assert sum(len(step.mistakes) for step in variant.steps) >= 3
    assert "<code>" not in statement_html(variant)
    assert "{" not in variant.statement + schematic_svg(variant)


def test_one_slip_carried_forward_costs_that_step_alone(template):
    for seed in range(4):
        variant = deal(template, seed, units=("si", "us")[seed % 2])
        for step in variant.steps:
            if step.kind != "number":
                continue
            slip = miscalculation(variant, step, 0.8)
            sheet = work_sheet(variant, slips={step.id: slip}, digits=3, carry_rounded=True)
            result = mark(variant, sheet)
            later = [s for s in result.steps if s.id != step.id and s.id in sheet]
            impossible = any(s.verdict == "incorrect" and "possible" in s.feedback for s in later)
            lost = [s.id for s in later if s.points < s.max_points]
            assert not lost or impossible, (seed, step.id, sheet)


def test_properties_from_another_book_earn_full_marks_in_lookup_mode(template):
    rng = random.Random(0)
    for seed in range(4):
        variant = deal(template, seed, units=("si", "us")[seed % 2], properties="lookup")
        # The textbooks' tables differ from ours by up to 4.2%.
        book = {
            step.id: miscalculation(variant, step, rng.choice([0.958, 1.042]))
            for step in variant.steps
            if step.lookup
        }
        result = mark(variant, work_sheet(variant, slips=book, digits=3, carry_rounded=True))
        assert {step.verdict for step in result.steps} == {"correct"}, seed


def test_one_number_typed_everywhere_earns_almost_nothing(template):
    rng = random.Random(0)
    shares = []
    for seed in range(60):
        variant = deal(template, seed)
        number = rng.choice(["0", "1", "10", "100", "42", f"{10 ** rng.uniform(-2, 5):.3g}"])
        shares.append(share(mark(variant, {step.id: number for step in variant.steps})))
    assert mean(shares) < 0.05


def test_a_classmates_sheet_earns_little(template):
    variants = [deal(template, seed) for seed in range(41)]
    steps = variants[0].steps
    # Everyone's typed formulas are rightly the same.
    own = [step.id for step in steps if step.kind != "formula"]
    shares = []
    for mine, theirs in pairwise(variants):
        results = [s for s in mark(mine, theirs.key_text).steps if s.id in own]
        shares.append(sum(s.points for s in results) / sum(s.max_points for s in results))
    assert mean(shares) < 0.30
