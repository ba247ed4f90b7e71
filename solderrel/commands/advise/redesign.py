"""A board on paper, to which changes are made one after another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules import RULES
from solderrel.design.inputs import Inputs
from solderrel.engine.distribution import life_distribution
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.variants import Damage, Service, catalog_of, damage_by_design, designs_of
from solderrel.mechanisms.thermal_fatigue.levers import Change, changes_for
from solderrel.mechanisms.thermal_fatigue.parts import in_batches
from solderrel.stats.system import LifeDistribution


@dataclass(frozen=True)
class Redesign:
    """Parts that are alike form one design, and change together."""

    service: Service
    groups: Sequence[Sequence[PartPrediction]]
    index: Indices
    """Each part's design."""
    inputs: Sequence[Inputs]
    rate: Array
    spent: Array
    """By design; NaN where the model refuses it as changed."""

    @classmethod
    def of(cls, prediction: Prediction, wear: LifeDistribution) -> "Redesign":
        """Return the board as it was predicted."""
        groups, index = designs_of(prediction.parts)
        service = Service.of(prediction.assembly, catalog_of(prediction.parts))
        inputs = [group[0].trace.stated for group in groups]
        return cls(service, groups, index, inputs, *damage_by_design(wear, index))

    def changes_for(self, design: int) -> list[Change]:
        """Return the changes that suit a design as it now is."""
        return changes_for(PartBatch(self.inputs[design], self.service.catalog, RULES))

    def trial(self, design: int, change: Change) -> Damage:
        """Return what the model makes of one design after a change."""
        changed = change.applied_to(self.inputs[design])
        return self._service_after(change).damage(changed, tested=self._tested(design))

    def after(self, design: int, change: Change, trial: Damage) -> "Redesign":
        """Return the whole board after a change, of which ``trial`` is the design's own part."""
        service, inputs = self._service_after(change), list(self.inputs)
        rate, spent = self.rate.copy(), self.spent.copy()
        inputs[design] = change.applied_to(inputs[design])
        rate[design], spent[design] = trial.rate.item(), trial.spent.item()
        if change.scope != "part":
            others = [place for place in range(len(inputs)) if place != design]
            for place in others:
                inputs[place] = change.applied_to(inputs[place])
            for positions, batch in in_batches([inputs[place] for place in others]):
                places = [others[position] for position in positions]
                # A tested part is a batch of its own.
                result = service.damage(batch, len(places), tested=self._tested(places[0]))
                rate[places], spent[places] = result.rate, result.spent
        return replace(self, service=service, inputs=inputs, rate=rate, spent=spent)

    def damage(self, design: int) -> float:
        """Return a design's damage over the service life."""
        return float(self.spent[design] + self.rate[design] * self.service.horizon)

    def part_years(self, design: int, parts_for_one: int = 1) -> float:
        """Return when the target's fraction of one part has failed, or of those in its place."""
        wear = life_distribution([self.inputs[design]], self.rate[[design]], self.spent[[design]])
        alone = replace(wear, quantity=float(parts_for_one), redundant_parts=())
        return float(alone.board_time_to(self._limit))

    @cached_property
    def board_years(self) -> float | None:
        """When the target's fraction of boards has failed; None if some part has no life."""
        return None if np.isnan(self.rate).any() else float(self._wear.board_time_to(self._limit))

    def hazard(self) -> float:
        """Return the board's cumulative hazard over the service life."""
        return float(self._wear.board_hazard(self.service.horizon))

    def shares(self) -> Array:
        """Return each design's share of the board's failures by `board_years`."""
        hazards = self._wear.group_hazard(min(self.board_years or 0.0, 1e9))
        return np.bincount(self.index, hazards) / (hazards.sum() or 1.0)

    @cached_property
    def _wear(self) -> LifeDistribution:
        parts = [self.inputs[design] for design in self.index.tolist()]
        return life_distribution(parts, self.rate[self.index], self.spent[self.index])

    @property
    def _limit(self) -> float:
        return self.service.assembly.target.max_failed.value

    def _tested(self, design: int) -> Inputs:
        return self.groups[design][0].trace.stated

    def _service_after(self, change: Change) -> Service:
        if change.swing_share == 1:
            return self.service
        loads = enumerate(self.service.assembly.loads)
        return self.service.with_loads(
            {place: {"hot": load.cold + change.swing_share * load.swing} for place, load in loads}
        )
