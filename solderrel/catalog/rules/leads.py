"""A lead's material, shape and stiffness."""

from functools import partial

import numpy as np

from solderrel.catalog.batch import PartBatch, Rule, assumed, derived
from solderrel.catalog.lookup import BUILT_IN
from solderrel.catalog.part_kinds import is_housed
from solderrel.catalog.rules.outline import is_two_sided
from solderrel.catalog.rules.typical import has_typical, kind_of
from solderrel.design.inputs import Input
from solderrel.frozen import frozen
from solderrel.physics.leads import diagonal_stiffness, gull_wing, j_lead, lead_stiffness
from solderrel.units import MIL, MM

_DIMENSIONS = ("height", "width", "thickness", "bend_radius", "foot_radius", "shoulder")
SHAPE_KEYS = tuple(f"lead.{name}" for name in (*_DIMENSIONS, "angle"))
_POISSON = 0.3
_WIDEST_PIN = 0.64 * MM
_MOST_APART = 4
_PIN_HEIGHTS = (1.2 * MM, 4 * MM)


@frozen
class _TypicalLead:
    """A shape in mil, and its stiffness in copper [N/m], rounded from the curved-beam model."""

    name: str
    stiffness: float
    height: float
    width: float
    thickness: float
    bend_radius: float
    shoulder: float
    foot_radius: float = 0.0


_SMALL_OUTLINE = _TypicalLead("a TSOP's lead", 110 / MM, 22, 8, 5, 6, 6)
_QUAD = _TypicalLead("a QFP's lead", 12 / MM, 60, 8, 6, 8, 15)
_J = _TypicalLead("a PLCC's lead", 46 / MM, 90, 17, 10, 10, 5, foot_radius=30)


def _typical(parts: PartBatch) -> _TypicalLead:
    if parts.family == "j-lead":
        return _J
    return _SMALL_OUTLINE if is_two_sided(parts) else _QUAD


def _dimension(name: str, parts: PartBatch) -> Input:
    if name in ("bend_radius", "foot_radius") and has_typical(parts, "lead.thickness"):
        radius = np.minimum(parts.number("lead.thickness"), parts.number("lead.height") / 2)
        return assumed(radius, "as the lead is thick")
    lead = _typical(parts)
    return assumed(getattr(lead, name) * MIL, lead.name)


def _width(parts: PartBatch) -> Input:
    if _has_pins(parts):
        return assumed(np.minimum(parts.number("joint.width"), _WIDEST_PIN), "at most 0.64 mm")
    if has_typical(parts, "lead.thickness"):
        return assumed(parts.number("joint.width"), "as wide as its joint")
    return _dimension("width", parts)


def _height(parts: PartBatch) -> Input:
    if not _has_pins(parts):
        return _dimension("height", parts)
    # The few leads of a buzzer or a choke lie far apart, and are no longer for it.
    in_rows = np.where(parts.number("joints") > _MOST_APART, parts.number("pitch"), 0.0)
    return assumed(np.clip(in_rows, *_PIN_HEIGHTS), "about the pitch of a row of pins")


def _has_pins(parts: PartBatch) -> bool:
    """Tell a housing whose leads are rows of pins, which grow with their pitch."""
    return _is_housed(parts) and not has_typical(parts, "lead.height")


def _is_housed(parts: PartBatch) -> bool:
    kind = kind_of(parts)
    return kind is not None and is_housed(kind)


def _direction(parts: PartBatch) -> Input:
    if _is_housed(parts):
        sides = parts.sides("body")
        return derived(np.arctan2(np.maximum(*sides), np.minimum(*sides)), "the body's diagonal")
    if not is_two_sided(parts):
        return assumed(np.pi / 4, "the corner of a square")
    half_row = parts.number("pitch") * (parts.number("joints") / 2 - 1) / 2
    angle = np.arcsin(np.clip(half_row / parts.number("neutral_distance"), 0, 1))
    return derived(angle, "from the centre to the end of a row")


def _stiffness(parts: PartBatch) -> Input:
    modulus = parts.number("lead.modulus")
    if not (parts.given(*SHAPE_KEYS, "lead.direction") or has_typical(parts, "lead.thickness")):
        lead, copper = _typical(parts), BUILT_IN.entry("material", "copper")
        return assumed(lead.stiffness * modulus / copper["modulus"], lead.name)
    shape = {name: parts.number(f"lead.{name}") for name in ("height", "bend_radius", "shoulder")}
    if parts.family == "j-lead":
        line = j_lead(**shape, foot_radius=parts.number("lead.foot_radius"))
    else:
        line = gull_wing(**shape, leg_angle=parts.number("lead.angle"))
    parts.refuse_where(
        np.less(line[1].length, -1e-12), "the lead's bends are taller than lead.height"
    )
    along, across = lead_stiffness(
        line,
        width=parts.number("lead.width"),
        thickness=parts.number("lead.thickness"),
        modulus=modulus,
        poisson=_POISSON,
    )
    stiffness = diagonal_stiffness(
        along=along, across=across, direction=parts.number("lead.direction")
    )
    return derived(stiffness, "the corner lead as a curved beam")


RULES: dict[str, Rule] = {
    **{f"lead.{name}": partial(_dimension, name) for name in _DIMENSIONS},
    "lead.width": _width,
    "lead.height": _height,
    "lead_frame": lambda _: assumed("copper"),
    "lead.modulus": lambda parts: parts.material("lead_frame").inputs["modulus"],
    "lead.cte": lambda parts: parts.material("lead_frame").inputs["cte"],
    "lead.angle": lambda _: assumed(np.pi / 2),
    "lead.direction": _direction,
    "stiffness": _stiffness,
}
