"""What to change: each remedy is run as a board of its own."""

from collections.abc import Iterator, Sequence

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.fe.board.rings import contains, nearest_on_sides, sides, turned
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.margins import UNDECIDED, Margins, site_margins
from solderrel.mechanisms.vibration.response import Oscillators
from solderrel.mechanisms.vibration.result import Remedy, VibrationWorking
from solderrel.mechanisms.vibration.structure import Structure
from solderrel.mechanisms.vibration.supports import USUAL_HEAD, Support
from solderrel.units import LENGTH, MM

_THICKNESSES = [size * MM for size in (0.4, 0.6, 0.8, 1.0, 1.2, 1.6, 2.0, 2.4, 3.2)]
_GRID_PLACES = 1500
_SCREENED_PLACES = 30
_SCREENED_SITES = 40
_SCREENED_MODES = 30
_LEAST_SCREW_GAP = 0.2
"""As a share of the board's mean side."""
_LARGEST_MOVED = 5 * MM
_MOST_MOVED = 6
_WORTH_MOVING_PARTS = 1.15


def remedies(study: VibrationWorking) -> list[Remedy]:
    """Return what a thicker board gives, and one more screw where it helps most; best first."""
    structure, loads, margins = study.structure, study.loads, study.margins
    if margins is None:
        return []
    now = structure.inputs["thickness"].value
    thicker = next((each for each in _THICKNESSES if each > 1.15 * now), 1.25 * now)
    found = [
        Remedy(
            "thickness",
            *_outcome(structure.with_thickness(thicker), loads),
            thickness_mm=LENGTH.shown(thicker),
        ),
        *_screws(structure, loads, margins),
    ]
    return sorted(found, key=lambda remedy: -remedy.margin)


def _outcome(changed: Structure, loads: Sequence[Shaking]) -> tuple[float, str, float]:
    margins = Margins.of(changed, loads)
    first_mode = float(changed.mountings["clamped"].modes.frequencies[0])
    return margins.least, changed.sites[margins.weakest[1]].ref, first_mode


def _screws(structure: Structure, loads: Sequence[Shaking], margins: Margins) -> Iterator[Remedy]:
    """Yield the best free place; if that gives no pass, a much better one among small parts."""
    head = max(support.head for support in structure.supports) or USUAL_HEAD
    placed = structure.placed
    places = _places(structure, head)
    covered = _covered(structure, places, head)
    is_large = np.array([max(each.size) > _LARGEST_MOVED for each in placed])
    is_free = ~covered.any(axis=1)
    to_beat = 0.0
    can_be_freed = ~covered[:, is_large].any(axis=1) & (covered.sum(axis=1) <= _MOST_MOVED)
    for allowed in (is_free, can_be_freed & ~is_free):
        if not allowed.any():
            continue
        among = np.flatnonzero(allowed)
        place, promise = _best_place(structure, loads, margins, places[among])
        if promise < to_beat:
            continue
        x, y = places[among[place]].tolist()
        outcome = _outcome(structure.with_support(Support("screw", (x, y), head=head)), loads)
        if outcome[0] > to_beat:
            to_beat = _WORTH_MOVING_PARTS * outcome[0]
            yield Remedy(
                "screw",
                *outcome,
                x_mm=LENGTH.shown(x),
                y_mm=LENGTH.shown(y),
                in_the_way=tuple(
                    placed[part].ref for part in np.flatnonzero(covered[among[place]])
                ),
            )
        if outcome[0] > UNDECIDED[1]:
            return


def _places(structure: Structure, head: float) -> Array:
    """Return round coordinates at which a head would lie on the board, and clear of the others."""
    extent = structure.rings[0].max(axis=0)
    step = 0.5 * MM * np.ceil(np.sqrt(extent.prod() / _GRID_PLACES) / (0.5 * MM))
    grid = np.meshgrid(*(np.arange(0, side, step) for side in extent))
    places = np.column_stack([axis.ravel() for axis in grid])
    places = places[contains(structure.rings, places)]
    for start, end in zip(*sides(structure.rings), strict=True):
        gaps = np.linalg.norm(nearest_on_sides(places, start, end) - places, axis=1)
        places = places[gaps > head / 2]
    # A screw right beside another would seem to help, by turning a pinned one into a clamp.
    apart = max(1.5 * head, _LEAST_SCREW_GAP * np.sqrt(extent.prod()))
    for support in (each for each in structure.supports if each.point):
        places = places[np.linalg.norm(places - support.point, axis=1) > apart]
    return places


def _covered(structure: Structure, places: Array, head: float) -> Mask:
    """Return (place, placed part): whether a head there would touch the part, on either side."""
    covered = []
    for part in structure.placed:
        offsets = turned(places - part.centre, -part.rotation)
        beyond = np.abs(offsets) - np.divide(part.size, 2)
        covered.append(np.linalg.norm(beyond.clip(0), axis=1) < head / 2)
    return np.array(covered).T


def _best_place(
    structure: Structure, loads: Sequence[Shaking], margins: Margins, places: Array
) -> tuple[int, float]:
    """Screen places far apart, then those round the best. Return it, and its estimated margin."""
    mounting, _ = margins.weakest
    mounted = list(structure.mountings.values())[mounting]
    weak = np.argsort(margins.combined[mounting], kind="stable")[:_SCREENED_SITES]
    sites, strains = [structure.sites[site] for site in weak], mounted.part_strains[weak]
    deflections = structure.mesh.at_points(places) @ mounted.modes.deflections
    kept, whole = slice(_SCREENED_MODES), mounted.oscillators

    def estimate(place: int) -> float:
        # The new modes are sums of the old ones that do not move at the place.
        still = np.linalg.svd(deflections[None, place, kept])[2][1:].T
        squares, sums = np.linalg.eigh(still.T * whole.frequencies[kept] ** 2 @ still)
        mixing = still @ sums
        held = Oscillators(np.sqrt(squares), whole.participations[kept] @ mixing, whole.damping)
        return float(site_margins(sites, held, strains[..., kept] @ mixing, loads)[2].min())

    estimates = {int(place): estimate(place) for place in _far_apart(places, _SCREENED_PLACES)}
    best = max(estimates, key=estimates.__getitem__)
    cell = len(places) // _SCREENED_PLACES
    near = np.argsort(np.linalg.norm(places - places[best], axis=1), kind="stable")[: 2 * cell + 1]
    for place in near[_far_apart(places[near], _SCREENED_PLACES // 2)]:
        estimates[int(place)] = estimate(place)
    return max(estimates.items(), key=lambda each: each[1])


def _far_apart(places: Array, count: int) -> Indices:
    """Pick the middle place, then always the one farthest from those picked."""
    picked = [np.linalg.norm(places - places.mean(axis=0), axis=1).argmin()]
    gaps = np.full(len(places), np.inf)
    for _ in range(min(count, len(places)) - 1):
        gaps = np.minimum(gaps, np.linalg.norm(places - places[picked[-1]], axis=1))
        picked.append(gaps.argmax())
    return np.array(picked)
