"""Parts that are alike in kind, as arrays, completed on demand by the catalog's rules.

A model asks for the inputs that it needs. Each is taken as given or else filled in by its rule,
and is recorded, so that a result can list exactly what was used and where it came from. Numbers
are columns with one row for each case, or a single row that holds for all.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeAlias

import numpy as np

from solderrel.arrays import Array, Mask, Real
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.design.inputs import Input, Inputs
from solderrel.notices import Doubt, Notice, Topic

Rule: TypeAlias = Callable[["PartBatch"], Input]


class Unassessable(Exception):
    """The parts cannot be assessed; the argument says why."""


class MixedBatch(Exception):
    """The cases took different branches. The runner parts them and starts each side again."""

    def __init__(self, cases: Mask) -> None:
        self.cases = cases


@dataclass
class PartBatch:
    """One design in many cases, as a model sees it. Rules fill its gaps; it notes what is used."""

    inputs: Inputs
    """The part's, and the board's as ``board.KEY``. A number may be an array over the cases."""
    catalog: Catalog
    rules: Mapping[str, Rule]
    used: dict[str, Input] = field(default_factory=dict)
    notices: list[tuple[Notice, Mask]] = field(default_factory=list)
    """Each with the cases and cycles for which it holds."""
    stand_in_solder: Entry | None = None
    """The solder that the model's constants were fitted to."""
    borrows_creep: bool = False
    """Their solder has no creep law, and the model carried its test by another's."""
    used_of_solder: set[str] = field(default_factory=set)
    """The keys of the parts' own solder that the model read."""

    def given(self, *keys: str) -> bool:
        """Return whether any of the keys was stated, by the user, a board file or a package."""
        return any(key in self.inputs for key in keys)

    @property
    def guesses(self) -> list[str]:
        """The keys that were used as stated, though the file marks them as assumed."""
        return [key for key, given in self.used.items() if given.is_guess]

    def value(self, key: str) -> Any:
        """Return an input that is not a number: a word, a flag or a load."""
        if key not in self.used:
            if key not in self.inputs and key not in self.rules:
                self.refuse(f"needs {key}")
            self.used[key] = self.inputs[key] if key in self.inputs else self.rules[key](self)
        return self.used[key].value

    def number(self, key: str) -> Array:
        """Return a number in SI, as a column."""
        return np.asarray(self.value(key), float).reshape(-1, 1)

    def sides(self, key: str) -> tuple[Array, Array]:
        """Return both sides of a size, each as a column."""
        pairs = np.asarray(self.value(key), float).reshape(-1, 2)
        return pairs[:, :1], pairs[:, 1:]

    def fill(self, key: str, fallback: Input) -> None:
        """Supply a model's own value for a key, to be used unless one was stated."""
        self.used.setdefault(key, self.inputs.get(key, fallback))

    def number_or(self, key: str, fallback: Input) -> Array:
        """Return a number as stated, or else the model's own value for it."""
        self.fill(key, fallback)
        return self.number(key)

    def switched_on(self, key: str) -> bool:
        """Return a flag that is false unless stated."""
        return key in self.inputs and bool(self.value(key))

    @property
    def family(self) -> str:
        return str(self.value("family"))

    @property
    def solder(self) -> Entry:
        return self.catalog.entry("solder", self.value("solder"))

    def material(self, key: str) -> Entry:
        """Return the material that an input names."""
        return self.catalog.entry("material", self.value(key))

    def holds(self, condition: Mask | np.bool_ | bool) -> bool:
        """Branch on a condition of the cases; over cycles, it holds if it does for any."""
        cases = np.asarray(np.atleast_2d(condition).any(axis=1))
        if cases.all() == cases.any():
            return bool(cases.all())
        raise MixedBatch(cases)

    def refuse(self, reason: str) -> NoReturn:
        """Leave the parts unassessed."""
        raise Unassessable(reason)

    def refuse_where(self, condition: Mask | np.bool_ | bool, reason: str) -> None:
        """Leave unassessed the cases for which a condition holds."""
        if self.holds(condition):
            self.refuse(reason)

    def warn(
        self,
        code: str,
        message: str,
        where: Mask | np.bool_ | bool = True,
        *,
        topic: Topic = Topic.GENERAL,
    ) -> None:
        """Attach a warning to the cases for which a condition holds."""
        if np.any(where):
            self.notices.append((Notice(code, message, topic), np.atleast_2d(where)))

    def doubt(self, code: str, message: str, *, topic: Topic = Topic.GENERAL) -> None:
        """Attach a reason why a pass of these parts cannot be signed."""
        self.attach(Doubt(code, message, topic))

    def attach(self, *notices: Notice) -> None:
        """Attach notices to every case. A doubt stays a doubt."""
        self.notices += [(notice, np.ones((1, 1), bool)) for notice in notices]


def derived(value: Any, rule: str) -> Input:
    """Return an input computed from others."""
    return Input(value, "derived", rule)


def assumed(value: Any, note: str = "typical value") -> Input:
    """Return an input that nothing stated."""
    return Input(value, "default", note)


def size(first: Real, second: Real) -> Array:
    """Return two sides as the value of a size."""
    return np.hstack(np.broadcast_arrays(np.reshape(first, (-1, 1)), np.reshape(second, (-1, 1))))
