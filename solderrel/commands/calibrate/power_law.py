"""Life as a power of a finite-element result (Hsieh, eqs 4 and 5)."""

from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.calibrate.log_linear import (
    LogLinearFit,
    Term,
    require_sign,
    weakly_determined,
)
from solderrel.commands.calibrate.result import (
    Calibration,
    Cases,
    FittedLife,
    Request,
    calibration,
    life_law_keys,
    span,
    stored,
)
from solderrel.notices import Notice
from solderrel.units import NUMBER, STRESS

DAMAGE_OF_LAW = {"energy-power": ("energy", STRESS), "strain-power": ("creep_strain", NUMBER)}


def fit_power_law(
    cases: Cases, request: Request, *, law: str, at: float | None = None
) -> Calibration:
    """Fit ``cycles = factor * damage**-exponent``; with ``at``, also predict for that damage."""
    role, dimension = DAMAGE_OF_LAW[law]
    damage = dimension.from_si(cases[role])
    term = Term("exponent", role, -np.log(damage))
    fit = LogLinearFit(cases["cycles"], [term], request.confidence, fixed=request.fixed)
    factor, (exponent,) = fit.factor(), fit.exponents
    require_sign(
        exponent,
        +1,
        "more damage gives a longer life",
        "Check the rows, add tests, or give it: --fix exponent=VALUE.",
    )
    entry: dict[str, object] = {"energy_unit": dimension.unit} if dimension.unit else {}
    entry |= {"factor": stored(factor.value), "exponent": stored(exponent.value)}
    entry |= {f"{role}_range": span(cases[role], dimension)}
    warnings = weakly_determined([exponent]) + (narrow_range(role, damage) * exponent.fitted)
    prediction = None
    if at is not None:
        cycles, bounds = fit.predict({"exponent": -np.log(dimension.from_si(at))})
        prediction = FittedLife(dimension.format(at), cycles, bounds)
        if not cases[role].min() <= at <= cases[role].max():
            warnings.append(Notice("extrapolated", f"{prediction.at} is outside the rows' range."))
    result = calibration(
        cases,
        request,
        fit.agreement,
        law=law,
        equation=f"cycles = factor * {role}^-exponent"
        + (f", with {role} in {dimension.unit}" if dimension.unit else ""),
        method="least squares of ln cycles",
        constants=[factor, exponent],
        entry=entry | life_law_keys(cases, fit.agreement),
        warnings=warnings,
    )
    return replace(result, prediction=prediction)


def narrow_range(role: str, values: Array) -> list[Notice]:
    ratio = values.max() / values.min()
    text = f"The {role} spans only a factor of {ratio:.2g}; an exponent wants 2 or more."
    return [Notice("narrow-range", text)] if ratio < 2 else []
