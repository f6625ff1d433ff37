"""Logs as JSON lines on standard error, holding no secrets."""

import logging
import re
import sys
from datetime import UTC, datetime

import orjson

_STANDARD = {*logging.makeLogRecord({}).__dict__, "message", "asctime", "color_message", "data"}
# Libraries quote the URL they could not reach.
_PASSWORD_IN_URL = re.compile(r"(://[^:/@\s]*:)[^\s\"]*@")
# At INFO these log whole URLs, or a line for every message.
_TALKATIVE = ("alembic", "celery", "httpcore", "httpx", "kombu", "python_multipart", "uvicorn")


class JsonFormatter(logging.Formatter):
    """One object a line: time, level, logger, event, and whatever `extra` holds."""

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "event": _scrubbed(record.getMessage()),
        }
        entry.update(item for item in record.__dict__.items() if item[0] not in _STANDARD)
        if record.exc_info:
            entry["traceback"] = _scrubbed(self.formatException(record.exc_info))
        return orjson.dumps(entry, default=str).decode()


def configure_logging(level: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(logging.WARNING)


def cause_of(error: BaseException) -> str:
    """The first line of what the driver said, without the statement or its values."""
    error = getattr(error, "orig", None) or error
    return _scrubbed(str(error).partition("\n")[0] or type(error).__name__)


def _scrubbed(text: str) -> str:
    # A user's text may hold lone surrogates, which JSON in UTF-8 cannot.
    return _PASSWORD_IN_URL.sub(r"\1***@", text).encode(errors="backslashreplace").decode()
