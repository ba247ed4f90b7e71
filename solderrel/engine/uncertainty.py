"""How sure is a prediction? The models' errors and the stated tolerances, sampled together.

A sample is one way that the product may really be: one of the rival laws holds for every site and
load, each family's lives are off by some error of level, and every toleranced input has some
value. Scatter from board to board is the Weibull shape's job.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solderrel.arrays import Array, Indices, Real
from solderrel.design.assembly import Target
from solderrel.engine.batches import for_cases
from solderrel.engine.damage import Damage
from solderrel.engine.distribution import board_distribution
from solderrel.engine.error_bands import RIVAL_LAWS, LifeError
from solderrel.engine.mechanism import Design
from solderrel.engine.target import is_within
from solderrel.frozen import frozen
from solderrel.stats import sampling
from solderrel.stats.system import LifeDistribution

MOST_SAMPLES = 4010
_LEAST_SAMPLES = 410
_MOST_AT_ONCE = 1_000_000
"""Samples times designs times cases."""
_FAMILY_CORRELATION = 0.5
"""Between the errors of two families; assumed. Sites of one family share one error."""


def sample_count(designs: int) -> int:
    """Return how many samples a board of so many designs gets."""
    return sampling.sample_count(min(max(_MOST_AT_ONCE // designs, _LEAST_SAMPLES), MOST_SAMPLES))


@frozen(eq=False)
class Uncertainty:
    """A board in some cases. Every case sees the same samples."""

    designs: Sequence[Design]
    damage: Damage
    central: LifeDistribution
    target: Target

    @cached_property
    def error(self) -> LifeError:
        """The models' own errors, by case and design."""
        return self.damage.error(self.target.years)

    @cached_property
    def model_factors(self) -> tuple[Array, Array]:
        """The ends of the models' own ranges, as factors on life by case and design."""
        return self.error.ends()

    @cached_property
    def ends(self) -> tuple[LifeDistribution, LifeDistribution]:
        """The board at the low end of its 90 % range, and at the high end."""
        best, worst = sampling.range_ranks(self._count)
        low, high = self.model_factors
        return self._end(worst, low, np.minimum), self._end(best, high, np.maximum)

    def hazard_with_chance(self, chance: float, years: float) -> Array:
        """Return the cumulative hazard that the board stays within, with some chance."""
        rank = math.ceil(chance * self._count - 1e-9) - 1
        if self._is_one_life:
            factors = self.error.quantile(1 - (rank + 0.5) / self._count)
            return self.central.with_lives_times(factors).board_hazard(years)
        return self._sampled(self._at_rank(rank, years)).board_hazard(years)

    def chance(self, years: float) -> Array:
        """Return the chance that the board meets its target."""
        met = [is_within(each, self.target).mean(axis=0) for each in self._hazards(years)]
        return np.concatenate(met)

    @cached_property
    def site_ranges(self) -> tuple[Array, Array]:
        """The ends of each design's factor on life, and of its years to the target.

        Each has a row for the low end and one for the high. Tolerances widen the model's own
        range, and sampling noise may not narrow it.
        """
        fraction, factors = self.target.max_failed.value, np.concatenate(self.model_factors)
        years = self.central.with_lives_times(factors).part_time_to(fraction)
        drawn = [each.draws.life_factors is not None for each in self.designs]
        if any(drawn):
            samples, ranks = np.arange(self._count)[:, None], sampling.range_ranks(self._count)
            sampled = self._factors(samples), self._sampled(samples).part_time_to(fraction)
            for own, values in zip((factors, years), sampled, strict=True):
                low, high = np.sort(values[:, 0], axis=0)[list(ranks)]
                own[:, drawn] = np.stack([np.minimum(own[0], low), np.maximum(own[1], high)])[
                    :, drawn
                ]
        return factors, years

    @cached_property
    def _count(self) -> int:
        return sample_count(len(self.designs))

    @cached_property
    def _families(self) -> list[str]:
        return [design.inputs["family"].value for design in self.designs]

    @cached_property
    def _scores(self) -> Array:
        """By sample and design: its error, from -1 at the low end to 1 at the high end."""
        by_family = {
            family: sampling.normal(
                family, self._count, shared="model", correlation=_FAMILY_CORRELATION
            )
            for family in set(self._families)
        }
        return np.stack([by_family[family] for family in self._families], axis=1)

    @cached_property
    def _laws(self) -> Indices:
        """By sample: the rival law that holds.

        They take turns along the errors of the most worn design, which keeps noise from its range.
        """
        worn = np.argmax(np.nan_to_num(self.damage.by(self.target.years or 1.0)[0]))
        return np.argsort(np.argsort(self._scores[:, worn], kind="stable")) % RIVAL_LAWS

    @cached_property
    def _has_draws(self) -> bool:
        return any(design.draws.life_factors is not None for design in self.designs)

    @cached_property
    def _is_one_life(self) -> bool:
        """Whether one error is all there is, so that its own quantiles stand for the samples."""
        return len(self.designs) == 1 and not self._has_draws

    def _end(self, rank: int, factors: Array, farther: np.ufunc) -> LifeDistribution:
        if self._is_one_life:
            return self.central.with_lives_times(factors)
        # Samples are ranked at about the time when those at this end reach the target's fraction.
        years = self.central.with_lives_times(factors).board_time_to(self.target.max_failed.value)
        samples = self._at_rank(rank, np.clip(years, 1e-9, 1e9))
        if len(self.designs) > 1:
            return self._sampled(samples)
        # A board of one design has that design's range, which is no less than the model's own.
        return self._sampled(samples).with_lives_times(farther(factors / self._factors(samples), 1))

    def _at_rank(self, rank: int, years: Real) -> Indices:
        """Return each case's sample of some rank, counted from the one that fails least."""
        if len(set(self._families)) == 1 and not (self._has_draws or self.error.has_rivals):
            # One error moves every life the same way, so it alone orders the samples.
            return np.argsort(-self._scores[:, 0])[[rank]]
        ranked = [np.argpartition(each, rank, axis=0)[rank] for each in self._hazards(years)]
        return np.concatenate(ranked)

    def _hazards(self, years: Real) -> Iterator[Array]:
        """Yield the board's cumulative hazard by sample and case, a few cases at a time."""
        cases = len(self.damage.lives)
        step = max(1, _MOST_AT_ONCE // (self._count * len(self.designs)))
        samples, times = np.arange(self._count)[:, None], np.broadcast_to(years, cases)
        batches = np.array_split(samples, math.ceil(self._scores.size / _MOST_AT_ONCE))
        for some in (slice(start, start + step) for start in range(0, cases, step)):
            yield np.concatenate(
                [self._sampled(batch, some).board_hazard(times[some]) for batch in batches]
            )

    def _factors(self, samples: Indices, cases: slice = slice(None)) -> Array:
        """Return factors on life: the level's, the law's, and what the tolerances do."""
        error = self.error.of_cases(cases)
        by_law = np.asarray(error.rivals)
        factors = error.level_at(self._scores[samples])
        factors = factors * by_law[np.arange(len(by_law)), :, self._laws[samples]]
        for place, design in enumerate(self.designs):
            if (drawn := design.draws.life_factors) is not None:
                factors[..., place] *= drawn[samples % len(drawn)]
        return factors

    def _sampled(self, samples: Indices, cases: slice = slice(None)) -> LifeDistribution:
        """Return the board in some samples, whose last axis runs over the cases."""

        def at_draws(design: Design) -> Design:
            drawn = design.draws
            if not drawn.statistics or drawn.life_factors is None:
                return design
            statistics = for_cases(drawn.statistics, samples % len(drawn.life_factors))
            return replace(design, inputs={**design.inputs, **statistics})

        if any(design.draws.statistics for design in self.designs):
            board = board_distribution(list(map(at_draws, self.designs)), self.damage)
        else:
            board = self.central
        some = board.of_cases(cases)
        return some.with_lives_times(self._factors(samples, cases))
