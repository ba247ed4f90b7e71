"""The views of a sweep."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from solderrel.commands.predict import blocks as predict_blocks
from solderrel.commands.sweep.names import axis_title, life_title, value_words, with_unit
from solderrel.commands.sweep.plots import plots
from solderrel.commands.sweep.result import GridPoint, Limit, ShownAxis, Sweep
from solderrel.engine.target import required_chance
from solderrel.notices import is_particular
from solderrel.render import life_words
from solderrel.render.document import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Report,
    Row,
    Table,
    Text,
)
from solderrel.render.verdict_blocks import doubt_blocks
from solderrel.words import MISSING, number, percent, some_of, stated_percent, stated_years

_Item = TypeVar("_Item")
_MOST_ROWS = 26
_MOST_COLUMNS = 7
_MOST_LIMITS = 12
_BOUNDS = {"at-most": "at most", "at-least": "at least"}


def report(sweep: Sweep) -> Report:
    return Report(
        title=f"What if: {sweep.name}",
        data=sweep,
        blocks=lambda: _blocks(sweep),
        rows=lambda: _rows(sweep),
        plots=lambda: plots(sweep),
    )


def _blocks(sweep: Sweep) -> Iterator[Block]:
    first = sweep.axes[0]
    yield Heading(sweep.name)
    setting = [
        pair for pair in predict_blocks.setting(sweep.prediction).pairs if pair[0] != "Parts"
    ]
    now = [
        f"{axis.key} {with_unit(axis, axis.present)}"
        for axis in sweep.axes
        if axis.present is not None
    ]
    yield Facts([*setting, *([("As it is", "; ".join(now))] if now else [])])
    rows, columns = _thinned(range(len(first.values)), _MOST_ROWS), [0]
    if len(sweep.axes) == 1:
        yield Heading(f"Life of {sweep.ref or 'the board'}")
        yield _line_table(sweep, [sweep.points[row] for row in rows])
    else:
        columns = _thinned(range(len(sweep.axes[1].values)), _MOST_COLUMNS)
        yield Heading(f"{life_title(sweep)}; across, {axis_title(sweep.axes[1])}")
        yield _grid_table(sweep, rows, columns)
    asides = ["* misses the target."] if len(sweep.axes) > 1 and sweep.target.years else []
    if _misses_by_chance(sweep):
        chance = stated_percent(required_chance(sweep.prediction.assembly.target))
        asides.append(f"As in predict, meeting the target takes a chance of {chance} too.")
    if (shown := len(rows) * len(columns)) < (total := len(sweep.points)):
        asides.append(f"{shown:,} of {total:,} points are shown; CSV and JSON hold all.")
    if asides:
        yield Text(" ".join(asides), "quiet")
    notes = [each.message for each in sweep.warnings if is_particular(each)] + [
        f"Not assessed, so left out: {some_of(refs)} ({reason})."
        for (_, reason), refs in predict_blocks.skipped_by_reason(sweep.skipped).items()
    ]
    if notes:
        yield Heading("Notes")
        yield Bullets(notes)
    yield from doubt_blocks(sweep.doubts)
    yield from _limits(sweep)


def _misses_by_chance(sweep: Sweep) -> bool:
    """Tell whether a point misses the target although few enough of its boards fail."""
    outcomes, allowed = sweep.points.outcomes, sweep.prediction.assembly.target.max_failed.value
    return bool(((outcomes.margin < 1) & (outcomes.fraction_failed <= allowed)).any())


def _thinned(items: Sequence[_Item], most: int) -> list[_Item]:
    """Keep every so many, and the last."""
    step = math.ceil((len(items) - 1) / (most - 1)) or 1
    return [*items[:-1:step], items[-1]]


def _scale(sweep: Sweep) -> life_words.LifeScale:
    """A trend needs its numbers, however long the lives. Cycles need a load that stays as it is."""
    own = life_words.life_scale(sweep.prediction.assembly)
    is_steady = all(axis.key != "load.per_day" for axis in sweep.axes)
    return own if own.unit == "cycles" and is_steady else life_words.LifeScale()


def _line_table(sweep: Sweep, points: list[GridPoint]) -> Table:
    axis, has_target = sweep.axes[0], sweep.target.years is not None
    several = len(sweep.points.refs) > 1
    in_cycles = not several and any(math.isfinite(each.characteristic_cycles) for each in points)
    columns: list[Column | str] = [Column(axis_title(axis, "\n"), axis.is_numeric)]
    scale = _scale(sweep)
    columns += predict_blocks.life_columns(sweep.prediction, scale)
    if in_cycles:
        columns[1] = Column("Cycles to\n63.2 %\nfailed")
    columns += ["Meets\ntarget"] if has_target else []
    columns += ["Weakest"] if several else []

    def row(point: GridPoint) -> Row:
        cells = [value_words(point.inputs[axis.key])]
        if point.reason:
            return Row(cells + [MISSING] * (len(columns) - 1), "quiet")
        cells += map(scale.life, (point.characteristic_years, point.years_to_target))
        if in_cycles:
            cells[1] = number(point.characteristic_cycles)
        cells.append(scale.span(point.years_to_target_range))
        if has_target:
            cells += [percent(point.fraction_failed), "yes" if point.meets_target else "no"]
        if several:
            cells.append(point.weakest or "")
        return Row(cells, "bad" if point.meets_target is False else "plain")

    return Table(columns, [row(point) for point in points])


def _grid_table(sweep: Sweep, rows: list[int], columns: list[int]) -> Table:
    (first, second), points = sweep.axes, sweep.points
    years, margins = points.grid(points.outcomes.years), points.grid(points.outcomes.margin)

    def cell(row: int, column: int) -> str:
        life = float(years[row, column])
        mark = "*" if margins[row, column] < 1 else ""
        return MISSING if math.isnan(life) else mark + life_words.years(life)

    heads = [Column(axis_title(first, "\n"), first.is_numeric)]
    heads += [Column(value_words(second.values[column])) for column in columns]
    return Table(
        heads,
        [[value_words(first.values[row]), *(cell(row, each) for each in columns)] for row in rows],
    )


def _limits(sweep: Sweep) -> Iterator[Block]:
    first, target = sweep.axes[0], sweep.target
    if target.years is None:
        yield Text("Give --years to find the limit that meets a target.", "quiet")
    if not sweep.limits:
        return
    judged = f", with a chance of {stated_percent(target.chance)}" if target.chance else ""
    goal = f"{life_words.allowed(sweep.prediction)} failed in {stated_years(target.years)}{judged}"
    if len(sweep.axes) == 1:
        words = _limit_words(first, sweep.limits)
        proviso = " Doubts remain." if sweep.doubts else ""
        if sweep.limits[0].value is None:
            beyond = f"Any limit of {first.key} lies beyond them."
            yield Text(f"Target ({goal}): {words}. {beyond}{proviso}")
        else:
            limit = f"LIMIT: to meet the target ({goal}), keep {first.key} {words}.{proviso}"
            yield Text(limit, "warning" if proviso else "good")
        return
    groups = [(at, list(limits)) for at, limits in groupby(sweep.limits, lambda limit: limit.at)]
    yield Heading(f"Limit for the target ({goal})")
    yield Table(
        [Column(axis_title(sweep.axes[1]), sweep.axes[1].is_numeric), first.key],
        [
            [value_words(at), _limit_words(first, each)]
            for at, each in _thinned(groups, _MOST_LIMITS)
        ],
    )


def _limit_words(axis: ShownAxis, limits: Sequence[Limit]) -> str:
    first, *others = limits
    if first.value is None:
        return f"{'all' if first.bound == 'all-meet' else 'none'} of these values meet it"
    words = f"{_BOUNDS[first.bound]} {with_unit(axis, first.value)}"
    for limit in others:
        joint = " and" if limit.bound == "at-most" else ", or"
        words += f"{joint} {_BOUNDS[limit.bound]} {with_unit(axis, limit.value)}"
    return words


def _rows(sweep: Sweep) -> Iterator[dict[str, object]]:
    names = {axis.key: _heading(axis) for axis in sweep.axes}
    for point in sweep.points:
        yield {names[key]: value for key, value in point.inputs.items()} | {
            "characteristic_years": point.characteristic_years,
            "characteristic_cycles": point.characteristic_cycles,
            "years_to_target": point.years_to_target,
            "years_to_target_low": point.years_to_target_range.low,
            "years_to_target_high": point.years_to_target_range.high,
            "fraction_failed": point.fraction_failed,
            "meets_target": point.meets_target,
            "weakest": point.weakest,
            "reason": point.reason,
        }


def _heading(axis: ShownAxis) -> str:
    """Put the unit in the name, as JSON keys have it: ``board_cte_ppm_per_k``."""
    unit = (axis.unit or "").replace("/", " per ").replace("%", "percent")
    return re.sub(r"[. ]", "_", f"{axis.key} {unit}".strip()).lower()
