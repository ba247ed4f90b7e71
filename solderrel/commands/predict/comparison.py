"""What changed since a stored prediction?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import PureWindowsPath
from typing import Any

from solderrel.commands.predict.baseline import Baseline, load_numbers, rounded
from solderrel.commands.predict.compact_baseline import is_kept, loads_digest
from solderrel.engine.damage import life_ratio
from solderrel.engine.prediction import (
    ChangedInput,
    ChangedMargin,
    ChangedPart,
    Comparison,
    Gate,
    PartPrediction,
    Prediction,
)
from solderrel.errors import InputError, quote
from solderrel.notices import Notice
from solderrel.version import __version__

LEAST_CHANGE = 0.005
"""A life that moved by less is unchanged: saving a board in another version can move it so."""
_ROUNDING = 1e-6


def baseline_for(prediction: Prediction, stored: Sequence[Baseline], *, alone: bool) -> Baseline:
    """Find an assembly's stored result: by path, then file name, then name.

    One file against one stored result needs no match: revisions are often named apart.
    """
    if alone and len(stored) == 1:
        return stored[0]
    path = PureWindowsPath(prediction.source)
    for matches in (
        [each for each in stored if PureWindowsPath(each.source) == path],
        [each for each in stored if PureWindowsPath(each.source).name == path.name],
        [each for each in stored if each.name == prediction.name],
    ):
        if len(matches) == 1:
            return matches[0]
    raise InputError(
        f"holds no single result for {quote(prediction.source)}",
        "Store the baseline again with that file, or compare one file at a time.",
        file=stored[0].file,
    )


def compare(prediction: Prediction, baseline: Baseline, margin: float, gate: Gate) -> Comparison:
    """Sort the parts by what became of them."""
    same_fraction = baseline.max_failed in (None, prediction.assembly.target.max_failed.value)
    noticed = min(margin, LEAST_CHANGE)
    added, worse, better, unchanged = [], [], [], 0
    for part in prediction.sites:
        old = baseline.parts.get(part.ref)
        if old is None:
            was = baseline.skipped.get(part.ref)
            added.append(ChangedPart(part.ref, None, part.years_to_target, status=was))
            continue
        ratios = [_ratio(part.characteristic_years, old.characteristic_years, baseline)]
        if same_fraction:
            ratios.append(_ratio(part.years_to_target, old.years_to_target, baseline))
        if min(ratios) < 1 - noticed - _ROUNDING:
            worse.append(_changed(part, baseline, min(ratios), same_fraction))
        elif max(ratios) > 1 + noticed + _ROUNDING:
            better.append(_changed(part, baseline, max(ratios), same_fraction))
        else:
            unchanged += 1
    assessed = {part.ref for part in prediction.sites}
    skipped = {each.ref: each.kind for each in prediction.skipped}
    removed = [
        ChangedPart(
            ref, old.years_to_target if same_fraction else None, None, status=skipped.get(ref)
        )
        for ref, old in baseline.parts.items()
        if ref not in assessed
    ]
    old_years, new_years = baseline.board_years, prediction.board.years_to_target
    board_ratio = None
    if same_fraction and old_years is not None and new_years is not None:
        board_ratio = _ratio(new_years, old_years, baseline)
    elif gate == "board" and new_years is not None:
        raise InputError(
            "holds no life of the board for this max_failed, so --gate board cannot judge by it",
            "Store the baseline again with the same target.",
            file=baseline.file,
        )
    least = 1 - margin - _ROUNDING
    beyond = tuple(part.ref for part in worse if (part.life_ratio or 0) < least)
    margins = tuple(_changed_margins(prediction, baseline, least))
    lost_life = bool(beyond) if gate == "part" else board_ratio is not None and board_ratio < least
    return Comparison(
        file=baseline.file,
        margin=margin,
        added=tuple(added),
        removed=tuple(removed),
        better=tuple(sorted(better, key=lambda part: -(part.life_ratio or 0))),
        worse=tuple(sorted(worse, key=lambda part: part.life_ratio or 0)),
        unchanged=unchanged,
        beyond_margin=beyond,
        gate=gate,
        board_life_ratio=board_ratio,
        least_margins=margins,
        is_regression=lost_life or any(each.is_regression for each in margins),
        warnings=tuple(_differences(prediction, baseline, same_fraction)),
        lost_life=lost_life,
    )


def _changed_margins(
    prediction: Prediction, baseline: Baseline, least: float
) -> Iterator[ChangedMargin]:
    for key, finding in prediction.findings_by_key.items():
        if (old := baseline.least_margins.get(key)) is not None:
            is_worse = _ratio(finding.margin, old, baseline) < least
            yield ChangedMargin(finding.subject, old, finding.margin, is_worse)


def _ratio(new: float, old: float, baseline: Baseline) -> float:
    return float(life_ratio(rounded(new, baseline.digits), old))


def _changed(
    part: PartPrediction, baseline: Baseline, ratio: float, comparable: bool
) -> ChangedPart:
    """Name the stated inputs that differ; the derived ones follow from them."""
    old = baseline.parts[part.ref]
    differing = [
        ChangedInput(key, was, given.value, given.unit)
        for key, given in part.inputs.items()
        if old.inputs and (not baseline.digits or key in old.inputs or is_kept(key, given))
        if not _same(was := old.inputs.get(key, (None,))[0], rounded(given.value, baseline.digits))
    ]
    stated = [each for each in differing if part.inputs[each.key].origin in ("user", "file")]
    before = old.years_to_target if comparable else None
    return ChangedPart(part.ref, before, part.years_to_target, ratio, tuple(stated or differing))


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, float | int) and isinstance(new, float | int):
        return math.isclose(old, new, rel_tol=_ROUNDING)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[key], new[key]) for key in old)
    return bool(old == new)


def _differences(
    prediction: Prediction, baseline: Baseline, same_fraction: bool
) -> Iterator[Notice]:
    loads = [load_numbers(asdict(load)) for load in prediction.loads]
    if (baseline.loads_digest and baseline.loads_digest != loads_digest(prediction)) or (
        baseline.loads is not None and not _same(list(map(load_numbers, baseline.loads)), loads)
    ):
        yield Notice("baseline-loads", "The baseline was computed under other loads.")
    for key in sorted(baseline.least_margins.keys() ^ prediction.findings_by_key.keys()):
        which = "the baseline" if key in baseline.least_margins else "this revision"
        yield Notice("baseline-loads", f"Only {which} has a margin in {key}: it is not compared.")
    if not same_fraction:
        message = "The baseline had another max_failed, so only characteristic lives are compared."
        yield Notice("baseline-target", message)
    if baseline.version != __version__:
        message = f"The baseline is from solderrel {baseline.version}, whose models may differ."
        yield Notice("baseline-version", message)
