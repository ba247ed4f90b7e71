"""KiCad's footprints.

Their contents are stored unrotated, and already mirrored if they are on the bottom; but a pad's
angle includes the footprint's own.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple, Self

from solderrel.errors import InputError
from solderrel.formats.sexpr import Node, child, children, word, words
from solderrel.readers.boards.formats import layout, properties
from solderrel.readers.boards.formats.figures import (
    Figure,
    around,
    body_of,
    disc,
    rounded_rectangle,
)
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.kicad import shapes
from solderrel.readers.boards.formats.layout import Footprint, Hole, Line, Mount, Pad
from solderrel.readers.boards.formats.openings import (
    Openings,
    masked_over,
    with_own_openings,
)
from solderrel.units import MM

_RULES = {
    "mask_margin": ("solder_mask_margin", "pad_to_mask_clearance"),
    "paste_margin": ("solder_paste_margin", "pad_to_paste_clearance"),
    "paste_ratio": (
        "solder_paste_margin_ratio",
        "solder_paste_ratio",
        "pad_to_paste_clearance_ratio",
    ),
}
_RULE_OF = {key: rule for rule, keys in _RULES.items() for key in keys}
_NOT_BOUGHT = frozenset({"virtual", "exclude_from_bom", "board_only"})
_MOUNTS: dict[str, Mount] = {"smd": "surface", "through_hole": "through-hole"}
_NO_PROPERTIES = frozenset({"Footprint", "Sheetfile", "Sheetname", "ki_fp_filters"})


class PadRules(NamedTuple):
    """What a pad takes from its board and its footprint."""

    copper: Mapping[str, str]
    """Each copper layer's standard name."""
    mask_margin: float = 0.0
    paste_margin: float = 0.0
    paste_ratio: float = 0.0

    def under(self, node: Node) -> Self:
        """Return the rules as a set-up, a footprint or a pad overrides them."""
        rules = self
        for item in children(node, *_RULE_OF):
            rule = _RULE_OF[item[0]]
            value = layout.number(word(item)) if rule == "paste_ratio" else shapes.size(item)
            rules = rules._replace(**{rule: value or 0.0})  # type: ignore[arg-type]
        return rules


class Placed(NamedTuple):
    """A footprint, and what it adds to the board."""

    footprint: Footprint
    holes: list[Hole]
    edges: list[Line]
    variants: dict[str, Footprint]


def read_footprint(node: Node, rules: PadRules) -> Placed:
    texts = {
        word(text): _text(text)[: layout.LONGEST_TEXT]
        for text in children(node, "fp_text", "property")
        if word(text) != "user"
    }
    ref = texts.pop("Reference", "") or texts.pop("reference", "")
    name = word(node)[: layout.LONGEST_TEXT]
    try:
        drawn = _drawn(node)
        bare, holes = _with_pads(_placed(node, ref, name, rules, drawn), node, rules, drawn)
        edges = layout.Drawing(map(shapes.path, drawn["Edge.Cuts"])).lines
    except InputError as error:
        raise error.at(place=f"footprint {ref or name}") from None
    flags = set(words(child(node, "attr")))
    return Placed(
        _described(bare, texts, flags),
        holes,
        [tuple(bare.on_board(*point) for point in line) for line in edges],
        {
            word(child(variant, "name")): _described(bare, *_changed(variant, texts, flags))
            for variant in children(node, "variant")
        },
    )


def _text(node: Node) -> str:
    """KiCad 6 and 7 write the flag ``locked`` before a text that is."""
    head = list(takewhile(lambda item: type(item) is str, node))
    return word(node, 2 if head[2:3] == ["locked"] and len(head) > 3 else 1)


def _changed(
    variant: Node, texts: dict[str, str], flags: set[str]
) -> tuple[dict[str, str], set[str]]:
    """A variant lists only the fields and flags in which it differs."""
    fields = children(variant, "field")
    stated = children(variant, "dnp", "exclude_from_bom")
    cleared = {flag[0] for flag in stated if word(flag) == "no"}
    return (
        texts | {word(child(each, "name")): word(child(each, "value")) for each in fields},
        (flags | {flag[0] for flag in stated}) - cleared,
    )


def _described(bare: Footprint, texts: dict[str, str], flags: set[str]) -> Footprint:
    value = (texts.get("Value") or texts.get("value", ""))[: layout.LONGEST_TEXT]
    fields = properties.kept(
        field for field in texts.items() if field[0] not in {"Value", "value", *_NO_PROPERTIES}
    )
    return replace(
        bare,
        value=value,
        fields=fields,
        part_number=properties.part_number_in(fields),
        mount=next((mount for flag, mount in _MOUNTS.items() if flag in flags), ""),
        in_bom=not _NOT_BOUGHT & flags,
        not_fitted="it is flagged Do not populate"
        if "dnp" in flags
        else not_fitted_reason(value=value, name=bare.name, fields=fields),
    )


def _drawn(node: Node) -> dict[str, list[Node]]:
    """Return a footprint's shapes by their layer."""
    drawn: dict[str, list[Node]] = defaultdict(list)
    for shape in children(node, *shapes.FOOTPRINT_SHAPES):
        for layer in words(child(shape, "layer") or child(shape, "layers")):
            drawn[layer].append(shape)
    return drawn


def _placed(
    node: Node, ref: str, name: str, rules: PadRules, drawn: Mapping[str, list[Node]]
) -> Footprint:
    layer = word(child(node, "layer"))
    x, y, rotation = _position(node)
    drawing = layout.Drawing(map(shapes.path, drawn["F.Fab"] + drawn["B.Fab"])).lines
    courtyard = layout.Drawing(map(shapes.path, drawn["F.CrtYd"] + drawn["B.CrtYd"])).points
    model = re.split(r"[/\\]", word(child(node, "model")))[-1]
    return Footprint(
        ref=ref,
        name=name,
        x=x,
        y=y,
        side="bottom" if rules.copper.get(layer, layer) == "B.Cu" else "top",
        rotation=rotation,
        description=properties.joined(*(word(child(node, key)) for key in ("descr", "tags"))),
        body=body_of(drawing),
        drawing=tuple(drawing),
        outline=layout.bounds(courtyard),
        model=(model.rpartition(".")[0] or model)[: layout.LONGEST_TEXT],
    )


def _position(node: Node) -> tuple[float, float, float]:
    """Releases after 10 write a transform in place of ``at``."""
    transform = child(node, "transform")
    if not transform:
        position = child(node, "at") or ["at", "0", "0"]
        return *shapes.point(position), shapes.turn(position)
    scaled = any(layout.number(factor) != 1 for factor in words(child(transform, "scale")))
    if scaled and child(node, "pad"):
        raise InputError("is scaled, which is not read", "Set its scale to 1, or export IPC-2581.")
    origin = shapes.point(child(transform, "translate") or ["translate", "0", "0"])
    return *origin, layout.angle(word(child(transform, "rotate")) or "0")


def _with_pads(
    footprint: Footprint, node: Node, rules: PadRules, drawn: Mapping[str, list[Node]]
) -> tuple[Footprint, list[Hole]]:
    entries = children(node, "pad")
    layout.check_count(len(entries), layout.MAX_PADS_IN_FOOTPRINT, "pads")
    face = "B" if footprint.side == "bottom" else "F"
    mask, paste = f"{face}.Mask", f"{face}.Paste"
    openings = {
        coat: list(filter(None, map(shapes.stroked, drawn[coat]))) for coat in (mask, paste)
    }
    rules = rules.under(node)
    pads, holes = [], []
    pasted = any(layer.endswith(".Paste") and found for layer, found in drawn.items())
    for entry in entries:
        layers = set(_layers(entry, rules))
        pasted = pasted or any(layer.endswith(".Paste") for layer in layers)
        pad, hole = _pad(entry, layers, footprint, rules.under(entry))
        holes += [hole] if hole else []
        if not any(layer.endswith(".Cu") for layer in layers):
            for coat in layers & openings.keys():
                openings[coat].append(Figure(*pad[1:5], pad.round))
        elif word(entry, 1) != "np_thru_hole":
            pads.append(pad)
    masks, pastes = Openings(openings[mask]), Openings(openings[paste])
    if masks or pastes:
        pads = with_own_openings(pads, masks, pastes)
    return replace(footprint, pads=masked_over(pads), pasted=pasted), holes


def _layers(pad: Node, rules: PadRules) -> Iterator[str]:
    for name in words(child(pad, "layers")):
        faces, _, kind = name.partition(".")
        if faces in ("*", "F&B"):
            yield from (f"F.{kind}", f"B.{kind}")
        else:
            yield rules.copper.get(name, name)


def _pad(
    node: Node, layers: set[str], footprint: Footprint, rules: PadRules
) -> tuple[Pad, Hole | None]:
    number, kind = [*words(node), "", ""][:2]
    own, other = "BF" if footprint.side == "bottom" else "FB"
    far_side = f"{other}.Cu" in layers and f"{own}.Cu" not in layers
    face = other if far_side else own
    position = child(node, "at")
    origin = shapes.point(position)
    figure = _figure(node, face).placed(*origin, shapes.turn(position) - footprint.rotation)
    _, _, width, height = box = figure.box
    hole = _hole(node, kind, footprint, origin) if kind.endswith("thru_hole") else None
    mask = tuple(max(side + 2 * rules.mask_margin, 0.0) for side in (width, height))
    paste_width, paste_height = (
        max(side * (1 + 2 * rules.paste_ratio) + 2 * rules.paste_margin, 0.0) for side in box[2:]
    )
    pad = Pad(
        number,
        *box,
        kind="hole" if kind == "thru_hole" else "land" if kind == "smd" else "contact",
        round=figure.round,
        mask=(mask[0], mask[1]) if f"{face}.Mask" in layers and all(mask) else None,
        paste=Figure(0, 0, paste_width, paste_height, figure.round).area
        if f"{face}.Paste" in layers
        else 0.0,
        drill=hole.diameter if hole else 0.0,
        far_side=far_side,
    )
    return pad, hole


def _figure(pad: Node, face: str) -> Figure:
    """Return a pad's copper on one face. A pad stack may give the back a shape of its own."""
    stacked = children(child(pad, "padstack"), "layer")
    node = next((layer for layer in stacked if word(layer) == f"{face}.Cu"), pad)
    shape = word(child(node, "shape")) or word(pad, 2)
    width, height = map(abs, shapes.point(child(node, "size") or child(pad, "size")))
    if shape == "custom":
        figure = _custom(node, width, height)
    elif shape == "circle":
        figure = disc(width)
    elif shape == "roundrect":
        share = layout.number(word(child(node, "roundrect_rratio")) or "0.25")
        figure = rounded_rectangle(width, height, share * min(width, height))
    else:
        figure = rounded_rectangle(width, height, min(width, height) / 2 if shape == "oval" else 0)
    offset = child(node, "offset") or child(child(pad, "drill"), "offset")
    return figure.placed(*shapes.point(offset)) if offset else figure


def _custom(node: Node, width: float, height: float) -> Figure:
    """The copper is an anchor and the shapes drawn over it."""
    is_disc = word(child(child(node, "options"), "anchor")) == "circle"
    drawn = map(shapes.stroked, children(child(node, "primitives"), *shapes.BOARD_SHAPES))
    anchor = disc(width) if is_disc else Figure(0, 0, width, height)
    return around([anchor, *filter(None, drawn)]) or anchor


def _hole(node: Node, kind: str, footprint: Footprint, origin: layout.Point) -> Hole | None:
    sizes = [size for size in words(child(node, "drill")) if size != "oval"][:2]
    sides = sorted(abs(layout.length(size, MM)) for size in sizes)
    if not sides or not sides[0]:
        return None
    return Hole(
        *footprint.on_board(*origin),
        sides[0],
        plated=kind == "thru_hole",
        slot_length=sides[-1] if sides[-1] > sides[0] else 0.0,
        ref=footprint.ref,
    )
