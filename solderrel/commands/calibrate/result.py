"""What every calibration takes and gives."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from pathlib import Path
from typing import Any

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.entries import Entry
from solderrel.design.load import Load
from solderrel.design.measured import SkippedTest
from solderrel.design.vendor_test import DEFAULT_CONFIDENCE
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import Dimension

_STORED_DIGITS = 8
_WIDEST_RANGE = np.log(1e6)
_POOR_PREDICTION = np.log(1.5)


@frozen
class Cases:
    """Rows of a user's table: each quantity in SI, by its role."""

    path: Path
    ids: Sequence[str]
    values: Mapping[str, Array]
    groups: Sequence[str] | None = None
    single_failures: bool = False
    read_as: str = ""

    def __getitem__(self, role: str) -> Array:
        return self.values[role]

    def __len__(self) -> int:
        return len(self.ids)


@frozen
class Request:
    """``fixed`` holds the constants that are given and not fitted."""

    name: str
    confidence: float = DEFAULT_CONFIDENCE
    fixed: Mapping[str, float] = field(default_factory=dict)
    solder: str | None = None
    condition: Load | None = None


@frozen
class Constant:
    """Without bounds, it was given or the rows leave no freedom to judge it."""

    name: str
    value: float
    unit: str | None = None
    fitted: bool = True
    standard_error: float | None = None
    bounds: tuple[float, float] | None = None


@frozen
class FittedRow:
    """``left_out`` is predicted from the other rows; ``bounds`` would hold a repeat of this one."""

    id: str
    measured: float
    fitted: float
    ratio: float
    left_out: float | None
    bounds: tuple[float, float] | None


@frozen
class LeftOutError:
    """The rms of ln(predicted/measured), and the largest relative error, over rows left out."""

    rms_log: float
    worst: float
    rows: int


@frozen
class FittedLife:
    at: str
    cycles: float
    bounds: tuple[float, float] | None


@frozen
class Calibration:
    """``library`` holds the ``[constants.NAME]`` tables; none if no model can use the law."""

    name: str
    law: str
    source: str
    read_as: str
    equation: str
    method: str
    confidence: float
    unit: str
    constants: tuple[Constant, ...]
    rows: tuple[FittedRow, ...]
    leave_one_out: LeftOutError | None
    r_squared: float | None
    scatter: float | None
    library: Mapping[str, Mapping[str, Any]]
    warnings: tuple[Notice, ...]
    condition_number: float | None = None
    prediction: FittedLife | None = None
    skipped: tuple[SkippedTest, ...] = ()


@frozen
class Agreement:
    """How a fit meets its rows, all in natural logarithms; NaN where it cannot be said."""

    measured: Array
    fitted: Array
    left_out: Array
    margins: Array
    freedoms: int


def calibration(
    cases: Cases,
    request: Request,
    agreement: Agreement,
    *,
    law: str,
    equation: str,
    method: str,
    constants: Sequence[Constant],
    entry: Mapping[str, Any],
    unit: str = "cycles",
    warnings: Sequence[Notice] = (),
) -> Calibration:
    """Put a fit's result together, with its library entry and the warnings that all laws share."""
    left_out = _left_out_error(agreement)
    squares = float(np.sum((agreement.fitted - agreement.measured) ** 2))
    spread = len(cases) * float(np.var(agreement.measured))
    checked = f"; leave-one-out rms of ln {left_out.rms_log:.2g}" if left_out else ""
    rows = f"{len(cases)} row{'' if len(cases) == 1 else 's'}"
    source = f"calibration to {rows} of {cases.path.name[:200]}{checked}"
    head = {"law": law, "source": source, "evidence": "fitted"}
    head |= {"solder": request.solder} if request.solder else {}
    result = Calibration(
        name=request.name,
        law=law,
        source=str(cases.path),
        read_as=cases.read_as,
        equation=equation,
        method=method,
        confidence=request.confidence,
        unit=unit,
        constants=tuple(constants),
        rows=_rows(cases, agreement),
        leave_one_out=left_out,
        r_squared=1 - squares / spread if agreement.freedoms > 0 and spread > 1e-20 else None,
        scatter=(squares / agreement.freedoms) ** 0.5 if agreement.freedoms > 0 else None,
        library={request.name: head | dict(entry)},
        warnings=(*warnings, *_doubts(left_out, len(cases))),
    )
    if request.solder or law == "scale":
        return result
    text = "No --solder was given, so the library file would apply these constants to any alloy."
    return replace(result, warnings=(*result.warnings, Notice("any-solder", text)))


def require_loadable(result: Calibration) -> None:
    """Refuse constants that are beyond what a library file may hold."""
    for name, table in result.library.items():
        try:
            _ = Entry("constants", name, table).inputs
        except InputError as error:
            found = error.problems[0]
            raise InputError(
                f"gives an unusable fit ({found.place.rpartition(', ')[2]} {found.cause})",
                "Check the values and their units, or add tests.",
            ) from None


def need_rows(cases: Cases, least: int, what: str, otherwise: str = "") -> None:
    if len(cases) < least:
        raise InputError(
            f"has too few rows to determine {what}: {len(cases)}, where {least} are needed",
            f"Add tests{f', or {otherwise}' if otherwise else ''}.",
        )


def stored(value: float) -> float:
    """Round for a library file, so that the last bits of a fit do not differ between machines."""
    return float(f"{value:.{_STORED_DIGITS}g}")


def span(values: Array, dimension: Dimension) -> str | list[float]:
    """Write the range of some values as a library file holds it."""
    low, high = (dimension.shown(float(end)) for end in (values.min(), values.max()))
    return f"{low:.13g}..{high:.13g} {dimension.unit}" if dimension.unit else [low, high]


def life_law_keys(cases: Cases, agreement: Agreement) -> dict[str, Any]:
    """Return what a library says of a fitted life law, beside its constants."""
    keys: dict[str, Any] = {"tests": len(cases)}
    # The widest of the rows' prediction intervals holds anywhere within their range, unless the
    # rows left out show the fit to be worse than it looks.
    left_out = _left_out_error(agreement)
    if left_out and not np.isnan(agreement.margins).any():
        margin = min(max(agreement.margins.max(), left_out.rms_log), _WIDEST_RANGE)
        keys["range_factors"] = [float(f"{np.exp(side * margin):.3g}") for side in (-1, 1)]
    return keys | ({"single_failures": True} if cases.single_failures else {})


def about(log_value: float, margin: float) -> tuple[float, float] | None:
    """Return the bounds of a value from a margin on its logarithm, if there is one."""
    if np.isnan(margin):
        return None
    with np.errstate(over="ignore"):
        return float(np.exp(log_value - margin)), float(np.exp(log_value + margin))


def _rows(cases: Cases, agreement: Agreement) -> tuple[FittedRow, ...]:
    columns = (agreement.measured, agreement.fitted, agreement.left_out, agreement.margins)
    return tuple(
        FittedRow(
            id=name,
            measured=float(f"{np.exp(measured):.13g}"),
            fitted=float(np.exp(fitted)),
            ratio=float(np.exp(fitted - measured)),
            left_out=None if np.isnan(left_out) else float(np.exp(min(left_out, 700))),
            bounds=about(fitted, margin),
        )
        for name, measured, fitted, left_out, margin in zip(cases.ids, *columns, strict=True)
    )


def _left_out_error(agreement: Agreement) -> LeftOutError | None:
    errors = agreement.left_out - agreement.measured
    errors = np.minimum(errors[~np.isnan(errors)], 700)
    if not errors.size:
        return None
    worst = np.abs(np.expm1(errors)).max()
    return LeftOutError(float(np.sqrt(np.mean(errors**2))), float(worst), errors.size)


def _doubts(left_out: LeftOutError | None, rows: int) -> list[Notice]:
    if left_out is None:
        text = "No row can be left out, so the fit is not checked against anything."
        return [Notice("unchecked", text)]
    doubts = []
    if left_out.rows < rows:
        text = (
            f"The leave-one-out error covers {left_out.rows} of {rows} rows: without any of the "
            "others there is no fit, so a mistake in those would not show."
        )
        doubts.append(Notice("partly-checked", text))
    if left_out.rms_log > _POOR_PREDICTION:
        text = (
            f"Rows left out are typically missed by a factor of {np.exp(left_out.rms_log):.3g}. "
            "Check that they share one failure mode, life statistic and method."
        )
        doubts.append(Notice("poor-prediction", text))
    return doubts
