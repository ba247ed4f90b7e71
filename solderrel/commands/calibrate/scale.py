"""One factor on a model's lives, from tests of the user's own parts."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.commands.calibrate.log_linear import LogLinearFit, Term
from solderrel.commands.calibrate.result import Calibration, Cases, Request, calibration, stored
from solderrel.design.assembly import Assembly
from solderrel.design.measured import MeasuredTest, MeasuredTests, SkippedTest
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.models.registry import (
    DEFAULT_MODEL,
    default_model,
    get_model,
)
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.mechanisms.thermal_fatigue.record.predictions import predict_tests
from solderrel.notices import Notice

_SUSPECT_FACTOR = 5.0


def measured_parts(assemblies: Sequence[Assembly], catalog: Catalog) -> MeasuredTests:
    """Return each part that has ``measured_cycles`` as a test under its assembly's one load."""
    several, tests = len(assemblies) > 1, []
    for assembly in assemblies:
        for part in (part for part in assembly.parts if "measured_cycles" in part.inputs):
            if len(assembly.loads) != 1:
                raise InputError(
                    f"has {len(assembly.loads)} loads",
                    "Give only the test's.",
                    file=assembly.source,
                )
            inputs = inputs_of(assembly, part, catalog)
            inputs.pop("life_factor", None)
            name = f"{Path(assembly.source).stem} {part.ref}" if several else part.ref
            cycles = inputs["measured_cycles"].value
            tests.append(MeasuredTest(name, assembly.name, inputs, assembly.loads[0], cycles))
    if not tests:
        raise InputError("has no measured life", "Give the tested parts measured_cycles.")
    file = f"{len(assemblies)} assembly files" if several else assemblies[0].source
    return MeasuredTests(tuple(tests), file=file)


def fit_scale_factor(
    table: MeasuredTests, request: Request, catalog: Catalog, model: str | None = None
) -> Calibration:
    """Fit the geometric mean of measured over predicted life.

    The library holds it once for each kind of part and solder tested, so it reaches no other.
    """
    model = model or _own_model(table.tests)
    failed = [test for test in table.tests if test.is_scored]
    known, refused = predict_tests(failed, get_model(model), _unscaled(catalog, model))
    unfailed = [
        SkippedTest(test.id, "it gives no characteristic life")
        for test in table.tests
        if not test.is_scored
    ]
    skipped = (*table.skipped, *refused, *unfailed)
    if not known:
        reasons = "; ".join(f"{row.id}: {row.reason.rstrip('.')}" for row in skipped[:3])
        raise InputError(
            f"has no failed test that {model} can assess ({reasons})",
            "Give characteristic lives, or choose another --model.",
        )
    tests = [each.test for each in known]
    kinds = {" ".join(scope.values()): scope for scope in (_scope(test, catalog) for test in tests)}
    read_as = f"measured lives of {', '.join(kinds)}"
    if table.unread_columns:
        read_as += f"; not used: {', '.join(table.unread_columns[:12])}"
    cases = Cases(Path(table.file), [test.id for test in tests], {}, read_as=read_as)
    term = Term("model", "", np.log([each.cycles for each in known]))
    measured = np.array([test.cycles for test in tests])
    fit = LogLinearFit(measured, [term], request.confidence, fixed={"model": 1.0})
    factor = fit.factor()
    result = calibration(
        cases,
        request,
        fit.agreement,
        law="scale",
        equation=f"cycles = factor * the characteristic cycles by {model}",
        method="geometric mean of measured over predicted life",
        constants=[factor],
        entry={"model": model, "factor": stored(factor.value), "tests": len(tests)},
        warnings=_warnings(factor.value, len(kinds), tests),
    )
    library = {
        request.name + (f"-{'-'.join(scope.values())}" if len(kinds) > 1 else ""): {
            **result.library[request.name],
            **scope,
        }
        for scope in kinds.values()
    }
    return replace(result, library=library, skipped=skipped)


def _scope(test: MeasuredTest, catalog: Catalog) -> dict[str, str]:
    """Return the keys by which a factor reaches only parts like this one."""
    scope = {"family": test.family}
    if test.family == "chip":
        scope["chip_type"] = PartBatch(test.inputs, catalog, RULES).value("chip_type")
    return scope | {"solder": catalog.entry("solder", test.solder).name}


def _own_model(tests: Sequence[MeasuredTest]) -> str:
    named = {test.inputs["model"].value for test in tests if "model" in test.inputs}
    models = sorted(named or {default_model(test.family) for test in tests})
    if len(models) > 1:
        raise InputError(f"the parts use {', '.join(models)}", "Choose one with --model.")
    return models[0] if models else DEFAULT_MODEL


def _unscaled(catalog: Catalog, model: str) -> Catalog:
    """Return a catalog whose earlier scale factors cannot enter a new one.

    Every solder has the factor 1, since one with no constants has a life only once calibrated.
    """
    others = (
        entry
        for entry in catalog.library_entries
        if entry.section != "constants" or entry["law"] != "scale"
    )
    unit = {"law": "scale", "model": model, "factor": 1.0}
    units = (
        Entry("constants", f"unscaled-{solder.name}", unit | {"solder": solder.name}, "calibrate")
        for solder in catalog.entries("solder")
    )
    return Catalog((*others, *units))


def _warnings(factor: float, kinds: int, tests: Sequence[MeasuredTest]) -> list[Notice]:
    warnings = []
    if not 1 / _SUSPECT_FACTOR < factor < _SUSPECT_FACTOR:
        text = (
            "So large a correction points to a wrong input or another failure mode, and may not "
            "carry over to the field."
        )
        warnings.append(Notice("large-factor", text))
    if kinds > 1:
        text = (
            f"One factor covers {kinds} combinations of part and solder. If their rows lean "
            "different ways, calibrate each from a file of its own."
        )
        warnings.append(Notice("mixed-parts", text))
    if singles := sum(test.life_kind == "single" for test in tests):
        text = f"Single failures are taken as characteristic lives in {singles} of the rows."
        warnings.append(Notice("single-failures", text))
    return warnings
