"""The tolerances on a part, its board and its loads, and the damage at points within them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS, LAYER, STATISTICS
from solderrel.design.kinds import Kind
from solderrel.design.load import LOAD
from solderrel.design.sections import InnerTables
from solderrel.design.vendor_test import has_test
from solderrel.engine.assessment import Assessment
from solderrel.engine.batches import first_number, with_numbers
from solderrel.engine.damage import Damage, damage_of, life_ratio
from solderrel.engine.heat_error import with_heat_error_drawn
from solderrel.engine.mechanism import Design, Draws
from solderrel.engine.service import Service
from solderrel.engine.uncertainty import sample_count
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic
from solderrel.stats import sampling

_KNOTS = np.linspace(-1.0, 1.0, 5)
_INERT = ("measured_cycles",)
_LEAST_DRAWS = 32
_MOST_DRAWN_CYCLES = 12_000
"""Draws of the tolerances, times designs, times loads: each costs a run of the model."""


@frozen
class Tolerance:
    """The span of one input of a part, its board or a load."""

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
        """Return the values at offsets from -1 to 1. The value may lie nearer to one limit."""
        low, high = self.limits
        reach = np.where(offsets < 0, self.value - low, high - self.value)
        return self.value + offsets * reach * self.half_width / ((high - low) / 2 or 1.0)


def tolerances_of(service: Service, design: Design) -> list[Tolerance]:
    """Return the tolerances on the loads, and then on a design and its board."""
    of_loads = [
        Tolerance(key, getattr(load, key), (high - low) / 2, (low, high), None, place, load.name)
        for place, load in enumerate(service.assembly.loads)
        for key, (low, high) in load.limits
    ]
    return [*of_loads, *_stated_tolerances(design)]


def damage_within(
    service: Service, designs: Sequence[Design], offsets: Mapping[Tolerance, Array]
) -> tuple[Damage, list[Design]]:
    """Return the damage of some designs with each tolerance at its offsets, and them there."""
    count = len(next(iter(offsets.values())))
    loads: dict[int, dict[str, Array]] = {}
    for tolerance, drawn in offsets.items():
        if tolerance.load is not None:
            loads.setdefault(tolerance.load, {})[tolerance.key] = tolerance.at(drawn)
    for place, values in loads.items():
        # Where the tolerances of the two ends overlap, the swing is nil.
        load = service.assembly.loads[place]
        values["hot"] = np.maximum(values.get("hot", load.hot), values.get("cold", load.cold))
    factors, varied = np.ones((count, len(designs))), []
    for place, design in enumerate(designs):
        inputs = dict(design.inputs)
        for tolerance, drawn in offsets.items():
            if tolerance.load is not None:
                continue
            if tolerance.layer or moves_the_anchor(tolerance, design.inputs):
                factors[:, place] *= _interpolated_factor(service, design, tolerance, drawn)
            else:
                key = tolerance.key
                inputs[key] = with_numbers(key, tolerance.at(drawn), design.inputs[key])
        varied.append(design.changed_to(inputs))
    damage = damage_of(service.with_loads(loads, count), varied, count)
    return damage.with_lives_times(factors), varied


def with_tolerances_drawn(board: Assessment) -> Assessment:
    """Return the board with each design run at points within its tolerances and its heat."""
    service, designs = board.service, list(board.designs)
    damages = board.damage.by(service.horizon)[0]
    alike: dict[object, tuple[list[Tolerance], list[int]]] = {}
    toleranced = 0
    for place, design in enumerate(designs):
        tolerances = [
            each
            for each in tolerances_of(service, design)
            if each.load is not None or each.key in board.working(place).used
        ]
        toleranced += bool(tolerances)
        if tolerances and (design.is_slow or damages[place] == 0):
            slow = f"{design.inputs['model'].value} is too slow"
            why = slow if damages[place] else "the central values do no damage"
            notice = _left_out(f"Its tolerances are not sampled: {why}.")
            designs[place] = replace(design, draws=Draws(notices=(notice,)))
        elif tolerances:
            is_own = any(each.layer or not each.is_shared for each in tolerances)
            key = place if is_own else tuple(tolerances)
            alike.setdefault(key, (tolerances, []))[1].append(place)
    affordable = _MOST_DRAWN_CYCLES // max(toleranced * len(service.assembly.loads), 1)
    for tolerances, places in alike.values():
        count = min(max(affordable, _LEAST_DRAWS), sample_count(len(designs)))
        members = [designs[place] for place in places]
        drawn = _draws(service, members, tolerances, damages[places], count)
        for place, draws in zip(places, drawn, strict=True):
            designs[place] = replace(designs[place], draws=draws)
    return with_heat_error_drawn(replace(board, designs=designs))


def _draws(
    service: Service,
    designs: Sequence[Design],
    tolerances: list[Tolerance],
    damages: Array,
    count: int,
) -> Iterator[Draws]:
    """Run some designs at each draw. One with a tolerance of its own comes alone."""
    # Sites that fail as one item are made as one, and share each draw.
    mechanism = designs[0].mechanism
    owner = mechanism.subject if mechanism.counts_weakest_only else designs[0].ref
    offsets = {
        each: sampling.uniform(each.title if each.is_shared else f"{owner} {each.title}", count)
        for each in tolerances
    }
    damage, varied = damage_within(service, designs, offsets)
    factors = np.minimum(life_ratio(damages, damage.by(service.horizon)), 1e30)
    statistics = {
        each.key: varied[0].inputs[each.key] for each in tolerances if each.key in STATISTICS
    }
    for place, factor in enumerate(factors.T):
        notices = [_included(tolerances)]
        if (refused := np.isnan(factor)).any():
            factor[refused] = np.min(factor[~refused], initial=1.0)
            reason = next(iter(damage.refusals(place)), "the model refuses it")
            notices.append(
                _left_out(
                    f"Part of its tolerances cannot be assessed ({reason}), and counts as the "
                    "worst that can."
                )
            )
        yield Draws(factor, statistics, tuple(notices))


def _stated_tolerances(design: Design) -> Iterator[Tolerance]:
    for key, given in design.inputs.items():
        if given.limits and key not in _INERT:
            value, width = first_number(given), (given.limits[1] - given.limits[0]) / 2
            held = design.mechanism.held_half_width(design.inputs, key, value)
            yield Tolerance(key, value, max(width**2 - held**2, 0.0) ** 0.5, given.limits)
        elif key.endswith("layers") and isinstance(KEYS[key].kind, InnerTables):
            for place, table in enumerate(given.value):
                for name, item in table:
                    if item.limits:
                        width = (item.limits[1] - item.limits[0]) / 2
                        yield Tolerance(key, item.value, width, item.limits, (place, name))


def _included(tolerances: list[Tolerance]) -> Notice:
    added = ", ".join(each.title for each in tolerances if each.half_width)
    held = ", ".join(each.title for each in tolerances if not each.half_width)
    sentences = [f"The range includes the tolerance on {added}."] if added else []
    if held:
        sentences.append(f"The model's own error already holds the tolerance on {held}.")
    return Notice("tolerances", " ".join(sentences), Topic.TOLERANCES)


def _left_out(message: str) -> Notice:
    return Notice("tolerance-not-sampled", message)


def moves_the_anchor(tolerance: Tolerance, inputs: Inputs) -> bool:
    """What is unknown of a part was the same in its test, so most of its effect cancels."""
    is_the_parts = not tolerance.is_shared and tolerance.key not in STATISTICS
    return has_test(inputs) and is_the_parts


def _interpolated_factor(
    service: Service, design: Design, tolerance: Tolerance, offsets: Array
) -> Array:
    """Return the factor on life of an input that the models take only as a single number."""
    knots = [with_value(design.inputs, tolerance, value) for value in tolerance.at(_KNOTS).tolist()]
    variants = [
        design.changed_to(inputs) if tolerance.is_shared else replace(design, inputs=inputs)
        for inputs in knots
    ]
    damages = damage_of(service, variants).by(service.horizon)[0]
    factors = life_ratio(damages[len(_KNOTS) // 2], damages)
    return np.exp(np.interp(offsets, _KNOTS, np.log(factors)))


def with_value(inputs: Inputs, tolerance: Tolerance, value: float) -> Inputs:
    """Return a design's inputs with the toleranced one at a value."""
    key, given = tolerance.key, inputs[tolerance.key]
    if tolerance.layer is None:
        return {**inputs, key: with_numbers(key, value, given)}
    place, name = tolerance.layer
    tables = list(given.value)
    tables[place] = tuple((dict(tables[place]) | {name: Input(value)}).items())
    return {**inputs, key: replace(given, value=tuple(tables))}
