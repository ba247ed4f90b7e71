"""The working behind one life: its inputs, steps and warnings, built when asked for."""

from collections.abc import Callable, ItemsView, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.design.heating import RISES
from solderrel.design.inputs import Input, Inputs, ShownInput
from solderrel.design.keys import KEYS, PLATE_KEYS, STATISTICS
from solderrel.design.kinds import Kind, Quantity, Size
from solderrel.design.laminate import THROUGH_THICKNESS_KEYS
from solderrel.design.load import Load
from solderrel.design.sections import InnerTables
from solderrel.engine.batches import Outcome
from solderrel.engine.lives import LoopOutline, Step
from solderrel.notices import Notice, Topic
from solderrel.words import plural

_Value = TypeVar("_Value")
_READ_ABOVE_THE_MODEL = {"kind", "package", "model", "law", "measured_cycles", *STATISTICS}
_READ_ABOVE_THE_MODEL |= {"dissipation", "log_column"}
_RECALLED = Notice(
    "recalled",
    "Some catalog values were not checked against a source. They are marked as recalled.",
    topic=Topic.RECALLED,
)


@lru_cache(maxsize=64)
def _recent(build: Callable[[], Any]) -> Any:
    """Keep only what was built lately: the working of 20,000 parts would fill a gigabyte."""
    return build()


class Deferred(Mapping[str, _Value]):
    """A mapping that is filled when it is used: a table of thousands of parts needs few of them."""

    def __init__(self, build: Callable[[], dict[str, _Value]]) -> None:
        self._build = build

    @property
    def _items(self) -> dict[str, _Value]:
        return _recent(self._build)

    def __getitem__(self, key: str) -> _Value:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def items(self) -> ItemsView[str, _Value]:
        return self._items.items()

    def __repr__(self) -> str:
        return repr(self._items)


class Working:
    """One row of a model's outcome, as a reviewer reads it."""

    def __init__(self, stated: Inputs, outcome: Outcome, row: int = 0) -> None:
        assert outcome.lives is not None
        self.stated = stated
        self._outcome, self._lives, self._row = outcome, outcome.lives, row
        self.columns = outcome.cycles.columns_of(row)
        """Where its loads lie in the arrays of the damage."""
        self.steps: Sequence[Step] = outcome.lives.steps
        self.validation = outcome.lives.validation
        self.left_out = outcome.lives.left_out
        self.survived_cycles = outcome.lives.survived_cycles
        self.law, self.test_exponent = outcome.lives.law, outcome.lives.test_exponent

    @property
    def load_names(self) -> list[str]:
        return self._outcome.cycles.names_of(self._row)

    @property
    def loads(self) -> tuple[Load, ...]:
        """What it goes through: the air's loads, or those counted on its own history."""
        return self._outcome.cycles.loads_of(self._row)

    @property
    def has_own_loads(self) -> bool:
        """Whether its cycles were counted on a history of its own."""
        return bool(self._outcome.cycles.own) and self._outcome.cycles.is_heated

    @property
    def rises(self) -> tuple[float, float]:
        """Its own rise at full power, and that of the board under it."""
        filled = self._outcome.parts.used
        own, board = (
            self._own(filled[key].value, KEYS[key].kind) if key in filled else 0.0 for key in RISES
        )
        return own if RISES[0] in filled else board, board

    @property
    def step_values(self) -> list[list[float]]:
        """Each step's value under each load, in the unit of its key."""
        return _recent(self._step_values)

    def _step_values(self) -> list[list[float]]:
        return [step.dimension.from_si(self.by_load(step.value)).tolist() for step in self.steps]

    def by_load(self, values: Real) -> Array:
        """Return this row's value under each load."""
        return self._outcome.spread(values)[self._row, self.columns]

    def of_site(self, values: Real) -> float:
        """Return this row's value of a step that no load bears on."""
        return float(np.ravel(values)[self._row % np.size(values)])

    def details(self, load: int) -> dict[str, float]:
        """Return the steps under one load."""
        return {
            step.key: values[load]
            for step, values in zip(self.steps, self.step_values, strict=True)
        }

    def loops(self, load: int) -> list[LoopOutline]:
        """Return the stress-strain loops under one load, if the model has any."""

        def own(points: Array) -> Array:
            shape = *self._outcome.spread(0.0).shape, points.shape[-1]
            return np.broadcast_to(points, shape)[self._row, self.columns[load]]

        return [
            replace(loop, strain=own(loop.strain), stress=own(loop.stress))
            for loop in self._lives.loops()
        ]

    def word(self, key: str) -> str:
        """Return an input that is no number, as stated or as filled in; else nothing."""
        given = self.stated.get(key) or self._outcome.parts.used.get(key)
        return given.value if given else ""

    @property
    def used(self) -> Inputs:
        """Every input that bears on the result, in SI and in the order of the keys."""
        return _recent(self._used)

    def _used(self) -> Inputs:
        filled = self._outcome.parts.used
        return {
            key: _as_shown(self.stated[key])
            if key in self.stated
            else replace(filled[key], value=self._own(filled[key].value, KEYS[key].kind))
            for key in KEYS
            if key in filled or (key in self.stated and _is_read_above(key))
        }

    def shown_inputs(self) -> dict[str, ShownInput]:
        """Return those inputs as results give them."""
        return {key: KEYS[key].show(given) for key, given in self.used.items()}

    def notices(self) -> list[Notice]:
        """Return the model's warnings, and what it was told but does not use."""
        parts = self._outcome.parts
        raised = [notice for notice, where in parts.notices if where[self._row % len(where)].any()]
        typed = [
            key
            for key, given in self.stated.items()
            if given.origin == "user"
            and not (key in parts.used or key in self.left_out or _is_read_above(key))
            and key not in PLATE_KEYS
            and key not in THROUGH_THICKNESS_KEYS
            and given.value is not False
            and self.law in (None, self.word("model"))
        ]
        # The board's keys get a notice of their own, which all its parts then share.
        for of_board in (False, True):
            if keys := [key for key in typed if key.startswith("board.") == of_board]:
                message = (
                    f"{self.word('model')} does not use the {plural(len(keys), 'key')} "
                    f"{', '.join(keys)} here."
                )
                raised.append(Notice("unused-input", message))
        if any(given.is_recalled for given in parts.used.values()):
            raised.append(_RECALLED)
        return list(dict.fromkeys(raised))

    def _own(self, value: Any, kind: Kind) -> Any:
        if isinstance(kind, InnerTables):
            keys = kind.section.keys
            return tuple(
                tuple(
                    (name, replace(item, value=self._own(item.value, keys[name].kind)))
                    for name, item in table
                )
                for table in value
            )
        if not isinstance(kind, Quantity):
            return value
        rows = np.reshape(value, (-1, 2 if isinstance(kind, Size) else 1))
        own = rows[self._row % len(rows)].tolist()
        return tuple(own) if isinstance(kind, Size) else own[0]


def _as_shown(given: Input) -> Input:
    """A guess overrides as any typed value does, but is listed among the assumed ones."""
    return replace(given, origin="default") if given.is_guess else given


def _is_read_above(key: str) -> bool:
    return key in _READ_ABOVE_THE_MODEL or key.startswith("test.")
