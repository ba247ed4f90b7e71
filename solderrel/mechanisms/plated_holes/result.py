"""What a prediction holds of each group of holes. Field names are JSON keys."""

from collections.abc import Mapping

from solderrel.design.board import Span
from solderrel.design.inputs import ShownInput
from solderrel.engine.lives import Validation
from solderrel.engine.prediction import PartPrediction
from solderrel.engine.shown import Range
from solderrel.frozen import frozen
from solderrel.mechanisms.plated_holes.groups import HoleGroup
from solderrel.mechanisms.plated_holes.model import MEAN_CYCLES, REFLOW_SHARE
from solderrel.notices import Notice
from solderrel.units import LENGTH
from solderrel.words import brief_repr


@frozen
class HoleLoad:
    name: str
    mean_cycles: float
    """Before reflow's share."""
    characteristic_cycles: float
    """After it."""
    damage_share: float


@frozen
class HolePrediction:
    """Lives are to the first open in the group, however many holes it has."""

    ref: str
    drill_mm: float
    length_mm: float
    span: Span
    count: int | None
    model: str
    beta: float
    reflow_share: float
    """Of its life. Above 0.99 it cracks in assembly."""
    characteristic_years: float
    years_to_target: float
    years_to_target_range: Range
    fraction_failed: float | None
    failure_share: float
    range_factors: Range
    validation: Validation
    loads: tuple[HoleLoad, ...]
    inputs: Mapping[str, ShownInput]
    warnings: tuple[Notice, ...]

    __repr__ = brief_repr


def hole_prediction(site: PartPrediction) -> HolePrediction:
    group, working = site.part, site.working
    assert isinstance(group, HoleGroup)
    steps = {step.key: step.value for step in working.steps}
    means = working.by_load(steps[MEAN_CYCLES]).tolist()
    return HolePrediction(
        ref=site.ref,
        drill_mm=LENGTH.shown(working.used["holes.drill"].value),
        length_mm=LENGTH.shown(working.used["holes.length"].value),
        span=group.span,
        count=group.count,
        model=site.model,
        beta=site.beta,
        reflow_share=working.of_site(steps[REFLOW_SHARE]),
        characteristic_years=site.characteristic_years,
        years_to_target=site.years_to_target,
        years_to_target_range=site.years_to_target_range,
        fraction_failed=site.fraction_failed,
        failure_share=site.failure_share,
        range_factors=site.range_factors,
        validation=site.validation,
        loads=tuple(
            HoleLoad(load.name, mean, load.characteristic_cycles, load.damage_share)
            for load, mean in zip(site.loads, means, strict=True)
        ),
        inputs=site.inputs,
        warnings=site.warnings,
    )
