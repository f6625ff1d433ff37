"""The deadline rush, with each figure beside its baseline from the same run.

    python -m benchmarks.rush [--quick] [--mode embedded|celery] [--part rush|scale]

It starts everything it needs on loopback and removes it again. It exits 1 if a target is missed.
"""

import argparse
import random
import signal
import sys
import time
from contextlib import contextmanager
from statistics import median

from benchmarks.rush_load import IN_FLIGHT, flat_out, paced, run
from benchmarks.rush_pages import hand_in, sign_in
from benchmarks.rush_scale import measure_scale
from benchmarks.rush_stack import running_stack
from benchmarks.rush_students import Report, Student
from gradebook.tables import submissions
from problem_bank import deal
from tests.support.servers import why_no_postgres, why_no_redis
from tests.support.waiting import eventually

TEMPLATES = ("plate_transition", "chip_array", "pin_fin", "oil_duct", "pipe_cross_flow")
ROUNDS = 3


class Rush:
    """A class from the LMS, spread over the five core problems, with score passback on."""

    def __init__(self, stack, size):
        self.stack = stack
        self.lms = stack.start_lms(size)
        self.baseline = stack.start_baseline()
        self.draw = random.Random(size)
        self.sent = self.wrong = 0

    def open(self):
        """Set a new assignment, and have everyone open a problem. Returns the rate of that."""
        homework = {"title": "Rush", "problems": [{"template": name} for name in TEMPLATES]}
        made = self.stack.call("POST", f"/v1/courses/{self.lms['course']}/assignments", homework)
        self.lms["client"].post("/link", params={"assignment": made["id"]}).raise_for_status()
        self.students = [
            Student(name, made["problems"][index % len(TEMPLATES)]["id"])
            for index, name in enumerate(self.lms["students"])
        ]
        seconds, variants = self._everyone(Student.open)
        for student, variant in zip(self.students, variants, strict=True):
            student.variant = deal(variant["template"], variant["seed"])
            student.work(self.draw)
        return len(self.students) / seconds

    def baseline_rate(self):
        def drive(client):
            return flat_out(lambda one: client.request("POST", "/rows", one.sheet), self.students)

        return len(self.students) / run(self.baseline.url, "", drive)[0]

    def submit(self):
        """The rates at which submissions are accepted, graded, and their scores reach the LMS."""
        accepted, _ = self._everyone(Student.submit)
        graded = accepted + self.stack.seconds_until_graded()
        passed_back = graded + self._seconds_until_passed_back()
        self._everyone(Student.read_marks)
        self._check()
        return [len(self.students) / seconds for seconds in (accepted, graded, passed_back)]

    def submit_and_wait(self):
        """The rate when each student also polls until they have their marks."""
        seconds, _ = self._everyone(Student.submit_and_wait)
        self._check()
        return len(self.students) / seconds

    def use_pages(self):
        """The rate when each student does all of it on the problem page."""
        course = self.lms["course"]
        tokens = sign_in(self.stack.db, course)
        seconds, _ = self._everyone(
            lambda one, client: hand_in(client, course, one, tokens[one.id])
        )
        self._everyone(Student.read_last_marks)
        self._check()
        return len(self.students) / seconds

    def wait_for_marks(self, per_second):
        def drive(client):
            return paced(lambda one: one.submit_and_wait(client), self.students, per_second)

        wait = run(self.stack.url, self.stack.key, drive)
        self._check()
        return wait

    def _everyone(self, act):
        def drive(client):
            return flat_out(lambda student: act(student, client), self.students)

        return run(self.stack.url, self.stack.key, drive)

    def _seconds_until_passed_back(self):
        started, status = time.perf_counter(), f"/v1/courses/{self.lms['course']}/lti"
        eventually(lambda: not self.stack.call("GET", status)["deliveries"].get("waiting"), 300)
        return time.perf_counter() - started

    def _check(self):
        """Each score must be the marker's own, both in the reply and at the LMS."""
        self._seconds_until_passed_back()
        at_lms = self.lms["client"].get("/scores").json()["points"]
        self.sent += len(self.students)
        self.wrong += sum(
            max(abs(one.given - one.earned), abs(at_lms.get(one.id, -1) - one.earned)) > 0.01
            for one in self.students
        )


@contextmanager
def frozen(process):
    process.freeze()
    try:
        yield
    finally:
        process.thaw()


def measure_rush(stack, size, report):
    rush = Rush(stack, size)
    # Rounds alternate with the baseline, so that both meet the same moods of the machine.
    rounds = [(rush.open(), rush.baseline_rate(), *rush.submit()) for _ in range(ROUNDS)]
    opened, baseline, accepted, graded, passed_back = map(median, zip(*rounds, strict=True))
    report.line("baseline: one row committed", f"{baseline:.0f}/s", f"median of {ROUNDS} rounds")
    report.rate("problems dealt and opened", opened, baseline)
    report.rate("submissions accepted", accepted, baseline, least=0.5)
    report.rate("accepted and graded", graded, baseline, least=0.25)
    report.rate("opened, accepted and graded", 1 / (1 / opened + 1 / graded), baseline)
    report.rate("graded and passed back to the LMS", passed_back, baseline)
    rush.open()
    report.rate("accepted, graded and read by polling", rush.submit_and_wait(), baseline)
    rush.open()
    wait = rush.wait_for_marks(graded / 2)
    beside = f"at {graded / 2:.0f}/s"
    report.line("95% have their marks within", f"{wait:.2f} s", beside, "1 s", wait <= 1)
    rush.open()
    report.rate("loaded, handed in and marked on the page", rush.use_pages(), baseline)
    if stack.redis:
        rush.open()
        with frozen(stack.redis):
            report.rate("accepted while Redis is frozen", rush.submit()[0], baseline, least=0.5)
    report.none("submissions lost or doubled", abs(stack.count(submissions) - rush.sent))
    report.none("scores wrong or missing, here or at the LMS", rush.wrong)
    report.health(stack)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="a fifth of the class")
    parser.add_argument("--mode", choices=("embedded", "celery"), help="both by default")
    parser.add_argument("--part", choices=("rush", "scale"), help="both by default")
    options = parser.parse_args()
    # As an interrupt, it still stops the processes that were started.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    size, report = 400 if options.quick else 2000, Report()
    for mode in [options.mode] if options.mode else ["embedded", "celery"]:
        if mode == "celery" and (why := why_no_postgres() or why_no_redis()):
            print(f"\nNot run on PostgreSQL, Redis and Celery: {why}")
            continue
        for part, measure in (("rush", measure_rush), ("scale", measure_scale)):
            if options.part in (None, part):
                report.heading(f"{part}, {mode}: {size:,} students, {IN_FLIGHT} requests in flight")
                with running_stack(with_worker=mode == "celery") as stack:
                    measure(stack, size, report)
    sys.exit("\n  ".join(["\nMissed:", *report.missed]) if report.missed else 0)


if __name__ == "__main__":
    main()
