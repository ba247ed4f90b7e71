"""Laws that are linear in logarithms: a factor times a power of each quantity."""

from collections.abc import Mapping, Sequence

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.calibrate.result import Agreement, Constant, about
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.stats.regression import LeastSquares, student_t, unexplained_shares

LEAST_OWN_VARIANCE = 0.01
"""A term that shares more than 99 % of its variance with the others cannot be told from them."""
_CONSTANT = 1e-9
_LARGEST_LOG_FACTOR = 200.0


@frozen
class Term:
    """``values`` multiplies the constant ``name`` in the logarithm of the law."""

    name: str
    quantity: str
    values: Array
    unit: str | None = None


class LogLinearFit:
    """Least squares of a logarithm on some terms, with a factor for each group of rows."""

    def __init__(
        self,
        measured: Array,
        terms: Sequence[Term],
        confidence: float,
        *,
        fixed: Mapping[str, float] | None = None,
        groups: Sequence[str] | None = None,
    ) -> None:
        self._terms, self._fixed, self._confidence = terms, fixed or {}, confidence
        self._measured = np.log(measured)
        self._free = [term for term in terms if term.name not in self._fixed]
        labels = np.array(groups or [""] * len(measured))
        levels = {name: (labels == name).astype(float) for name in dict.fromkeys(labels.tolist())}
        self._check(levels, may_fix=fixed is not None)
        design = np.transpose([*levels.values(), *(term.values for term in self._free)])
        given = self._given({term.name: term.values for term in terms})
        self._fit = LeastSquares(design, self._measured - given)
        if np.abs(self._fit.coefficients[: len(levels)]).max() > _LARGEST_LOG_FACTOR:
            raise InputError(
                "gives exponents beyond all reason", "Check the values, or test over wider ranges."
            )

    @property
    def agreement(self) -> Agreement:
        fit = self._fit
        return Agreement(
            measured=self._measured,
            fitted=self._measured - fit.residuals,
            left_out=self._measured - fit.left_out_residuals,
            margins=fit.prediction_margin(fit.design, self._confidence),
            freedoms=fit.freedoms,
        )

    @property
    def exponents(self) -> list[Constant]:
        """The constant of each term, in their order."""
        first = self._fit.design.shape[1] - len(self._free)
        found = zip(self._fit.coefficients[first:], self._fit.standard_errors[first:], strict=True)
        reach = student_t(self._confidence, self._fit.freedoms)
        return [
            Constant(term.name, self._fixed[term.name], term.unit, fitted=False)
            if term.name in self._fixed
            else plain_constant(term.name, *next(found), reach, term.unit)
            for term in self._terms
        ]

    def factor(self, name: str = "factor") -> Constant:
        """Return the factor of the first group."""
        reach = student_t(self._confidence, self._fit.freedoms)
        return positive_constant(
            name, self._fit.coefficients[0], self._fit.standard_errors[0], reach
        )

    def predict(self, values: Mapping[str, float]) -> tuple[float, tuple[float, float] | None]:
        """Return an ungrouped law's value for these values of its terms, and its interval."""
        row = np.array([[1.0, *(values[term.name] for term in self._free)]])
        logarithm = float(row[0] @ self._fit.coefficients + self._given(values))
        margin = self._fit.prediction_margin(row, self._confidence)[0]
        return float(np.exp(logarithm)), about(logarithm, margin)

    def _given(self, values: Mapping[str, float] | Mapping[str, Array]) -> float | Array:
        return sum((values[name] * constant for name, constant in self._fixed.items()), 0.0)

    def _check(self, levels: Mapping[str, Array], may_fix: bool) -> None:
        names = [term.name for term in self._terms]
        for name in self._fixed:
            if name not in names:
                raise InputError(
                    f"{quote(name)} cannot be fixed", suggest(name, names), place="--fix"
                )

        def remedy(term: Term) -> str:
            otherwise = f", or give the constant: --fix {term.name}=VALUE" if may_fix else ""
            return f"Add rows in which {term.quantity} alone changes{otherwise}."

        for term in self._free:
            if np.ptp(term.values) <= _CONSTANT * (1 + np.abs(term.values).max()):
                raise InputError(
                    f"{term.quantity} is the same in every row, so {term.name} is not determined",
                    remedy(term),
                )
        shares = unexplained_shares({term.name: term.values for term in self._free}, levels)
        tied = [term for term in self._free if shares[term.name] < LEAST_OWN_VARIANCE]
        if tied:
            quantities = [term.quantity for term in tied] + (
                ["the other columns"] if len(tied) == 1 else []
            )
            raise InputError(
                f"cannot determine {tied[-1].name}: {' and '.join(quantities)} change together, so "
                "their effects cannot be told apart",
                remedy(tied[-1]),
            )


def plain_constant(
    name: str, value: float, error: float, reach: float, unit: str | None = None
) -> Constant:
    """Return a fitted constant, with bounds ``reach`` standard errors to each side."""
    if np.isnan(error):
        return Constant(name, float(value), unit)
    bounds = float(value - reach * error), float(value + reach * error)
    return Constant(name, float(value), unit, True, float(error), bounds)


def positive_constant(name: str, log_value: float, log_error: float, reach: float) -> Constant:
    """Return a constant that was fitted as its logarithm."""
    value = float(np.exp(log_value))
    error = None if np.isnan(log_error) else value * float(log_error)
    return Constant(name, value, None, True, error, about(log_value, reach * log_error))


def require_sign(constant: Constant, sign: int, meaning: str, fix: str) -> None:
    """Refuse a fitted constant that has the wrong sign, or is smaller than its standard error."""
    error = constant.standard_error or 0.0
    if not constant.fitted or sign * constant.value > error + _CONSTANT:
        return
    found = f"{constant.name} comes out as {constant.value:.3g}"
    if sign * constant.value < -error - _CONSTANT:
        raise InputError(f"{found}, which would mean that {meaning}", fix)
    raise InputError(f"{found} with a standard error of {error:.2g}, so it is not determined", fix)


def weakly_determined(constants: Sequence[Constant]) -> list[Notice]:
    return [
        Notice("weak-constant", f"The bounds of {each.name} include zero: the data barely set it.")
        for each in constants
        if each.bounds and each.bounds[0] < 0 < each.bounds[1]
    ]
