"""Norris and Landzberg's three constants, from one design's lives under several cycles."""

import numpy as np

from solderrel.commands.calibrate.log_linear import (
    LogLinearFit,
    Term,
    require_sign,
    weakly_determined,
)
from solderrel.commands.calibrate.result import (
    Calibration,
    Cases,
    Request,
    calibration,
    need_rows,
    span,
    stored,
)
from solderrel.units import TEMPERATURE, TEMPERATURE_DIFFERENCE

_WRONG_SIGN_AND_USUAL_VALUE = {
    "range_exponent": ("a wider swing gives a longer life", "1.9"),
    "frequency_exponent": ("a slower cycle does less damage", "0.333"),
    "activation_temperature": ("a hotter cycle does less damage", "1414"),
}


def fit_norris_landzberg(cases: Cases, request: Request) -> Calibration:
    """Fit the constants. Each group of rows is one design, with a factor of its own."""
    terms = [
        Term("range_exponent", "the swing", -np.log(cases["swing"])),
        Term("frequency_exponent", "the frequency", np.log(cases["frequency"])),
        Term("activation_temperature", "the hot end", 1 / cases["hot"], "K"),
    ]
    designs = len(set(cases.groups or [""]))
    free = len({term.name for term in terms} - request.fixed.keys())
    need_rows(
        cases,
        designs + free + (free > 1),
        f"{designs + free} constants",
        "give some, such as --fix frequency_exponent=0.333",
    )
    fit = LogLinearFit(
        cases["cycles"], terms, request.confidence, fixed=request.fixed, groups=cases.groups
    )
    constants = fit.exponents
    for constant in reversed(constants):
        meaning, usual = _WRONG_SIGN_AND_USUAL_VALUE[constant.name]
        fix = f"Add tests, or give it, such as --fix {constant.name}={usual}."
        require_sign(constant, +1, meaning, fix)
    swing, frequency, temperature = (stored(constant.value) for constant in constants)
    return calibration(
        cases,
        request,
        fit.agreement,
        law="norris-landzberg",
        equation="cycles go as swing^-range_exponent * frequency^frequency_exponent * "
        "exp(activation_temperature / hot)",
        method="least squares of ln cycles"
        + (f", with a factor for each of {designs} designs" if designs > 1 else ""),
        constants=constants,
        entry={
            "range_exponent": swing,
            "frequency_exponent": frequency,
            "activation_temperature": f"{temperature} K",
            "swing_range": span(cases["swing"], TEMPERATURE_DIFFERENCE),
            "hot_range": span(cases["hot"], TEMPERATURE),
            "tests": len(cases),
        },
        warnings=weakly_determined(constants),
    )
