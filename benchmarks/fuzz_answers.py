"""Fuzz the readers of typed answers, under a cap on time and memory.

    pip install atheris
    python -m benchmarks.fuzz_answers -max_total_time=120

Further options go to libFuzzer. A failing input is saved in the working directory.
"""

import sys

import atheris

with atheris.instrument_imports(include=["grader.reading", "problem_bank.spelling"]):
    from tests.grader.reading import properties

from grader.reading import read_answer

CAPS = ["-max_total_time=120", "-timeout=2", "-rss_limit_mb=600", "-max_len=120"]


def check(data: bytes) -> None:
    """The first byte picks the settings; the rest is UTF-8, or picks pieces of answers."""
    if not data:
        return
    settings, rest = data[0], data[1:]
    if settings & 1:
        text = rest.decode(errors="surrogateescape")
    else:
        text = "".join(properties.PIECES[byte % len(properties.PIECES)] for byte in rest)
    unit = properties.UNITS[(settings >> 3) % len(properties.UNITS)]
    try:
        properties.check_quantity("25 " + text if settings & 4 else text, unit, bool(settings & 2))
        properties.check_expression(text)
        properties.check_choice(text)
    except Exception as error:
        error.add_note(f"text {text!a}, unit {unit!r}, settings {settings & 7:03b}")
        raise


if __name__ == "__main__":
    read_answer("1 km", "m")  # pint's slow start must not count as a hang
    atheris.Setup([sys.argv[0], *CAPS, *sys.argv[1:]], check)
    atheris.Fuzz()
