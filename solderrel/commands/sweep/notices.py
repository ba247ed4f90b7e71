"""What a reader of a sweep must know, and refusing to show an ignored input as harmless."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.sweep.doubts import not_swept
from solderrel.commands.sweep.what_if import Outcomes, WhatIf
from solderrel.design.heating import SOURCES_OF_HEAT
from solderrel.design.inputs import value_or
from solderrel.engine.prediction import Prediction
from solderrel.errors import InputError
from solderrel.notices import Notice, Topic
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.words import percent, some_of, stated_years

_JOINT = ("joint.standoff", "joint.height", "joint.area")
_WOULD_FOLLOW = {
    "body": ("neutral_distance", "joints", "die", "layers"),
    "package": ("body", "neutral_distance", "joints", "pitch"),
    "pitch": ("body", "neutral_distance", "joints"),
    "joints": ("body", "neutral_distance"),
    "die": ("cte",),
    "joint.ball_diameter": _JOINT,
    "joint.pad_diameter": _JOINT,
    "joint.board_pad_diameter": _JOINT,
    "joint.standoff": ("joint.height",),
    "joint.paste_change": ("joint.height",),
    "temperature_rise": ("board_rise",),
    "dissipation": ("board_rise", "temperature_rise"),
    "thermal_resistance": ("temperature_rise",),
    "board.material": ("board.cte", "board.modulus", "board.layers"),
}
"""Unstated, these would follow the varied key by rule."""
_OWN_HEAT = ("temperature_rise", "dissipation", "thermal_resistance")
_MOST_NAMES_COMPARED = 20
_STANDING = (Topic.LEFT_OUT, Topic.STAND_IN, Topic.TOLERANCES)
"""Notices of the assembly as it is that hold for its variants too."""


def check_seen(study: WhatIf, outcomes: Outcomes) -> None:
    """Refuse an input that changes nothing: a flat line would pass for "it does not matter"."""
    for place, axis in enumerate(study.axes):
        lives = _along(study, outcomes, place)
        comparable = lives[:, np.isfinite(lives).sum(axis=0) > 1]
        if comparable.size and np.allclose(*_extremes(comparable), rtol=1e-12, atol=0):
            held = _held(study, axis.key)
            raise InputError(
                f"{axis.key} is not modelled here: {_models(study)} gives one life for all its "
                "values, which does not mean that it has no effect",
                f"Remove {', '.join(held)} from the file, or try another --model."
                if held
                else "Try another --model.",
                file=study.service.assembly.source,
            )


def sweep_notices(study: WhatIf, outcomes: Outcomes, prediction: Prediction) -> Iterator[Notice]:
    """Yield the notices of a sweep."""
    points = len(outcomes.reasons)
    mechanisms = dict.fromkeys(design.mechanism for design in study.designs)
    yield from study.service.assembly.notices
    if not any(axis.key == "power" for axis in study.axes):
        for notice in prediction.warnings:
            if notice.topic is Topic.POWER:
                yield Notice(notice.code, f"As it is: {notice.message}")
    for doubt in filter(None, outcomes.denials.values()):
        yield Notice(
            doubt.code,
            f"Some values would meet the target but for the doubt {doubt.code}, which --accept "
            f"overrules. {doubt.message}",
        )
    for finding in prediction.findings:
        if not not_swept(study, finding):
            message = f"Only lives are swept. At every point: {finding.summary}"
            yield Notice("not-swept", message)
    for reason, amount in Counter(filter(None, outcomes.reasons)).most_common():
        yield Notice("not-assessed", f"Not assessed at {amount:,} of {points:,} points: {reason}.")
    for place, axis in enumerate(study.axes):
        if held := _held(study, axis.key):
            yield Notice("held", f"As stated, {', '.join(held)} cannot follow {axis.key}.")
        for mechanism in mechanisms:
            if why := mechanism.hardly_seen.get(axis.key):
                message = f"Do not choose {axis.key} for {mechanism.subject} from this: {why}."
                yield Notice("hardly-seen", message)
            if axis.key in SOURCES_OF_HEAT and not mechanism.takes(axis.key):
                message = f"The heat at the {mechanism.subject} does not follow {axis.key}."
                yield Notice("held", message)
        if axis.key == "load.swing_factor" and any(
            phase.enclosure.rise or phase.enclosure.sun_rise
            for phase in study.service.assembly.phases
        ):
            message = f"{axis.key} scales the swings in the box, with what the box adds to them."
            yield Notice("swing-in-box", message)
        if axis.key in _OWN_HEAT:
            yield from _hotter_and_longer(study, _along(study, outcomes, place), axis.key)
        if not axis.is_numeric and len(axis.values) <= _MOST_NAMES_COMPARED:
            lives = _along(study, outcomes, place)
            for one, other in combinations(range(len(lives)), 2):
                if np.isfinite(lives[one]).all() and np.array_equal(lives[one], lives[other]):
                    names = " from ".join(str(axis.shown(axis.values[at])) for at in (one, other))
                    yield Notice("not-modelled", f"{_models(study)} does not tell {names}.")
        if axis.key == "solder":
            yield Notice("alloy", "No model here ranks alloys reliably: test before you change.")
    yield from _of_models(study, outcomes, prediction)
    if not study.is_board:
        yield from _rest_of_board(study, prediction)


def _hotter_and_longer(study: WhatIf, lives: Array, key: str) -> Iterator[Notice]:
    """A ceramic body that warms alone catches up with the board's expansion."""
    is_held = (
        key == "thermal_resistance"
        or "board_rise" in study.stated[0]
        or (key == "temperature_rise" and "dissipation" in study.stated[0])
    )
    if is_held and (lives[1:] > 1.01 * lives[:-1]).any():
        yield Notice(
            "hotter-lives-longer",
            "The hotter part lives longer only because its board's rise is held: its own heat "
            "makes up for the board's greater expansion. A real board warms with the part, so do "
            "not run it hotter: vary board_rise with it, or give its dissipation and no rises.",
        )


def _along(study: WhatIf, outcomes: Outcomes, place: int) -> Array:
    """Return lives with a row for each value of one axis."""
    shape = len(study.axes[0].values), -1
    grids = [lives.reshape(shape) for lives in (outcomes.years, outcomes.characteristic_years)]
    return np.hstack([grid.T if place else grid for grid in grids])


def _extremes(lives: Array) -> tuple[Array, Array]:
    return np.nanmin(lives, axis=0), np.nanmax(lives, axis=0)


def _models(study: WhatIf) -> str:
    return " and ".join(sorted({inputs["model"].value for inputs in study.stated}))


def _held(study: WhatIf, key: str) -> list[str]:
    varied = {axis.key for axis in study.axes}
    if key == "load.per_day":
        load = study.service.assembly.loads[study.loads[0]]
        is_stated = not {"hot_dwell", "cold_dwell"} <= set(load.assumed)
        return ["the dwells"] if is_stated and "load.hot_dwell" not in varied else []
    own = study.designs[0].sites[0].inputs if key == "package" else study.stated[0]
    if key in ("board.material", "package"):  # What a board file says gives way to these.
        own = {name: given for name, given in own.items() if given.origin == "user"}
    return [other for other in _WOULD_FOLLOW.get(key, ()) if other in own and other not in varied]


def _of_models(study: WhatIf, outcomes: Outcomes, prediction: Prediction) -> Iterator[Notice]:
    refs: dict[Notice, list[str]] = {}
    most: Counter[Notice] = Counter()
    points = sum(not reason for reason in outcomes.reasons)
    for (notice, design), amount in outcomes.notices.items():
        if notice.topic is not Topic.OWN_TEST:
            refs.setdefault(notice, []).append(study.designs[design].ref)
            most[notice] = max(most[notice], amount)
    keeps_test = not any(axis.key.startswith("test.") for axis in study.axes)
    firsts = {design.ref for design in study.designs}
    for part in prediction.sites:
        for notice in part.warnings:
            holds = notice.topic in _STANDING or (keeps_test and notice.topic is Topic.OWN_TEST)
            if holds and part.ref in firsts:
                refs.setdefault(notice, []).append(part.ref)
    for notice, names in refs.items():
        some = some_of(names, 3)
        places = [some] if len(names) < len(study.designs) else []
        if 0 < most[notice] < points:
            places.append(f"{most[notice]:,} of the points")
        where = f"{', '.join(places)}: " if places else ""
        yield replace(notice, message=where + notice.message)


def _rest_of_board(study: WhatIf, prediction: Prediction) -> Iterator[Notice]:
    ref, years = study.designs[0].ref, study.service.assembly.target.years
    quantity = value_or(study.stated[0], "quantity", 1)
    if quantity > 1:
        yield Notice("one-part", f"Lives are of one {ref}; the board carries {quantity}.")
    board = prediction.assessment
    if years and board and any(site.ref != ref for site in prediction.sites):
        others = [sum(each != ref for each in design.refs) for design in board.designs]
        hazard = replace(board.distribution, copies=np.array(others)).board_hazard(years)
        share = percent(fraction_from_hazard(hazard).item())
        yield Notice(
            "one-part",
            f"The target is judged on {ref} alone. As they are, the other parts fail {share} of "
            f"boards in {stated_years(years)}.",
        )
