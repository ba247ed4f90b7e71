"""Pictures of a solder's curves, and of how a finite-element result settles."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.solder.curves import SolderCurves
from solderrel.commands.solder.energy import ElementEnergy
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, COLOURS, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_SHOWN_RATES = (1e-9, 1e-1)
_LINE_STYLES = ("-", "--", ":", "-.")


def curve_plots(result: SolderCurves) -> Iterator[Plot]:
    by_temperature = {
        temperature: [pull for pull in result.pulls if pull.temperature_c == temperature]
        for temperature in sorted({pull.temperature_c for pull in result.pulls})
    }

    def hardening(panel: SubFigure) -> None:
        axes = panel.subplots()
        for (temperature, pulls), colour in zip(by_temperature.items(), cycle(COLOURS)):
            for pull, style in zip(pulls, cycle(_LINE_STYLES)):
                axes.plot(
                    [point.strain for point in pull.curve],
                    [point.stress_mpa for point in pull.curve],
                    color=colour,
                    linestyle=style,
                    label=f"{temperature:.4g} °C, {pull.rate_per_s:.3g} /s",
                )
        axes.set(xlabel="Inelastic strain", ylabel="Stress, MPa")
        axes.set_ylim(bottom=0)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), ncols=1 + len(result.pulls) // 13)

    def steady(panel: SubFigure) -> None:
        axes = panel.subplots()
        ends = [*_SHOWN_RATES, *(pull.rate_per_s for pull in result.pulls)]
        rates = np.geomspace(min(ends), max(ends), 100)
        for (temperature, pulls), colour in zip(by_temperature.items(), cycle(COLOURS)):
            stresses = result.steady_stresses_mpa(rates, temperature)
            axes.loglog(stresses, rates, color=colour, label=f"{temperature:.4g} °C")
            points = [(pull.steady_stress_mpa, pull.rate_per_s) for pull in pulls]
            axes.plot(*zip(*points, strict=True), "o", color=colour)
        axes.set(xlabel="Steady stress, MPa", ylabel="Creep rate, 1/s")
        plain_log_ticks(axes.xaxis)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), ncols=1 + len(by_temperature) // 13)

    if result.pulls[0].curve:
        yield Plot(f"Hardening of {result.solder}", hardening, 3.4)
    yield Plot(f"Steady creep of {result.solder}", steady, 3.4)


def gains(result: ElementEnergy) -> Plot:
    names = {"energy_mpa": "Energy density, MPa", "creep_strain": "Creep strain"}
    known = {key: name for key, name in names.items() if getattr(result, key) is not None}

    def draw(panel: SubFigure) -> None:
        from matplotlib.ticker import MaxNLocator

        ends = result.cycles[1:]
        row = panel.subplots(1, len(known), squeeze=False)[0]
        for axes, (key, name) in zip(row, known.items(), strict=True):
            values = [getattr(end, key) for end in ends]
            axes.plot([end.cycle for end in ends], values, "o-", color=BLUE)
            axes.set(xlabel="Cycle", ylabel=name, ylim=(0, 1.15 * max(values) or 1))
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))

    return Plot("Gain in each cycle", draw, 3.2)
