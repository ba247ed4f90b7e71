"""Labels for the parts on a map: each lies on its own part, or has a leader to it.

This module loads matplotlib, so import it only to draw.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

from solderrel.arrays import Array, Mask
from solderrel.render.plots.style import label

_ANGLES = np.linspace(0, 2 * np.pi, 16, endpoint=False)
_WAYS = np.column_stack([np.sin(_ANGLES), np.cos(_ANGLES)])
_REACHES = (0.7, 1.5, 2.5, 4.0, 6.0, 9.0)
"""How far a label may stand off its part, in its own heights."""
_COST_OF_COVERING, _COST_OF_CROSSING = 1.5, 6.0
_ALONG_A_LEADER = np.linspace(0.1, 0.9, 9)[:, None, None]
_POINTS, _POINTS_IF_MANY, _MANY = 7.5, 6.0, 25
_LONGEST_NAME = 18


def label_spots(
    parts: Array, sizes: Array, others: Array, frame: Array, marks: Array | None = None
) -> Iterator[Array | None]:
    """Yield the centre of each part's label, or None where there is no room. The first go first.

    ``parts``, ``others`` and ``frame`` are boxes: a lower left and an upper right corner. A label
    covers no other label or ``marks``, and as little of the ``others`` as it can.
    """
    taken, leaders = np.empty((0, 2, 2)) if marks is None else marks, np.empty((0, 2))
    widths, heights = (np.ptp(parts, axis=1) / sizes).T
    # A label may overhang a long, narrow part, whose outline still shows above and below it.
    holds = (heights >= 1) & (widths >= np.where(heights > 5, 0.4, 1))
    for place, (part, size) in enumerate(zip(parts, sizes, strict=True)):
        centre, half = part.mean(axis=0), np.ptp(part, axis=0) / 2
        ways = _WAYS / abs(_WAYS).max(axis=1, keepdims=True)
        spots = np.vstack([centre + ways * (half + size / 2 + far * size[1]) for far in _REACHES])
        cost = np.linalg.norm(spots - centre, axis=1) / size[1]
        cost += _COST_OF_COVERING * _overlaps(spots, size, others).any(axis=1)
        cost += _COST_OF_CROSSING * _overlaps(spots, size, parts).any(axis=1)
        cost += _COST_OF_CROSSING * _overlaps(spots, size, leaders[:, None]).any(axis=1)
        for points in centre + _ALONG_A_LEADER * (spots - centre):
            cost += _COST_OF_CROSSING * _overlaps(points, 0 * size, taken).any(axis=1)
        # A leader that runs over another labelled part seems to point at that one.
        along = (centre + _ALONG_A_LEADER * (spots - centre)).reshape(-1, 2)
        crosses = _overlaps(along, np.full(2, size[1] / 4), np.delete(parts, place, axis=0))
        cost += _COST_OF_CROSSING * crosses.any(axis=1).reshape(-1, len(spots)).any(axis=0)
        if holds[place] and not _overlaps(centre[None], size, parts[~holds]).any():
            spots, cost = np.vstack([centre, spots]), np.append(0.0, cost)
        is_free = ((spots - size / 2 >= frame[0]) & (spots + size / 2 <= frame[1])).all(axis=1)
        is_free &= ~_overlaps(spots, size, taken).any(axis=1)
        if not is_free.any():
            yield None
            continue
        spot = spots[is_free][cost[is_free].argmin()]
        taken = np.vstack([taken, [[spot - size / 2, spot + size / 2]]])
        leaders = np.vstack([leaders, centre + _ALONG_A_LEADER[:, 0] * (spot - centre)])
        yield spot


def _overlaps(centres: Array, size: Array, boxes: Array) -> Mask:
    """Return whether a box of some size at each centre overlaps each of some boxes."""
    low, high = (centres - size / 2)[:, None], (centres + size / 2)[:, None]
    return np.asarray(((low < boxes[:, -1]) & (high > boxes[:, 0])).all(axis=-1))


def name_parts(
    axes: Axes,
    outlines: Mapping[str, Array],
    others: Sequence[Array] = (),
    marks: Sequence[Array] = (),
) -> None:
    """Label some outlines, the most important first, and keep clear of others where possible."""
    if outlines:
        axes.add_artist(_Labels(axes, outlines, others, marks))


class _Labels(Artist):
    """They are placed as they are drawn, since only then is the map's scale known."""

    def __init__(
        self,
        axes: Axes,
        outlines: Mapping[str, Array],
        others: Sequence[Array],
        marks: Sequence[Array],
    ) -> None:
        super().__init__()
        self._map, self._outlines, self._others, self._marks = axes, outlines, others, marks
        self.set(in_layout=False, zorder=10)

    def draw(self, renderer: Any) -> None:
        texts = [self._text(name) for name in self._outlines]
        gap = renderer.points_to_pixels(2.0)
        sizes = np.array([text.get_window_extent(renderer).size for text in texts]) + gap
        parts = self._boxes(list(self._outlines.values()))
        frame = self._map.bbox.get_points()
        others, marks = self._boxes(self._others), self._boxes(self._marks)
        spots = list(label_spots(parts, sizes, others, frame, marks))
        for spot, centre in zip(spots, parts.mean(axis=1), strict=True):
            if spot is not None and (spot != centre).any():
                leader = Line2D(*np.transpose([centre, spot]), color="black", linewidth=0.5)
                leader.set(marker="o", markersize=1.2, transform=IdentityTransform())
                leader.draw(renderer)
        for spot, text in zip(spots, texts, strict=True):
            if spot is not None:
                text.set_position((spot[0], spot[1]))
                text.draw(renderer)
        if left_out := sum(spot is None for spot in spots):
            note = self._text(f"{left_out:,} have no room")
            note.set(position=frame[0] + gap, ha="left", va="bottom", fontweight="normal")
            note.draw(renderer)

    def _text(self, name: str) -> Text:
        text = Text(
            text=label(name[:_LONGEST_NAME]),
            ha="center",
            va="center",
            fontsize=_POINTS if len(self._outlines) < _MANY else _POINTS_IF_MANY,
            fontweight="bold",
            bbox={"facecolor": "white", "linewidth": 0, "pad": 0.6},
            transform=IdentityTransform(),
        )
        text.set(figure=self._map.figure)
        return text

    def _boxes(self, outlines: Sequence[Array]) -> Array:
        shown = map(self._map.transData.transform, outlines)
        return np.reshape([[each.min(axis=0), each.max(axis=0)] for each in shown], (-1, 2, 2))
