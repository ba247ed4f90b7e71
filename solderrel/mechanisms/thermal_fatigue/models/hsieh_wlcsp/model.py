"""Hsieh's wafer-level life, from the creep energy or strain of the user's own finite elements."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.constant_sets import power_law
from solderrel.catalog.entries import Entry
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives, Model, Step
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models import fitted_laws
from solderrel.notices import Topic
from solderrel.units import MPA, NUMBER, STRESS, TEMPERATURE, Dimension

_TESTED_ENDS = tuple(TEMPERATURE.to_si(end) for end in (-40.0, 125.0))
_PLAUSIBLE_FLOW_STRESS = (20 * MPA, 70 * MPA)


@frozen
class _Damage:
    """One of the two finite-element results that a life can follow from."""

    name: str
    default_constants: str
    dimension: Dimension
    key_ending: str
    implausible_from: float
    likely_mistake: str

    @property
    def key(self) -> str:
        return f"fe.{self.name}"

    @property
    def words(self) -> str:
        return self.name.replace("_", " ")


_DAMAGES = {
    "energy-power": _Damage("energy", "hsieh-energy", STRESS, "_mpa", 100 * MPA, "in psi"),
    "strain-power": _Damage("creep_strain", "hsieh-strain", NUMBER, "", 1.0, "a percentage"),
}


def evaluate(parts: PartBatch, cycles: Cycles) -> Lives:
    defaults = {law: damage.default_constants for law, damage in _DAMAGES.items()}
    chosen = fitted_laws.choose_constants(parts, defaults, alternatives=True)
    laws = {_DAMAGES[law]: entry for law, entry in chosen.items() if parts.given(_DAMAGES[law].key)}
    if not laws:
        parts.refuse(f"needs {' or '.join(_DAMAGES[law].key for law in chosen)}")
    entries = list(laws.values())
    for entry in entries:
        if not fitted_laws.covers_family(parts, entry):
            parts.refuse(f"{entry.name} holds for the family {entry['family']} alone")
    fitted_laws.use_constants(parts, entries)
    fitted_laws.require_own_load(parts, cycles)
    if not all(entry.library for entry in entries):
        _warn_beyond_paper(parts, cycles)

    lives = [power_law(entry).cycles(parts.number(damage.key)) for damage, entry in laws.items()]
    steps: list[Step] = []
    for (damage, entry), life in zip(laws.items(), lives, strict=True):
        _warn_of_value(parts, damage, entry)
        steps += _steps(damage, entry, life, fitted_laws.service_cycles(cycles))
    if len(laws) > 1:
        steps += _cross_check(parts, *lives)
    return Lives(
        reduce(np.minimum, lives),
        *fitted_laws.range_factors(parts, *entries),
        fitted_laws.unchecked(entries[0]),
        steps,
    )


def _steps(damage: _Damage, entry: Entry, life: Array, service: Array | None) -> Iterator[Step]:
    law = power_law(entry)
    unit = f" in {entry['energy_unit']}" if damage.dimension.unit else ""
    formula = f"{law.factor:g} * ({damage.words}{unit})^-{law.exponent:g}"
    yield Step(f"cycles_by_{damage.name}", f"Cycles by {damage.words}", formula, life)
    if service is not None:
        yield Step(
            f"{damage.name}_limit{damage.key_ending}",
            f"{damage.words.capitalize()} for 63.2 % failed in the target's years",
            f"({law.factor:g} / cycles in those years)^(1/{law.exponent:g})",
            law.damage_for(service),
            damage.dimension,
        )


def _cross_check(parts: PartBatch, first: Array, second: Array) -> list[Step]:
    flow_stress = parts.number("fe.energy") / parts.number("fe.creep_strain")
    parts.warn(
        "fe-mismatch",
        "Energy over creep strain is far from the mean flow stress of the paper's runs, 37 to "
        "40 MPa. Check that both are for one cycle and the same elements.",
        (flow_stress < _PLAUSIBLE_FLOW_STRESS[0]) | (flow_stress > _PLAUSIBLE_FLOW_STRESS[1]),
    )
    ratio = np.maximum(first, second) / np.minimum(first, second)
    return [
        Step("law_ratio", "Longer over shorter life", "the shorter is used", ratio),
        Step("flow_stress_mpa", "Mean flow stress", "energy / creep strain", flow_stress, STRESS),
    ]


def _warn_of_value(parts: PartBatch, damage: _Damage, entry: Entry) -> None:
    value = parts.number(damage.key)
    fitted_laws.warn_outside(
        parts, entry, f"{damage.name}_range", damage.words, value, damage.dimension
    )
    parts.warn(
        "fe-unit",
        f"{damage.key} is very large: is it {damage.likely_mistake}?",
        value >= damage.implausible_from,
    )


def _warn_beyond_paper(parts: PartBatch, cycles: Cycles) -> None:
    fitted_laws.warn_of_foreign_recipe(parts)
    cold, hot = _TESTED_ENDS
    parts.warn(
        "outside-range",
        "Hsieh tested -40..125 C alone. Nothing supports his laws under another cycle.",
        fitted_laws.has_other_ends(cycles, cold, hot),
        topic=Topic.OUTSIDE_FIT,
    )


MODEL = Model(
    name="hsieh-wlcsp",
    title="Hsieh's power laws, from your own finite-element energy or creep strain",
    source="Hsieh, Modeling Correlation for Solder Joint Fatigue Life Estimation in WLCSPs",
    validated_range="four SAC405 wafer-level packages, 4 to 6 mm, pitch 0.3 to 0.4 mm, -40..125 C",
    range_basis=fitted_laws.RANGE_BASIS,
    evaluate=evaluate,
)
