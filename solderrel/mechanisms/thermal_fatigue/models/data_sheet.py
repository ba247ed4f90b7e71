"""The range of a published model on a part that is known only from its data sheet."""

import numpy as np

from solderrel.arrays import Real
from solderrel.catalog.batch import PartBatch
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import range_factors
from solderrel.mechanisms.thermal_fatigue.field_laws import extrapolation_error
from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS
from solderrel.notices import Topic


def described_or_data_sheet(
    parts: PartBatch, cycles: Cycles, model: str, own_band: tuple[Real, Real] | None
) -> tuple[Real, Real]:
    """Return a published model's own band, or the wider one that it has on assumed geometry."""
    if own_band and not parts.guesses:
        return own_band
    parts.warn(
        "assumed-geometry",
        f"With assumed inputs, {model} misses most published tests by more than a factor of 2, and "
        f"its range is that wide. {'Measure them' if own_band else 'State cte and joint.height'}.",
        topic=Topic.LEVEL_OF_LIFE,
    )
    error = MODELS[model].data_sheet_error
    assert error is not None, f"{model} declares no data_sheet_error"
    return range_factors(np.hypot(error, extrapolation_error(cycles.swing)))
