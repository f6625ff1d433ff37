"""What a made-up student does, and how figures are reported."""

import asyncio
from dataclasses import dataclass, field

from benchmarks.rush_load import POLL_SECONDS
from grader import mark
from grader.simulate import realistic_sheet

MOST_MEGABYTES = 300


@dataclass
class Student:
    id: str
    problem: int
    variant: object = None
    answers: dict = field(default_factory=dict)
    submission: int = 0
    #: What the marker gives these answers when called directly, and what the service gave.
    earned: float = 0.0
    given: float | None = None

    def work(self, draw):
        """Write answers with realistic slips, which differ from the last ones sent."""
        last = self.answers
        while self.answers == last:
            self.answers = realistic_sheet(self.variant, draw, draw.triangular(0.2, 1.0, 0.75))
        self.earned, self.given = mark(self.variant, self.answers).score, None

    @property
    def sheet(self):
        return {"student": self.id, "answers": self.answers}

    async def open(self, client):
        return await client.request("GET", f"/v1/problems/{self.problem}/variants/{self.id}")

    async def submit(self, client):
        path = f"/v1/problems/{self.problem}/submissions"
        self.submission = (await client.request("POST", path, self.sheet))["id"]

    async def read_marks(self, client):
        found = await client.request("GET", f"/v1/submissions/{self.submission}")
        self.given = found["score"]

    async def read_last_marks(self, client):
        path = f"/v1/problems/{self.problem}/submissions?student={self.id}"
        self.given = (await client.request("GET", path))["items"][-1]["score"]

    async def submit_and_wait(self, client):
        await self.submit(client)
        while self.given is None:
            await asyncio.sleep(POLL_SECONDS)
            await self.read_marks(client)


class Report:
    """Prints each figure as it is measured, and remembers the targets that were missed."""

    def __init__(self):
        self.missed = []

    def heading(self, text):
        self._heading = text
        print(f"\n{text}", flush=True)

    def line(self, what, figure, beside="", target="", met=True):
        verdict = target and f"{'ok' if met else 'MISSED'}: {target}"
        print(f"  {what:<42}{figure:>11}  {beside:<26}{verdict}".rstrip(), flush=True)
        if not met:
            self.missed.append(f"{self._heading}: {what}")

    def rate(self, what, rate, baseline, least=0):
        beside = f"{rate / baseline:.2f} of baseline"
        target = f"at least {least}" if least else ""
        self.line(what, f"{rate:.0f}/s", beside, target, rate >= least * baseline)

    def none(self, what, count):
        self.line(what, str(count), target="none", met=count == 0)

    def health(self, stack):
        self.none("errors logged", stack.errors_logged())
        for name, peak in stack.peak_megabytes().items():
            target = f"under {MOST_MEGABYTES} MB"
            self.line(f"peak memory, {name}", f"{peak:.0f} MB", "", target, peak < MOST_MEGABYTES)
