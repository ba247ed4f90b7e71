"""A classified footprint as a part of the design, with each input's origin."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from solderrel.catalog import entries as catalog
from solderrel.catalog.lookup import BUILT_IN
from solderrel.catalog.outlines.standard import wide_terminals
from solderrel.catalog.part_kinds import (
    OF_THE_KIND,
    as_kind,
    construction,
    is_housed,
    typical_sizes,
)
from solderrel.catalog.rules.joints import usual_terminal_width
from solderrel.design.assembly import Part, Placement, Reading
from solderrel.design.contradictions import contradictions
from solderrel.design.families import AREA_ARRAYS, TWO_TERMINAL
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.keys import PART
from solderrel.design.kinds import Quantity
from solderrel.errors import quote
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.formats.layout import Footprint, Point, bounds, corners
from solderrel.readers.boards.identify.classify import Verdict
from solderrel.readers.boards.identify.package import Package, Skip
from solderrel.readers.boards.identify.values import value_of
from solderrel.units import MM

_BODY_NOTES = {
    "outline": "the footprint's fabrication outline",
    "name": "the footprint's name",
    "pads": "estimated from the pads",
}
_BODY_FROM_PADS = Notice(
    "estimated-body",
    "The file shows no outline, so its body size is estimated from the pads.",
    topic=Topic.ESTIMATED_BODY,
)
_BODY_GUESSED = Notice(
    "estimated-body",
    "No name gives its size, so that is guessed. Set its body.",
    topic=Topic.ESTIMATED_BODY,
)
_MASK_DEFINED = Notice(
    "mask-defined",
    "Its lands are mask-defined, and are taken at the size of the mask's openings.",
)


@frozen
class BoardPart:
    """A footprint. It is assessed unless ``skip`` says why not."""

    part: Part
    skip: Skip | None = None
    skip_if_fitted: Skip | None = None
    is_copy: bool = False
    """On one of a panel's further boards."""
    footprint: Footprint | None = None
    disagreement: str = ""
    """How the bill of materials differs, as a clause."""


def entry_of(ref: str, footprint: Footprint, verdict: Verdict) -> BoardPart:
    """Return a footprint's part, with whatever is known of it even if it is skipped."""
    package, skip = verdict.package, verdict.skip
    is_measured = footprint.pads is not None
    inputs, faults = _checked_inputs(package, is_measured) if package else ({}, [])
    if faults and not skip:
        skip = Skip("unassessed", f"by the file, its {faults[0]}")
    value = value_of(footprint.value)
    part = Part(
        ref=ref,
        inputs=inputs,
        footprint=footprint.name,
        placement=_placement(footprint, package),
        joint_positions=package.joint_positions if package else (),
        notices=tuple(_size_notices(package)) if package else (),
        evidence=verdict.evidence,
        body_source=package.body_source if package and package.body else "",
        value=footprint.value,
        part_number=footprint.part_number,
        ohms=value.amount if value and value.unit in ("ohm", "") else None,
    )
    if skip:
        kept = {key: given for key, given in inputs.items() if key not in ("family", "package")}
        part = replace(part, inputs=kept)
    elif package and package.kind:
        readings = _other_readings(inputs, verdict, is_measured)
        label = "" if package.family == "chip" else package.name
        notices = (*_kind_notices(package, verdict, readings), *part.notices)
        part = replace(part, label=label, notices=notices, other_readings=readings)
        part = as_kind(part, package.kind)
    entry = BoardPart(part, skip, skip, footprint=footprint, disagreement=verdict.disagreement)
    if footprint.not_fitted and not (skip and skip.kind == "no-joint"):
        return replace(entry, skip=Skip("not-fitted", footprint.not_fitted))
    return entry


@lru_cache(maxsize=1024)
def _checked_inputs(package: Package, is_measured: bool) -> tuple[dict[str, Input], list[str]]:
    """Return the inputs that are plausible, and in words all that is wrong."""
    inputs = _inputs(package, measured=is_measured)
    implausible = [key for key, given in inputs.items() if not _is_plausible(key, given.value)]
    inputs = {key: given for key, given in inputs.items() if key not in implausible}
    faults = [f"{key} is not plausible" for key in implausible]
    return inputs, faults + [words for words, _ in contradictions(inputs)]


def _other_readings(own: Inputs, verdict: Verdict, is_measured: bool) -> tuple[Reading, ...]:
    """Return the open kinds that are built differently, and so could have another life."""
    if not verdict.others:
        return ()
    readings, builds = [], [_build(own)]
    for other in verdict.others:
        inputs, faults = _checked_inputs(other, is_measured)
        if other.kind and not faults and _build(inputs) not in builds:
            builds.append(_build(inputs))
            readings.append(Reading(other.kind.name, inputs))
    return tuple(readings)


def _build(inputs: Inputs) -> list[object]:
    values = values_of(BUILT_IN.described(inputs))
    size = values.get("body") if values["family"] in TWO_TERMINAL else None
    return [size, *map(values.get, ("family", "chip_type", "substrate", "layers"))]


def _kind_notices(
    package: Package, verdict: Verdict, readings: tuple[Reading, ...]
) -> Iterator[Notice]:
    kind = package.kind.name if package.kind else ""
    if others := [quote(reading.kind) for reading in readings if reading.kind != kind]:
        message = (
            f"The board file does not settle what it is. It is assessed as the kind {quote(kind)}; "
            f"if it is {' or '.join(others)}, say so in an assembly file."
        )
        yield Notice("open-kind", message, Topic.OPEN_KIND)
    elif not verdict.is_named and package.family not in (*AREA_ARRAYS, *TWO_TERMINAL):
        message = f"No name tells its leads; from the pads its kind is taken as {quote(kind)}."
        yield Notice("stand-in", message, Topic.STAND_IN)
    for conflict in verdict.conflicts:
        yield Notice("conflicting-evidence", f"Check this part: {conflict}.", Topic.OPEN_KIND)


def _inputs(package: Package, *, measured: bool) -> dict[str, Input]:
    seen = "the pads" if measured else "the footprint's name"
    values: dict[str, Any] = {"joints": package.joints}
    # Where a tab is the joint that is assessed, what the leads measure would mislead.
    has_tab = package.kind is not None and "tab" in typical_sizes(package.kind)
    if package.family not in TWO_TERMINAL and not has_tab:
        values |= {
            "pitch": _pitch(package),
            "neutral_distance": package.neutral_distance,
            "sides": None if package.family in AREA_ARRAYS else package.sides,
            "exposed_pad": package.exposed_pad,
            "joint.board_pad_diameter": package.pad_diameter,
            "joint.width": _joint_width(package),
        }
    elif package.family == "chip" and package.body:
        values |= wide_terminals(package.body)
    inputs = {
        key: Input(_rounded(value), "file", seen)
        for key, value in values.items()
        if value is not None
    }
    if package.kind:
        found = {"kind": package.kind.name, **values_of(construction(package.kind))}
        told = "the pads and names" if measured else seen
        inputs |= {key: Input(found[key], "file", told) for key in OF_THE_KIND if key in found}
    listed = BUILT_IN.find("package", package.name)
    if package.name:
        name = package.name if not listed or _is_like(package, listed) else _other_name(package)
        inputs["package"] = Input(name, "file", _BODY_NOTES[package.body_source])
    if package.body and not (listed and package.family == "chip"):
        # A chip's first side is its length; other parts are alike however they are drawn.
        sides = package.body if package.family in TWO_TERMINAL else sorted(package.body)[::-1]
        inputs["body"] = Input(
            tuple(map(_rounded, sides)),
            "derived" if package.body_source == "pads" else "file",
            _BODY_NOTES[package.body_source],
        )
    return inputs


def _is_like(package: Package, listed: catalog.Entry) -> bool:
    """Tell whether the catalog's package of the same name may fill in what the file lacks."""
    if package.family in TWO_TERMINAL:
        return True
    if package.family != listed["family"] or "pitch" not in listed.inputs:
        return False
    if not package.body:
        return False
    pairs = list(zip(sorted(package.body), sorted(listed["body"]), strict=True))
    # Three leads stand two pitches apart.
    if package.pitch and package.joints != 3:
        pairs.append((package.pitch, listed["pitch"]))
    return all(abs(found - usual) <= 0.1 * usual for found, usual in pairs)


def _other_name(package: Package) -> str:
    """Return a name that the catalog does not take for its own package."""
    sides = sorted(package.body or (), reverse=True)
    return f"{package.name} {'x'.join(f'{side / MM:.3g}' for side in sides) or 'unsized'}"


def _pitch(package: Package) -> float | None:
    """The two contacts of a battery's holder lie farther apart than any pitch."""
    is_too_wide = package.pitch and not _is_plausible("pitch", package.pitch)
    return None if is_too_wide and package.kind and is_housed(package.kind) else package.pitch


def _joint_width(package: Package) -> float | None:
    """Return a land's width, if it is less than the usual rule takes from the pitch."""
    if package.family in AREA_ARRAYS or not (package.pad and package.pitch):
        return None
    # The lands of a part with two terminals say little of the terminals, which its kind knows.
    if package.kind and (
        "lead.width" in typical_sizes(package.kind)
        or (package.joints == 2 and "lands.width" in package.kind.inputs)
    ):
        return None
    widest = (0.5 if package.family == "qfn" else 0.44) * package.pitch
    if package.kind and package.kind.name == "qfn":
        widest = float(usual_terminal_width(np.asarray(package.pitch)))
    return package.pad[1] if package.pad[1] < widest else None


def _rounded(value: Any) -> Any:
    """To a micron, so that rounding in the file cannot make equal parts differ."""
    return round(value, 6) if isinstance(value, float) else value


def _is_plausible(key: str, value: Any) -> bool:
    kind = PART.keys[key].kind
    if not isinstance(kind, Quantity):
        return True
    low, high = kind.bounds
    return all(low <= number <= high for number in (value if type(value) is tuple else (value,)))


def _size_notices(package: Package) -> Iterator[Notice]:
    if package.body is None:
        yield _BODY_GUESSED
    elif package.body_source == "pads":
        yield _BODY_FROM_PADS
    if package.mask_defined:
        yield _MASK_DEFINED


def _placement(footprint: Footprint, package: Package | None) -> Placement:
    """Place the centre of the body. A footprint's origin is often its first pin."""
    drawn = footprint.body
    size: Point | None
    if package and package.family and package.body:
        size = package.body[::-1] if package.upright else package.body
        centre = drawn[:2] if drawn and package.body_source == "outline" else package.centre
    else:
        box = drawn or bounds(corner for pad in footprint.pads or () for corner in corners(pad))
        centre, size = (box[:2], box[2:]) if box else ((0.0, 0.0), None)
    x, y = footprint.on_board(*centre)
    return Placement(x, y, footprint.side, footprint.rotation, size, footprint.height)
