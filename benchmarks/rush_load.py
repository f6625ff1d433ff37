"""A load generator that leaves the processors to the service: bare HTTP/1.1 on asyncio."""

import asyncio
import re
import time
from urllib.parse import urlsplit

import orjson

IN_FLIGHT = 100
POLL_SECONDS = 0.1
PATIENCE_SECONDS = 300

_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)


class Client:
    """Up to `IN_FLIGHT` kept-alive connections. Any reply but a success ends the benchmark."""

    def __init__(self, url, key=""):
        self._port = urlsplit(url).port
        self._headers = f"Authorization: Bearer {key}\r\nContent-Type: application/json"

    async def __aenter__(self):
        self._idle = asyncio.Queue()
        self._streams = [
            await asyncio.open_connection("127.0.0.1", self._port) for _ in range(IN_FLIGHT)
        ]
        for stream in self._streams:
            self._idle.put_nowait(stream)
        return self

    async def __aexit__(self, *_):
        for _, writer in self._streams:
            writer.close()

    async def request(self, method, path, body=None):
        content = b"" if body is None else orjson.dumps(body)
        return orjson.loads(await self.send(method, path, self._headers, content))

    async def send(self, method, path, headers, content):
        head = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{headers}\r\n"
        reader, writer = stream = await self._idle.get()
        writer.write(f"{head}Content-Length: {len(content)}\r\n\r\n".encode() + content)
        reply = await reader.readuntil(b"\r\n\r\n")
        content = await reader.readexactly(int(_LENGTH.search(reply)[1]))
        self._idle.put_nowait(stream)
        status = int(reply[9:12])
        if status >= 300 and (method, status) != ("POST", 303):  # as an accepted form answers
            raise RuntimeError(f"{method} {path}: {status} {content[:300]!r}")
        return content


def run(url, key, drive):
    """The result of the coroutine `drive(client)`, which may take `PATIENCE_SECONDS`."""

    async def connected():
        async with asyncio.timeout(PATIENCE_SECONDS), Client(url, key) as client:
            return await drive(client)

    return asyncio.run(connected())


async def flat_out(action, items):
    """Act on every item, `IN_FLIGHT` at a time. Returns the seconds taken and the results."""
    results, waiting = [None] * len(items), iter(enumerate(items))

    async def take_turns():
        for index, item in waiting:
            results[index] = await action(item)

    started = time.perf_counter()
    await asyncio.gather(*(take_turns() for _ in range(IN_FLIGHT)))
    return time.perf_counter() - started, results


async def paced(action, items, per_second):
    """Start an action at even intervals, whether or not earlier ones have ended.

    Returns the 95th percentile of the waits, each counted from when its action was due to start.
    """

    async def timed(item, due):
        await action(item)
        return time.perf_counter() - due

    started, tasks = time.perf_counter(), []
    for index, item in enumerate(items):
        due = started + index / per_second
        await asyncio.sleep(max(0, due - time.perf_counter()))
        tasks.append(asyncio.create_task(timed(item, due)))
    return sorted(await asyncio.gather(*tasks))[int(0.95 * len(tasks))]
