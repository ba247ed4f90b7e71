"""A temperature log: what was read, its cycles, and the profile file that keeps them."""

from collections.abc import Iterator
from dataclasses import asdict

from solderrel.commands.profile.plots import plots
from solderrel.design.load import profile_table
from solderrel.engine.counting.log_profile import LogProfile
from solderrel.formats.durations import duration_words
from solderrel.formats.timestamps import DATE_ORDERS
from solderrel.formats.toml import comment_lines, toml_text
from solderrel.notices import Topic
from solderrel.render.document import Block, Bullets, Column, Facts, Heading, Report, Table, Text
from solderrel.units import DAY, MINUTE
from solderrel.words import MISSING, count, number, percent, rounded_percent

LOADS_SHOWN = 6
BY_THE_REFERENCE_MODEL = (
    "Damage is by a reference model for SAC solder (Pan 2005), as no part is known here; "
    "predict uses each part's own model."
)
_UNITS = {"C": "°C", "F": "°F", "K": "K"}
_ORIGINS = {"file": "from the file", "user": "as asked", "default": "assumed"}


def report(result: LogProfile) -> Report:
    return Report(
        title=f"Temperature log {result.profile.name}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: map(asdict, result.loads),
        plots=lambda: plots(result),
        own_formats={"toml": lambda: _profile_file(result)},
    )


def _blocks(result: LogProfile) -> Iterator[Block]:
    yield Heading("What was read")
    yield Facts(list(_facts(result)))
    yield from warning_blocks(result)
    if not result.loads:
        return
    yield Heading("Which cycles do the damage")
    yield Text(next(n.message for n in result.profile.notices if n.topic is Topic.LOG_STRETCH))
    yield ranges_table(result)
    yield Text(BY_THE_REFERENCE_MODEL, "quiet")
    yield from load_blocks(result)
    yield Text("Keep them with --output profile.toml, or give the log to predict --log.", "quiet")


def warning_blocks(result: LogProfile) -> Iterator[Block]:
    if warnings := [notice.message for notice in result.warnings if notice not in result.doubts]:
        yield Bullets(warnings, "warning")
    if result.doubts:
        yield Heading("Doubts")
        yield Bullets([f"{doubt.message} ({doubt.code})" for doubt in result.doubts], "warning")
        yield Text("No board passes on this log, unless predict is given --accept CODE.", "quiet")


def load_blocks(result: LogProfile) -> Iterator[Block]:
    yield Heading("As loads")
    yield _loads(result)
    if rest := result.loads[LOADS_SHOWN:]:
        share = percent(sum(load.damage_share for load in rest))
        yield Text(f"The other {share} is in {count(len(rest), 'more load')}.", "quiet")


def _facts(result: LogProfile) -> Iterator[tuple[str, str]]:
    yield "Column", result.column
    yield "Unit", f"{_UNITS[result.unit]}, {_ORIGINS[result.unit_origin]}"
    order = f", {DATE_ORDERS[result.date_order]}" if result.date_order else ""
    yield "Times", (result.time_column or "rows taken as evenly spaced") + order
    start = f" from {result.first_sample.replace('T', ' ')}" if result.first_sample else ""
    yield "Span", duration_words(result.span_days * DAY) + start
    yield "Samples", f"{result.samples:,}, usually {duration_words(result.median_step_s)} apart"
    yield "Dropped", count(result.rows_dropped, "row") if result.rows_dropped else "none"
    in_all = f"{result.gap_count:,}, {duration_words(result.gap_days * DAY)} in all"
    yield "Gaps", in_all if result.gap_count else "none"
    yield "Range", f"{result.min_c:z.1f} to {result.max_c:z.1f} °C"
    yield "Cycles", f"{result.cycles:,.10g} by rainflow (ASTM E1049), half cycles included"


def ranges_table(result: LogProfile) -> Table:
    days = result.period_days
    titles = ["Cycles", *(["Per day"] if days else []), "Mean hot\nend, °C", "Median\nhot dwell"]
    rows = [
        [
            f"{each.from_k:g} to {each.to_k:g}" if each.from_k else f"under {each.to_k:g}",
            f"{each.cycles:,.10g}",
            *([number(each.cycles / days)] if days else []),
            MISSING if each.mean_hot_c is None else f"{each.mean_hot_c:z.1f}",
            _minutes(each.median_hot_dwell_min),
            rounded_percent(each.damage_share, 1),
        ]
        for each in result.ranges
    ]
    return Table([Column(title) for title in ("Range, K", *titles, "Damage")], rows)


def _loads(result: LogProfile) -> Table:
    how_often = "Per day" if result.period_days else "Count"
    titles = ("Range,\nK", "Hot\ndwell", "Cold\ndwell", "Ramp", how_often, "Damage")
    rows = [
        [
            load.name,
            f"{load.range_k:.1f}",
            *map(_minutes, (load.hot_dwell_min, load.cold_dwell_min, load.ramp_min)),
            number(load.per_day or load.count),
            rounded_percent(load.damage_share, 1),
        ]
        for load in result.loads[:LOADS_SHOWN]
    ]
    return Table(["Load", *map(Column, titles)], rows)


def _minutes(minutes: float | None) -> str:
    return MISSING if minutes is None else duration_words(minutes * MINUTE)


def _profile_file(result: LogProfile) -> str:
    profile = result.profile
    notes = (notice.message for notice in profile.notices if notice not in result.doubts)
    return comment_lines(notes) + toml_text(profile_table(profile))
