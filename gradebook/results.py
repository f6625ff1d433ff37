"""A stored result as it counts and as it is shown: with its overrides, and without its key."""

from collections.abc import Mapping
from typing import Any

ResultJson = dict[str, Any]
Overrides = Mapping[str, Mapping[str, Any]]


def overridden(result: ResultJson, overrides: Overrides | None) -> ResultJson:
    if not overrides:
        return result
    steps = [_overridden_step(step, overrides.get(step["id"])) for step in result["steps"]]
    return {**result, "steps": steps, "score": round(sum(step["points"] for step in steps), 6)}


def without_key(result: ResultJson) -> ResultJson:
    steps = [{n: value for n, value in step.items() if n != "expected"} for step in result["steps"]]
    return {**result, "steps": steps}


def scaled(points: float, out_of: float, now_out_of: float) -> float:
    """The same share of a total that a change of rubric may have moved."""
    if out_of == now_out_of:
        return points
    return points / out_of * now_out_of if out_of else 0.0


def _overridden_step(step: dict[str, Any], override: Mapping[str, Any] | None) -> dict[str, Any]:
    if override is None:
        return step
    points = scaled(override["points"], override["max_points"], step["max_points"])
    note = {"comment": override["comment"], "by": override["by"], "marked_points": step["points"]}
    return {**step, "points": round(points, 6), "override": note}
