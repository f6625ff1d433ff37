"""Deal one variant and mark a sheet with one slip in it."""

from grader import mark
from problem_bank import deal

variant = deal("pin_fin", seed=7)
print(variant.statement, end="\n\n")

answers = variant.key_text | {"q_f": f"{10 * variant.key['q_f']:.3g} W"}
result = mark(variant, answers)
for step in result.steps:
    print(f"{step.id:14} {step.verdict:10} {step.feedback}")
print(f"{result.score:g} of {result.max_score:g} points")
