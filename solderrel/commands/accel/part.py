"""One part's lives in a test and in the field, by every life model that suits it."""

from dataclasses import replace

import numpy as np

from solderrel.catalog.lookup import Catalog
from solderrel.commands.accel.analysis import Acceleration, Comparison, ModelLives, accel
from solderrel.design.assembly import Assembly, Part
from solderrel.design.inputs import Input
from solderrel.engine.cycles import Cycles
from solderrel.mechanisms.thermal_fatigue.models.registry import FAST_MODELS, get_model
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.notices import Notice, Topic


def accel_part(
    comparison: Comparison, assembly: Assembly, part: Part, catalog: Catalog
) -> Acceleration:
    """Return the general factors for the part's family and solder, and the models' own ratios."""
    inputs = inputs_of(assembly, part, catalog)
    comparison = replace(comparison, family=inputs["family"], solder=inputs["solder"])
    loads = Cycles.of((*comparison.test.loads, *comparison.loads))
    lives = []
    for name in dict.fromkeys((*FAST_MODELS, inputs["model"].value)):
        model = get_model(name)
        (outcome,) = run_model(model, {**inputs, "model": Input(name)}, loads, catalog)
        cycles = outcome.spread(outcome.lives.cycles if outcome.lives else np.inf)[0]
        if np.isfinite(cycles[0]) and np.isfinite(cycles[1:]).any():
            recalled = any(notice.topic is Topic.RECALLED for notice, _ in outcome.parts.notices)
            lives.append(ModelLives(name, model.source, part.ref, cycles, recalled))
    notices = []
    if not lives:
        notices.append(Notice("no-model", f'No life model suits {part.ref}; "predict" says why.'))
    if "temperature_rise" in inputs:
        message = f"Only the life models see that {part.ref} warms itself."
        notices.append(Notice("self-heating", message))
    return accel(comparison, catalog, lives, notices)
