"""How long `heatgrade grade --json` spends on a step, beside pint's time for one answer.

    python -m benchmarks.marking [--quick]

Times are processor time, and the command's start-up is measured and taken off. The command and pint
take turns, and each gets the best of five. Exits 1 on a miss.
"""

import argparse
import json
import multiprocessing
import os
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

TEMPLATES = ("plate_transition", "chip_array", "pin_fin", "oil_duct", "pipe_cross_flow")
ROUNDS = 5
MOST_OF_PINT = 1 / 5
MOST_MEGABYTES = 300
MOST_SLOWDOWN = 1.25


class Run(NamedTuple):
    seconds: float
    megabytes: float
    steps: int


def write_submissions(path: Path, count: int, variants: int, by_givens: bool, slips: bool) -> None:
    """Sheets, each worked afresh, over this many different variants."""
    from grader.simulate import realistic_sheet
    from problem_bank import deal

    dealt = [deal(TEMPLATES[seed % len(TEMPLATES)], seed) for seed in range(variants)]
    draw = random.Random(count)
    with path.open("w", encoding="utf-8") as file:
        for number in range(count):
            variant = dealt[number % variants]
            which = {"givens": variant.givens} if by_givens else {"seed": variant.seed}
            care = draw.triangular(0.2, 1.0, 0.75) if slips else 1.0
            answers = realistic_sheet(variant, draw, care)
            record = {"student": f"s{number}", "template": variant.template.id, **which}
            print(json.dumps({**record, "answers": answers}), file=file)


def pint_seconds() -> float:
    """To parse and convert one answer that has a unit, with pint's own caches warm."""
    import pint

    from problem_bank import deal

    registry = pint.UnitRegistry(autoconvert_offset_to_baseunit=True)
    answers = [
        (f"{step.unit.from_si(variant.values[step.id]):.4g} {step.unit.name}", step.unit.name)
        for variant in (deal(name, seed) for name in TEMPLATES for seed in range(80))
        for step in variant.steps
        if step.unit.name
    ]
    for _ in range(2):
        start = time.process_time()
        for text, unit in answers * 3:
            registry.Quantity(text).to(unit)
    return (time.process_time() - start) / len(answers) / 3


def grade(path: Path) -> Run:
    command = [sys.executable, "-m", "heatgrade", "grade", "--json", str(path)]
    with tempfile.TemporaryFile() as results:
        process = subprocess.Popen(command, stdout=results)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"heatgrade grade exited with {process.returncode}")
        results.seek(0)
        steps = sum(line.count(b'"verdict":') for line in results)
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Run(usage.ru_utime + usage.ru_stime, kilobytes / 1024, steps)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="skip the run of 100,000")
    quick = parser.parse_args().quick
    misses = []

    def verdict(met: bool, what: str) -> str:
        misses.extend([] if met else [what])
        return "ok" if met else "MISSED"

    # A child's peak memory starts from its parent's, so the numerics stay out of this process.
    spawn = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, spawn) as helper:

        def submissions(
            count: int, variants: int, by_givens: bool = False, slips: bool = True
        ) -> Path:
            path = Path(folder, f"{count}.jsonl")
            helper.submit(write_submissions, path, count, variants, by_givens, slips).result()
            return path

        few = submissions(20, 20)
        start_ups: list[Run] = []

        def per_step(run: Run) -> float:
            # The quickest of all, since taking off a slow one would flatter the command.
            start_up = min(start_ups)
            return (run.seconds - start_up.seconds) / (run.steps - start_up.steps)

        print(f"{'Submissions':<46}{'µs a step':>10}{'pint, µs':>10}{'ratio':>7}")
        for title, sheets, held in (
            ("10,000 right sheets over 500 variants", (10_000, 500, False, False), True),
            ("10,000 with slips over 500 variants", (10_000, 500), True),
            ("10,000 with slips, each with its own givens", (10_000, 10_000, True), True),
            # Drawing a fair variant is dealing, which the target does not cover.
            ("10,000 with slips, each from its own seed", (10_000, 10_000), False),
        ):
            path = submissions(*sheets)
            runs, pints = [], []
            for _ in range(ROUNDS):
                start_ups.append(grade(few))
                runs.append(grade(path))
                pints.append(helper.submit(pint_seconds).result())
            step, pint = per_step(min(runs)), min(pints)
            said = verdict(step <= MOST_OF_PINT * pint, title) if held else "(includes dealing)"
            print(f"{title:<46}{step * 1e6:>10.1f}{pint * 1e6:>10.1f}{step / pint:>7.3f}  {said}")
        print(f"\nStart-up: {min(start_ups).seconds:.2f} s")

        if not quick:
            fifth, whole = (submissions(count, 10_000, True) for count in (20_000, 100_000))
            # Side by side and for equally long, since the machine's speed drifts from run to run.
            with ThreadPoolExecutor(1) as beside:
                running = beside.submit(grade, whole)
                fifths = [grade(fifth) for _ in range(5)]
            small, large = min(fifths), running.result()
            slowdown = per_step(large) / fmean(map(per_step, fifths))
            print(
                f"100,000 submissions: {large.seconds:.1f} s and {large.megabytes:.0f} MB "
                f"({small.megabytes:.0f} MB at 20,000)  "
                + verdict(large.megabytes < MOST_MEGABYTES, "memory")
            )
            linear = verdict(slowdown <= MOST_SLOWDOWN, "linear time")
            print(f"Time a step, against 20,000: {slowdown:.2f} times  {linear}")
    sys.exit(f"Missed: {'; '.join(misses)}" if misses else 0)


if __name__ == "__main__":
    main()
