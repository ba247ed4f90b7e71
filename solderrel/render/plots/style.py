"""The one plot style, and plots as SVG, PNG or PDF. matplotlib is loaded only to draw."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from solderrel.render.document import Plot
from solderrel.words import printable

if TYPE_CHECKING:
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

# Okabe and Ito's palette, which people with any common colour blindness can tell apart.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, GREY = COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
    "#666666",
)
TARGET_LINE: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1.0}
DAMAGE_COLOURS = "YlOrRd"
"""A colour map whose darkness alone carries the value: darker is worse."""
IMAGE_FORMATS = ("svg", "png", "pdf")

_WIDTH_INCHES = 7.5
_POINTS_PER_INCH = 72
_STYLE: dict[Any, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9.5,
    "axes.titley": 1.0,  # Or matplotlib measures every label again to place each title.
    "axes.formatter.use_mathtext": False,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 9,
    "grid.color": "#e4e4e4",
    "legend.fontsize": 8,
    "legend.framealpha": 0.9,
    "legend.edgecolor": "#e4e4e4",
    "lines.linewidth": 1.6,
    "savefig.dpi": 150,
    "svg.fonttype": "none",
}
_NO_DATES: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
    "png": {},
}


def label(text: str) -> str:
    """Make a user's text safe to draw: two dollar signs would start a formula."""
    return printable(text).replace("$", r"\$")


def plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis 0.1, 1, 10 in place of powers."""
    from matplotlib.ticker import FuncFormatter, NullLocator

    from solderrel.render.plots.log_ticks import RoomyLogLocator, tick_label

    axis.set_major_locator(RoomyLogLocator())
    axis.set_major_formatter(FuncFormatter(tick_label))
    # Unlabelled ticks add little, and are slow to draw.
    axis.set_minor_locator(NullLocator())


def image(plots: Sequence[Plot], image_format: str, *, salt: str = "solderrel") -> bytes:
    """Draw plots one above the other. The same plots give the same bytes."""
    import matplotlib.style
    from matplotlib.figure import Figure
    from matplotlib.rcsetup import cycler

    style = _STYLE | {"axes.prop_cycle": cycler(color=COLOURS), "svg.hashsalt": salt}
    with matplotlib.style.context(["default", style]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        heights = [plot.height for plot in plots]
        figure = Figure(figsize=(_WIDTH_INCHES, sum(heights)), layout="constrained")
        panels = figure.subfigures(len(plots), 1, height_ratios=heights, squeeze=False)
        for panel, plot in zip(panels[:, 0], plots, strict=True):
            panel.suptitle(label(plot.title), fontweight="bold", fontsize=10.5)
            plot.draw(panel)
        if image_format == "svg":
            _lay_out_as_svg(figure)
        content = io.BytesIO()
        figure.savefig(content, format=image_format, metadata=_NO_DATES[image_format])
    return content.getvalue()


def _lay_out_as_svg(figure: Figure) -> None:
    """Left to itself, matplotlib would draw the whole figure an extra time to lay it out."""
    from matplotlib.backends.backend_svg import FigureCanvasSVG

    FigureCanvasSVG(figure)
    figure.set_dpi(_POINTS_PER_INCH)
    for axes in figure.axes:
        # To measure a spine is to measure its ticks again.
        axes.spines[:].set_in_layout(False)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
