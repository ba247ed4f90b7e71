"""Ticks of a logarithmic axis whose labels never touch. It loads matplotlib: import it to draw."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.ticker import Locator

_STEPS = (
    (2.5, tuple(half / 2 for half in range(2, 20))),
    (25, (1, 1.5, 2, 3, 4, 5, 7)),
    (1000, (1, 2, 5)),
    (1000, (1, 3)),
    (math.inf, (1,)),
)
"""The steps within a decade, each with the widest ratio of the axis's ends that it suits."""
_DIGIT_WIDTH, _GAP = 0.62, 0.7
"""As shares of the font's size."""


def tick_label(value: float, _: object = None) -> str:
    return f"{value:,.10g}"


class RoomyLogLocator(Locator):
    def __call__(self) -> Sequence[float]:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        decades = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        choices = [np.outer(decades, steps).ravel() for most, steps in _STEPS if high < most * low]
        sparser = (decades[np.log10(decades).round() % stride == 0] for stride in range(2, 40))
        is_across = axis.axis_name == "x"
        points = axis.axes.bbox.size[0 if is_across else 1] * 72 / axis.axes.figure.dpi
        room = points / rcParams["font.size"] / math.log(high / low)
        for ticks in chain(choices, sparser):
            ticks = ticks[(ticks >= low) & (ticks <= high)]
            sizes = [_DIGIT_WIDTH * len(tick_label(tick)) if is_across else 0.7 for tick in ticks]
            needed = np.add(sizes[:-1], sizes[1:]) / 2 + _GAP
            if (room * np.diff(np.log(ticks)) >= needed).all():
                break
        return ticks.tolist()
