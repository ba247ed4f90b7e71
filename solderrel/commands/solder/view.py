"""The views of a solder's curves, and of the averages over a table of elements."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from solderrel.commands.solder import plots as solder_plots
from solderrel.commands.solder.curves import SolderCurves
from solderrel.commands.solder.energy import ElementEnergy
from solderrel.render.document import Block, Column, Heading, Report, Table, Text
from solderrel.render.verdict_blocks import warning_bullets
from solderrel.words import count, number


def curves_report(result: SolderCurves) -> Report:
    title = f"{result.solder} by {result.constants} ({result.source})"
    return Report(
        title=title,
        data=result,
        blocks=lambda: (Heading(title), *_curve_blocks(result)),
        rows=lambda: _curve_rows(result),
        plots=lambda: solder_plots.curve_plots(result),
    )


def energy_report(result: ElementEnergy) -> Report:
    title = f"Volume averages over {count(result.elements, 'element')}"
    return Report(
        title=title,
        data=result,
        blocks=lambda: (Heading(title), *_energy_blocks(result)),
        rows=lambda: map(asdict, result.cycles),
        plots=lambda: [solder_plots.gains(result)],
    )


def _curve_blocks(result: SolderCurves) -> Iterator[Block]:
    pulls = result.pulls
    columns: dict[str, Sequence[float | None]] = {
        "Steady\nstress, MPa": [pull.steady_stress_mpa for pull in pulls],
        "Modulus\nGPa": [pull.modulus_gpa for pull in pulls],
        "Expansion\nppm/K": [pull.cte_ppm_per_k for pull in pulls],
    }
    note = "Stress and rate are equivalent (von Mises) values."
    if pulls[0].curve:
        end = f"{pulls[0].curve[-1].strain:g}"
        columns |= {
            "First\nstress, MPa": [pull.curve[0].stress_mpa for pull in pulls],
            f"At {end}\nMPa": [pull.curve[-1].stress_mpa for pull in pulls],
            "Work to it\nMPa": [pull.curve[-1].work_mpa for pull in pulls],
        }
        note += (
            " Strain is inelastic. The work is that of one point, not a joint's volume average: "
            "do not use it as fe.energy."
        )
    yield _table(
        {
            "C": [f"{pull.temperature_c:.4g}" for pull in pulls],
            "Rate, /s": [f"{pull.rate_per_s:.2e}" for pull in pulls],
        },
        columns,
    )
    yield Text(note, "quiet")
    yield warning_bullets(result.warnings)


def _curve_rows(result: SolderCurves) -> Iterator[dict[str, Any]]:
    for pull in map(asdict, result.pulls):
        points = pull.pop("curve") or [{}]
        yield from (pull | point for point in points)


def _energy_blocks(result: ElementEnergy) -> Iterator[Block]:
    ends = result.cycles
    yield _table(
        {"Cycle": [str(end.cycle) for end in ends]},
        {
            "Energy so\nfar, MPa": [end.accumulated_energy_mpa for end in ends],
            "Gain in a\ncycle, MPa": [end.energy_mpa for end in ends],
            "Creep strain\nso far": [end.accumulated_creep_strain for end in ends],
            "Gain in\na cycle": [end.creep_strain for end in ends],
        },
    )
    keys = [f'energy = "{result.energy_mpa:.4g} MPa"'] if result.energy_mpa else []
    keys += [f"creep_strain = {result.creep_strain:.4g}"] if result.creep_strain else []
    if keys:
        yield Text(f"For the part: fe = {{ {', '.join(keys)} }}")
    yield warning_bullets(result.warnings)


def _table(
    labels: Mapping[str, Sequence[str]], values: Mapping[str, Sequence[float | None]]
) -> Table:
    """Leave out the columns that hold nothing."""
    cells = dict(labels) | {
        title: [number(value, 4) for value in column]
        for title, column in values.items()
        if any(value is not None for value in column)
    }
    return Table(list(map(Column, cells)), list(zip(*cells.values(), strict=True)))
