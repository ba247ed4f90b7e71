"""The views of a Weibull fit."""

import math
from collections.abc import Iterator

from solderrel.commands.fit.analysis import Bounds, FitResult, GroupComparison, GroupFit
from solderrel.commands.fit.life_test import ChainLife
from solderrel.commands.fit.plots import probability_plots
from solderrel.render.document import (
    Block,
    Column,
    Facts,
    Heading,
    Report,
    Row,
    Table,
    Text,
)
from solderrel.render.verdict_blocks import warning_bullets
from solderrel.words import MISSING, count, number, percent, stated_percent

_METHODS = {
    "likelihood": "two-parameter Weibull by maximum likelihood",
    "three-parameter": "three-parameter Weibull by maximum likelihood",
    "rank-regression": "two-parameter Weibull by rank regression (time on adjusted median rank)",
}
_ESTIMATES = {
    "eta": "Eta, 63.2 % failed",
    "b10": "B10, 10 % failed",
    "b1": "B1, 1 % failed",
    "beta": "Beta, the shape",
    "failure_free": "Failure-free time",
}
_CHAINS_SHOWN = 100


def report(result: FitResult) -> Report:
    return Report(
        title=f"Weibull fit of {result.source}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: (_row(result, group) for group in result.groups),
        plots=lambda: probability_plots(result),
    )


def _blocks(result: FitResult) -> Iterator[Block]:
    yield Heading(f"Weibull fit of {result.source}")
    yield Facts(list(_facts(result)))
    if result.chains:
        yield from _chains(result)
    for group in result.groups:
        name = f"{group.name}: " if len(result.groups) > 1 else ""
        yield Heading(f"{name}{group.failures:,} failed, {group.suspensions:,} survived")
        if group.no_failures:
            yield Text(_without_failures(group, result))
        elif group.method:
            yield _estimates(group, result)
        yield warning_bullets(group.warnings)
    if len(result.groups) > 1:
        yield Heading("Do the groups differ?")
        yield Text(_comparison(result.comparison, result.confidence))
    yield warning_bullets(result.warnings)


def _facts(result: FitResult) -> Iterator[tuple[str, str]]:
    yield "Read as", result.read_as
    if result.criterion:
        yield "Failure", f"{result.criterion} (after IPC-9701)"
    if any(group.method for group in result.groups):
        given = f", with beta given as {result.given_beta:g}" if result.given_beta else ""
        yield "Method", _METHODS[result.method] + given
        about = ", about the likelihood fit" if result.method == "rank-regression" else ""
        yield "Bounds", f"{stated_percent(result.confidence)} two-sided, by likelihood ratio{about}"


def _estimates(group: GroupFit, result: FitResult) -> Table:
    rows = [
        [
            title,
            _figure(value),
            *_bounds(getattr(group, f"{key}_bounds")),
            "" if key == "beta" else result.unit,
        ]
        for key, title in _ESTIMATES.items()
        if (value := getattr(group, key)) is not None
    ]
    if group.scale is not None:
        rows.append(["Scale, eta less that time", _figure(group.scale), "", "", result.unit])
    if group.r_squared is not None:
        rows.append(["R squared", number(group.r_squared, 4), "", "", ""])
    return Table(["", Column("Estimate"), Column("Lower"), Column("Upper"), "Unit"], rows)


def _figure(value: float) -> str:
    return number(value, 4)


def _bounds(bounds: Bounds | None) -> list[str]:
    if bounds is None:
        return [MISSING, MISSING]
    return [_figure(end) if math.isfinite(end) else "no limit" for end in bounds]


def _without_failures(group: GroupFit, result: FitResult) -> str:
    shown = group.no_failures
    assert shown is not None
    least = " and ".join(
        f"{name} is at least {_figure(bounds[0])} {result.unit}"
        for name, bounds in [
            ("eta (63.2 % failed)", group.eta_bounds),
            ("B10", group.b10_bounds),
            ("B1", group.b1_bounds),
        ]
        if bounds
    )
    origin = "as given" if shown.beta_origin == "user" else "assumed; change it with --beta"
    return (
        "Nothing failed, so there is no fit, only lower bounds at "
        f"{stated_percent(result.confidence)} "
        f"confidence. Whatever the distribution, at most {percent(shown.max_failed)} fail by "
        f"{shown.survived_cycles:,.10g} {result.unit}, which {count(shown.samples, 'unit')} "
        f"reached. If beta is {shown.beta:g} ({origin}), {least}."
    )


def _comparison(comparison: GroupComparison | None, confidence: float) -> str:
    if comparison is None:
        return "Cannot tell: too little failed to compare them."
    level = f"at {stated_percent(confidence)} confidence"
    verdict = (
        f"Yes, {level}"
        if comparison.differ
        else f"Not shown {level}, which does not prove them alike"
    )
    parts = [
        f"{name}: {_p_value(p_value)}"
        for name, p_value in [
            ("One distribution for all", comparison.p_value),
            ("one eta, given one beta", comparison.eta_p_value),
            ("one beta", comparison.beta_p_value),
        ]
        if p_value is not None
    ]
    return f"{verdict}. {'; '.join(parts)} (likelihood-ratio tests)."


def _p_value(p_value: float) -> str:
    return "p < 0.0001" if p_value < 1e-4 else f"p = {number(p_value, 2)}"


def _chains(result: FitResult) -> Iterator[Block]:
    grouped = len(result.groups) > 1
    titles = ["Cycles", "Last\ngood", "Event\nrule", "Drift\nrule", "Initial\nohms"]
    yield Table(
        [*(["Group"] if grouped else []), "Chain", "Status", *map(Column, titles)],
        [_chain_row(chain, grouped) for chain in result.chains[:_CHAINS_SHOWN]],
    )
    if len(result.chains) > _CHAINS_SHOWN:
        yield Text(f"JSON lists all {len(result.chains):,} chains.", "quiet")


def _chain_row(chain: ChainLife, grouped: bool) -> Row:
    cycles = (chain.cycles, chain.last_good, chain.event_cycles, chain.drift_cycles)
    unsure = chain.unconfirmed_cycles is not None
    return Row(
        [
            *([chain.group] if grouped else []),
            chain.chain,
            chain.status + (", unconfirmed run" if unsure else ""),
            *(MISSING if each is None else f"{each:,.10g}" for each in cycles),
            number(chain.initial_ohms),
        ],
        "warning" if unsure or chain.status == "excluded" else "plain",
    )


def _row(result: FitResult, group: GroupFit) -> dict[str, object]:
    row: dict[str, object] = {
        key: getattr(group, key) for key in ("name", "failures", "suspensions", "method")
    }
    for key in _ESTIMATES:
        low, high = getattr(group, f"{key}_bounds") or (None, None)
        row |= {key: getattr(group, key), f"{key}_low": low, f"{key}_high": high}
    return row | {
        "assumed_beta": group.no_failures.beta if group.no_failures else result.given_beta,
        "unit": result.unit,
        "confidence": result.confidence,
        "warnings": [warning.code for warning in (*group.warnings, *result.warnings)],
    }
