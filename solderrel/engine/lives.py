"""What every life model takes and gives.

A model turns a batch of parts and some cycles into characteristic lives. Miner's rule, Weibull
statistics, calibration, anchoring to a test, sweeps and scoring all sit above it.
"""

from collections.abc import Callable, Sequence

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch
from solderrel.design.families import FAMILIES
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import LifeError
from solderrel.frozen import frozen
from solderrel.units import NUMBER, Dimension


@frozen
class Step:
    """An intermediate value in SI, by case and cycle, that a reviewer can check by hand."""

    key: str
    """Its name in JSON, ending in the unit of its dimension: ``stiffness_n_per_mm``."""
    label: str
    formula: str
    value: Real
    dimension: Dimension = NUMBER


@frozen
class LoopOutline:
    """A stress-strain loop to draw: shear strain and stress [Pa] by case, cycle and point."""

    label: str
    strain: Array
    stress: Array


@frozen
class Validation:
    """The measured lives behind a model, for this kind of part."""

    validated: bool
    tests: int
    note: str = ""
    checked_against_finite_elements: bool = False
    """Its ratios of life are. That is a check of mechanics, and validates nothing."""

    def withdrawn(self, reason: str) -> "Validation":
        """Return it as not validated, for a reason. One that never was keeps its own note."""
        return Validation(False, self.tests, reason) if self.validated else self


@frozen
class Lives:
    """A model's answer: the cycles to failure under each load, with their range and working.

    Arrays broadcast to one row for each case and one column for each cycle.
    """

    cycles: Array
    """The characteristic (63.2 %) life of the whole part."""
    low: Real
    high: Real
    """Factors on that life which bound the error of its level."""
    validation: Validation
    steps: Sequence[Step] = ()
    loops: Callable[[], Sequence[LoopOutline]] = tuple
    left_out: tuple[str, ...] = ()
    """The stated keys that bear on life, but that these lives do not include."""
    survived_cycles: float | None = None
    """Of the test that they are anchored on, if nothing failed in it: they are lower bounds."""
    law: str | None = None
    """What carried that test to these cycles: the model, or an acceleration law."""
    test_exponent: float = 1.0
    """These lives go as at least this power of the life in that test."""
    rivals: Real = 1.0
    """Beyond the model's tests: the factor on each life by each rival law, on a further axis."""
    reference_cycles: Array | None = None
    """The life in the tested cycle that those laws start from."""
    initial_damage: Real = 0.0
    """The damage that the site has before its service begins."""

    @property
    def error(self) -> LifeError:
        return LifeError(self.low, self.high, self.rivals)


@frozen
class Model:
    """A life model: its equations as ``evaluate``, and what a reader must know of it."""

    name: str
    title: str
    source: str
    validated_range: str
    """In words: the parts, alloys and cycles that it was checked on."""
    range_basis: str
    """In words: where its range factors come from."""
    evaluate: Callable[[PartBatch, Cycles], Lives]
    """May refuse or warn through the batch. No cycle that it is given has a swing of zero."""
    families: tuple[str, ...] = FAMILIES
    tested_alloys: tuple[str, ...] = ()
    """Those of the measured lives behind it. No life in another alloy is validated."""
    tested_error: float | None = None
    """The deviation of ln(life) that a test of the site would leave in its level, if known."""
