"""Altium's components. Their pads and drawings are stored where they lie on the board."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from solderrel.readers.boards.formats import layout, properties
from solderrel.readers.boards.formats.figures import Figure, body_of, figure_of
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Footprint, Line, Pad, Point
from solderrel.readers.boards.formats.openings import (
    Openings,
    masked_over,
    with_copper,
    with_own_openings,
)
from solderrel.readers.boards.formats.pcbdoc import primitives
from solderrel.readers.boards.formats.pcbdoc.layers import mechanical_layers
from solderrel.readers.boards.formats.pcbdoc.primitives import (
    ALL_LAYERS,
    BOTTOM,
    NO_COMPONENT,
    TOP,
    PadRecord,
    Primitive,
)
from solderrel.readers.boards.formats.pcbdoc.records import (
    Document,
    Properties,
    angle,
    length,
    unknown_layout,
)
from solderrel.units import INCH

_PASTE, _MASK = {TOP: 35, BOTTOM: 36}, {TOP: 37, BOTTOM: 38}
_NOT_BOUGHT = ("2", "4", "5")
"""The kinds of a drawing, a net tie and a part that no bill of materials lists."""
_DEFAULT_MASK_MARGIN = 0.004 * INCH
_MASK_RULE = re.compile(rb"RULEKIND=(Solder|Paste)MaskExpansion\|[^\0]{0,2000}")
_GENERAL_MARGIN = re.compile(rb"\|SCOPE1EXPRESSION=All\|.*?\|EXPANSION=([^|]+)", re.DOTALL)
_DECIMALS = 7
"""So that equal footprints in different places stay equal."""


@dataclass
class _Parts:
    """What belongs to one component."""

    pads: list[PadRecord] = field(default_factory=list)
    shapes: list[Primitive] = field(default_factory=list)
    bodies: list[Primitive] = field(default_factory=list)


class _Rules(NamedTuple):
    mask_margin: float
    paste_margin: float
    assembly: set[int]
    courtyard: set[int]


def read_components(
    document: Document, board: Properties, pads: Sequence[PadRecord], areas: Sequence[Primitive]
) -> list[Footprint]:
    listed = []
    for stated in document.texts("Components6"):
        listed.append(stated)
        layout.check_count(len(listed), layout.MAX_FOOTPRINTS, "components")
    document.check_count("Components6", len(listed))
    rules = _rules(document, board)
    owned: dict[int, _Parts] = defaultdict(_Parts)
    for pad in pads:
        owned[pad.component].pads.append(pad)
    for shape in (*areas, *primitives.lines(document, rules.assembly | rules.courtyard)):
        owned[shape.component].shapes.append(shape)
    for body in primitives.bodies(document):
        owned[body.component].bodies.append(body)
    if any(len(listed) <= pad.component < NO_COMPONENT for pad in pads):
        raise unknown_layout("Pads6")
    designators, comments = primitives.labels(document)
    parameters = _parameters(document)
    return [
        _described(
            _with_geometry(_placed(stated, designators.get(number, "")), owned[number], rules),
            stated,
            comments.get(number, ""),
            properties.kept(parameters.get(stated.get("UNIQUEID", ""), ())),
        )
        for number, stated in enumerate(listed)
    ]


def _rules(document: Document, board: Properties) -> _Rules:
    margins = {b"Solder": _DEFAULT_MASK_MARGIN, b"Paste": 0.0}
    for rule in _MASK_RULE.finditer(document.data("Rules6")):
        if general := _GENERAL_MARGIN.search(rule[0]):
            margins[rule[1]] = length({"": general[1].decode("latin-1")}, "")
    drawn = (mechanical_layers(board, purpose) for purpose in ("assembly", "courtyard"))
    return _Rules(margins[b"Solder"], margins[b"Paste"], *drawn)


def _parameters(document: Document) -> dict[str, list[tuple[str, str]]]:
    """Each component's follow a record that names it. Those of a variant are left out."""
    found: dict[str, list[tuple[str, str]]] = defaultdict(list)
    owner = None
    for stated in document.texts("PrimitiveParameters"):
        if "PRIMITIVEID" in stated:
            owner = None if stated.get("VARIANTGUID") else stated["PRIMITIVEID"]
        elif owner and "NAME" in stated:
            found[owner].append((stated["NAME"], stated.get("VALUE", "")))
    return found


def _placed(stated: Properties, designator: str) -> Footprint:
    """In a repeated channel, only the text on the board has the full designator."""
    return Footprint(
        ref=(designator or stated.get("SOURCEDESIGNATOR", ""))[: layout.LONGEST_TEXT],
        name=stated.get("PATTERN", "")[: layout.LONGEST_TEXT],
        x=length(stated, "X"),
        y=length(stated, "Y"),
        side="bottom" if stated.get("LAYER") == "BOTTOM" else "top",
        rotation=angle(stated, "ROTATION"),
        height=length(stated, "HEIGHT") or None,
    )


def _described(
    bare: Footprint, stated: Properties, comment: str, fields: layout.Fields
) -> Footprint:
    # A comment such as "=Value" or ".Comment" only points to a parameter.
    comment = "" if comment.startswith(("=", ".", "'.")) and comment[1:2].isalpha() else comment
    value = properties.value_in(fields) or properties.joined(comment)
    texts = (stated.get(key, "") for key in ("SOURCEDESCRIPTION", "FOOTPRINTDESCRIPTION"))
    kinds = (stated.get(key) for key in ("COMPONENTKIND", "COMPONENTKINDVERSION2"))
    return replace(
        bare,
        value=value,
        description=properties.joined(*texts, comment),
        part_number=properties.part_number_in(fields),
        fields=fields,
        in_bom=not any(kind in _NOT_BOUGHT for kind in kinds),
        not_fitted=not_fitted_reason(value=value, name=bare.name, fields=fields)
        or not_fitted_reason(value=comment),
    )


def _with_geometry(footprint: Footprint, parts: _Parts, rules: _Rules) -> Footprint:
    layout.check_count(len(parts.pads), layout.MAX_PADS_IN_FOOTPRINT, "pads")
    face = BOTTOM if footprint.side == "bottom" else TOP

    def drawn(*layers: int) -> list[Line]:
        return _own_lines(footprint, (each for each in parts.shapes if each.layer in layers))

    def figures(layer: int) -> list[Figure]:
        as_pads = (_own(footprint, pad.figure) for pad in parts.pads if pad.layer == layer)
        return [*filter(None, map(figure_of, drawn(layer))), *as_pads]

    # On a flexible zone or in a cavity, a part sits on an inner layer.
    used = {pad.layer for pad in parts.pads if pad.layer <= BOTTOM}
    seat = face if used & {TOP, BOTTOM} else min(used, default=face)
    pads = list(_pads(footprint, parts.pads, seat, rules))
    pads = with_copper(pads, list(filter(None, map(figure_of, drawn(face)))))
    masks, pastes = Openings(figures(_MASK[face])), Openings(figures(_PASTE[face]))
    pads = with_own_openings(pads, masks, pastes)
    drawing = drawn(*rules.assembly)
    around = _own_lines(footprint, parts.bodies) or drawn(*rules.courtyard)
    heights = (length(body.stated, "OVERALLHEIGHT") for body in parts.bodies)
    models = (body.stated.get("MODEL.NAME", "") for body in parts.bodies)
    model = next(filter(None, models), "")[: layout.LONGEST_TEXT]
    return replace(
        footprint,
        pads=masked_over(pads),
        pasted=any(pad.paste for pad in pads),
        body=body_of(drawing),
        drawing=tuple(drawing),
        outline=layout.bounds(point for line in around for point in line),
        height=footprint.height or max(heights, default=None),
        model=model.rpartition(".")[0] or model,
    )


def _pads(
    footprint: Footprint, records: Iterable[PadRecord], face: int, rules: _Rules
) -> Iterator[Pad]:
    for record in records:
        if record.layer not in (face, TOP, BOTTOM, ALL_LAYERS) or (
            record.drill and not record.plated
        ):
            continue
        figure = _own(footprint, record.figure)
        _, _, width, height = box = figure.box
        mask = rules.mask_margin if record.mask_margin is None else record.mask_margin
        paste = rules.paste_margin if record.paste_margin is None else record.paste_margin
        opening = width + 2 * mask, height + 2 * mask
        stencil = Figure(0, 0, max(width + 2 * paste, 0), max(height + 2 * paste, 0), figure.round)
        yield Pad(
            record.name,
            *box,
            kind="hole" if record.drill else "land",
            round=figure.round,
            mask=opening if min(opening) > 0 and not record.tented else None,
            paste=0.0 if record.layer == ALL_LAYERS else stencil.area,
            drill=record.drill,
            far_side=record.layer not in (face, ALL_LAYERS),
        )


def _own(footprint: Footprint, figure: Figure) -> Figure:
    x, y = _own_point(footprint, figure[:2])
    return figure._replace(x=x, y=y, angle=figure.angle - footprint.rotation)


def _own_lines(footprint: Footprint, shapes: Iterable[Primitive]) -> list[Line]:
    """A region of another kind than 0 is a cut-out or a cavity."""
    return layout.Drawing(
        tuple(_own_point(footprint, point) for point in shape.line)
        for shape in shapes
        if shape.stated.get("KIND", "0") == "0"
    ).lines


def _own_point(footprint: Footprint, point: Point) -> Point:
    x, y = layout.rotate(point[0] - footprint.x, point[1] - footprint.y, -footprint.rotation)
    return round(x, _DECIMALS), round(y, _DECIMALS)
