"""The kinds of value that a key can hold: how each is read, checked, described and shown."""

import math
import re
from dataclasses import replace
from functools import cached_property
from typing import Any

from solderrel import units
from solderrel.design.inputs import Input
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.units import LENGTH, NUMBER, Dimension

MAX_TEXT = 500
_ASSUMED = re.compile(r"[,;]?\s*\(?\bassumed\b:?\s*", re.IGNORECASE)


class Kind:
    """Free text, and the base of the other kinds."""

    unit: str | None = None

    def read(self, raw: object) -> Input:
        """Check a value from a file or an option, and return it in SI."""
        if isinstance(raw, bool) or not isinstance(raw, str | int):
            raise InputError("is not text", "Put it in quotes.")
        text = str(raw).strip()
        if not 0 < len(text) <= MAX_TEXT:
            raise InputError("is empty or too long", f"Give 1 to {MAX_TEXT} characters.")
        return Input(text)

    def schema(self) -> dict[str, Any]:
        """Return its JSON Schema."""
        return {"type": "string"}

    def shown(self, value: Any) -> Any:
        """Return a value as plain data in ``unit``."""
        return value

    def written(self, value: Any) -> Any:
        """Return a value as a file would hold it."""
        return self.shown(value)


TEXT = Kind()


@frozen
class Quantity(Kind):
    """A number with its unit. The bounds are in the shown unit.

    It may carry a tolerance, or be marked as a guess: ``20 mil, assumed 15..60 mil``.
    """

    dimension: Dimension
    least: float = -math.inf
    most: float = math.inf

    @property
    def unit(self) -> str | None:  # type: ignore[override]
        return self.dimension.unit or None

    @cached_property
    def bounds(self) -> tuple[float, float]:
        """The plausible range in SI, widened by the rounding of a unit conversion."""
        low, high = (self.dimension.to_si(float(end)) for end in (self.least, self.most))
        return low - 1e-12 * abs(low), high + 1e-12 * abs(high)

    def read(self, raw: object) -> Input:
        text, *span = _ASSUMED.split(self._text(raw), maxsplit=1)
        value, limits = units.parse_uncertain(text, self.dimension)
        if span and (ends := span[0].rstrip(") ")):
            low, high = sorted(units.parse_range(ends, self.dimension))
            if not low <= value <= high:
                raise InputError(f"{quote(raw)} lies outside its own span", "Widen the span.")
            limits = low, high
        for number in (value, *(limits or ())):
            self.check(number, raw)
        if span:
            return Input(value, note="marked as assumed", limits=limits, is_guess=True)
        return Input(value, limits=limits)

    def check(self, number: float, raw: object) -> None:
        """Refuse a value that no real assembly has."""
        if not self.bounds[0] <= number <= self.bounds[1]:
            span = f"{self.least:g} to {self.most:g} {self.dimension.unit}".rstrip()
            unit = " and its unit" if self.unit else ""
            raise InputError(
                f"{quote(raw)} is not plausible", f"Check the value{unit}: it must be from {span}."
            )

    def schema(self) -> dict[str, Any]:
        return {"type": "string" if self.unit else ["number", "string"]}

    def shown(self, value: Any) -> Any:
        return self.dimension.shown(value)

    def written(self, value: Any) -> Any:
        return self.dimension.format(value, 7) if self.unit else float(f"{value:.7g}")

    def _text(self, raw: object) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            example = f'"1 {self.unit}"' if self.unit else "4"
            raise InputError(f"is not {self.dimension.name}", f"Write one value, like {example}.")
        return str(raw)


@frozen
class Exact(Quantity):
    """A number with its unit, and no tolerance."""

    refusal: str = "takes no tolerance"

    def read(self, raw: object) -> Input:
        given = super().read(raw)
        if given.limits:
            raise InputError(self.refusal, "Give one value.")
        return given


@frozen
class Size(Quantity):
    """Two sides, or one for a square. A tolerance scales both."""

    dimension: Dimension = LENGTH

    def read(self, raw: object) -> Input:
        text = self._text(raw)
        if not re.search("[xX×*]", text):
            side = super().read(raw)
            return replace(side, value=(side.value, side.value))
        if _ASSUMED.search(text):
            both, span = _ASSUMED.split(text, maxsplit=1)
            stated = self.read(both)
            first = self.dimension.format(stated.value[0], 13)
            guess = super().read(f"{first} assumed {span}")
            return replace(guess, value=stated.value, limits=guess.limits or stated.limits)
        text, *tolerance = re.split(r"±|\+/?-", text, maxsplit=1)
        sides = units.parse_size(text)
        for number in sides:
            self.check(number, raw)
        first = self.dimension.format(sides[0], 13)
        return Input(
            sides, limits=super().read(f"{first} +- {tolerance[0]}").limits if tolerance else None
        )

    def shown(self, value: Any) -> Any:
        return [self.dimension.shown(side) for side in value]

    def written(self, value: Any) -> Any:
        first, second = (self.dimension.format(side, 7) for side in value)
        return first if first == second else f"{first.split()[0]} x {second}"


@frozen
class Whole(Quantity):
    """A count."""

    dimension: Dimension = NUMBER

    def read(self, raw: object) -> Input:
        number = units.parse_number(self._text(raw))
        if not number.is_integer():
            raise InputError(f"{quote(raw)} is not a whole number", "Give a count.")
        self.check(number, raw)
        return Input(int(number))

    def schema(self) -> dict[str, Any]:
        return {"type": "integer", "minimum": self.least, "maximum": self.most}

    def shown(self, value: Any) -> Any:
        return round(value)

    def written(self, value: Any) -> Any:
        return round(value)


@frozen
class Flag(Kind):
    """True or false; with ``or_name``, a name may stand for true and say more."""

    or_name: bool = False

    def read(self, raw: object) -> Input:
        word = str(raw).strip().lower()
        if word in ("true", "yes"):
            return Input(True)
        if word in ("false", "no", "none"):
            return Input(False)
        if self.or_name and isinstance(raw, str):
            return super().read(raw)
        raise InputError(f"{quote(raw)} is neither true nor false", "Write true or false.")

    def schema(self) -> dict[str, Any]:
        return {"type": ["boolean", "string"] if self.or_name else "boolean"}


@frozen
class Choice(Kind):
    """One of a few words, in any case."""

    words: tuple[str, ...]

    def read(self, raw: object) -> Input:
        word = re.sub(r"[\s_]+", "-", super().read(raw).value.lower())
        if word not in self.words:
            listed = f"Choose from: {', '.join(self.words)}."
            nearest = suggest(word, self.words)
            raise InputError(
                f"{quote(raw)} is not known", listed if nearest == listed else f"{nearest} {listed}"
            )
        return Input(word)

    def schema(self) -> dict[str, Any]:
        return {"enum": list(self.words)}


@frozen
class Name(Kind):
    """The name of a catalog entry in ``section``."""

    section: str


class Texts(Kind):
    """One text, or a list of them."""

    def read(self, raw: object) -> Input:
        return Input(
            tuple(TEXT.read(item).value for item in (raw if isinstance(raw, list) else [raw]))
        )

    def schema(self) -> dict[str, Any]:
        return {"type": ["string", "array"], "items": {"type": "string"}}

    def shown(self, value: Any) -> Any:
        return list(value)


@frozen
class Ratio(Quantity):
    """A share, which may also be written as a plain number: 0.02 is 2 %."""

    def read(self, raw: object) -> Input:
        text = self._text(raw)
        is_plain = re.fullmatch(r"\s*0?[.,]\d+\s*", text)
        return super().read(f"{100 * units.parse_number(text):.12g} %" if is_plain else raw)

    def schema(self) -> dict[str, Any]:
        return {"type": ["number", "string"]}
