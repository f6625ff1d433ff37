"""The Celery application, and the server's side of it: telling workers that work is due.

A message names a kind of job and nothing more. The rows are in the database, where a worker
claims them in batches, so a message that is lost, late or delivered twice does no harm.
"""

import logging
import threading
from typing import Self

from celery import Celery

from gradebook.database import Database
from workers.logs import cause_of

log = logging.getLogger(__name__)

QUEUE = "heatgrade"
TASK = "heatgrade.work"

_SOCKET_SECONDS = 2
# Wake-ups within this time share one message, which bounds the traffic of a rush.
_GATHER_SECONDS = 0.05
_RETRY_SECONDS = 1.0


def celery_app(broker_url: str) -> Celery:
    app = Celery("heatgrade", broker=broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        accept_content=["json"],
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        # Without time-outs, a frozen Redis blocks its client for ever.
        broker_transport_options={
            "socket_timeout": _SOCKET_SECONDS,
            "socket_connect_timeout": _SOCKET_SECONDS,
            "socket_keepalive": True,
        },
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
        worker_prefetch_multiplier=0,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return app


class Publisher:
    """Sends wake-ups from a thread of its own, so that no request ever waits for Redis."""

    def __init__(self, database: Database, broker_url: str) -> None:
        self._database = database
        self._app = celery_app(broker_url)
        self._app.conf.broker_transport_options["max_retries"] = 0
        self._due: set[str] = set()
        self._woken = threading.Event()
        self._stopping = threading.Event()
        self._failing = False
        self._thread = threading.Thread(target=self._publish, name="publisher", daemon=True)

    def __enter__(self) -> Self:
        self._database.on_work = self.wake
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._woken.set()
        self._thread.join(_RETRY_SECONDS)

    def wake(self, kind: str) -> None:
        self._due.add(kind)
        self._woken.set()

    def _publish(self) -> None:
        while not self._stopping.is_set():
            self._woken.wait()
            self._woken.clear()
            while self._due:
                self._send(self._due.pop())
            self._stopping.wait(_RETRY_SECONDS if self._failing else _GATHER_SECONDS)
        self._app.close()

    def _send(self, kind: str) -> None:
        try:
            self._app.send_task(TASK, args=(kind,))
        except Exception as error:
            # Dropped: the workers' sweep finds the rows without it.
            if not self._failing:
                log.warning("broker unavailable", extra={"cause": cause_of(error)})
            self._failing = True
        else:
            if self._failing:
                log.info("broker is back")
            self._failing = False
