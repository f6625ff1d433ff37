"""The real command line, except that marking stops half way until a file `go` appears.

It holds a process in the middle of a job for as long as a test needs, where a race would not.
"""

import os
from pathlib import Path

from gradebook import marking
from heatgrade.cli import main
from tests.support.waiting import eventually

if __name__ == "__main__":
    mark = marking.mark

    def stall_then_mark(*arguments, **options):
        print("stalled", flush=True)
        eventually(Path(os.environ["HEATGRADE_DATA_DIR"], "go").exists, seconds=600)
        return mark(*arguments, **options)

    marking.mark = stall_then_mark
    main()
