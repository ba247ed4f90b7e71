"""A classified footprint as a part of the design, with each input's origin."""

from dataclasses import dataclass
from typing import Any

from solderrel.catalog import entries as catalog
from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.assembly import Part, Placement
from solderrel.design.contradictions import contradictions
from solderrel.design.families import AREA_ARRAYS, TWO_TERMINAL
from solderrel.design.inputs import Input
from solderrel.design.keys import PART
from solderrel.design.kinds import Quantity
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.formats.layout import Footprint, Point, bounds, corners
from solderrel.readers.boards.identify.classify import Verdict
from solderrel.readers.boards.identify.package import Package, Skip
from solderrel.units import MM

_MODULE_THICKNESS = 0.8 * MM
_SHORT_NAMES = {
    "electrolytic": "Al cap",
    "tantalum": "Ta cap",
    "array": "chip array",
    "power inductor": "inductor",
    "moulded diode": "diode",
}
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
_BODY_FROM_JOINTS = Notice(
    "estimated-body",
    "No name gives its size, so that is guessed from its joints. Set its body.",
    topic=Topic.ESTIMATED_BODY,
)


@dataclass(frozen=True)
class Entry:
    """A footprint. It is assessed unless ``skip`` says why not."""

    part: Part
    skip: Skip | None = None
    skip_if_fitted: Skip | None = None
    is_copy: bool = False
    """On one of a panel's further boards."""


def entry_of(ref: str, footprint: Footprint, verdict: Verdict) -> Entry:
    """Return a footprint's part, with whatever is known of it even if it is skipped."""
    package, skip = verdict
    inputs = _inputs(package, measured=footprint.pads is not None) if package else {}
    implausible = [key for key, given in inputs.items() if not _is_plausible(key, given.value)]
    inputs = {key: given for key, given in inputs.items() if key not in implausible}
    faults = [f"{key} is not plausible" for key in implausible]
    faults += [words for words, _ in contradictions(inputs)]
    if faults and not skip:
        skip = Skip("unassessed", f"by the file, its {faults[0]}")
    if skip:
        inputs.pop("family", None)
        inputs.pop("package", None)
    part = Part(
        ref=ref,
        inputs=inputs,
        footprint=footprint.name,
        placement=_placement(footprint, package),
        joint_positions=package.joint_positions if package else (),
        notices=_notices(package) if package else (),
        label=_label(package) if package and not skip else "",
    )
    if footprint.not_fitted and not (skip and skip.kind == "no-joint"):
        return Entry(part, Skip("not-fitted", footprint.not_fitted), skip)
    return Entry(part, skip, skip)


def _label(package: Package) -> str:
    if package.label or package.family == "chip":
        return package.label
    return _SHORT_NAMES.get(package.name, package.name)


def _inputs(package: Package, *, measured: bool) -> dict[str, Input]:
    seen = "the pads" if measured else "the footprint's name"
    values: dict[str, Any] = {"joints": package.joints}
    if package.family not in TWO_TERMINAL:
        values |= {
            "pitch": package.pitch,
            "neutral_distance": package.neutral_distance,
            "sides": None if package.family in AREA_ARRAYS else package.sides,
            "exposed_pad": package.exposed_pad,
            "joint.board_pad_diameter": package.pad_diameter,
            "joint.width": _joint_width(package),
        }
    elif package.family == "chip" and package.body and package.body[1] >= package.body[0]:
        # The rules take a chip's terminals to be on its short sides.
        length, width = package.body
        values |= {"neutral_distance": length / 2, "pitch": width, "joint.width": width}
    inputs = {
        key: Input(_rounded(value), "file", seen)
        for key, value in values.items()
        if value is not None
    }
    if package.family:
        inputs["family"] = Input(package.family, "file", "the pads and names" if measured else seen)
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
    if package.chip_type:
        inputs["chip_type"] = Input(package.chip_type, "file", "the reference and name")
    if package.substrate and package.family == "lga":
        board = (("material", Input(package.substrate)), ("thickness", Input(_MODULE_THICKNESS)))
        inputs["layers"] = Input((board,), "default", "a module's bare board")
    elif package.substrate:
        inputs["substrate"] = Input(package.substrate, "default", "usual for this kind of part")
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


def _joint_width(package: Package) -> float | None:
    """The usual rule takes a joint's width from the pitch, which fails for parts with few leads."""
    if package.family in AREA_ARRAYS or not (package.pad and package.pitch):
        return None
    return package.pad[1] if package.pad[1] < 0.44 * package.pitch else None


def _rounded(value: Any) -> Any:
    """To a micron, so that rounding in the file cannot make equal parts differ."""
    return round(value, 6) if isinstance(value, float) else value


def _is_plausible(key: str, value: Any) -> bool:
    kind = PART.keys[key].kind
    if not isinstance(kind, Quantity):
        return True
    low, high = kind.bounds
    return all(low <= number <= high for number in (value if type(value) is tuple else (value,)))


def _notices(package: Package) -> tuple[Notice, ...]:
    notices = [Notice("stand-in", package.caveat, topic=Topic.STAND_IN)] if package.caveat else []
    if package.body is None:
        notices.append(_BODY_FROM_JOINTS)
    elif package.body_source == "pads":
        notices.append(_BODY_FROM_PADS)
    return tuple(notices)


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
    return Placement(*footprint.on_board(*centre), footprint.side, footprint.rotation, size)
