"""A worked example, and ways to read what a command wrote."""

import csv
import json
from pathlib import Path

from tests.core_problems import EXAMPLES

#: The worked pin fin: Re_D 1195.0, Nu 16.476, h 98.85, m 70.75, q_f 2.195, L_inf 0.0375.
PIN = EXAMPLES["pin_fin"]
PIN_OPTIONS = [word for name, value in PIN.items() for word in ("--set", f"{name}={value}")]


def records(result):
    return [json.loads(line) for line in result.stdout_bytes.splitlines()]


def verdicts(record):
    return {step["id"]: step["verdict"] for step in record["steps"] if step["verdict"] != "blank"}


def read_csv(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_csv(path, rows, encoding="utf-8", **dialect):
    with Path(path).open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)
