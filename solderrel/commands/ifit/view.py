"""The views of iFIT without a file: a table of test lives, or one case in full."""

from collections.abc import Iterator, Sequence

from solderrel.commands.ifit import plots as ifit_plots
from solderrel.commands.ifit.analysis import Ifit, IfitRow
from solderrel.engine.outlook import Rates
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Chain
from solderrel.render import case_blocks as pieces
from solderrel.render.document import Block, Bullets, Column, Facts, Heading, Report, Table, Text
from solderrel.render.life_words import years
from solderrel.words import number, percent, some_of, stated_years

ACCURACY = (
    "Source: Särkkä 2008, whose model gave 0.73 to 1.69 times the measured life in four tin-lead "
    "tests. It has never been checked against field returns."
)
FIT_MEANING = (
    "FIT is failures in 1e9 hours among the survivors, at that instant; an MTBF budget "
    "takes the mean FIT."
)
_FIT_NOTE = f"{FIT_MEANING} A part's own constant rate comes on top."
_MOST_LOADS = 5
_USUAL_CYCLES = 1000.0


def report(result: Ifit) -> Report:
    single = len(result.rows) == 1
    return Report(
        title=f"iFIT: {result.environment}",
        data=result,
        blocks=lambda: _one_case(result) if single else _table_of_cases(result),
        rows=lambda: ({"environment": result.environment} | csv_row(row) for row in result.rows),
        plots=lambda: ifit_plots.of_one(result.rows[0]) if single else ifit_plots.of_many(result),
    )


def by_year(rates: Rates) -> Table:
    """List the rate and the fraction failed of each year."""
    rows = zip(rates.years, rates.hazard_fit, rates.fraction_failed, strict=True)
    return Table(
        [Column("Year"), Column("FIT"), Column("Failed")],
        [(f"{year:g}", number(fit), percent(failed)) for year, fit, failed in rows],
    )


def budget_facts(rates: Rates) -> list[tuple[str, str]]:
    """Give the figures that hold for the whole service life."""
    ends, life = rates.mean_fit_range, f"{stated_years(rates.years[-1])}"
    failed = pieces.share_range(rates.fraction_failed_range)
    return [
        (f"Failed in {life}", f"{percent(rates.fraction_failed[-1])} (range {failed})"),
        (
            f"Mean FIT over {life}",
            f"{number(rates.mean_fit)} (range {number(ends.low, 2)} to {number(ends.high, 2)}); "
            f"MTBF {number(rates.mtbf_hours)} h",
        ),
    ]


def rate_cells(rates: Rates) -> dict[str, object]:
    """Return the columns of a CSV row that a part and a board share."""
    names = [f"{year:g}y" for year in rates.years]
    return {
        **{f"hazard_fit_{name}": fit for name, fit in zip(names, rates.hazard_fit, strict=True)},
        **{
            f"fraction_failed_{name}": failed
            for name, failed in zip(names, rates.fraction_failed, strict=True)
        },
        "mean_fit": rates.mean_fit,
        "mtbf_hours": rates.mtbf_hours,
    }


def csv_row(row: IfitRow) -> dict[str, object]:
    """Return a part as one row of CSV."""
    head = ("category", "solder", "test_cycles", "is_bound", "beta", "characteristic_years")
    return {
        **{name: getattr(row, name) for name in (*head, "b1_years")},
        **rate_cells(row),
        "handbook_fit": row.handbook_fit,
        "range_factor_low": row.range_factors.low,
        "range_factor_high": row.range_factors.high,
        "default_characteristic_years": row.default_characteristic_years,
        "warnings": [warning.code for warning in row.warnings],
    }


def _table_of_cases(result: Ifit) -> Iterator[Block]:
    rows = result.rows
    *_, last = times = rows[0].years
    yield _setting(result)
    yield Table(
        [
            "Category",
            Column("Test\ncycles"),
            Column("Field\nyears"),
            *(Column(f"FIT at\n{year:g} y") for year in times),
            Column(f"Failed\nat {last:g} y"),
        ],
        [
            (
                row.category,
                f"{row.test_cycles:.0f}",
                years(row.characteristic_years),
                *map(number, row.hazard_fit),
                percent(row.fraction_failed[-1]),
            )
            for row in rows
        ],
    )
    own_case = (
        "For your own part, add --family and one of --characteristic-cycles, "
        "--first-failure-cycles or --survived-cycles."
    )
    yield Heading("Notes")
    yield Bullets([*_bound(rows[0]), *_warnings(rows), _FIT_NOTE, ACCURACY, own_case])
    yield Text(_how_to_read(rows))


def _how_to_read(rows: Sequence[IfitRow]) -> str:
    row = min(rows, key=lambda each: abs((each.test_cycles or 0.0) - _USUAL_CYCLES))
    return (
        f"How to read it: find your kind of part and its test life; if 63.2 % of {row.category} "
        f"parts fail by {row.test_cycles:,.0f} test cycles, as many fail in "
        f"{years(row.characteristic_years)} years in this field, and "
        f"{percent(row.fraction_failed[-1])} in {stated_years(row.years[-1])}."
    )


def _one_case(result: Ifit) -> Iterator[Block]:
    (row,) = result.rows
    assert row.chain
    life, factors = row.characteristic_years, row.range_factors
    span = f"{years(life * factors.low, 2)} to {years(life * factors.high, 2)}"
    yield _setting(result)
    yield from _steps(row, row.chain)
    yield Heading("One part in the field")
    yield by_year(row)
    yield Facts(
        [
            ("Years to 63.2 % failed", f"{years(life)} (range {span})"),
            ("The same by predict", f"{years(row.default_characteristic_years)} (its life model)"),
            ("Years to 1 % failed", years(row.b1_years)),
            *budget_facts(row),
            ("Handbook FIT", f"{number(row.handbook_fit, 2)} (RIAC: constant, blind to wear-out)"),
            ("Acceleration", pieces.factor_words(row.chain.cycles_factor, row.chain.time_factor)),
        ]
    )
    yield Heading("Notes")
    yield Bullets([*_bound(row), *_warnings([row]), _FIT_NOTE, ACCURACY])


def _steps(row: IfitRow, chain: Chain) -> Iterator[Block]:
    """Show each step from the test life to the field life, then each load's share."""
    steps = [
        ("  Characteristic life in the test", row.test_cycles, "cycles"),
        ("x Severity of the test's cycle against TC3", chain.test_cycle_severity, ""),
        ("x Severity of the test board against 2.35 mm", chain.test_board_severity, ""),
        ("= Life in that reference test", chain.reference_cycles, "cycles"),
        ("  The same at 45 K once a day about 45 C", chain.reference_years, "years"),
        ("x Environment factor", chain.environment_factor, ""),
        ("x Design factor, for extra cycles", chain.design_factor, ""),
        ("x Product board factor", chain.board_factor, ""),
        ("= Characteristic life in the field", row.characteristic_years, "years"),
    ]
    yield Heading("From test to field")
    yield Table(
        ["Step", Column("Value"), ""],
        [(label, number(value, 4), unit) for label, value, unit in steps],
    )
    if len(chain.loads) > 1:
        worst = sorted(chain.loads, key=lambda load: -load.damage_share)[:_MOST_LOADS]
        yield Table(
            ["Load", *map(Column, ("Cycles to\n63.2 %", "Years\nalone", "Share of\ndamage"))],
            [
                (
                    load.name,
                    number(load.characteristic_cycles),
                    years(load.characteristic_years),
                    percent(load.damage_share),
                )
                for load in worst
            ],
        )


def _setting(result: Ifit) -> Facts:
    betas = pieces.once_each(f"{row.beta:g}" for row in result.rows)
    shape = pieces.marked(f"beta {', and for leaded parts '.join(betas)}", result.stated["beta"])
    facts = pieces.case_facts(result.subject, result.stated, result.result)
    return Facts([*facts, ("Weibull", shape)])


def _bound(row: IfitRow) -> list[str]:
    words = "The result is a bound: lives are at least, and rates and fractions at most, as shown."
    return [words] if row.is_bound else []


def _warnings(rows: Sequence[IfitRow]) -> list[str]:
    """Return each warning once. Of those that differ only in their figures, return the first."""
    by_kind: dict[tuple[str, str], list[tuple[str, IfitRow]]] = {}
    for row in rows:
        for warning in row.warnings:
            words = "".join(filter(str.isalpha, warning.message))
            by_kind.setdefault((warning.code, words), []).append((warning.message, row))
    notes = []
    for alike in by_kind.values():
        message, first = alike[0]
        categories = pieces.once_each(row.category for _, row in alike)
        if len({each for each, _ in alike}) > 1:
            where = f"{first.category} at {first.test_cycles:.0f} cycles"
            notes.append(f"{where}, and {len(alike) - 1} more rows: {message}")
        else:
            notes.append(
                message if len(alike) == len(rows) else f"{some_of(categories)}: {message}"
            )
    return notes
