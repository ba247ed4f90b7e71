"""What if one or two inputs were other than they are, and how far may they go?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.commands.sweep.axis import MAX_POINTS, Axis, too_many_points
from solderrel.commands.sweep.loads import loads_to_vary
from solderrel.commands.sweep.notices import check_seen, sweep_notices
from solderrel.commands.sweep.result import Limit, Points, ShownAxis, Sweep
from solderrel.commands.sweep.what_if import Outcomes, WhatIf, goes_singly
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.inputs import Input
from solderrel.design.kinds import Whole
from solderrel.engine.predict import predict
from solderrel.engine.prediction import Prediction
from solderrel.engine.shown import ShownTarget
from solderrel.engine.variants import Service, first_number, slow_refs
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.models.registry import SLOW_MODELS, model_name

MAX_LIVES = 5_000_000
"""Points, times distinct parts, times loads."""
MAX_RUNS = 5000
"""Separate runs of a model: one for each distinct part at each name in a list."""
MAX_SLOW_LIVES = 30
_LIMIT_RESOLUTION = 1e-6
_SLOW_LIMIT_RESOLUTION = 0.1
"""Each as a share of the step between two points."""
_PROBES = 256
_OF_THE_BOARDS_SUM = ("quantity", "redundancy.parts_needed")
_FOR_EVERY_PART = ("solder", "model", "beta")


def sweep(
    assembly: Assembly,
    axes: Sequence[Axis],
    catalog: Catalog = BUILT_IN,
    *,
    ref: str | None = None,
    load: str | None = None,
    conservative: bool = False,
) -> Sweep:
    """Assess the board, or the part ``ref`` alone, at every combination of the axes' values.

    With a target, solve for the limit of the first axis that holds numbers.
    """
    axes = _checked(axes, catalog)
    designs = _designs(assembly, axes, ref)
    load_keys = [axis.key.removeprefix("load.") for axis in axes if axis.key.startswith("load.")]
    service = Service.of(assembly, catalog)
    study = WhatIf(service, designs, axes, [], is_board=ref is None)
    _check_size(study)
    judged = assembly
    if ref is not None and slow_refs(assembly, catalog):
        # A note on the other parts is not worth simulating them.
        judged = replace(assembly, parts=(designs[0][0],))
    prediction = predict(judged, catalog, conservative=conservative)
    study = replace(study, loads=loads_to_vary(assembly, load_keys, load))
    places = [grid.ravel() for grid in np.meshgrid(*(axis.places for axis in axes), indexing="ij")]
    study, outcomes, skipped = _assessed(study, places)
    check_seen(study, outcomes)
    low, high = _widening(study, prediction)
    outcomes = replace(outcomes, low=outcomes.low * low, high=outcomes.high * high)
    years = assembly.target.years or math.nan

    def margin(*at: Array) -> Array:
        found = study.at(*at)
        return (found.low * low if conservative else found.years) / years

    shown = tuple(_shown(axis, study, prediction) for axis in axes)
    margins = (outcomes.low if conservative else outcomes.years) / years
    points = Points(shown, outcomes, margins, [parts[0].ref for parts in study.designs])
    has_limit = assembly.target.years and axes[0].is_numeric
    return Sweep(
        name=assembly.name,
        source=assembly.source,
        ref=None if ref is None else designs[0][0].ref,
        target=ShownTarget(assembly.target.years, assembly.target.max_failed.value, conservative),
        axes=shown,
        limits=_limits(study, points.grid(margins), margin) if has_limit else (),
        points=points,
        skipped=skipped,
        warnings=tuple(sweep_notices(study, outcomes, prediction)),
        prediction=prediction,
    )


def _checked(axes: Sequence[Axis], catalog: Catalog) -> list[Axis]:
    if not 1 <= len(axes) <= 2 or len({axis.key for axis in axes}) < len(axes):
        raise InputError(
            "a sweep varies one input, or two that differ", "Give --vary once or twice."
        )
    if (points := math.prod(len(axis.values) for axis in axes)) > MAX_POINTS:
        raise too_many_points(points)
    checked = []
    for axis in axes:
        if axis.key == "model":
            axis = replace(axis, values=tuple(map(model_name, axis.values)))
        for value in () if axis.is_numeric else axis.values:
            if axis.key == "package":
                catalog.entry("package", value)
            if problems := list(catalog.unknown_names({axis.key: Input(value)})):
                raise InputError.of(problems)
        checked.append(axis)
    return sorted(checked, key=lambda axis: not axis.is_numeric)


def _designs(assembly: Assembly, axes: Sequence[Axis], ref: str | None) -> list[list[Part]]:
    of_one_part = any(
        not axis.key.startswith(("board.", "load.")) and axis.key not in _FOR_EVERY_PART
        for axis in axes
    )
    if ref is not None and any(axis.key in _OF_THE_BOARDS_SUM for axis in axes):
        raise InputError(
            "with --part, lives are of one part, however many the board has",
            "Vary the quantity in a file that holds only this part, without --part.",
        )
    if ref is not None or of_one_part or not assembly.parts:
        return [[assembly.part(ref)]]
    alike: dict[object, list[Part]] = {}
    for part in assembly.parts:
        # Each redundant group fails on its own, so two of them are not one of twice the size.
        apart = "redundancy.parts_needed" in part.inputs and part.ref
        alike.setdefault((apart, *part.inputs.items()), []).append(part)
    return list(alike.values())


def _is_slow(study: WhatIf) -> bool:
    named = [axis.values for axis in study.axes if axis.key == "model"]
    models = named[0] if named else [inputs["model"].value for inputs in study.stated]
    return any(model in SLOW_MODELS for model in models)


def _check_size(study: WhatIf) -> None:
    designs, loads = len(study.designs), len(study.service.assembly.loads)
    points = math.prod(len(axis.values) for axis in study.axes)
    most = MAX_SLOW_LIVES if _is_slow(study) else MAX_LIVES
    fix = "Give fewer --points, or one --part."
    if points * designs * loads > most:
        raise InputError(
            f"points ({points:,}) times distinct parts ({designs:,}) times loads ({loads:,}) come "
            f"to more than the {most:,} that a sweep with this model may have",
            fix,
        )
    singly = [axis for axis in study.axes if goes_singly(axis)]
    if (runs := designs * math.prod(len(axis.values) for axis in singly)) > MAX_RUNS and singly:
        keys = " and ".join(axis.key for axis in singly)
        raise InputError(f"varying {keys} takes {runs:,} runs, more than {MAX_RUNS:,}", fix)


def _assessed(study: WhatIf, places: list[Array]) -> tuple[WhatIf, Outcomes, tuple[Skipped, ...]]:
    """Run the grid, leaving out any part that no point can assess."""
    assembly, outcomes = study.service.assembly, study.at(*places)
    never = {
        design: reason
        for design, (reason, points) in outcomes.refused.items()
        if points == len(places[0])
    }
    skipped = [
        Skipped(part.ref, "unassessed", reason)
        for design, reason in never.items()
        for part in study.designs[design]
    ]
    if kept := never and [each for design, each in enumerate(study.designs) if design not in never]:
        study = replace(study, designs=kept)
        outcomes = study.at(*places)
    if all(outcomes.reasons):
        cause = f"no point can be assessed: {outcomes.reasons[0]}"
        raise InputError(cause, "Check the values and the model.", file=assembly.source)
    if study.is_board:
        skipped += [each for each in assembly.skipped if each.kind == "unassessed"]
    return study, outcomes, tuple(skipped)


def _widening(study: WhatIf, prediction: Prediction) -> tuple[float, float]:
    """Return the factors by which sampling moves the ends of the range of the assembly as it is."""
    refs = {part.ref for parts in study.designs for part in parts}
    assessed = [part for part in prediction.parts if part.ref in refs]
    if len(assessed) < len(refs) or _is_slow(study):
        return 1.0, 1.0
    ends = (prediction.board if study.is_board else assessed[0]).years_to_target_range
    plain = replace(study, axes=()).at()
    if ends is None or not 0 < ends.low <= ends.high < math.inf or not plain.low.item() > 0:
        return 1.0, 1.0
    return ends.low / plain.low.item(), ends.high / plain.high.item()


def _shown(axis: Axis, study: WhatIf, prediction: Prediction) -> ShownAxis:
    present = _present(axis, study, prediction) if axis.is_numeric else None
    return ShownAxis(
        key=axis.key,
        unit=axis.kind.unit if axis.is_numeric else None,
        values=tuple(map(axis.shown, axis.values)),
        present=None if present is None else axis.shown(present),
        is_numeric=axis.is_numeric,
    )


def _present(axis: Axis, study: WhatIf, prediction: Prediction) -> float | None:
    name = axis.key.removeprefix("load.")
    if name in ("swing_factor", "shift"):
        return float(name == "swing_factor")
    if name != axis.key:
        return getattr(study.service.assembly.loads[study.loads[0]], name)
    refs = {parts[0].ref for parts in study.designs}
    used = (part.trace.used for part in prediction.parts if part.ref in refs)
    return next((first_number(inputs[name]) for inputs in used if name in inputs), None)


def _limits(study: WhatIf, margins: Array, margin: Callable[..., Array]) -> tuple[Limit, ...]:
    """Find every crossing of the target between neighbours on the first axis."""
    first, *others = study.axes
    meets, is_sound = margins >= 1, ~np.isnan(margins)
    rows, columns = np.nonzero((meets[:-1] != meets[1:]) & is_sound[:-1] & is_sound[1:])
    falls = meets[rows, columns]
    good, bad = first.places[rows + ~falls], first.places[rows + falls]
    beside = [axis.places[columns] for axis in others]
    values = _narrowed(study, good, bad, beside, margin) if len(rows) else good
    found: dict[int, list[tuple[bool, float]]] = {}
    for column, falling, value in zip(columns.tolist(), falls, values.tolist(), strict=True):
        found.setdefault(column, []).append((falling, value))
    limits = []
    for column in np.flatnonzero(is_sound.any(axis=0)).tolist():
        at = others[0].shown(others[0].values[column]) if others else None
        if column in found:
            limits += [
                Limit("at-most" if falling else "at-least", first.shown(value), at)
                for falling, value in found[column]
            ]
        else:
            limits.append(Limit("all-meet" if meets[:, column].any() else "none-meet", None, at))
    return tuple(limits)


def _narrowed(
    study: WhatIf, good: Array, bad: Array, beside: list[Array], margin: Callable[..., Array]
) -> Array:
    """Close in on each crossing from the side that meets the target.

    Life can jump, as when a body gains a row of balls, so this only ever subdivides.
    """
    is_slow, first = _is_slow(study), study.axes[0]
    pieces = 2 if is_slow or goes_singly(first) else int(np.clip(_PROBES // len(good), 2, 32))
    resolution = _SLOW_LIMIT_RESOLUTION if is_slow else _LIMIT_RESOLUTION
    rows = np.arange(len(good))
    for _ in range(math.ceil(-math.log(resolution, pieces))):
        probes = np.linspace(good, bad, pieces + 1, axis=1)
        if isinstance(first.kind, Whole):
            probes = probes.round()
        inner = probes[:, 1:-1]
        meets = margin(inner.ravel(), *(np.repeat(each, pieces - 1) for each in beside)) >= 1
        held = np.cumprod(meets.reshape(inner.shape), axis=1).sum(axis=1)
        good, bad = probes[rows, held], probes[rows, held + 1]
    return good
