"""What a reader must know of a vibration result, and the doubts that stop it from passing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.design.assembly import Assembly
from solderrel.design.shaking import Spectrum
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.margins import UNDECIDED, Margins
from solderrel.mechanisms.vibration.response import respond
from solderrel.mechanisms.vibration.structure import MAX_MODES, Structure
from solderrel.notices import Doubt, Notice
from solderrel.units import LENGTH, MASS, MICROSTRAIN
from solderrel.words import count, number, some_of

CUSTOMARY_STRAIN = 500 * MICROSTRAIN
FREQUENCY_ERROR = 1.25
"""A mode may lie this factor above or below where it is computed."""
_STEEP_FALL = 1.5
_WATCHED_MODES = 10
_LARGEST_SPREAD_SHARE = 0.2
_TALL_MASS = 5e-3


def board_cautions(assembly: Assembly, structure: Structure) -> Iterator[Notice]:
    """Yield what holds whatever the load."""
    if unplaced := [part.ref for part in structure.parts if part.is_judged and not part.is_placed]:
        yield Doubt(
            "unplaced-parts",
            f"No place on the board, and so no margin in vibration: {some_of(unplaced)}. Give "
            'each its at, such as "75, 50 mm", or waive it.',
        )
    if structure.has_screws and "pinned" not in structure.mountings:
        yield Doubt(
            "screws-in-line",
            "The board can tilt about its screws but for their grip, which is taken as rigid and "
            "may be far from it. Add a support off their line, or state whatever else holds it.",
        )
    points = sum(support.point is not None for support in structure.supports)
    if points < (holes := len(assembly.board.mounting_holes)):
        yield Notice(
            "unused-holes",
            f"The board has {count(holes, 'mounting hole')}; only your supports count.",
        )
    yield from _calibration_cautions(structure)
    if heavy := [part.ref for part in structure.placed if part.mass > _TALL_MASS]:
        yield Notice(
            "heavy-parts",
            f"Over {MASS.format(_TALL_MASS)}: {some_of(heavy)}. A tall, heavy part can rock on its "
            "leads and break them, which no margin here covers: glue it or tie it down.",
        )
    if (potting := assembly.board.inputs.get("potting")) and potting.value:
        yield Notice("potting", "The mass, stiffness and damping of potting are left out.")


def load_cautions(
    structure: Structure, loads: Sequence[Shaking], margins: Margins
) -> Iterator[Notice]:
    """Yield where the loads take the board beyond what the model covers."""
    highest = min(mounted.modes.frequencies[-1] for mounted in structure.mountings.values())
    if highest < structure.top_frequency:
        yield Doubt(
            "too-many-modes",
            f"The limit of {MAX_MODES} modes is reached at {number(highest)} Hz, and the loads go "
            f"on to {number(structure.top_frequency)} Hz. Check the board's size and thickness.",
        )
    is_brittle = np.array([site.is_brittle for site in structure.sites])
    for load, strains in zip(loads, margins.strains.max(axis=0), strict=True):
        strained = np.flatnonzero(is_brittle & (strains > CUSTOMARY_STRAIN))
        if load.is_shock and len(strained):
            refs = [structure.sites[site].ref for site in strained[np.argsort(-strains[strained])]]
            yield Doubt(
                "shock-strain",
                f"{load.name} strains the board by up to "
                f"{number(strains[strained].max() / MICROSTRAIN)} µε under {some_of(refs)}. Above "
                f"the customary {CUSTOMARY_STRAIN / MICROSTRAIN:.0f} µε, ceramic chips and the "
                "pads of arrays can crack whatever their margin: give each its tested "
                "strain_limit.",
            )
        deflection = _largest_deflection(structure, load)
        if deflection > structure.inputs["thickness"].value:
            yield Notice(
                "large-deflection",
                f"{load.name} deflects the board by {LENGTH.format(deflection, 2)}, more than its "
                "thickness. The plate is then no longer linear, and its strains are rough.",
            )
        if margins.least > UNDECIDED[1]:
            yield from _near_resonance(structure, load, margins.least)


def _calibration_cautions(structure: Structure) -> Iterator[Notice]:
    if structure.tuning:
        measured = structure.inputs["first_mode"].value
        factors = structure.tuning.values()
        computed = " to ".join(number(measured / each) for each in sorted(factors, reverse=True))
        told = f"The first mode, computed as {computed} Hz, is set to the measured {measured:g} Hz"
        if min(factors) > FREQUENCY_ERROR or max(factors) < 1 / FREQUENCY_ERROR:
            yield Doubt(
                "first-mode",
                f"{told}. So large a gap points to other supports or masses than those listed, or "
                "to a higher mode: check them.",
            )
        else:
            yield Notice("first-mode", f"{told} by scaling the board's stiffness.")
    if structure.spread_mass > _LARGEST_SPREAD_SHARE * structure.masses.sum():
        yield Notice(
            "spread-mass",
            f"{MASS.format(structure.spread_mass, 3)} of the weighed mass belongs to no part, and "
            "is spread evenly. If it lies in a few heavy parts, give each its mass.",
        )


def _largest_deflection(structure: Structure, load: Shaking) -> float:
    """Return the peak, or three times the RMS, at the crests of the lowest modes."""
    largest = 0.0
    for mounted in structure.mountings.values():
        shapes = mounted.modes.deflections
        crests = shapes[np.abs(shapes[:, :_WATCHED_MODES]).argmax(axis=0)]
        alike_all_ways = crests[:, None] * np.array([[1], [1], [0]])
        largest = max(largest, respond(load, mounted.oscillators, alike_all_ways).strain.max())
    return 3 * largest if load.kind == "random" else largest


def _near_resonance(structure: Structure, load: Shaking, margin: float) -> Iterator[Doubt]:
    """Doubt a pass that rests on a mode just missing a tone, or the edge of a band."""
    spectrum = load.motion
    if not isinstance(spectrum, Spectrum):
        return
    shifts = np.array([FREQUENCY_ERROR, 1 / FREQUENCY_ERROR])
    if spectrum.is_dwell:
        each = [mounted.modes.frequencies for mounted in structure.mountings.values()]
        ratios = np.array([own[: min(map(len, each))] for own in each]) / spectrum.frequencies[0]
        # A real screw puts each mode somewhere between its pinned and its clamped frequency.
        shifts = ratios[:, (ratios.min(axis=0) < shifts[0]) & (ratios.max(axis=0) > shifts[1])]
    least = margin
    for shift in shifts.ravel():
        moved = replace(spectrum, frequencies=tuple(np.multiply(spectrum.frequencies, shift)))
        least = min(least, Margins.of(structure, [replace(load, motion=moved)]).least)
    if least < min(UNDECIDED[1], margin / _STEEP_FALL):
        yield Doubt(
            "near-resonance",
            f"A mode lies close to the frequencies of {load.name}. If it is off by as much as "
            f"modes often are, the margin falls to {number(least, 2)}. Measure the board's "
            "resonances, or move them away.",
        )
