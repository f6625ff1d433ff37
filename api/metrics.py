"""Prometheus metrics: this server's requests, and the backlog of jobs in the database."""

from collections.abc import Iterator

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from gradebook import clock
from gradebook.database import Database
from workers.kinds import KINDS

_BUCKETS = (0.005, 0.025, 0.1, 0.25, 1.0, 2.5, 10.0)


class Metrics:
    def __init__(self, database: Database) -> None:
        self._registry = CollectorRegistry()
        self._requests = Counter(
            "heatgrade_requests",
            "Requests answered.",
            ("method", "route", "status"),
            registry=self._registry,
        )
        self._seconds = Histogram(
            "heatgrade_request_seconds",
            "Time taken to answer a request.",
            ("route",),
            buckets=_BUCKETS,
            registry=self._registry,
        )
        ProcessCollector(registry=self._registry)
        self._registry.register(_Backlogs(database))

    def observe(self, method: str, route: str, status: int, seconds: float) -> None:
        self._requests.labels(method, route, status).inc()
        self._seconds.labels(route).observe(seconds)

    def text(self) -> bytes:
        return generate_latest(self._registry)


class _Backlogs(Collector):
    """Read from the database at each scrape, so that any server speaks for all the workers."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def collect(self) -> Iterator[GaugeMetricFamily]:
        pending = _by_kind("jobs_pending", "Jobs waiting or running.")
        age = _by_kind("oldest_pending_job_age_seconds", "Age of the oldest pending job, or 0.")
        parked = _by_kind("jobs_parked", "Jobs that failed every try and wait for a person.")
        for kind in KINDS:
            backlog = kind.backlog(self._database)
            waited = (clock.now() - backlog.oldest).total_seconds() if backlog.oldest else 0
            pending.add_metric([kind.name], backlog.pending)
            age.add_metric([kind.name], max(0, waited))
            parked.add_metric([kind.name], backlog.parked)
        yield from (pending, age, parked)


def _by_kind(name: str, meaning: str) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"heatgrade_{name}", meaning, labels=["kind"])
