"""Inputs that are each plausible but cannot hold together."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from solderrel.design.inputs import Inputs
from solderrel.errors import Problem
from solderrel.units import MM

_LONGEST_LEAD = 10 * MM


def _larger(first: Any, second: Any) -> Any:
    return first > second * (1 + 1e-9)


def _overhangs(die: Any, body: Any) -> Any:
    return _larger(np.sort(die), np.sort(body)).any(axis=-1)


def _beyond(distance: Any, body: Any) -> Any:
    return distance > np.linalg.norm(body, axis=-1) + _LONGEST_LEAD


_CHECKS: tuple[tuple[str, str, Callable[[Any, Any], Any], str], ...] = (
    ("die", "body", _overhangs, "is larger than"),
    ("neutral_distance", "body", _beyond, "lies far outside"),
    ("joint.ball_diameter", "pitch", np.greater_equal, "is no smaller than"),
    ("joint.pad_diameter", "pitch", np.greater_equal, "is no smaller than"),
    ("joint.board_pad_diameter", "pitch", np.greater_equal, "is no smaller than"),
    ("die_thickness", "thickness", _larger, "is larger than"),
    ("substrate_thickness", "thickness", _larger, "is larger than"),
    ("critical_joints", "joints", _larger, "is more than"),
    ("redundancy.parts_needed", "quantity", _larger, "is more than"),
    ("redundancy.joints_needed", "redundancy.joints", _larger, "is more than"),
    ("redundancy.joints", "joints", _larger, "is more than"),
)
_NEEDS = (
    ("redundancy.parts_needed", "quantity"),
    ("redundancy.joints_needed", "redundancy.joints"),
    ("redundancy.joints", "redundancy.joints_needed"),
    ("failure_free_beta", "failure_free"),
    ("thermal_resistance", "dissipation"),
    ("underfill_modulus", "underfill"),
    ("underfill_cte", "underfill"),
)


def contradictions(inputs: Inputs) -> Iterator[tuple[str, Any]]:
    """Yield each contradiction in words, with the cases of a batch for which it holds."""
    for first, second, clash, relation in _CHECKS:
        if first in inputs and second in inputs:
            cases = clash(inputs[first].value, inputs[second].value)
            if np.any(cases):
                yield f"{first} {relation} {second}", cases


def part_problems(inputs: Inputs) -> Iterator[Problem]:
    """Yield what is contradictory or half stated in one part."""
    for words, _ in contradictions(inputs):
        yield Problem(words, "Check both values and their units.")
    for key, needed in _NEEDS:
        if key in inputs and needed not in inputs:
            yield Problem(f"{key} means nothing without {needed}", f"Add {needed}, or remove it.")
    rise = inputs.get("temperature_rise")
    if "log_column" in inputs and rise and rise.origin == "user":
        yield Problem("log_column and temperature_rise both give its temperature", "Keep one.")
