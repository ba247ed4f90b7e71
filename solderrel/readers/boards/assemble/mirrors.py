"""Packages that sit back to back, so that the board cannot bend to relieve either."""

from collections.abc import Mapping

import numpy as np

from solderrel.arrays import Array
from solderrel.design.assembly import Placement
from solderrel.readers.boards.formats.layout import upright_size

_LEAST_OVERLAP = 0.5
"""As a share of the part's own area. Assumed."""


def mirrored_partners(placements: Mapping[str, Placement]) -> dict[str, str]:
    """Return, for each part that one on the other side mostly covers, that part's reference."""
    partners = {}
    for side in ("top", "bottom"):
        others = [ref for ref, placement in placements.items() if placement.side != side]
        others.sort(key=lambda ref: _box(placements[ref])[0])
        boxes = np.array([_box(placements[ref]) for ref in others]).reshape(-1, 4)
        lefts, widest = boxes[:, 0].copy(), (boxes[:, 2] - boxes[:, 0]).max(initial=0)
        for ref in (ref for ref, placement in placements.items() if placement.side == side):
            box = _box(placements[ref])
            first, last = lefts.searchsorted([box[0] - widest, box[2]])
            near = boxes[first:last]
            shared = np.minimum(near[:, 2:], box[2:]) - np.maximum(near[:, :2], box[:2])
            overlaps = shared.clip(0).prod(axis=1)
            if overlaps.max(initial=0) > _LEAST_OVERLAP * (box[2:] - box[:2]).prod():
                partners[ref] = others[first + overlaps.argmax()]
    return partners


def _box(placement: Placement) -> Array:
    half = np.array(upright_size(*(placement.size or (0.0, 0.0)), placement.rotation)) / 2
    centre = np.array([placement.x, placement.y])
    return np.concatenate([centre - half, centre + half])
