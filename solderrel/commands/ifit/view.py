"""The views of iFIT without a file: a table of test lives, or one case in full."""

from collections.abc import Iterator, Sequence

from solderrel.commands.ifit import plots as ifit_plots
from solderrel.commands.ifit.analysis import Ifit, Row
from solderrel.engine.outlook import Rates
from solderrel.render import case_blocks as pieces
from solderrel.render.document import Block, Bullets, Column, Facts, Heading, Report, Table, Text
from solderrel.render.life_words import years
from solderrel.words import number, percent, some_of

FIT_MEANING = (
    "FIT is failures in 1e9 hours among the parts still alive, at that instant. For an MTBF "
    "budget use the mean FIT. A part's own intrinsic rate, typically under 100 FIT, comes on top."
)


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
    ends, life = rates.mean_fit_range, f"{rates.years[-1]:g} years"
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


def csv_row(row: Row) -> dict[str, object]:
    """Return a part as one row of CSV."""
    head = ("category", "solder", "test_cycles", "is_bound", "beta", "characteristic_years")
    return {
        **{name: getattr(row, name) for name in (*head, "b1_years")},
        **rate_cells(row),
        "handbook_fit": row.handbook_fit,
        "range_factor_low": row.range_factors.low,
        "range_factor_high": row.range_factors.high,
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
    yield Text("Both lives are characteristic (63.2 % failed), and all values are for one part.")
    own_case = (
        "For your own part, with each factor and a range, add --family and one of "
        "--characteristic-cycles, --first-failure-cycles or --survived-cycles. See also --test, "
        "--test-board-thickness, --board-thickness, --extra and --years."
    )
    yield Heading("Notes")
    yield Bullets([*_bound(rows[0]), *_warnings(rows), FIT_MEANING, pieces.ACCURACY, own_case])


def _one_case(result: Ifit) -> Iterator[Block]:
    (row,), case = result.rows, result.case
    assert row.chain
    assert row.test_cycles
    life, factors = row.characteristic_years, row.range_factors
    span = f"{years(life * factors.low, 2)} to {years(life * factors.high, 2)}"
    yield _setting(result)
    yield from pieces.chain_blocks(row.chain, row.test_cycles, life)
    yield Heading("One part in the field")
    yield by_year(row)
    yield Facts(
        [
            ("Years to 63.2 % failed", f"{years(life)} (range {span})"),
            ("Years to 1 % failed", years(row.b1_years)),
            *budget_facts(row),
            ("Handbook FIT", f"{number(row.handbook_fit, 2)} (RIAC: constant, blind to wear-out)"),
            ("Acceleration", pieces.acceleration_words(case, row.chain)),
        ]
    )
    standing = (FIT_MEANING, pieces.SAME_ASSEMBLY, f"{pieces.ACCURACY} {pieces.RANGE_BASIS}")
    yield Heading("Notes")
    yield Bullets([*_bound(row), *_warnings([row]), *standing])


def _setting(result: Ifit) -> Facts:
    betas = pieces.once_each(f"{row.beta:g}" for row in result.rows)
    words = f"beta {', and for leaded parts '.join(betas)}"
    shape = pieces.marked(words, result.case.inputs.get("beta"))
    return Facts([*pieces.case_facts(result.case, result.result), ("Weibull", shape)])


def _bound(row: Row) -> list[str]:
    words = "The result is a bound: lives are at least, and rates and fractions at most, as shown."
    return [words] * row.is_bound


def _warnings(rows: Sequence[Row]) -> list[str]:
    """Return each warning once. Of those that differ only in their figures, return the first."""
    by_kind: dict[tuple[str, str], list[tuple[str, Row]]] = {}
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
