"""A board's designs under a service: the one way that a board, changed or not, is evaluated."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solderrel.arrays import Array, Indices, Mask, Real
from solderrel.engine.damage import Damage, damage_of
from solderrel.engine.distribution import board_distribution
from solderrel.engine.mechanism import Design
from solderrel.engine.service import Service
from solderrel.engine.target import is_within, margin_of, required_chance
from solderrel.engine.uncertainty import Uncertainty
from solderrel.engine.working import Working
from solderrel.frozen import frozen
from solderrel.stats.system import LifeDistribution

_LONGEST_YEARS = 1e9


@frozen(eq=False)
class Assessment:
    """A board's designs under a service, and the lives and ranges that follow.

    Results have one entry for each case. Damage adds at a site, and hazards add over sites.
    """

    service: Service
    designs: Sequence[Design]
    damage: Damage

    @classmethod
    def of(cls, service: Service, designs: Sequence[Design], count: int = 1) -> "Assessment":
        """Run every design's model in ``count`` cases."""
        return cls(service, designs, damage_of(service, designs, count))

    def changed(self, designs: Mapping[int, Design]) -> "Assessment":
        """Return the board with some designs replaced. Only those are run again."""
        new = damage_of(self.service, list(designs.values()), len(self.damage.lives))
        return Assessment(
            self.service,
            [designs.get(place, design) for place, design in enumerate(self.designs)],
            self.damage.with_designs(list(designs), new),
        )

    def of_designs(self, places: Sequence[int]) -> "Assessment":
        """Return a board that carries only some of the designs."""
        designs = [self.designs[place] for place in places]
        return Assessment(self.service, designs, self.damage.of_designs(places))

    def without_sites(self, refs: Collection[str]) -> "Assessment":
        """Return the board with some sites taken off. No model runs again."""
        rest = {
            place: replace(design, sites=sites)
            for place, design in enumerate(self.designs)
            if (sites := tuple(site for site in design.sites if site.ref not in refs))
        }
        return Assessment(self.service, list(rest.values()), self.damage.of_designs(list(rest)))

    def of_cases(self, cases: Indices) -> "Assessment":
        """Return some of the cases. Their statistical keys must be the same in all."""
        return replace(self, damage=self.damage.of_cases(cases))

    def with_lives_times(self, factors: Real) -> "Assessment":
        """Return the board if each design lived longer by a factor."""
        return replace(self, damage=self.damage.with_lives_times(factors))

    def working(self, design: int) -> Working:
        """Return the inputs and steps behind a design, of a board in one case."""
        ((outcome, rows, _),) = self.damage.sources[design]
        return Working(self.designs[design].inputs, outcome, int(rows[0]))

    @cached_property
    def distribution(self) -> LifeDistribution:
        return board_distribution(self.designs, self.damage)

    @cached_property
    def years_to_target(self) -> Array:
        """When the target's fraction of boards has failed, by the central prediction."""
        return self.distribution.board_time_to(self.service.target.max_failed.value)

    @cached_property
    def failure_shares(self) -> Array:
        """Each design's share of the board's failures by `years_to_target`."""
        years = np.minimum(self.years_to_target, _LONGEST_YEARS)
        hazards = self.distribution.group_hazard(years[:, None])
        total = hazards.sum(axis=-1, keepdims=True)
        return hazards / np.where(total > 0, total, 1.0)

    @cached_property
    def uncertainty(self) -> Uncertainty:
        return Uncertainty(self.designs, self.damage, self.distribution, self.service.target)

    @cached_property
    def central_hazard(self) -> Array:
        """The board's cumulative hazard over the service life."""
        return self.distribution.board_hazard(self.service.horizon)

    @cached_property
    def margin(self) -> Array:
        """The lesser margin: of the central prediction, or with the target's chance."""
        target = self.service.target
        sure = self.uncertainty.hazard_with_chance(required_chance(target), self.service.horizon)
        return margin_of(np.maximum(self.central_hazard, sure), target)

    @property
    def meets_target(self) -> Mask:
        """Whether the lives earn a pass."""
        central = is_within(self.central_hazard, self.service.target)
        return self.margin >= 1 if central.any() else central
