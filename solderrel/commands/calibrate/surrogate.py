"""A joint's energy as a product of powers of its geometry (Yang et al. 2022, eq 17)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from solderrel.catalog.laws import SURROGATE_PREDICTORS
from solderrel.commands.calibrate.log_linear import LogLinearFit, Term, weakly_determined
from solderrel.commands.calibrate.result import (
    Calibration,
    Cases,
    Request,
    calibration,
    need_rows,
    span,
    stored,
)
from solderrel.errors import InputError
from solderrel.notices import Notice
from solderrel.units import LENGTH, NUMBER, STRESS, TEMPERATURE, TIME

GEOMETRY = (*SURROGATE_PREDICTORS, "pad_diameter")
"""The predictors that are lengths. Any other is a plain number."""


def fit_surrogate(cases: Cases, request: Request) -> Calibration:
    """Fit the energy on every other quantity of the cases."""
    dimensions = {
        role: LENGTH if role in GEOMETRY else NUMBER for role in cases.values if role != "energy"
    }
    if not dimensions:
        raise InputError(
            "has energies, but neither cycles nor geometry to fit them with",
            f"Add a cycles column, or some of {', '.join(SURROGATE_PREDICTORS)}.",
        )
    unknowns = 1 + len(dimensions.keys() - request.fixed.keys())
    need_rows(cases, unknowns + 1, f"{unknowns} constants", "leave out a column")
    terms = [
        Term(role, role, np.log(dimension.from_si(cases[role])))
        for role, dimension in dimensions.items()
    ]
    energy = STRESS.from_si(cases["energy"])
    fit = LogLinearFit(energy, terms, request.confidence, fixed=request.fixed)
    warnings = weakly_determined(fit.exponents)
    if foreign := [role for role in dimensions if role not in SURROGATE_PREDICTORS]:
        text = f"No model takes {', '.join(foreign)} from a part, so there is no library file."
        warnings.append(Notice("foreign-predictor", text))
    ranges = {role: span(cases[role], each) for role, each in dimensions.items()}
    if {"pitch", "ball_diameter"} <= ranges.keys():
        ranges["ball_over_pitch"] = span(cases["ball_diameter"] / cases["pitch"], NUMBER)
    result = calibration(
        cases,
        request,
        fit.agreement,
        law="surrogate",
        equation="energy = factor * each quantity to the power below, in MPa and mm",
        method="least squares of ln energy",
        unit=STRESS.unit,
        constants=[fit.factor(), *fit.exponents],
        entry={
            **_cycle(request),
            "energy_unit": STRESS.unit,
            "length_unit": LENGTH.unit,
            "factor": stored(fit.factor().value),
            "exponents": {each.name: stored(each.value) for each in fit.exponents},
            **{f"{name}_range": ends for name, ends in ranges.items()},
        },
        warnings=warnings,
    )
    return replace(result, library={}) if foreign else result


def _cycle(request: Request) -> Mapping[str, str]:
    if (load := request.condition) is None:
        return {}
    return {
        "cold": TEMPERATURE.format(load.cold, 7),
        "hot": TEMPERATURE.format(load.hot, 7),
        "hot_dwell": TIME.format(load.hot_dwell, 7),
        "cycle_time": TIME.format(load.hot_dwell + load.cold_dwell + 2 * load.ramp, 7),
    }
