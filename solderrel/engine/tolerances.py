"""The tolerances on a part, its board and its loads, and the damage at points within them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS, LAYER, STATISTICS
from solderrel.design.kinds import Kind
from solderrel.design.load import LOAD
from solderrel.design.sections import Tables
from solderrel.engine.spreads import held_half_width
from solderrel.engine.variants import Damage, Service, first_number, life_ratio, with_numbers
from solderrel.mechanisms.thermal_fatigue.models.registry import DEFAULT_MODEL

_KNOTS = np.linspace(-1.0, 1.0, 5)
_INERT = ("measured_cycles",)


@dataclass(frozen=True)
class Tolerance:
    key: str
    value: float
    half_width: float
    """What is sampled: the stated one, less what the model's own error holds."""
    limits: tuple[float, float]
    layer: tuple[int, str] | None = None
    """The layer's place and key, where ``key`` names a list of layers."""
    load: int | None = None
    """The load's place, where ``key`` is one of a load's."""
    load_name: str | None = None

    @property
    def name(self) -> str:
        """Its key in full."""
        if self.load is not None:
            return f"load.{self.key}"
        return f"{self.key}.{self.layer[0] + 1}.{self.layer[1]}" if self.layer else self.key

    @property
    def title(self) -> str:
        """Its name, and that of its load."""
        return self.name if self.load is None else f"{self.name} ({self.load_name})"

    @property
    def is_shared(self) -> bool:
        """Whether all parts have the same."""
        return self.load is not None or self.key.startswith("board.")

    @property
    def kind(self) -> Kind:
        if self.load is not None:
            return LOAD.keys[self.key].kind
        return LAYER.keys[self.layer[1]].kind if self.layer else KEYS[self.key].kind

    def at(self, offsets: Array) -> Array:
        """Return the values at offsets from -1 to 1."""
        return self.value + self.half_width * offsets


def load_tolerances(service: Service) -> list[Tolerance]:
    """Return the tolerances on the loads."""
    return [
        Tolerance(key, getattr(load, key), (high - low) / 2, (low, high), None, place, load.name)
        for place, load in enumerate(service.assembly.loads)
        for key, (low, high) in load.limits
    ]


def part_tolerances(inputs: Inputs) -> Iterator[Tolerance]:
    """Yield the tolerances on a part and its board."""
    for key, given in inputs.items():
        if given.limits and key not in _INERT:
            value, width = first_number(given), (given.limits[1] - given.limits[0]) / 2
            held = held_half_width(key, value) if _holds_input_error(inputs) else 0.0
            yield Tolerance(key, value, max(width**2 - held**2, 0.0) ** 0.5, given.limits)
        elif key.endswith("layers") and isinstance(KEYS[key].kind, Tables):
            for place, table in enumerate(given.value):
                for name, item in table:
                    if item.limits:
                        width = (item.limits[1] - item.limits[0]) / 2
                        yield Tolerance(key, item.value, width, item.limits, (place, name))


def damage_within(
    service: Service, inputs: Inputs, offsets: Mapping[Tolerance, Array]
) -> tuple[Damage, Inputs]:
    """Return a part's damage with each tolerance at its offsets, and its inputs there."""
    count = len(next(iter(offsets.values())))
    varied = dict(inputs)
    loads: dict[int, dict[str, Array]] = {}
    factor = np.ones(count)
    for tolerance, drawn in offsets.items():
        key = tolerance.key
        if tolerance.load is not None:
            loads.setdefault(tolerance.load, {})[key] = tolerance.at(drawn)
        elif tolerance.layer or _moves_the_anchor(tolerance, inputs):
            factor *= _interpolated_factor(service, inputs, tolerance, drawn)
        else:
            varied[key] = with_numbers(key, tolerance.at(drawn), inputs[key])
    for place, values in loads.items():
        # Where the tolerances of the two ends overlap, the swing is nil.
        load = service.assembly.loads[place]
        values["hot"] = np.maximum(values.get("hot", load.hot), values.get("cold", load.cold))
    result = service.with_loads(loads, count).damage(varied, count, tested=inputs)
    return replace(result, rate=result.rate / factor, spent=result.spent / factor), varied


def _holds_input_error(inputs: Inputs) -> bool:
    """The default model's error was measured on tests whose unstated inputs were filled by rule."""
    return inputs["model"].value == DEFAULT_MODEL and "test.condition" not in inputs


def _moves_the_anchor(tolerance: Tolerance, inputs: Inputs) -> bool:
    """What is unknown of a part was the same in its test, so most of its effect cancels."""
    is_the_parts = not tolerance.is_shared and tolerance.key not in STATISTICS
    return "test.condition" in inputs and is_the_parts


def _interpolated_factor(
    service: Service, inputs: Inputs, tolerance: Tolerance, offsets: Array
) -> Array:
    """Return the factor on life of an input that the models take only as a single number."""
    tested = inputs if tolerance.is_shared else None
    damages = np.array(
        [
            service.damage(_set(inputs, tolerance, value), tested=tested).by(service.horizon).item()
            for value in tolerance.at(_KNOTS).tolist()
        ]
    )
    factors = life_ratio(damages[len(_KNOTS) // 2], damages)
    return np.exp(np.interp(offsets, _KNOTS, np.log(factors)))


def _set(inputs: Inputs, tolerance: Tolerance, value: float) -> Inputs:
    key, given = tolerance.key, inputs[tolerance.key]
    if tolerance.layer is None:
        return {**inputs, key: with_numbers(key, value, given)}
    place, name = tolerance.layer
    tables = list(given.value)
    tables[place] = tuple((dict(tables[place]) | {name: Input(value)}).items())
    return {**inputs, key: replace(given, value=tuple(tables))}
