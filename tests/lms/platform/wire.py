"""A small HTTP server. It is not an ASGI app because Moodle speaks through reason phrases."""

import json
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Request:
    method: str
    path: str
    query: dict[str, str]
    headers: Message
    body: bytes

    @property
    def form(self):
        return dict(parse_qsl(self.body.decode(), keep_blank_values=True))


@dataclass
class Reply:
    status: int = 200
    body: bytes | Iterable[bytes] = b""
    headers: dict[str, str] = field(default_factory=dict)
    reason: str | None = None


HANG_UP = Reply(0)


class Reject(Exception):
    def __init__(self, status, why):
        super().__init__(why)
        self.status = status


def require(condition, status, why):
    if not condition:
        raise Reject(status, why)


def json_reply(content, status=200, media_type="application/json", **headers):
    return Reply(status, json.dumps(content).encode(), {"Content-Type": media_type, **headers})


def html_reply(page):
    return Reply(200, f"<!doctype html>{page}".encode(), {"Content-Type": "text/html"})


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        query = dict(parse_qsl(url.query, keep_blank_values=True))
        reply = self.server.answer(Request(self.command, url.path, query, self.headers, body))
        whole = isinstance(reply.body, bytes)
        self.close_connection = reply is HANG_UP or not whole
        if reply is HANG_UP:
            return
        self.send_response(reply.status, reply.reason)
        for name, value in reply.headers.items():
            self.send_header(name, value)
        if whole:
            self.send_header("Content-Length", str(len(reply.body)))
        self.end_headers()
        for chunk in [reply.body] if whole else reply.body:
            self.wfile.write(chunk)

    do_POST = do_GET

    def handle(self):
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, *arguments):
        pass


class Server(ThreadingHTTPServer):
    """Named `localhost`, so that to a browser it is another site than a tool on 127.0.0.1."""

    request_queue_size = 128

    def __init__(self, answer: Callable[[Request], Reply], port=0):
        super().__init__(("127.0.0.1", port), _Handler)
        self.answer = answer
        self.url = f"http://localhost:{self.server_address[1]}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()
