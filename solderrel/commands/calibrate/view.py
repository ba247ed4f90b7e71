"""The views of a calibration, the library file among them."""

from collections.abc import Iterator

from solderrel.commands.calibrate.plots import agreement_plot
from solderrel.commands.calibrate.result import Calibration, Constant, FittedRow
from solderrel.errors import InputError
from solderrel.formats.toml import toml_text
from solderrel.render.document import Block, Bullets, Column, Facts, Heading, Report, Table, Text
from solderrel.words import MISSING, number, percent, printable, stated_percent

_ROWS_SHOWN = 60
_USERS = {
    "scale": "that model, on parts of the tested family and solder",
    "norris-landzberg": "accel and qualify",
    "darveaux": "the models darveaux and yang-cbga",
    "surrogate": "the model yang-cbga",
    "energy-power": "the model hsieh-wlcsp",
    "strain-power": "the model hsieh-wlcsp",
}


def report(result: Calibration) -> Report:
    return Report(
        title=f"Calibration to {result.source}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: (_constant_row(result, constant) for constant in result.constants),
        plots=lambda: [agreement_plot(result)],
        own_formats={"toml": lambda: _library(result)},
    )


def _blocks(result: Calibration) -> Iterator[Block]:
    yield Heading(f"Calibration to {result.source}")
    yield Facts(
        [
            ("Read as", result.read_as),
            ("Law", f"{result.law}: {result.equation}"),
            ("Method", result.method),
            ("Bounds", f"{stated_percent(result.confidence)} two-sided"),
        ]
    )
    yield Table(
        ["Constant", *map(Column, ("Value", "Lower", "Upper", "Standard\nerror")), ""],
        [_constant_cells(constant) for constant in result.constants],
    )
    yield Facts(list(_quality(result)))
    titles = (f"Measured\n{result.unit}", "Fitted", "Fitted /\nmeasured", "Left out /\nmeasured")
    yield Table(["Row", *map(Column, titles)], [*map(_row_cells, result.rows[:_ROWS_SHOWN])])
    if len(result.rows) > _ROWS_SHOWN:
        yield Text(f"JSON lists all {len(result.rows):,} rows.", "quiet")
    yield Bullets(_cautions(result), "warning")
    if result.library:
        use = f"With --library NAME.toml, it is then used by {_USERS[result.law]}."
        yield Text(f"--output NAME.toml writes this as a library file. {use}", "quiet")


def _cautions(result: Calibration) -> list[str]:
    skipped = [f"{row.id} was not used: {row.reason.rstrip('.')}." for row in result.skipped]
    return skipped + [warning.message for warning in result.warnings]


def _constant_cells(constant: Constant) -> list[str]:
    return [
        constant.name + (f" ({constant.unit})" if constant.unit else ""),
        number(constant.value, 5),
        *(number(end, 4) for end in constant.bounds or (None, None)),
        number(constant.standard_error, 2),
        "" if constant.fitted else "given",
    ]


def _quality(result: Calibration) -> Iterator[tuple[str, str]]:
    if error := result.leave_one_out:
        yield (
            "Leave-one-out error",
            f"{number(error.rms_log)} rms in ln(predicted/measured); "
            f"{percent(error.worst, 2)} at worst",
        )
    if result.scatter is not None:
        share = "" if result.r_squared is None else f"; R squared {result.r_squared:.4f}"
        yield "Within the fit", f"{number(result.scatter)} standard deviation of the same{share}"
    if result.condition_number is not None:
        yield "Condition number", number(result.condition_number)
    if at := result.prediction:
        low, high = (number(end, 4) for end in at.bounds or (None, None))
        interval = f"; a new design's would lie from {low} to {high}" if at.bounds else ""
        yield f"Life at {at.at}", f"{number(at.cycles, 4)} cycles{interval}"


def _row_cells(row: FittedRow) -> list[str]:
    left_out = MISSING if row.left_out is None else number(row.left_out / row.measured)
    return [row.id, number(row.measured, 4), number(row.fitted, 4), number(row.ratio), left_out]


def _constant_row(result: Calibration, constant: Constant) -> dict[str, object]:
    low, high = constant.bounds or (None, None)
    return {
        "name": constant.name,
        "value": constant.value,
        "unit": constant.unit,
        "fitted": constant.fitted,
        "standard_error": constant.standard_error,
        "low": low,
        "high": high,
        "confidence": result.confidence,
        "equation": result.equation,
    }


def _library(result: Calibration) -> str:
    """Write the library file, with the bounds and warnings that its reader should see."""
    if not result.library:
        raise InputError(
            "no model takes these predictors, so there is no library file",
            "Fit only pitch, ball_diameter and body, or choose another format.",
        )
    notes = [result.equation]
    notes += [
        f"{each.name}: {stated_percent(result.confidence)} bounds {each.bounds[0]:.4g} to "
        f"{each.bounds[1]:.4g}"
        for each in result.constants
        if each.bounds
    ]
    notes += [f"Warning: {caution}" for caution in _cautions(result)]
    comments = "".join(f"# {' '.join(printable(note).split())}\n" for note in notes)
    return comments + toml_text({"constants": result.library})
