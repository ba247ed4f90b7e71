"""What if one or two inputs were other than they are, and how far may they go?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.commands.predict.analysis import all_designs, predict, predict_site
from solderrel.commands.sweep.axis import MAX_POINTS, Axis, too_many_points
from solderrel.commands.sweep.doubts import sweep_doubts
from solderrel.commands.sweep.loads import loads_to_vary
from solderrel.commands.sweep.notices import check_seen, sweep_notices
from solderrel.commands.sweep.result import GridPoints, Limit, ShownAxis, Sweep
from solderrel.commands.sweep.what_if import Outcomes, WhatIf
from solderrel.design.assembly import Assembly, Skipped
from solderrel.design.inputs import Input
from solderrel.design.keys import PART_COUNTS
from solderrel.design.kinds import Whole
from solderrel.design.mission import HEATING
from solderrel.design.overrides import with_inputs
from solderrel.engine.batches import first_number
from solderrel.engine.board_heat import with_heat
from solderrel.engine.mechanism import Design, design_named
from solderrel.engine.mission import outside_the_box, phases_of
from solderrel.engine.prediction import Prediction
from solderrel.engine.service import Service
from solderrel.engine.shown import shown_target
from solderrel.errors import InputError
from solderrel.mechanisms.registry import OWN_TABLES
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
_FINEST_TOLD = 32
"""What moves a limit by less than one such part of a step gets no note."""
_FOR_EVERY_PART = ("solder", "model", "beta")


def sweep(
    assembly: Assembly,
    axes: Sequence[Axis],
    catalog: Catalog = BUILT_IN,
    *,
    ref: str | None = None,
    load: str | None = None,
    tell: Callable[[str], None] = lambda _: None,
) -> Sweep:
    """Assess the board, or the site ``ref`` alone, at every combination of the axes' values.

    With a target, solve for the limit of the first axis that holds numbers. ``tell`` hears of a
    long wait before it begins.
    """
    axes = _checked(axes, catalog)
    if any(axis.key == "dissipation" for axis in axes):
        assembly = _with_watts(assembly, catalog, ref)
    if assembly.target.cycles and any(axis.key == "load.per_day" for axis in axes):
        raise InputError("a target in cycles cannot follow load.per_day", "Give it in --years.")
    of_board = all_designs(assembly, catalog)
    designs = _designs(assembly, of_board, axes, ref)
    load_keys = [axis.key.removeprefix("load.") for axis in axes if axis.key.startswith("load.")]
    study = WhatIf(Service.of(assembly, catalog), designs, axes, [], is_board=ref is None)
    _check_size(study)
    if _is_slow(study):
        tell("Each point is a finite-element simulation, so this may take minutes.")
    if ref is not None and any(design.is_slow for design in of_board):
        # A note on the other parts is not worth simulating them.
        prediction = predict_site(assembly, catalog, ref)
    else:
        prediction = predict(assembly, catalog, designs=of_board)
    draws = {site.ref: site.design.draws for site in prediction.sites}
    study = replace(
        study,
        designs=[replace(each, draws=draws.get(each.ref, each.draws)) for each in designs],
        loads=loads_to_vary(assembly, load_keys, load),
    )
    places = [grid.ravel() for grid in np.meshgrid(*(axis.places for axis in axes), indexing="ij")]
    study, outcomes, skipped = _assessed(study, places)
    check_seen(study, outcomes)
    shown = tuple(_shown(axis, study, prediction) for axis in axes)
    points = GridPoints(shown, outcomes, [design.ref for design in study.designs])
    has_limit = assembly.target.years and axes[0].is_numeric
    limits = _limits(study, outcomes, points.grid(outcomes.margin)) if has_limit else ()
    return Sweep(
        name=assembly.name,
        source=assembly.source,
        ref=None if ref is None else designs[0].ref,
        target=shown_target(assembly.target),
        axes=shown,
        limits=limits,
        points=points,
        skipped=skipped,
        doubts=sweep_doubts(study, outcomes, prediction),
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
                catalog.named_package(value)
            if problems := list(catalog.unknown_names({axis.key: Input(value)})):
                raise InputError.of(problems)
        checked.append(axis)
    return sorted(checked, key=lambda axis: not axis.is_numeric)


def _with_watts(assembly: Assembly, catalog: Catalog, ref: str | None) -> Assembly:
    """Make a part a source of heat, so that the board under it follows its watts."""
    part = assembly.part(ref)
    if "dissipation" in part.inputs:
        return assembly
    source = with_inputs(part, {"dissipation": Input(0.0, "default")})
    parts = tuple(source if each is part else each for each in assembly.parts)
    return with_heat(replace(assembly, parts=parts), catalog)


def _designs(
    assembly: Assembly, designs: list[Design], axes: Sequence[Axis], ref: str | None
) -> list[Design]:
    of_all = ("board", "load", "enclosure", "power", *_FOR_EVERY_PART, *OWN_TABLES)
    of_one_part = any(axis.key.partition(".")[0] not in of_all for axis in axes)
    if ref is not None and any(axis.key in PART_COUNTS for axis in axes):
        raise InputError(
            "with --part, lives are of one part, however many the board has",
            "Vary the quantity in a file that holds only this part, without --part.",
        )
    for axis in axes:
        table = axis.key.partition(".")[0]
        if table in OWN_TABLES and table not in assembly.tables:
            cause = f"{axis.key} counts only where [{table}] is asked for"
            raise InputError(cause, f"Add a [{table}] table.", file=assembly.source)
    if ref is not None:
        return [design_named(designs, assembly, ref)]
    if of_one_part or not designs:
        assembly.part(None)  # Refuses a board of several parts, and says how to name one.
    return designs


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
    singly = [axis for axis in study.axes if study.goes_singly(axis)]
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
        for part in study.designs[design].sites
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
        assembly = study.service.assembly
        return getattr(outside_the_box(assembly.loads[study.loads[0]], assembly.phases), name)
    if name in HEATING.keys:
        box = phases_of(study.service.assembly)[-1].enclosure
        return box.time_constant if name == "enclosure.lag" else getattr(box, name.split(".")[1])
    refs = {design.ref for design in study.designs}
    used = (part.working.used for part in prediction.sites if part.ref in refs)
    return next((first_number(inputs[name]) for inputs in used if name in inputs), None)


def _limits(study: WhatIf, outcomes: Outcomes, margins: Array) -> tuple[Limit, ...]:
    """Find every crossing of the target between neighbours on the first axis."""
    first, *others = study.axes
    meets, is_sound = margins >= 1, ~np.isnan(margins)
    rows, columns = np.nonzero((meets[:-1] != meets[1:]) & is_sound[:-1] & is_sound[1:])
    falls = meets[rows, columns]
    good, bad = first.places[rows + ~falls], first.places[rows + falls]
    beside = [axis.places[columns] for axis in others]
    values = _narrowed(study, outcomes, good, bad, beside) if len(rows) else good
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
    study: WhatIf, outcomes: Outcomes, good: Array, bad: Array, beside: list[Array]
) -> Array:
    """Close in on each crossing from the side that meets the target.

    Life can jump, as when a body gains a row of balls, so this only ever subdivides.
    """
    is_slow, first = _is_slow(study), study.axes[0]
    pieces = 2 if is_slow or study.goes_singly(first) else int(np.clip(_PROBES // len(good), 2, 32))
    resolution = _SLOW_LIMIT_RESOLUTION if is_slow else _LIMIT_RESOLUTION
    rows = np.arange(len(good))
    for step in range(math.ceil(-math.log(resolution, pieces))):
        probes = np.linspace(good, bad, pieces + 1, axis=1)
        if isinstance(first.kind, Whole):
            probes = probes.round()
        inner = probes[:, 1:-1]
        probed = study.at(inner.ravel(), *(np.repeat(each, pieces - 1) for each in beside))
        meets = probed.margin >= 1
        if pieces**step < _FINEST_TOLD:
            outcomes.denials.update({code: each for code, each in probed.denials.items() if each})
        held = np.cumprod(meets.reshape(inner.shape), axis=1).sum(axis=1)
        good, bad = probes[rows, held], probes[rows, held + 1]
    return good
