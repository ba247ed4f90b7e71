"""The board's own inputs: what its file says, under what the user states."""

import re
from collections.abc import Iterator

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.board import DEFAULT_MATERIAL, Board, StackLayer
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import BOARD, MAX_LAYERS
from solderrel.errors import InputError
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.formats.holes import drills, mounting_holes
from solderrel.readers.boards.formats.layout import Layout
from solderrel.readers.boards.formats.outline import closed_shape
from solderrel.units import INCH, LENGTH, MICRON, MM

_THINNEST_LAYER = 0.1 * MICRON
_STACK_TOLERANCE = 0.15
_THICKEST_COATS = 0.1 * MM
_PRESS_TOLERANCE = 0.05
"""A thickness may include the masks, or be the nominal one. All three are assumed."""
_SHORT_NAMES = {"al": "aluminium", "alu": "aluminium", "cu": "copper"}
_FR4 = re.compile(r"FR.?4|\d{3,4}$|$", re.IGNORECASE)
"""Also a bare glass style such as 7628, and no name at all."""
_POLYIMIDE = re.compile(r"poly.?imid", re.IGNORECASE)
_ALTIUM_DEFAULTS = (0.0162 * INCH, 0.0154 * INCH)
"""A new board's thickness with its masks and without, in whichever format it is exported."""


def bare_board(layout: Layout, stated: Inputs) -> tuple[Board, list[Notice]]:
    """Return the board, and what the user should know of how its file was read."""
    inputs: dict[str, Input] = {}
    notices: list[Notice] = []
    if "layers" not in stated:
        if layout.thickness is not None and "thickness" not in stated:
            inputs["thickness"] = _checked("thickness", LENGTH.format(layout.thickness, 7))
        if layout.copper_layers and "copper_layers" not in stated:
            inputs["copper_layers"] = _checked("copper_layers", layout.copper_layers)
        stack = [layer for layer in layout.stack if layer.thickness >= _THINNEST_LAYER]
        if not all(layer.copper for layer in stack):
            if _is_whole(stack, layout.thickness):
                inputs["layers"], of_laminate = _layers(stack)
                notices += [] if "material" in stated else of_laminate
            elif not {"thickness", "copper_layers"} & stated.keys():
                message = "The file's stack-up does not add up to its thickness, and was not used."
                notices.append(Notice("stack-up", f"{message} Check board.thickness."))
    if not {"thickness", "layers"} & stated.keys():
        notices += _thickness_notices(layout)
    shape, reason = closed_shape(layout.edges, [(each.x, each.y) for each in layout.footprints])
    board = Board(
        inputs=inputs,
        outline=layout.edges,
        shape=shape,
        no_shape_reason=reason,
        stack=layout.stack,
        drills=drills(layout),
        mounting_holes=mounting_holes(layout),
        variants=tuple(variant.name for variant in layout.variants),
        variant=layout.variant,
        is_rigid_flex=layout.flex,
    )
    return board.with_stated({f"board.{key}": given for key, given in stated.items()}), notices


def _thickness_notices(layout: Layout) -> Iterator[Notice]:
    if layout.thickness is None:
        return
    shown = f"{layout.thickness / MM:.5g} mm"
    if any(abs(layout.thickness - default) < 0.5 * MICRON for default in _ALTIUM_DEFAULTS):
        yield Notice(
            "default-thickness",
            f"The thickness, {shown}, is Altium's default for a stack-up that was never set. So "
            "thin a board gives longer lives than a real one: set board.thickness.",
            Topic.NO_THICKNESS,
        )
    elif layout.default_of:
        yield Notice(
            "default-thickness",
            f"The thickness, {shown}, is {layout.default_of}'s default and may never have been "
            "set. If it is wrong, set board.thickness.",
            Topic.NO_THICKNESS,
        )
    if layout.flex:
        yield Notice(
            "rigid-flex",
            f"The board is rigid-flex. Every part is taken to sit on its main zone, {shown} "
            "thick. For parts on another zone, run again with that zone's board.thickness.",
        )


def _checked(key: str, written: object) -> Input:
    try:
        return Input(BOARD.keys[key].kind.read(written).value, "file")
    except InputError as error:
        cause = f"the board's {key.replace('_', ' ')}: {error.problems[0].cause}"
        raise InputError(cause, f"Correct it, or set board.{key} in an assembly file.") from None


def _is_whole(stack: list[StackLayer], thickness: float | None) -> bool:
    total = sum(layer.thickness for layer in stack)
    if thickness is None or len(stack) > MAX_LAYERS or not any(layer.copper for layer in stack):
        return False
    allowed = min(_STACK_TOLERANCE * thickness, _THICKEST_COATS + _PRESS_TOLERANCE * thickness)
    return abs(total - thickness) <= allowed


def _layers(stack: list[StackLayer]) -> tuple[Input, list[Notice]]:
    layers = []
    unknown: dict[str, None] = {}
    polyimide = False
    for layer in reversed(stack):
        name = "copper" if layer.copper else _material(layer.material)
        material = Input(name or DEFAULT_MATERIAL, "file" if name else "default")
        if not name:
            unknown[layer.material[:40]] = None
        elif _POLYIMIDE.search(layer.material):
            polyimide = True
        layers.append((("thickness", Input(layer.thickness, "file")), ("material", material)))
    message = f"The laminate ({', '.join(unknown)}) is taken as FR-4. If it is not, set"
    notices = [Notice("laminate", f"{message} board.material or board.cte.")] if unknown else []
    if polyimide:
        message = "The polyimide is taken as a rigid laminate with glass. If it is flex film, set"
        notices.append(Notice("laminate", f"{message} board.material or board.cte."))
    return Input(tuple(layers), "file", "the file's stack-up"), notices


def _material(text: str) -> str:
    names = (_SHORT_NAMES.get(text.lower(), text), *text.split())
    entry = next(filter(None, (BUILT_IN.find("material", name) for name in names)), None)
    return entry.name if entry else DEFAULT_MATERIAL if _FR4.match(text) else ""
