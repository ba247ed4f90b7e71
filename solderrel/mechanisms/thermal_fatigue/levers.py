"""The practical changes to a part, its board or its service. None knows what it gains."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.entries import Entry
from solderrel.catalog.part_kinds import construction
from solderrel.catalog.rules.outline import chip_sides
from solderrel.catalog.rules.stacks import is_solid
from solderrel.catalog.solders import is_like
from solderrel.design.assembly import Part
from solderrel.design.families import AREA_ARRAYS, BALL_ARRAYS, LEADED, TWO_TERMINAL
from solderrel.design.heating import SOURCES_OF_HEAT
from solderrel.design.inputs import Input
from solderrel.design.keys import BOARD, PLATE_KEYS
from solderrel.engine.changes import SMALLER_SWING, Change
from solderrel.physics.paste import LARGEST_MEASURED_CHANGE
from solderrel.units import EXPANSION, LENGTH, MICRON, MM, POWER, PPM, TEMPERATURE_DIFFERENCE
from solderrel.words import stated_percent

_Lever: TypeAlias = Callable[[PartBatch], Iterator[Change]]

_CHIP_SIZES = ("2512", "2010", "1812", "1210", "1206", "0805", "0603", "0402", "0201")
_RARE_CHIP_SIZES = ("1812", "1210")
_PAIR_AREA_SHARE = 0.75
"""Two chips stand for one when together they have this much of its area."""
_LAST_RESORT_SIZE = "0201"
"""Few lines can place it, so it is worth having only for a part that misses the target."""
_SHORTEST_SHUNT, _MOST_SHUNT_OHMS = 3 * MM, 0.5
_BODY_MATERIAL = ("cte", "modulus", "flexural_modulus", "poisson", "layers", "thickness")
_BOARD_THICKNESSES = tuple(value * MM for value in (0.6, 0.8, 1.0, 1.2, 1.6, 2.0, 2.4, 3.2))
_LOW_EXPANSION_LAMINATE = "Isola-370HR"
_EXPANSION_STEP = 2 * PPM
_LAND_LIFT = 25 * MICRON
_BALL_LIFT = 1.2
_PAD_STEP = 1.15
_CHIP_GEOMETRY = ("body", "neutral_distance", "pitch", "joint.width", "joint.length")
_CHIP_JOINT = ("joint.area", "fillet.area", "fillet.height", "fillet.length")
"""Where these are stated, they must follow a chip's size."""


def changes_for(part: PartBatch, sites: Sequence[Part]) -> list[Change]:
    """Return the changes that suit some parts of one design."""
    changes: list[Change] = []
    levers: list[_Lever] = [partial(_chip_size, sites), *_LEVERS, partial(_metal_strip, sites)]
    for lever in levers:
        # A model may do without the size that a lever starts from.
        with suppress(Unassessable):
            changes += lever(part)
    return changes


def _number(part: PartBatch, key: str) -> float:
    return float(part.number(key).item())


def _scaled(part: PartBatch, factors: Mapping[str, float]) -> dict[str, Input]:
    """Return those of some inputs that are stated, each times its factor."""
    return {
        key: Input(_number(part, key) * factor)
        for key, factor in factors.items()
        if part.given(key)
    }


def _from_to(old: float, new: float) -> str:
    return f"{LENGTH.format(old, 3).removesuffix(' mm')} to {LENGTH.format(new, 3)}"


def _chip_size(sites: Sequence[Part], part: PartBatch) -> Iterator[Change]:
    if part.family != "chip":
        return
    length, width = (side.item() for side in chip_sides(part))
    shorter = [
        entry
        for entry in (part.catalog.entry("package", name) for name in _CHIP_SIZES)
        if entry["body"][0] < 0.9 * length
    ]
    ratings = "Check the smaller part's power and voltage ratings, and whether it runs hotter."
    if usual := [entry for entry in shorter if entry.name not in _RARE_CHIP_SIZES]:
        inputs, removed = _as_chip(part, usual[0])
        yield Change(
            "smaller-chip",
            f"Size {usual[0].name}",
            inputs,
            removed,
            caveat=ratings,
            side_effects=_CHIP_JOINT,
            purpose="chip-size",
            is_last_resort=usual[0].name == _LAST_RESORT_SIZE,
        )
    halves = [
        entry
        for entry in shorter
        if 2 * entry["body"][0] * entry["body"][1] >= _PAIR_AREA_SHARE * length * width
    ]
    if halves and not part.given("redundancy.parts_needed"):
        inputs, removed = _as_chip(part, halves[-1])
        quantity = part.inputs["quantity"].value if part.given("quantity") else 1
        # The two share its watts. Those of a footprint are already the watts of all that is on it.
        shared = {} if sites[0].footprint else _scaled(part, {"dissipation": 0.5})
        yield Change(
            "two-for-one",
            f"Two of size {halves[-1].name} for one",
            inputs | shared | {"quantity": Input(2 * quantity)},
            removed,
            caveat=ratings,
            side_effects=(*_CHIP_JOINT, *shared),
            parts_for_one=2,
            is_last_resort=halves[-1].name == _LAST_RESORT_SIZE,
            purpose="chip-size",
        )
    if length > 1.5 * width and length >= 1.5 * MM:
        turned = {"neutral_distance": width / 2, "pitch": length, "joint.width": length}
        yield Change(
            "wide-terminals",
            "Terminals on the long sides",
            {key: Input(value) for key, value in turned.items()}
            | _scaled(part, dict.fromkeys(("joint.area", "fillet.area"), length / width)),
            side_effects=_CHIP_JOINT,
            purpose="chip-size",
        )


def _as_chip(part: PartBatch, package: Entry) -> tuple[dict[str, Input], tuple[str, ...]]:
    """Return the inputs that make a chip another size, and those that go with the old one."""
    old, new = [side.item() for side in chip_sides(part)], package["body"]
    longer, wider = new[0] / old[0], new[1] / old[1]
    shrunk = dict.fromkeys(("joint.area", "fillet.area"), longer * wider)
    shrunk |= dict.fromkeys(("fillet.height", "fillet.length"), longer)
    inputs = {"package": Input(package.name), **package.inputs, **_scaled(part, shrunk)}
    return inputs, tuple(key for key in _CHIP_GEOMETRY if key not in inputs)


def _metal_strip(sites: Sequence[Part], part: PartBatch) -> Iterator[Change]:
    """A strip of alloy expands much as the board does, which a ceramic resistor does not."""
    if part.family != "chip" or chip_sides(part)[0].item() < _SHORTEST_SHUNT:
        return
    strip = part.catalog.entry("kind", "metal-shunt")
    known = [site.ohms for site in sites if site.ohms is not None]
    told = {part.inputs[key].value for key in ("kind", "chip_type") if part.given(key)}
    is_resistor = told <= {"chip-resistor", "resistor"}
    is_ceramic = is_resistor and part.material("substrate").name == "alumina"
    if is_ceramic and max(known, default=0) <= _MOST_SHUNT_OHMS:
        yield Change(
            "metal-strip",
            "A metal-strip resistor" + ("" if known else ", if it is a current shunt"),
            {**construction(strip), "kind": Input(strip.name)},
            _BODY_MATERIAL,
            caveat=f"Strips are made up to about {_MOST_SHUNT_OHMS:g} ohm.",
            side_effects=_BODY_MATERIAL,
            purpose="chip-size",
            is_advisable=bool(known),
        )


def _standoff(part: PartBatch) -> Iterator[Change]:
    key = "joint.height" if part.given("joint.height") else "joint.standoff"
    old = _number(part, key)
    is_tall = part.family in (*BALL_ARRAYS, "column-array")
    new = old * _BALL_LIFT if is_tall else old + _LAND_LIFT
    words = "Joint height" if key == "joint.height" else "Stand-off"
    means = "larger balls or smaller pads" if is_tall else "more paste, or a spacer under the body"
    yield Change(
        "stand-off",
        f"{words} {_from_to(old, new)}",
        {key: Input(new)},
        caveat=f"It takes {means}; check the height on a cross-section.",
        purpose="stand-off",
    )


def _paste(part: PartBatch) -> Iterator[Change]:
    old = _number(part, "joint.paste_change") if part.given("joint.paste_change") else 0.0
    more = {"joint.paste_change": Input(old + (1 + old) * LARGEST_MEASURED_CHANGE)}
    yield Change(
        "paste", f"{stated_percent(LARGEST_MEASURED_CHANGE)} more paste", more, purpose="stand-off"
    )


def _pads(part: PartBatch) -> Iterator[Change]:
    if part.family in AREA_ARRAYS:
        yield from _array_pads(part)
        return
    has_fillet = part.family in ("chip", "lccc")
    key = "fillet.height" if has_fillet else "joint.length"
    old = _number(part, key)
    words = "Longer pads: fillet" if has_fillet else "Longer lands:"
    area = "fillet.area" if has_fillet else "joint.area"
    yield Change(
        "pads",
        f"{words} {_from_to(old, old * _PAD_STEP)}",
        {key: Input(old * _PAD_STEP), **_scaled(part, {area: _PAD_STEP})},
        caveat="" if has_fillet else "The part's own land or foot must be that long too.",
        side_effects=(area,),
        needs="" if has_fillet else area,
    )


def _array_pads(part: PartBatch) -> Iterator[Change]:
    # Unstated, the ball and the package's pad would follow the board's pad.
    kept = ("pitch", "joint.ball_diameter") if part.family in BALL_ARRAYS else ("pitch",)
    inputs = {key: Input(_number(part, key)) for key in (*kept, "joint.pad_diameter")}
    package, board = _number(part, "joint.pad_diameter"), _number(part, "joint.board_pad_diameter")
    held = [key for key in kept if key != "pitch"]
    if board * _PAD_STEP**0.5 < package:
        new, words, caveat = package, "Board pads", ""
        held.append("joint.pad_diameter")
    else:
        new, words = min(package, board) * _PAD_STEP, "Package and board pads"
        inputs["joint.pad_diameter"] = Input(max(new, package))
        caveat = "The package's pads are its maker's choice."
    inputs["joint.board_pad_diameter"] = Input(max(new, board))
    old = min(package, board)
    inputs |= _scaled(part, {"joint.area": (new / old) ** 2})
    yield Change(
        "pads",
        f"{words} {_from_to(old, new)}",
        inputs,
        caveat=caveat,
        side_effects=(*held, "joint.area"),
        needs="joint.area",
    )


def _board_thickness(part: PartBatch) -> Iterator[Change]:
    old = _number(part, "board.thickness")
    if thinner := [value for value in _BOARD_THICKNESSES if value < 0.85 * old]:
        yield Change(
            "board-thickness",
            f"Board thickness {_from_to(old, thinner[-1])}",
            {"board.thickness": Input(thinner[-1])},
            scope="board",
            caveat="A thinner board bends more in handling and vibration; vibrate shows how much.",
        )


def _laminate(part: PartBatch) -> Iterator[Change]:
    old = _number(part, "board.cte")
    material = part.material("board.material")
    is_metal = material["modulus"] > part.catalog.entry("material", "laminate")["modulus"] * 2
    other = part.catalog.entry("material", "copper" if is_metal else _LOW_EXPANSION_LAMINATE)
    caveat = "Ask the board's maker for the finished board's measured expansion."
    # An expansion that was only assumed is a thing to find out before it is a thing to change.
    is_generic = material.provenance("cte")[1] == "assumed" and not is_metal
    is_known = part.given("board.cte", "board.cte_x") or not is_generic
    if is_known and other["cte"] + _EXPANSION_STEP <= old and not part.given("board.cte"):
        kept = ("thickness", "copper_layers", "coating", "potting")
        others = (f"board.{key}" for key in BOARD.keys if key not in kept)
        removed = tuple(key for key in others if key not in PLATE_KEYS)
        yield Change(
            "laminate",
            f"Board of {other.name} ({EXPANSION.format(other['cte'], 3)})",
            {
                "board.material": Input(other.name),
                "board.thickness": Input(_number(part, "board.thickness")),
            },
            removed,
            "board",
            caveat,
            side_effects=tuple(key for key in removed if key != "board.material"),
        )
    elif old > 10 * PPM:
        new = old - _EXPANSION_STEP
        words = f"Board expansion {EXPANSION.from_si(old):.3g} to {EXPANSION.format(new, 3)}"
        removed = ("board.cte_x", "board.cte_y")
        yield Change(
            "laminate",
            words,
            {"board.cte": Input(new)},
            removed,
            "board",
            caveat,
            side_effects=removed,
            is_advisable=is_known,
        )


def _alloy(part: PartBatch) -> Iterator[Change]:
    other = "SnPb" if is_like(part.solder, "SAC305") else "SAC305"
    yield Change(
        "alloy",
        f"{other} solder throughout",
        {"solder": Input(other)},
        scope="board",
        why_unranked="no model here can rank alloys, so test before you change",
    )


def _underfill(part: PartBatch) -> Iterator[Change]:
    if part.family not in (*TWO_TERMINAL, *LEADED) and not part.switched_on("underfill"):
        yield Change(
            "underfill",
            "Underfill",
            {"underfill": Input(True)},
            caveat="For a filled epoxy below its glass transition. A soft one can shorten life.",
        )


def _lead_frame(part: PartBatch) -> Iterator[Change]:
    has_frame = part.family in LEADED and not is_solid(part)
    if has_frame and part.material("lead_frame").name != "copper":
        removed = ("lead.cte", "lead.modulus")
        yield Change(
            "lead-frame",
            "Copper lead frame",
            {"lead_frame": Input("copper")},
            removed,
            side_effects=removed,
        )


def _cooler(part: PartBatch) -> Iterator[Change]:
    halved = _scaled(part, dict.fromkeys(SOURCES_OF_HEAT, 0.5))
    if part.given("temperature_rise") and (rise := _number(part, "temperature_rise")):
        yield Change(
            "cooler-part",
            f"Temperature rise {rise:.3g} to {TEMPERATURE_DIFFERENCE.format(rise / 2, 3)}",
            halved,
            side_effects=("board_rise", "dissipation"),
        )
    elif part.given("dissipation") and (watts := _number(part, "dissipation")):
        yield Change(
            "cooler-part",
            f"Halve its watts, {watts:.3g} to {POWER.format(watts / 2, 3)}",
            halved,
            side_effects=("board_rise",),
        )
    yield SMALLER_SWING


def _mounting(part: PartBatch) -> Iterator[Change]:
    if part.switched_on("mirrored"):
        yield Change(
            "mirrored",
            "Move it off the part behind it",
            {"mirrored": Input(False)},
            caveat="In published tests, back-to-back mounting cuts life 2 to 3 times.",
        )
    for name in ("coating", "potting"):
        if part.switched_on(f"board.{name}"):
            yield Change(name, f"Keep the {name} off it", {f"board.{name}": Input(False)})


_LEVERS: tuple[_Lever, ...] = (
    _standoff,
    _paste,
    _pads,
    _board_thickness,
    _laminate,
    _alloy,
    _underfill,
    _lead_frame,
    _cooler,
    _mounting,
)
