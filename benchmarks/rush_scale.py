"""The same work for a class and for one ten times its size, at ten submissions a student."""

import random
import time
from datetime import timedelta
from functools import partial
from statistics import median

from benchmarks.rush_load import POLL_SECONDS, flat_out, paced, run
from benchmarks.rush_stack import running_stack
from benchmarks.rush_students import Student
from gradebook import clock
from gradebook.actors import administrator
from gradebook.columns import dump_json
from gradebook.roster import Entry, enrol, get_student
from gradebook.rows import chunks
from gradebook.score_changes import Cause
from gradebook.scoring import ensure_grades, rescore
from gradebook.tables import submissions, variants
from grader import mark
from problem_bank import deal

TEMPLATE = "pin_fin"
GROWTH = 10
STORED_EACH = 10
MARGIN = 1.5
ROUNDS = 3
TURNS = 7
VIEWS = {"gradebook": "grades", "class view": "analysis", "copying flags": "copying-flags"}


class Course:
    def __init__(self, stack, rushing):
        self.stack = stack
        self.id = stack.call("POST", "/v1/courses", {"title": "Large"})["id"]
        homework = {"title": "Fins", "problems": [{"template": TEMPLATE}]}
        made = stack.call("POST", f"/v1/courses/{self.id}/assignments", homework)
        self.assignment, self.problem = made["id"], made["problems"][0]["id"]
        self.size, self.rushing, self.students = 0, rushing, []
        self.graded_rates = []
        self.draw = random.Random(rushing)

    def grow_to(self, size):
        """Store a term's history straight into the tables, since submitting it would take long."""
        db, actor = self.stack.db, administrator("benchmark")
        for seeds in chunks(range(self.size, size)):
            new = [Student(f"s{seed}", self.problem, deal(TEMPLATE, seed)) for seed in seeds]
            with db.write() as connection:
                enrol(db, actor, self.id, [Entry(student=one.id) for one in new])
                members = [get_student(db, actor, self.id, one.id).id for one in new]
                grades = ensure_grades(db, self.assignment, members)
                history = []
                for student, grade in zip(new, grades, strict=True):
                    row = {"problem_id": self.problem, "grade_id": grade}
                    row["stored"] = dump_json(student.variant.stored())
                    variant = connection.scalar(variants.insert().returning(variants.c.id), row)
                    history += self._history(student, variant)
                connection.execute(submissions.insert(), history)
                rescore(db, grades, Cause("benchmark", "graded"))
            self.students += new[: self.rushing - len(self.students)]
        self.size = size
        if not db.is_sqlite:
            with db.read() as connection:  # Over a real term, autovacuum would have done it.
                connection.exec_driver_sql("VACUUM ANALYZE")

    def _history(self, student, variant_id):
        sheets = []
        for _ in range(2):  # Two sheets alternate, since marking ten would take five times as long.
            student.work(self.draw)
            result = mark(student.variant, student.answers).to_json()
            scores = {name: result[name] for name in ("score", "max_score")}
            sheets.append({"answers": student.answers, "result": result, **scores})
        common = {"variant_id": variant_id, "uses_attempt": True, "status": "graded", "digest": ""}
        then = clock.now() - timedelta(days=1)
        return [
            common | sheets[number % 2] | {"number": number, "received_at": then}
            for number in range(1, STORED_EACH + 1)
        ]

    def submitting(self):
        """Seconds for a rush to be accepted. Its rate with grading goes into `graded_rates`."""
        accepted = self._rush(lambda client: flat_out(lambda s: s.submit(client), self.students))[0]
        self.graded_rates.append(self.rushing / (accepted + self.stack.seconds_until_graded()))
        return accepted

    def wait_for_marks(self, per_second):
        some = self.students[: self.rushing // 2]
        return self._rush(
            lambda client: paced(lambda s: s.submit_and_wait(client), some, per_second)
        )

    def wait_in_regrade(self, per_second):
        """The same during a regrade, which a change of the rubric then ends."""
        regrade = self.start_regrade(0.08)
        wait = self.wait_for_marks(per_second)
        if (status := self.stack.call("GET", regrade)["status"]) != "previewing":
            raise RuntimeError(f"the regrade was {status}, not running")
        self.set_tolerance(0.06)
        self.await_regrade(regrade, "stale")
        return wait

    def _rush(self, drive):
        for student in self.students:
            student.work(self.draw)
        return run(self.stack.url, self.stack.key, drive)

    def read(self, what):
        """Seconds to read all of something, page by page."""
        started, after = time.perf_counter(), 0
        while after is not None:
            path = f"/v1/assignments/{self.assignment}/{what}?limit=1000&after={after}"
            after = self.stack.call("GET", path).get("next")
        return time.perf_counter() - started

    def set_tolerance(self, tolerance):
        self.stack.call(
            "PATCH", f"/v1/problems/{self.problem}", {"rubric": {"tolerance": tolerance}}
        )

    def start_regrade(self, tolerance):
        self.set_tolerance(tolerance)
        regrade = self.stack.call("POST", f"/v1/problems/{self.problem}/regrades")
        return f"/v1/regrades/{regrade['id']}"

    def regrade(self, tolerance):
        """Seconds to preview a regrade and to apply it."""
        started, regrade = time.perf_counter(), self.start_regrade(tolerance)
        self.await_regrade(regrade, "ready")
        self.stack.call("POST", f"{regrade}/apply", {})
        self.await_regrade(regrade, "done")
        return time.perf_counter() - started

    def await_regrade(self, regrade, wanted):
        give_up = time.monotonic() + 900
        while (status := self.stack.call("GET", regrade)["status"]) != wanted:
            if status in ("parked", "stale") or time.monotonic() > give_up:
                raise RuntimeError(f"the regrade is {status}")
            time.sleep(POLL_SECONDS)


def in_turns(measure, small, large):
    """The median for each class. The machine's speed drifts, so the two take turns."""
    rounds = [(measure(small), measure(large)) for _ in range(ROUNDS)]
    return list(map(median, zip(*rounds, strict=True)))


def measure_scale(stack, size, report):
    course = Course(stack, size)
    course.grow_to(size * GROWTH)
    report.line(f"stored for {course.size:,} students", f"{stack.count(submissions):,}")
    with running_stack(with_worker=bool(stack.redis)) as other:
        small = Course(other, size)
        small.grow_to(size)
        timings = {
            what: in_turns(partial(Course.read, what=route), small, course)
            for what, route in VIEWS.items()
        }
        before, during, after = small.regrade(0.06), course.regrade(0.06), small.regrade(0.04)
        timings["regrade, previewed and applied"] = [(before + after) / 2, during]
        timings["submitting"] = in_turns(Course.submitting, small, course)
    for what, (few, many) in timings.items():
        most, growth = MARGIN * (1 if what == "submitting" else GROWTH), many / few
        beside = f"{growth:.1f} times {few:.2f} s"
        report.line(what, f"{many:.2f} s", beside, f"{most:g} times at most", growth <= most)

    pace = median(course.graded_rates) / 2
    # In turns, since near saturation a wait swings with the machine's speed.
    turns = [(course.wait_for_marks(pace), course.wait_in_regrade(pace)) for _ in range(TURNS)]
    calm, busy = map(median, zip(*turns, strict=True))
    report.line(
        f"95% wait for marks in a regrade, at {pace:.0f}/s",
        f"{busy:.2f} s",
        f"{calm:.2f} s without",
        f"one poll ({POLL_SECONDS} s) more at most",
        busy <= calm + POLL_SECONDS,
    )
    report.health(stack)
