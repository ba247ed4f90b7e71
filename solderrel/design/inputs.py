"""A value that knows where it came from."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from solderrel.frozen import frozen

Origin: TypeAlias = Literal["user", "file", "catalog", "derived", "default"]
"""Typed by the user, read from a board file, listed in the catalog, computed, or assumed."""


@frozen
class Input:
    """One value, in SI. In a batch a number is an array, with one row for each case."""

    value: Any
    origin: Origin = "user"
    note: str = ""
    """Its source, or the rule that gave it."""
    limits: tuple[float, float] | None = None
    """The ends of its tolerance, if it has one; for a size, those of its first side."""
    is_recalled: bool = False
    """Its source was recalled, not opened."""
    is_guess: bool = False
    """The file states it, but marks it as assumed."""


Inputs: TypeAlias = Mapping[str, Input]
"""By dotted key, as in the assembly file: ``joint.standoff``."""


@frozen
class ShownInput:
    """An input as results give it: in the unit beside it, not in SI."""

    value: Any
    unit: str | None
    origin: Origin
    note: str


def values_of(inputs: Inputs) -> dict[str, Any]:
    """Return the bare values."""
    return {key: given.value for key, given in inputs.items()}


def value_or(inputs: Inputs, key: str, default: Any) -> Any:
    """Return one bare value, or a default where it is not stated."""
    return inputs[key].value if key in inputs else default


def under(table: str, inputs: Inputs) -> dict[str, Input]:
    """Return the inputs of an inner table, by their own names: ``beta`` for ``test.beta``."""
    prefix = f"{table}."
    return {
        key.removeprefix(prefix): each for key, each in inputs.items() if key.startswith(prefix)
    }
