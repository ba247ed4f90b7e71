"""Darveaux's four constants, from lives or from measured cracks.

Lives alone barely separate crack initiation from growth, so the usual methods keep the exponents of
a starting set. The results are in that set's units.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.catalog.constant_sets import darveaux_constants
from solderrel.catalog.entries import Entry
from solderrel.commands.calibrate.log_linear import (
    LogLinearFit,
    Term,
    plain_constant,
    positive_constant,
    require_sign,
    weakly_determined,
)
from solderrel.commands.calibrate.power_law import narrow_range
from solderrel.commands.calibrate.result import (
    Agreement,
    Calibration,
    Cases,
    Constant,
    Request,
    calibration,
    life_law_keys,
    need_rows,
    span,
    stored,
)
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.physics.darveaux import DarveauxConstants
from solderrel.stats.regression import LeastSquares, student_t
from solderrel.units import LENGTH, STRESS

DEFAULT_START = "yang-2022"
MOST_ROWS_TO_REFIT = 500
_STABLER = "use --method scale or --law energy-power"
_SINGULAR = 1e8
_PLAUSIBLE_EXPONENT = 3.0


@frozen
class Start:
    """The set that a fit starts from, with its units as a library file spells them."""

    name: str
    constants: DarveauxConstants
    energy_unit: str
    length_unit: str
    solder: str | None

    @classmethod
    def of(cls, entry: Entry) -> "Start":
        if entry["law"] != "darveaux":
            raise InputError(
                f"{quote(entry.name)} holds no Darveaux constants",
                '"solderrel catalog constants" lists the sets.',
            )
        joint = darveaux_constants(entry)
        # Tests give the lives of parts, so a law of one joint is first made a law of the part.
        share = entry["part_factor"] if "part_factor" in entry.inputs else 1.0
        part = replace(
            joint,
            initiation_factor=joint.initiation_factor * share,
            growth_factor=joint.growth_factor / share,
        )
        solder = entry["solder"] if "solder" in entry.inputs else None
        return cls(entry.name, part, entry["energy_unit"], entry["length_unit"], solder)


def fit_scale(cases: Cases, request: Request, start: Start) -> Calibration:
    """Multiply every life by one factor."""
    base = start.constants
    predicted = np.log(_cycles(base, cases))
    term = Term("set", "", predicted)
    fit = LogLinearFit(cases["cycles"], [term], request.confidence, fixed={"set": 1.0})
    scale = fit.factor("scale")
    constants = [
        _times(scale, "k1", base.initiation_factor, +1),
        Constant("k2", base.initiation_exponent, fitted=False),
        _times(scale, "k3", base.growth_factor, -1),
        Constant("k4", base.growth_exponent, fitted=False),
        scale,
    ]
    method = f"one scale factor on the lives of {start.name}"
    return _result(cases, request, start, fit.agreement, method, constants)


def fit_factors(cases: Cases, request: Request, start: Start) -> Calibration:
    """Fit k1 and k3, in which life is linear, to the relative errors."""
    from scipy.optimize import nnls

    need_rows(cases, 3, "k1 and k3", "use --method scale")
    base = start.constants
    shares = _stages(base, cases) / cases["cycles"][:, None]

    def multipliers(rows: Indices) -> Array:
        return nnls(shares[rows], np.ones(len(rows)))[0]

    found = multipliers(np.arange(len(cases)))
    if _condition_number(shares) > _SINGULAR:
        raise InputError(
            "has rows too alike to tell crack initiation from growth",
            f"Add designs, or {_STABLER}.",
        )
    if found.min() <= 0:
        raise InputError(
            f"the fit drives the crack {'initiation' if found[0] <= 0 else 'growth'} term to zero, "
            "so these lives do not determine k1 and k3 apart",
            f"Instead, {_STABLER}.",
        )
    linear = LeastSquares(shares * found, np.ones(len(cases)))
    errors, reach = linear.standard_errors, student_t(request.confidence, linear.freedoms)
    constants = [
        positive_constant("k1", np.log(base.initiation_factor * found[0]), errors[0], reach),
        Constant("k2", base.initiation_exponent, fitted=False),
        positive_constant("k3", np.log(base.growth_factor / found[1]), errors[1], reach),
        Constant("k4", base.growth_exponent, fitted=False),
    ]
    agreement = _refitted(
        cases, request, linear, lambda rows: np.log(cases["cycles"] * (shares @ multipliers(rows)))
    )
    method = f"k1 and k3 by least squares of relative error; exponents of {start.name}"
    return _result(cases, request, start, agreement, method, constants, _loose(constants))


def fit_all(cases: Cases, request: Request, start: Start) -> Calibration:
    """Fit all four constants to the logarithms of the lives. The problem is ill-conditioned."""
    from scipy.optimize import least_squares

    need_rows(cases, 6, "four constants", "use --method factors")
    if np.ptp(cases["pad_diameter"]) == 0:
        raise InputError(
            "has one pad_diameter only, so crack initiation and growth cannot be told apart",
            f"Add another size, or {_STABLER}.",
        )
    base, measured = start.constants, np.log(cases["cycles"])
    log_energy = np.log(cases["energy"] / base.energy_unit)
    log_diameter = np.log(cases["pad_diameter"] / base.length_unit)

    # In logarithms, the search cannot overflow however far it strays.
    def log_cycles_and_slopes(k: Array) -> tuple[Array, Array]:
        initiation, growth = k[0] + k[1] * log_energy, log_diameter - k[2] - k[3] * log_energy
        total = np.logaddexp(initiation, growth)
        early, late = np.exp(initiation - total), np.exp(growth - total)
        return total, np.transpose([early, early * log_energy, -late, -late * log_energy])

    def solve(rows: Indices, first: Array) -> Array:
        def misses(k: Array) -> Array:
            return (log_cycles_and_slopes(k)[0] - measured)[rows]

        def their_slopes(k: Array) -> Array:
            return log_cycles_and_slopes(k)[1][rows]

        return least_squares(misses, first, their_slopes, method="lm", xtol=1e-12, ftol=1e-12).x

    shift = np.mean(measured - np.log(_cycles(base, cases)))
    first = [np.log(base.initiation_factor) + shift, base.initiation_exponent]
    first += [np.log(base.growth_factor) - shift, base.growth_exponent]
    k = solve(np.arange(len(cases)), np.array(first))
    fitted, slopes = log_cycles_and_slopes(k)
    condition = _condition_number(slopes)
    if condition > _SINGULAR or k[1] >= 0 or k[3] <= 0 or np.abs(k).max() > 100:
        raise InputError(
            f"does not determine four constants: the fit ends at k2 = {k[1]:.3g} and "
            f"k4 = {k[3]:.3g}, with a condition number of {condition:.2g}",
            f"Instead, {_STABLER}.",
        )
    linear = LeastSquares(slopes, measured - fitted)
    errors, reach = linear.standard_errors, student_t(request.confidence, linear.freedoms)
    kinds = (positive_constant, plain_constant) * 2
    constants = [kinds[n](f"k{n + 1}", k[n], errors[n], reach) for n in range(4)]
    agreement = _refitted(
        cases, request, linear, lambda rows: log_cycles_and_slopes(solve(rows, k))[0]
    )
    warnings = _loose(constants) + [
        Notice(
            "implausible", f"{each.name} is far from the published values, of 0.8 to 1.7 in size."
        )
        for each in constants[1::2]
        if abs(each.value) > _PLAUSIBLE_EXPONENT
    ]
    method = f"all four constants by least squares of ln cycles, starting from {start.name}"
    result = _result(cases, request, start, agreement, method, constants, warnings)
    return replace(result, condition_number=condition)


def fit_cracks(cases: Cases, request: Request, start: Start) -> Calibration:
    """Fit initiation and growth apart, from crack lengths measured as the tests went on."""
    designs = _crack_lines(cases)
    if len(designs) < 3:
        raise InputError(
            f"has crack lengths for {len(designs)} designs, where 3 are needed", "Add designs."
        )
    base = start.constants
    energy = np.log(designs["energy"] / base.energy_unit)
    starts = LogLinearFit(designs["initiation"], [Term("k2", "energy", energy)], request.confidence)
    rates = LogLinearFit(
        designs["rate"] / base.length_unit, [Term("k4", "energy", energy)], request.confidence
    )
    constants = [starts.factor("k1"), *starts.exponents, rates.factor("k3"), *rates.exponents]
    fix = "Check the rows, or add designs."
    require_sign(constants[1], -1, "more energy starts a crack later", fix)
    require_sign(constants[3], +1, "more energy grows a crack more slowly", fix)

    def log_cycles(initiation: Array, rate: Array) -> Array:
        with np.errstate(invalid="ignore"):
            return np.logaddexp(initiation, np.log(designs["longest"] / base.length_unit) - rate)

    early, late = starts.agreement, rates.agreement
    agreement = Agreement(
        measured=log_cycles(early.measured, late.measured),
        fitted=log_cycles(early.fitted, late.fitted),
        left_out=log_cycles(early.left_out, late.left_out),
        margins=np.full(len(designs), np.nan),
        freedoms=early.freedoms,
    )
    method = (
        "a straight line through each design's cracks, then power laws through their starts and "
        "slopes; each row below is a design's cycles to its longest crack"
    )
    warnings = weakly_determined(constants) + narrow_range("energy", designs["energy"])
    text = "These constants give the life of joints like those sectioned: take the worst of a part."
    warnings.append(Notice("joint-life", text))
    return _result(designs, request, start, agreement, method, constants, warnings)


METHODS = {"scale": fit_scale, "factors": fit_factors, "cracks": fit_cracks, "all": fit_all}


def _crack_lines(cases: Cases) -> Cases:
    """Return a row for each design, with the start and slope of its crack's straight line."""
    labels = np.array(cases.groups or [STRESS.format(each, 7) for each in cases["energy"]])
    names = list(dict.fromkeys(labels.tolist()))
    # Before a crack starts and after it has crossed the pad, its length says nothing of the slope.
    length = cases["crack_length"]
    growing = (length > 0) & (length < cases.values.get("pad_diameter", np.inf))
    lines = []
    for name in names:
        rows, place = (labels == name) & growing, f"design {quote(name)}"
        if len(set(cases["cycles"][rows])) < 2 or np.ptp(cases["energy"][rows]):
            raise InputError(
                "needs one energy, and a growing crack at two different cycles or more",
                "Add sections, or leave the design out.",
                place=place,
            )
        rate, at_zero = np.polyfit(cases["cycles"][rows], length[rows], 1)
        if rate <= 0 or at_zero >= 0 or not np.ptp(length[rows]):
            raise InputError(
                "the line through its cracks does not rise from zero length after the first cycle",
                "Check the lengths, or leave the design out.",
                place=place,
            )
        lines.append((cases["energy"][rows][0], -at_zero / rate, rate, length[rows].max()))
    keys = ("energy", "initiation", "rate", "longest")
    return replace(cases, ids=names, values=dict(zip(keys, np.transpose(lines), strict=True)))


def _cycles(constants: DarveauxConstants, cases: Cases) -> Array:
    return constants.cycles(energy=cases["energy"], diameter=cases["pad_diameter"])


def _stages(constants: DarveauxConstants, cases: Cases) -> Array:
    """Return each row's cycles of initiation and of growth."""
    initiation = constants.initiation_cycles(cases["energy"])
    return np.transpose([initiation, _cycles(constants, cases) - initiation])


def _times(scale: Constant, name: str, value: float, power: int) -> Constant:
    bounds = sorted(value * end**power for end in scale.bounds or ())
    value *= scale.value**power
    error = scale.standard_error and value * scale.standard_error / scale.value
    return Constant(name, value, None, True, error, (bounds[0], bounds[1]) if bounds else None)


def _condition_number(slopes: Array) -> float:
    sizes = np.linalg.norm(slopes, axis=0)
    if sizes.min() < sizes.max() / _SINGULAR:
        return np.inf
    return float(np.linalg.cond(slopes / sizes))


def _refitted(
    cases: Cases, request: Request, linear: LeastSquares, log_cycles: Callable[[Indices], Array]
) -> Agreement:
    """Return the agreement of a fit that must be made again for each row left out."""
    if len(cases) > MOST_ROWS_TO_REFIT:
        raise InputError(
            f"has more than {MOST_ROWS_TO_REFIT} rows", "Give one life for each design."
        )
    every = np.arange(len(cases))
    return Agreement(
        measured=np.log(cases["cycles"]),
        fitted=log_cycles(every),
        left_out=np.array([log_cycles(np.delete(every, row))[row] for row in every]),
        margins=linear.prediction_margin(linear.design, request.confidence),
        freedoms=linear.freedoms,
    )


def _loose(constants: Sequence[Constant]) -> list[Notice]:
    loose = [each.name for each in constants if (each.standard_error or 0) > abs(each.value)]
    text = (
        f"The standard error of {', '.join(loose)} exceeds its size. Only the total life is "
        f"determined, and only within the tested range; better {_STABLER}."
    )
    return [Notice("loose-constant", text)] if loose else []


def _result(
    cases: Cases,
    request: Request,
    start: Start,
    agreement: Agreement,
    method: str,
    constants: Sequence[Constant],
    warnings: Sequence[Notice] = (),
) -> Calibration:
    entry: dict[str, object] = {"energy_unit": start.energy_unit, "length_unit": start.length_unit}
    entry |= {constant.name: stored(constant.value) for constant in constants[:4]}
    for role, dimension in (("energy", STRESS), ("pad_diameter", LENGTH)):
        if role in cases.values:
            entry[f"{role}_range"] = span(cases[role], dimension)
    if not constants[1].fitted and start.solder and request.solder not in (None, start.solder):
        text = f"The exponents of {start.name} are for {start.solder}, not {request.solder}."
        warnings = [*warnings, Notice("other-solder", text)]
    return calibration(
        cases,
        request,
        agreement,
        law="darveaux",
        equation="cycles = k1 * energy^k2 + pad_diameter / (k3 * energy^k4), "
        f"in {start.energy_unit} and {start.length_unit}",
        method=method,
        constants=constants,
        entry=entry | life_law_keys(cases, agreement),
        warnings=warnings,
    )
