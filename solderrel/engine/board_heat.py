"""The board's rise under each part: spread from the parts' watts, or read from a thermal map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.catalog.rules.board import sheet_conductance
from solderrel.design.assembly import Assembly, Part, Placement
from solderrel.design.heating import ESTIMATE_ERROR, LEAST_RISE, RISES, BoardHeat
from solderrel.design.inputs import Input, Inputs, value_or
from solderrel.design.overrides import with_inputs
from solderrel.errors import InputError, located, quote
from solderrel.notices import Notice, Topic
from solderrel.units import HEAT_TRANSFER, MM
from solderrel.words import count, some_of, stated_percent, trimmed

if TYPE_CHECKING:
    from scipy import sparse

    from solderrel.fe.board.mesh import BoardMesh

STILL_AIR = 10.0
"""Assumed: what each face sheds by convection and radiation. [W/(m² K)]"""
SPREADING_KEYS = ("board.cooling", "board.thickness", "board.copper_layers", "board.material")
"""Those of one value that decide how far the parts' watts warm the board."""
WORKED_OUT = ("board_rise", "neighbour_rise", "spreading_resistance")
_STATED = {*RISES, "log_column"}
_TRIANGLE = 1.2 * MM
_DIVISIONS = 40, 100
_SMALLEST_BODY = 1 * MM
_MARGIN = 2 * MM


def with_heat(assembly: Assembly, catalog: Catalog) -> Assembly:
    """Return an assembly whose parts have the board's rise under them, unless they state one."""
    mapped = assembly.heat if assembly.heat and not assembly.heat.is_estimate else None
    heating = [part for part in assembly.fitted_parts if "dissipation" in part.inputs]
    _check_placed([part for part in heating if not part.inputs.keys() & _STATED], assembly)
    sources = [part for part in heating if part.placement]
    if not (mapped or sources or assembly.heat):
        return _with_idle_cooling_said(assembly)
    parts = list(map(_as_stated, assembly.parts))
    notices = [notice for notice in assembly.notices if notice.topic is not Topic.BOARD_HEAT]
    if not (mapped or sources):  # The parts whose watts were spread have been taken off.
        return replace(assembly, parts=tuple(parts), heat=None, notices=tuple(notices))
    if mapped:
        heat, found = mapped, _from_map(mapped, parts)
    else:
        heat, found = _from_watts(assembly, parts, sources, catalog)
    return replace(
        assembly,
        parts=tuple(
            part if "board_rise" in part.inputs or not own else with_inputs(part, dict(own))
            for part, own in zip(parts, found, strict=True)
        ),
        heat=heat,
        notices=(*notices, *_notices(assembly, heat, parts)),
    )


def _with_idle_cooling_said(assembly: Assembly) -> Assembly:
    message = "The board's cooling is not used, as no part with a place has a dissipation."
    notice = Notice("ignored", message, Topic.BOARD_HEAT)
    if "cooling" not in assembly.board.inputs or notice in assembly.notices:
        return assembly
    return assembly.with_notices(notice)


def without_spread_heat(inputs: Inputs) -> dict[str, Input]:
    """Return a site's inputs without those that were worked out from watts or a map."""
    return {
        key: given
        for key, given in inputs.items()
        if key not in WORKED_OUT or given.origin != "derived"
    }


def _as_stated(part: Part) -> Part:
    readings = tuple(
        replace(each, inputs=without_spread_heat(each.inputs)) for each in part.other_readings
    )
    return replace(part, inputs=without_spread_heat(part.inputs), other_readings=readings)


def _from_map(heat: BoardHeat, parts: Sequence[Part]) -> list[Inputs]:
    rises = _under(parts, heat.mesh, heat.rises)
    return [
        {"board_rise": _derived(rise, "the mean of the thermal map under it")}
        for rise in rises.tolist()
    ]


def _from_watts(
    assembly: Assembly, parts: Sequence[Part], sources: Sequence[Part], catalog: Catalog
) -> tuple[BoardHeat, list[Inputs]]:
    from solderrel.fe.board.conduction import Conduction

    board, mesh = assembly.board.inputs, assembly.heat.mesh if assembly.heat else _mesh(assembly)
    of_board = PartBatch(assembly.board.site_inputs, catalog, RULES)
    cooling = value_or(board, "cooling", STILL_AIR)
    flow = Conduction(mesh, conductance=sheet_conductance(of_board), cooling=cooling)
    spread = _footprints(mesh, [part.placement for part in sources if part.placement])
    watts = np.array([part.inputs["dissipation"].value for part in sources])
    # Only one of a quantity has a place, so the watts of the others warm the whole board evenly.
    copies = np.array([_quantity(part) for part in sources])
    elsewhere = watts @ (copies - 1) / (2 * cooling * mesh.node_areas.sum())
    rises = flow.rises(spread.T @ watts) + elsewhere
    refs = (part.ref for part in sources)
    resistances = dict(zip(refs, flow.own_resistances(spread).tolist(), strict=True))

    def inputs_of(part: Part, rise: float) -> Inputs:
        if part.ref in resistances:
            own = resistances[part.ref]
            others = max(rise - own * part.inputs["dissipation"].value, 0.0)
            return {
                "neighbour_rise": _derived(others, "heat spreading from the other parts' watts"),
                "spreading_resistance": _derived(own, "heat spreading from its own place"),
            }
        # A part with a rise and no watts warms the board by more than is known here.
        if rise < LEAST_RISE or part.inputs.keys() & _STATED:
            return {}
        return {"board_rise": _derived(rise, "heat spreading from the parts' watts")}

    words = (
        f"{trimmed(watts @ copies, 3)} W in {count(int(copies.sum()), 'part')} warm the board by "
        f"{trimmed(np.average(rises, weights=mesh.node_areas), 2)} K on average and "
        f"{trimmed(rises.max(), 2)} K at most, with a cooling of {HEAT_TRANSFER.format(cooling)}"
        f"{'' if 'cooling' in board else ' (still air, assumed)'}."
    )
    found = list(map(inputs_of, parts, _under(parts, mesh, rises).tolist()))
    return BoardHeat(mesh, rises, words, is_estimate=True), found


def _quantity(part: Part) -> int:
    """A part of a board file stands for its own footprint alone."""
    return part.inputs["quantity"].value if "quantity" in part.inputs and not part.footprint else 1


def _derived(value: float, note: str) -> Input:
    """Three digits are more than is known, and let parts that are equally warm count as one."""
    return Input(float(f"{value:.3g}"), "derived", note)


def _check_placed(sources: Sequence[Part], assembly: Assembly) -> None:
    if unplaced := [part.ref for part in sources if not part.placement]:
        raise InputError(
            "its dissipation needs its place on the board",
            'Add at = "75, 50 mm" with board.size, or give board.file; or state its '
            "temperature_rise and board_rise instead.",
            file=assembly.source,
            place=f"part {quote(unplaced[0])}",
        )


def _mesh(assembly: Assembly) -> BoardMesh:
    from solderrel.fe.board.mesher import mesh_board
    from solderrel.fe.board.rings import ring_area

    shape = assembly.board.shape
    rings = shape.rings if shape else [_around_the_parts(assembly)]
    divisions = np.clip(np.sqrt(abs(ring_area(rings[0]))) / _TRIANGLE, *_DIVISIONS)
    with located(file=assembly.source):
        return mesh_board(rings, divisions=divisions)


def _around_the_parts(assembly: Assembly) -> Array:
    if not any(part.footprint for part in assembly.parts):
        raise InputError(
            "the parts' watts need the board's outline",
            'Add size = "150 x 100 mm", or so, to [board].',
            file=assembly.source,
        )
    places = [part.placement for part in assembly.parts if part.placement]
    places += [each.placement for each in assembly.skipped if each.placement]
    centres, sizes = _rectangles(places)[:2]
    reach = sizes.max(axis=1, keepdims=True) / 2 + _MARGIN
    (left, bottom), (right, top) = (centres - reach).min(axis=0), (centres + reach).max(axis=0)
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _rectangles(places: Sequence[Placement]) -> tuple[Array, Array, Array]:
    sizes = np.maximum([each.size or (0.0, 0.0) for each in places], _SMALLEST_BODY)
    centres = np.array([(each.x, each.y) for each in places])
    return centres, sizes, np.array([each.rotation for each in places])


def _footprints(mesh: BoardMesh, places: Sequence[Placement]) -> sparse.csr_array:
    return mesh.over_rectangles(*_rectangles(places))


def _under(parts: Sequence[Part], mesh: BoardMesh, rises: Array) -> Array:
    """Return the mean rise under each part; for one with no place, that of the whole board."""
    under = np.full(len(parts), np.average(rises, weights=mesh.node_areas))
    if places := [part.placement for part in parts if part.placement]:
        under[[bool(part.placement) for part in parts]] = _footprints(mesh, places) @ rises
    return under


def _notices(assembly: Assembly, heat: BoardHeat, parts: Sequence[Part]) -> Iterator[Notice]:
    def notice(code: str, message: str) -> Notice:
        return Notice(code, message, Topic.BOARD_HEAT)

    if heat.is_estimate:
        yield notice(
            "heat-estimated",
            f"Rises from watts are good to about ±{stated_percent(ESTIMATE_ERROR)}, and know no "
            "heat sink or fan. The range of life includes that error, except by finite elements. "
            "A measured rise or board.thermal_map replaces them.",
        )
        if not assembly.board.shape:
            yield notice(
                "heat-outline",
                f"The heat spreads over a rectangle around the parts, as "
                f"{assembly.board.no_shape_reason}. Give board.size.",
            )
        if unknown := [
            part.ref
            for part in parts
            if "temperature_rise" in part.inputs and "dissipation" not in part.inputs
        ]:
            yield notice(
                "heat-left-out",
                f"A rise with no dissipation warms no neighbour: {some_of(unknown)}.",
            )
    elif "cooling" in assembly.board.inputs:
        yield notice("ignored", "The board's cooling is not used, as the thermal map replaces it.")
    if unplaced := [
        each.ref for each in parts if not (each.placement or "board_rise" in each.inputs)
    ]:
        yield notice(
            "heat-unplaced",
            f"With no place on the board, these take its mean rise: {some_of(unplaced)}.",
        )
