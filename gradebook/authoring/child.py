"""The program of a child process: it answers one call a line, under limits on time and memory."""

import json
import math
import sys
import time
import traceback
from contextlib import suppress
from importlib import import_module
from typing import Any

#: Address space, of which the libraries take about a third.
MOST_BYTES = 1024**3


def _limit(name: str, most: int) -> None:
    # Windows has no such limits and macOS refuses some. The parent's clock still applies.
    with suppress(ImportError, ValueError, OSError):
        import resource

        kind = getattr(resource, name)
        resource.setrlimit(kind, (most, resource.getrlimit(kind)[1]))


def _answer(module: str, name: str, arguments: list[Any], seconds: float) -> dict[str, Any]:
    function = getattr(import_module(module), name)
    # The system ends the process at this limit, even inside a regular expression or a library.
    _limit("RLIMIT_CPU", math.ceil(time.process_time() + seconds))
    try:
        return {"result": function(*arguments)}
    except MemoryError:
        return {"exhausted": True}
    except Exception:
        return {"fault": traceback.format_exc(limit=-8)}


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr
    _limit("RLIMIT_CORE", 0)
    _limit("RLIMIT_AS", MOST_BYTES)
    # The loop ends when the parent does, however it ends.
    for line in sys.stdin:
        print(json.dumps(_answer(*json.loads(line))), file=replies, flush=True)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        main()
