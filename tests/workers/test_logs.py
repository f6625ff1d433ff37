import json
import logging
import sys

from workers.logs import JsonFormatter


def formatted(**record):
    line = JsonFormatter().format(logging.makeLogRecord({"levelname": "INFO", **record}))
    assert "\n" not in line
    return json.loads(line)


def test_a_record_is_one_line_of_json_with_its_extra_facts():
    entry = formatted(name="api", msg="two\nlines %s", args=("\ud800",), status=202, created=0)
    assert entry == {
        "time": "1970-01-01T00:00:00+00:00",
        "level": "info",
        "logger": "api",
        "event": "two\nlines \\ud800",
        "status": 202,
    }


def test_a_password_in_a_url_is_hidden_in_messages_and_tracebacks():
    try:
        raise OSError("cannot reach postgresql://me:hun@ter2@db/heatgrade")
    except OSError:
        entry = formatted(msg="lost redis://:hunter2@queue:6379/0", exc_info=sys.exc_info())
    assert entry["event"] == "lost redis://:***@queue:6379/0"
    assert entry["traceback"].endswith("cannot reach postgresql://me:***@db/heatgrade")
    assert "ter2" not in str(entry)
