"""From a part and the catalog's rules to the geometry and materials that finite elements take."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solderrel.arrays import Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.constant_sets import CREEP_LAWS, creep_law
from solderrel.catalog.entries import Entry
from solderrel.catalog.rules.joints import standoff
from solderrel.catalog.rules.materials import layer_of
from solderrel.catalog.rules.stacks import stacks
from solderrel.catalog.solders import constants_of, is_like
from solderrel.design.assembly import Point
from solderrel.design.inputs import Input
from solderrel.engine.cycles import Cycles
from solderrel.errors import InputError
from solderrel.fe.materials import Elastic, Solder
from solderrel.fe.problem import Cycle, Film, Layer, Plate, Problem, Region
from solderrel.fe.solution import check_size
from solderrel.mechanisms.thermal_fatigue.models.fe.ball_map import ball_map
from solderrel.physics import layer_stack
from solderrel.units import MICRON, MM, ZERO_CELSIUS

FAMILIES = ("plastic-bga", "flip-chip-bga", "tape-bga", "ceramic-bga", "wlcsp")
AVERAGING_LAYER = 25 * MICRON

_LOWEST_JOINT = 2.4 * AVERAGING_LAYER
_PAD_THICKNESS = 25 * MICRON
_BOARD_MARGIN = 5 * MM
_SHORTEST_RAMP = 1.0
_THINNEST_SLICE = 2 * MICRON
_WHOLE_BODY = ("cte", "modulus")


def build_problem(parts: PartBatch, cycle: Cycle, positions: Sequence[Point] = ()) -> Problem:
    """Return the problem of a batch's one case, or refuse it through the batch."""
    if parts.switched_on("underfill"):
        parts.refuse("finite elements do not model underfill")
    if parts.switched_on("mirrored"):
        parts.refuse("finite elements do not model back-to-back parts")
    height = _scalar(standoff(parts))
    if parts.given("joint.height") and not parts.given("joint.standoff"):
        parts.warn("unused-input", "To set the height of the meshed joint, give joint.standoff.")
    if height < _LOWEST_JOINT:
        parts.refuse(f"finite elements need a stand-off of {_LOWEST_JOINT / MM:g} mm or more")
    try:
        points = ball_map(parts, positions)
        package = _package(parts, points)
        problem = Problem(
            positions=points,
            height=height,
            averaging_layer=AVERAGING_LAYER,
            solder=_solder(parts),
            package=package,
            board=_board(parts, package.size),
            cycle=cycle,
        )
        check_size(problem)
    except InputError as error:
        parts.refuse(str(error).rstrip("."))
    return problem


def cycle_of(parts: PartBatch, cycles: Cycles, column: int) -> Cycle:
    """Return one load of a batch's one case."""

    def at(values: Real) -> float:
        return float(np.asarray(values)[0, column])

    if abs(at(cycles.part_swing) - at(cycles.board_swing)) > 1e-6:
        parts.refuse("finite elements hold part and board at one temperature: no power cycling")
    return Cycle(
        cold=at(cycles.cold),
        hot=at(cycles.hot),
        ramp=max(at(cycles.ramp), _SHORTEST_RAMP),
        hot_dwell=at(cycles.hot_dwell),
        cold_dwell=at(cycles.cold_dwell),
    )


def creep_constants(parts: PartBatch) -> Entry:
    """Return the creep law that the part names among its ``constants``, or else its solder's."""
    names = parts.value("constants") if parts.given("constants") else ()
    named = (parts.catalog.entry("constants", name) for name in names)
    entry = next((entry for entry in named if entry["law"] in CREEP_LAWS), None)
    if entry is None:
        usual = constants_of(parts.solder, parts.catalog, *CREEP_LAWS)
        if usual is None:
            parts.refuse(f"fe has no creep law for {parts.solder.name}; name one as its constants")
        entry = parts.catalog.entry("constants", usual.name)
        parts.fill(
            "constants",
            Input((entry.name,), "catalog", entry.citation(), is_recalled=entry.is_recalled()),
        )
    if not is_like(parts.solder, _alloy(parts, entry)):
        parts.refuse(f"{entry.name} holds for {entry['solder']}, not {parts.solder.name}")
    return entry


def _alloy(parts: PartBatch, constants: Entry) -> Entry:
    named = "solder" in constants.inputs
    return parts.catalog.entry("solder", constants["solder"]) if named else parts.solder


def _solder(parts: PartBatch) -> Solder:
    """Elastic values go with the creep law: its own table, or else those of its alloy."""
    constants = creep_constants(parts)
    stated = constants.inputs
    alloy = _alloy(parts, constants)
    if missing := [key for key in ("modulus", "poisson", "cte") if key not in alloy.inputs]:
        parts.refuse(f"the solder {alloy.name} needs {' and '.join(missing)}")

    def table(key: str) -> tuple[float, ...]:
        ends = (f"cold_{key}", f"hot_{key}")
        return tuple(constants[end] if end in stated else alloy[key] for end in ends)

    has_table = "temperature_range" in stated
    return Solder(
        creep=creep_law(constants),
        temperatures=tuple(constants["temperature_range"]) if has_table else (0.0, ZERO_CELSIUS),
        moduli=table("modulus"),
        ctes=table("cte"),
        poisson=alloy["poisson"],
    )


def _package(parts: PartBatch, points: Sequence[Point]) -> Plate:
    pad = _scalar(parts.number("joint.pad_diameter"))
    body = _sides(parts, "body")
    if parts.used["body"].origin != "user":
        # An outline that was guessed, or drawn on a board, yields to the joints themselves.
        span = 2 * np.abs(points).max(axis=0) + 1.001 * pad
        body = (max(body[0], float(span[0])), max(body[1], float(span[1])))
    return Plate(pad_diameter=pad, layers=_package_layers(parts, body), films=_package_films(parts))


def _package_layers(parts: PartBatch, body: Point) -> tuple[Layer, ...]:
    if parts.given(*_WHOLE_BODY) and not parts.given("layers"):
        modulus, poisson, cte = (
            _scalar(parts.number(key)) for key in ("modulus", "poisson", "cte")
        )
        material = Elastic.isotropic(modulus=modulus, poisson=poisson, cte=cte)
        return (Layer(_scalar(parts.number("thickness")), (Region(material, body),)),)

    stated = stacks(parts)
    if stated.outer is None:
        return tuple(
            Layer(_scalar(layer.thickness), (Region(_elastic(layer), body),))
            for layer in stated.inner
        )
    die_x, die_y = _sides(parts, "die")
    if (die_x - die_y) * (body[0] - body[1]) < 0 and (die_x > body[0] or die_y > body[1]):
        die_x, die_y = die_y, die_x
    zones = ((stated.inner, (min(die_x, body[0]), min(die_y, body[1]))), (stated.outer, body))
    tops = [np.cumsum([_scalar(layer.thickness) for layer in layers]) for layers, _ in zones]
    levels = np.unique(np.concatenate([[0.0], *tops]))
    levels = levels[np.append(True, np.diff(levels) > _THINNEST_SLICE)]

    slices = []
    for low, high in pairwise(levels):
        numbers = [int(np.searchsorted(top, (low + high) / 2)) for top in tops]
        if numbers[0] == len(stated.inner):
            parts.refuse("finite elements need its outer_layers to be no taller than its layers")
        regions = tuple(
            Region(_elastic(layers[number]), size)
            for (layers, size), number in zip(zones, numbers, strict=True)
            if number < len(layers)
        )
        alike = len({region.material for region in regions}) == 1
        slices.append(Layer(float(high - low), regions[-1:] if alike else regions))
    return tuple(slices)


def _package_films(parts: PartBatch) -> tuple[Film, ...]:
    copper = _material(parts, "copper")
    if parts.family == "wlcsp":
        # Hsieh's stack: under-bump metal, the pad in its repassivation, and polymer under both.
        polymer = _material(parts, "PBO")
        return (
            Film(8.6 * MICRON, copper),
            Film(11.5 * MICRON, copper, polymer),
            Film(7.5 * MICRON, polymer, polymer),
        )
    return () if parts.family == "ceramic-bga" else (Film(_PAD_THICKNESS, copper),)


def _board(parts: PartBatch, body: Point) -> Plate:
    directed = parts.given("board.cte_x", "board.cte_y")
    keys = ("board.cte_x", "board.cte_y") if directed else ("board.cte", "board.cte")
    cte_x, cte_y = (_scalar(parts.number(key)) for key in keys)
    layer = layer_stack.Layer(
        parts.number("board.thickness"),
        parts.number("board.modulus"),
        parts.number("board.poisson"),
        parts.number("board.cte"),
        parts.number("board.shear_modulus"),
    )
    material = replace(_elastic(layer), cte=(cte_x, cte_y, (cte_x + cte_y) / 2))
    size = (body[0] + 2 * _BOARD_MARGIN, body[1] + 2 * _BOARD_MARGIN)
    return Plate(
        pad_diameter=_scalar(parts.number("joint.board_pad_diameter")),
        layers=(Layer(_scalar(layer.thickness), (Region(material, size),)),),
        films=(Film(_PAD_THICKNESS, _material(parts, "copper")),),
    )


def _material(parts: PartBatch, name: str) -> Elastic:
    return _elastic(layer_of(parts.catalog.entry("material", name), 0.0))


def _elastic(layer: layer_stack.Layer) -> Elastic:
    """A laminate is as soft through its thickness as an isotropic solid of its shear modulus."""
    modulus, poisson, shear = map(_scalar, (layer.modulus, layer.poisson, layer.shear_modulus))
    plain = Elastic.isotropic(modulus=modulus, poisson=poisson, cte=_scalar(layer.cte))
    shear = min(shear, plain.shear_modulus_z)
    return replace(plain, shear_modulus_z=shear, modulus_z=2 * (1 + poisson) * shear)


def _sides(parts: PartBatch, key: str) -> Point:
    first, second = parts.sides(key)
    return _scalar(first), _scalar(second)


def _scalar(value: Real) -> float:
    return float(np.asarray(value).item())
