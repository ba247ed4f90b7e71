"""What a reader must know of a vibration result, and the doubts that stop it from passing."""

from collections.abc import Iterator, Sequence

import numpy as np

from solderrel.arrays import Array
from solderrel.design.assembly import Assembly
from solderrel.design.shaking import Pulse
from solderrel.mechanisms.vibration.laminate import loose_piece
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.margins import UNDECIDED, Margins
from solderrel.mechanisms.vibration.resonance import FREQUENCY_ERROR, near_resonance
from solderrel.mechanisms.vibration.response import respond
from solderrel.mechanisms.vibration.structure import MAX_MODES, Structure
from solderrel.notices import Doubt, Notice
from solderrel.units import ACCELERATION, GRAVITY, LENGTH, MASS, MICROSTRAIN
from solderrel.words import count, number, some_of, stated_percent

CUSTOMARY_STRAIN = 500 * MICROSTRAIN
_SOFTEST_HZ = 15.0
_LOWEST_USUAL_TOP_HZ = 10.0
_WATCHED_MODES = 10
_LARGEST_SPREAD_SHARE = 0.2
_TALL_MASS = 5e-3
_MOST_USUAL_DAMPING = 0.1
_WEAKEST_USUAL_SINE = 0.099 * GRAVITY
"""Both assumed. The mildest common sine test, for telephone offices, is of 0.1 g."""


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
    yield from _plate_doubts(assembly, structure)
    points = sum(support.point is not None for support in structure.supports)
    if points < (holes := len(assembly.board.mounting_holes)):
        yield Notice(
            "unused-holes",
            f"The board has {count(holes, 'mounting hole')}; only your supports count.",
        )
    yield from _calibration_cautions(structure)
    if (damping := structure.inputs["damping"].value) > _MOST_USUAL_DAMPING:
        yield Doubt(
            "unusual-value",
            f"The damping is {stated_percent(damping)}, where a board has 1 to 5 %. If you have "
            "its Q, the damping is 1 / (2 Q): 2 % for a Q of 25.",
        )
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
    for load in loads:
        yield from _unusual_spectrum(load)
    yield from _peak_strain(structure, loads, margins)
    deflections = [_largest_deflection(structure, load) for load in loads]
    if max(deflections) > structure.inputs["thickness"].value:
        yield Notice(
            "large-deflection",
            f"Under {loads[int(np.argmax(deflections))].name}, the board bends by "
            f"{LENGTH.format(max(deflections), 2)}, more than its thickness. The strains are then "
            "only rough.",
        )
    if margins.least > UNDECIDED[1]:
        yield from near_resonance(structure, loads, margins.least)


def _peak_strain(
    structure: Structure, loads: Sequence[Shaking], margins: Margins
) -> Iterator[Doubt]:
    is_brittle = np.array([site.is_brittle for site in structure.sites])
    by_load = np.where(is_brittle, list(map(_peak, loads, margins.strains.max(axis=0))), 0.0)
    peaks, worst = by_load.max(axis=0), loads[int(by_load.max(axis=1).argmax())]
    if len(strained := np.flatnonzero(peaks > CUSTOMARY_STRAIN)):
        refs = [structure.sites[site].ref for site in strained[np.argsort(-peaks[strained])]]
        yield Doubt(
            "peak-strain",
            f"The strain at {some_of(refs)} reaches up to {number(peaks.max() / MICROSTRAIN)} µε, "
            f"under {worst.name}. Above the customary {CUSTOMARY_STRAIN / MICROSTRAIN:.0f} µε, "
            "ceramic chips and the pads of arrays can crack whatever their margin: give each its "
            "tested strain_limit.",
        )


def _unusual_spectrum(load: Shaking) -> Iterator[Doubt]:
    motion = load.motion
    if isinstance(motion, Pulse) or motion.is_dwell:
        return
    if motion.frequencies[-1] <= _LOWEST_USUAL_TOP_HZ:
        yield Doubt(
            "unusual-value",
            f"{load.name} is read as ending at {motion.frequencies[-1]:g} Hz. Check that its "
            "frequencies come first, and are in Hz.",
        )
    if load.kind == "sweep" and max(motion.levels) < _WEAKEST_USUAL_SINE:
        yield Doubt(
            "unusual-value",
            f"{load.name} is read as a swept sine of only "
            f"{ACCELERATION.format(max(motion.levels))}. If it is random, its unit is g2/Hz.",
        )


def _plate_doubts(assembly: Assembly, structure: Structure) -> Iterator[Doubt]:
    """Yield the signs that the product is not the one even plate that was solved."""
    if cause := loose_piece(assembly.board):
        yield Doubt("loose-piece", f"{cause.capitalize()}, which is left out.")
    if assembly.board.is_rigid_flex:
        yield Doubt(
            "uneven-board",
            "The board is rigid-flex, but is shaken as one plate of one thickness. Describe each "
            "rigid zone as a board of its own, by its size.",
        )
    if any(each.is_copy for each in assembly.skipped):
        yield Doubt(
            "shaken-panel",
            "The file is a panel, and its outline and holes may not be those of one board. For "
            "vibration, give the file of a single board.",
        )
    if (first := structure.mountings["clamped"].modes.frequencies[0]) < _SOFTEST_HZ:
        yield Doubt(
            "soft-board",
            f"The first mode is only {number(first)} Hz. So soft a board is surely held in more "
            "places: give all its supports.",
        )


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
    """Return the peak at the crests of the lowest modes."""
    largest = 0.0
    for mounted in structure.mountings.values():
        shapes = mounted.modes.deflections
        crests = shapes[np.abs(shapes[:, :_WATCHED_MODES]).argmax(axis=0)]
        alike_all_ways = crests[:, None] * np.array([[1], [1], [0]])
        largest = max(largest, respond(load, mounted.oscillators, alike_all_ways).strain.max())
    return float(_peak(load, np.array(largest)))


def _peak(load: Shaking, response: Array) -> Array:
    """That of a random response is taken as three times its RMS."""
    return 3 * response if load.kind == "random" else response
