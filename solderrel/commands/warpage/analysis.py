"""How far does a moulded BGA bow in reflow, and will its balls still meet the paste?"""

import math
from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.entries import Entry
from solderrel.catalog.solders import reflow_peak_of
from solderrel.design.inputs import Input, Inputs, ShownInput, values_of
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.physics.warpage import FLAT_TEMPERATURE, MouldCompound, warpage
from solderrel.units import EXPANSION, LENGTH, MICRON, PPM, TEMPERATURE
from solderrel.words import rounded_percent, stated_percent

Verdict: TypeAlias = Literal["pass", "occasional-defects", "systematic-defects", "incomplete"]

COLLAPSED_PASTE_SHARE = 1 / 2
"""Molten paste stands 1/2 to 2/3 as high as the stencil; this is the cautious end."""
LARGEST_DIE_SHARE = 0.1
_LARGEST_BOW_OVER_SIDE = 0.1
_CURVE_STEP = 5.0
_DEFAULTS = {
    "substrate_cte": Input(15 * PPM, "default", "BT laminate, as in Särkkä 2008"),
    "stencil": Input(120 * MICRON, "default", "typical value"),
}
_DIMENSIONS = {
    "side": LENGTH,
    "thickness": LENGTH,
    "tg": TEMPERATURE,
    "cte_below": EXPANSION,
    "cte_above": EXPANSION,
    "substrate_cte": EXPANSION,
    "bow": LENGTH,
    "peak": TEMPERATURE,
    "stencil": LENGTH,
}


@frozen
class WarpagePoint:
    temperature_c: float
    warpage_um: float


@frozen(kw_only=True)
class ReflowWarpage:
    """Warpage is positive when the centre lifts off the board."""

    verdict: Verdict
    peak_warpage_um: float
    """At the peak temperature."""
    molten_warpage_um: float | None
    """The greatest in size while the solder is molten, which the verdict rests on."""
    least_warpage_um: float
    solder: str
    melting_point_c: float
    stencil_um: float
    collapsed_paste_um: float
    inputs: dict[str, ShownInput]
    curve: tuple[WarpagePoint, ...]
    warnings: tuple[Notice, ...]


def reflow_warpage(stated: Inputs, solder: Entry) -> ReflowWarpage:
    """Return the bow from room temperature to the peak (Särkkä 2008, section 6.4)."""
    inputs = {**_DEFAULTS, **stated}
    if "peak" not in inputs:
        inputs["peak"] = _usual_peak(solder)
    given = values_of(inputs)
    melting, stencil = solder["melting_point"], given["stencil"]
    temperatures = _temperatures(given["peak"], given["tg"], melting)
    bows = given.get("bow", 0.0) + warpage(
        temperatures,
        side=given["side"],
        thickness=given["thickness"],
        mould=MouldCompound(**{key: given[key] for key in ("tg", "cte_below", "cte_above")}),
        substrate_cte=given["substrate_cte"],
    )
    if np.abs(bows).max() > _LARGEST_BOW_OVER_SIDE * given["side"]:
        raise InputError(
            "the package would bow by more than a tenth of its side",
            "Check the side, the thickness and the expansions, and their units.",
        )
    worst = max(bows[temperatures >= melting - 1e-6].tolist(), key=abs, default=None)
    return ReflowWarpage(
        verdict=_verdict(worst, stencil),
        peak_warpage_um=float(bows[-1]) / MICRON,
        molten_warpage_um=None if worst is None else worst / MICRON,
        least_warpage_um=float(bows.min()) / MICRON,
        solder=solder.name,
        melting_point_c=TEMPERATURE.shown(melting),
        stencil_um=stencil / MICRON,
        collapsed_paste_um=COLLAPSED_PASTE_SHARE * stencil / MICRON,
        inputs={
            key: ShownInput(dimension.shown(own.value), dimension.unit, own.origin, own.note)
            for key, dimension in _DIMENSIONS.items()
            if (own := inputs.get(key))
        },
        curve=tuple(
            WarpagePoint(TEMPERATURE.shown(temperature), bow / MICRON)
            for temperature, bow in zip(temperatures.tolist(), bows.tolist(), strict=True)
        ),
        warnings=tuple(_warnings(inputs)),
    )


def _usual_peak(solder: Entry) -> Input:
    peak = reflow_peak_of(solder)
    if peak is None:
        raise InputError(f"{solder.name} has no usual reflow peak", "Add --peak.")
    return Input(peak, "default", f"usual for {solder.name}")


def _temperatures(peak: float, *corners: float) -> Array:
    """Return even steps up to the peak, and the temperatures at which the extremes can lie."""
    steps = np.append(np.arange(FLAT_TEMPERATURE, peak, _CURVE_STEP), [*corners, peak])
    return np.unique(np.clip(steps, FLAT_TEMPERATURE, peak).round(9))


def _verdict(warpage: float | None, stencil: float) -> Verdict:
    if warpage is None:
        return "incomplete"
    if abs(warpage) >= stencil:
        return "systematic-defects"
    return "occasional-defects" if abs(warpage) > COLLAPSED_PASTE_SHARE * stencil else "pass"


def _warnings(inputs: Inputs) -> Iterator[Notice]:
    given = values_of(inputs)
    share = math.prod(given["die"]) / given["side"] ** 2 if "die" in given else 0.0
    if share > 1:
        raise InputError("the die is larger than the moulding", "Check both and their units.")
    if share > LARGEST_DIE_SHARE:
        yield Notice(
            "outside-range",
            f"The die covers {rounded_percent(share)} of the moulding. The method leaves the "
            f"die out, which holds only up to {stated_percent(LARGEST_DIE_SHARE)}.",
        )
    if given["cte_above"] < given["cte_below"]:
        yield Notice(
            "outside-range",
            "A mould compound expands more above its glass transition than below it. Are the two "
            "expansions swapped?",
        )
