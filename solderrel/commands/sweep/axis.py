"""An input to vary and its values, as in ``die=4..9 mm`` or ``solder=SnPb, SAC305``."""

import re
from typing import Any

import numpy as np

from solderrel import units
from solderrel.arrays import Array
from solderrel.design.heating import MAP_KEYS
from solderrel.design.keys import BOARD, PART, SITE_KEYS
from solderrel.design.kinds import Kind, Quantity, Size, Whole
from solderrel.design.load import LOAD, Condition
from solderrel.design.mission import HEATING
from solderrel.design.sections import InnerTable, InnerTables
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.units import NUMBER, TEMPERATURE_DIFFERENCE

DEFAULT_POINTS = 11
MAX_POINTS = 100_000
"""Of a whole sweep."""

_LOAD_KINDS = {
    **{key: LOAD.keys[key].kind for key in LOAD.keys if isinstance(LOAD.keys[key].kind, Quantity)},
    "swing": Quantity(TEMPERATURE_DIFFERENCE, 0, 600),
    "mean": LOAD.keys["hot"].kind,
    "swing_factor": Quantity(NUMBER, 0, 100),
    "shift": Quantity(TEMPERATURE_DIFFERENCE, -300, 300),
}
_READ_FROM_FILES = ("log_column", *MAP_KEYS)
_KEYS = (("", PART.keys), ("board.", BOARD.keys), ("", HEATING.keys), ("", SITE_KEYS))
KINDS = {
    prefix + name: key.kind
    for prefix, keys in _KEYS
    for name, key in keys.items()
    if not isinstance(key.kind, InnerTable | InnerTables | Condition)
    and name not in _READ_FROM_FILES
} | {f"load.{name}": kind for name, kind in _LOAD_KINDS.items()}
"""All that can be varied."""


@frozen
class Axis:
    key: str
    values: tuple[Any, ...]
    """In SI. Numbers rise; of a size they are the first side."""

    @property
    def kind(self) -> Kind:
        return KINDS[self.key]

    @property
    def is_numeric(self) -> bool:
        return isinstance(self.kind, Quantity) and not isinstance(self.values[0], tuple)

    @property
    def places(self) -> Array:
        """The numbers, or for names their places in the list."""
        return np.array(self.values if self.is_numeric else range(len(self.values)), float)

    def shown(self, value: Any) -> Any:
        """Return a value as plain data in the kind's unit."""
        kind = self.kind
        if isinstance(kind, Size):
            return kind.dimension.shown(value) if self.is_numeric else kind.written(value)
        return ", ".join(value) if isinstance(value, tuple) else kind.shown(value)


def read_axis(text: str, points: int = DEFAULT_POINTS) -> Axis:
    """Read ``KEY=LOW..HIGH UNIT``, which gets ``points`` values, or ``KEY=ONE, TWO UNIT``."""
    name, _, values = (piece.strip() for piece in text.partition("="))
    if not values:
        raise InputError(f"{quote(text)} has no values", 'Write it like "load.swing=20..80 K".')
    key = _key(name)
    kind = KINDS[key]
    if not isinstance(kind, Quantity):
        read = [kind.read(item).value for item in re.split("[,;]", values) if item.strip()]
    elif re.search(r"\.\.|\sto\s", values):
        read = _range(kind, values, points)
    else:
        read = _numbers(kind, values)
    distinct = tuple(dict.fromkeys(read))
    if len(distinct) < 2:
        fix = 'Give a range, like "1..2 mm", or a list, like "0.8, 1.6, 2.4 mm".'
        raise InputError(f"{quote(text)} has only one value", fix)
    return Axis(key, distinct)


def _key(name: str) -> str:
    key = name.lower().replace("-", "_")
    if key == "rise":
        raise InputError('"rise" may be several', "Vary temperature_rise or enclosure.rise.")
    for candidate in (key, f"load.{key}", f"enclosure.{key.removeprefix('enclosure_')}"):
        if candidate in KINDS:
            return candidate
    listed = (
        "Name a key of a part (die), of the board (board.cte) or of a load (load.swing); "
        '"solderrel '
        'schema" lists them. Choose the part with --part.'
    )
    inner = [known for known in KINDS if known.endswith(f".{key}") or key.endswith(f".{known}")]
    fix = f'Did you mean "{inner[0]}"? {listed}' if inner else suggest(key, KINDS, otherwise=listed)
    raise InputError(f"{quote(name)} is no input that can be varied", fix)


def _range(kind: Quantity, text: str, points: int) -> list[Any]:
    ends = sorted(units.parse_range(text, kind.dimension))
    for end in ends:
        kind.check(end, text)
    if points > MAX_POINTS:
        raise too_many_points(points)
    values = np.linspace(ends[0], ends[1], points)
    return (values.round().astype(int) if isinstance(kind, Whole) else values).tolist()


def _numbers(kind: Quantity, text: str) -> list[Any]:
    if re.fullmatch(r"[^,;.]*\d,\d[^,;.]*", text) and not isinstance(kind, Whole):
        raise InputError(
            f"the comma in {quote(text)} may part two values or mark decimals",
            "Put a blank after each comma that parts values.",
        )
    mark = r";|,\s|(?<!\d)," if re.search(r";|,\s", text) else ","
    items = [item.strip() for item in re.split(mark, text) if item.strip()] or [text]
    unit = re.split(r"(?<!m)\d\.?(?=\s|[^\d\s.,]|$)(?!$)", items[-1])[-1] if kind.unit else ""
    is_bare = re.compile(r"[-+−\d\s.,eExX×*]+").fullmatch
    given = [
        kind.read(f"{item} {unit}" if is_bare(item) and not is_bare(unit) else item)
        for item in items
    ]
    if any(each.limits for each in given):
        raise InputError(f"{quote(text)} holds a tolerance", "Give plain values, or one range.")
    if not isinstance(kind, Size):
        return sorted(each.value for each in given)
    if re.search("[xX×*]", text):
        return [each.value for each in given]
    return sorted(each.value[0] for each in given)


def too_many_points(points: int) -> InputError:
    """Return the error of a sweep past the limit."""
    return InputError(
        f"{points:,} points are more than the {MAX_POINTS:,} that a sweep may have",
        "Give fewer --points.",
    )
