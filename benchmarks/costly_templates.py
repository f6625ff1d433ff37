"""Time the costliest templates that we could write, beside the costliest bundled ones.

    python -m benchmarks.costly_templates

Each figure is the longest that one load, deal, showing or marking took, in processor seconds. The
service refuses a template that passes a limit. Here the limits are lifted, to show
the most that the loader's own bounds allow.
"""

import contextlib

from gradebook.authoring import examination
from problem_bank import TemplateError
from problem_bank.library import bundled, bundled_ids
from tests.problem_bank.awkward import AWKWARD

LIMITS = {task: most for task, (most, _) in examination.LIMITS.items()}


def show(name, seconds, remark=""):
    cells = "".join(f"{seconds[task]:8.3f}" if task in seconds else " " * 8 for task in LIMITS)
    print(f"{name:28}{cells}  {remark[:70]}", flush=True)


def main():
    print(" " * 28 + "".join(f"{task:>8}" for task in LIMITS))
    show("the service's limits", LIMITS)
    longest = {}
    for name in bundled_ids():
        examination.time_tasks(bundled(name).text, longest)
    show("bundled, at worst", longest)
    examination.LIMITS.update(dict.fromkeys(LIMITS, (float("inf"), "")))
    for name, text in AWKWARD.items():
        longest, remark = {}, "refused as it loads"
        with contextlib.suppress(TemplateError):
            _, undealt = examination.time_tasks(text, longest)
            slow = any(seconds > LIMITS[task] for task, seconds in longest.items())
            remark = "never dealt" if undealt else "too slow" if slow else ""
        show(name, longest, remark)


if __name__ == "__main__":
    main()
