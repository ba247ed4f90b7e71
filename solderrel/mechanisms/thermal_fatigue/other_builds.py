"""Parts that are made in several materials: the range must reach the one that fails soonest."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.outline import is_two_sided
from solderrel.catalog.rules.typical import kind_of
from solderrel.design.inputs import Input
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import Z_90, widened
from solderrel.engine.lives import Lives, Model
from solderrel.notices import Topic
from solderrel.units import MM

_WIDEST_SOT, _NARROWEST_TSOP = 1.8 * MM, 7.9 * MM
"""Both are often made on Alloy 42. The small outlines between them nearly always have copper."""

_SETTLED_BY = {
    "lead_frame": ("lead.cte", "local.cte", "layers"),
    "substrate": ("cte", "layers"),
}
_WARNINGS = {
    "lead_frame": "Such parts are also made on Alloy 42 in place of copper, and then fail sooner. "
    "The range allows for that; state lead_frame to narrow it.",
    "substrate": "Such parts are also made in materials that fail sooner. The range allows for "
    "that; state substrate or cte to narrow it.",
}
_WORTH_A_WARNING = 1.5
"""The ratio of lives."""


def allowing_for_other_builds(
    model: Model, parts: PartBatch, cycles: Cycles, lives: Lives
) -> Lives:
    """Lower the range's low end by what the part would lose in its worst other material."""
    worst = np.ones_like(lives.cycles)
    for key, material in _other_materials(parts):
        other = PartBatch({**parts.inputs, key: material}, parts.catalog, parts.rules)
        loss = lives.cycles / model.evaluate(other, cycles).cycles
        parts.warn("assumed-build", _WARNINGS[key], loss > _WORTH_A_WARNING, topic=Topic.OPEN_KIND)
        worst = np.fmax(worst, loss)
    if (worst == 1).all():
        return lives
    return replace(lives, low=widened(lives.low, np.log(worst) / Z_90))


def _other_materials(parts: PartBatch) -> Iterator[tuple[str, Input]]:
    kind = kind_of(parts)
    listed = kind["may_be"] if kind and "may_be" in kind.inputs else ()
    others = [each for table in listed for each in table]
    if _is_often_alloy_42(parts):
        others.append(("lead_frame", Input("alloy-42")))
    for key, material in others:
        # What the kind itself says is the guess; any other source settles it.
        stated = [name for name in (key, *_SETTLED_BY[key]) if name in parts.inputs]
        if all(kind and parts.inputs[name] == kind.inputs.get(name) for name in stated):
            yield key, material


def _is_often_alloy_42(parts: PartBatch) -> bool:
    if parts.family != "gull-wing" or "die_thickness" not in parts.used or not is_two_sided(parts):
        return False
    width = np.minimum(*parts.sides("body"))
    return parts.holds((width <= _WIDEST_SOT) | (width >= _NARROWEST_TSOP))
