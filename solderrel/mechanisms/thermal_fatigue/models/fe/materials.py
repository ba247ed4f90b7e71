"""The solder, board and body of one case, in the materials that finite elements take."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.constant_sets import CREEP_LAWS, creep_law
from solderrel.catalog.entries import Entry
from solderrel.catalog.rules.materials import layer_of
from solderrel.catalog.rules.stacks import stacks
from solderrel.catalog.solders import constants_of, fitted_solder, is_like
from solderrel.design.assembly import Point
from solderrel.design.inputs import Input
from solderrel.fe.materials import CreepingSolder, Elastic
from solderrel.fe.problem import PlateLayer, Region
from solderrel.physics import layer_stack
from solderrel.units import MICRON, MM, ZERO_CELSIUS

_THINNEST_SLICE = 2 * MICRON
BOARD_MARGIN = 5 * MM
"""How far the board runs on beyond the part."""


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
    alloy = fitted_solder(entry, parts.catalog) or parts.solder
    if not is_like(parts.solder, alloy):
        parts.refuse(f"{entry.name} holds for {entry['solder']}, not {parts.solder.name}")
    parts.stand_in_solder = alloy
    return entry


def solder_of(parts: PartBatch) -> CreepingSolder:
    """Elastic values go with the creep law: its own table, or else those of its alloy."""
    constants = creep_constants(parts)
    stated = constants.inputs
    alloy = fitted_solder(constants, parts.catalog) or parts.solder
    if missing := [key for key in ("modulus", "poisson", "cte") if key not in alloy.inputs]:
        parts.refuse(f"the solder {alloy.name} needs {' and '.join(missing)}")

    def table(key: str) -> tuple[float, ...]:
        ends = (f"cold_{key}", f"hot_{key}")
        return tuple(constants[end] if end in stated else alloy[key] for end in ends)

    if alloy is parts.solder:
        own = [key for key in ("modulus", "cte") if f"hot_{key}" not in stated]
        parts.used_of_solder.update(["poisson", *own])
    has_table = "temperature_range" in stated
    return CreepingSolder(
        creep=creep_law(constants),
        temperatures=tuple(constants["temperature_range"]) if has_table else (0.0, ZERO_CELSIUS),
        moduli=table("modulus"),
        ctes=table("cte"),
        poisson=alloy["poisson"],
    )


def body_around(parts: PartBatch, span: Array) -> Point:
    """Return the body's sides. One that was guessed, or drawn on a board, yields to the joints."""
    body = sides_of(parts, "body")
    if parts.used["body"].origin == "user":
        return body
    return max(body[0], float(span[0])), max(body[1], float(span[1]))


def is_uniform(parts: PartBatch) -> bool:
    """Return whether the body is stated as one material, in place of its layers."""
    return parts.given("cte", "modulus") and not parts.given("layers")


def package_layers(parts: PartBatch, body: Point) -> tuple[PlateLayer, ...]:
    if is_uniform(parts):
        modulus, poisson, cte = (scalar(parts.number(key)) for key in ("modulus", "poisson", "cte"))
        material = Elastic.isotropic(modulus=modulus, poisson=poisson, cte=cte)
        return (PlateLayer(scalar(parts.number("thickness")), (Region(material, body),)),)

    stated = stacks(parts)
    if stated.outer is None:
        return tuple(
            PlateLayer(scalar(layer.thickness), (Region(elastic_of(layer), body),))
            for layer in stated.inner
        )
    die_x, die_y = sides_of(parts, "die")
    if (die_x - die_y) * (body[0] - body[1]) < 0 and (die_x > body[0] or die_y > body[1]):
        die_x, die_y = die_y, die_x
    zones = ((stated.inner, (min(die_x, body[0]), min(die_y, body[1]))), (stated.outer, body))
    tops = [np.cumsum([scalar(layer.thickness) for layer in layers]) for layers, _ in zones]
    levels = np.unique(np.concatenate([[0.0], *tops]))
    levels = levels[np.append(True, np.diff(levels) > _THINNEST_SLICE)]

    slices = []
    for low, high in pairwise(levels):
        numbers = [int(np.searchsorted(top, (low + high) / 2)) for top in tops]
        if numbers[0] == len(stated.inner):
            parts.refuse("finite elements need its outer_layers to be no taller than its layers")
        regions = tuple(
            Region(elastic_of(layers[number]), size)
            for (layers, size), number in zip(zones, numbers, strict=True)
            if number < len(layers)
        )
        alike = len({region.material for region in regions}) == 1
        slices.append(PlateLayer(float(high - low), regions[-1:] if alike else regions))
    return tuple(slices)


def board_material(parts: PartBatch) -> Elastic:
    directed = parts.given("board.cte_x", "board.cte_y")
    keys = ("board.cte_x", "board.cte_y") if directed else ("board.cte", "board.cte")
    cte_x, cte_y = (scalar(parts.number(key)) for key in keys)
    layer = layer_stack.Layer(
        parts.number("board.thickness"),
        parts.number("board.modulus"),
        parts.number("board.poisson"),
        parts.number("board.cte"),
        parts.number("board.shear_modulus"),
    )
    return replace(elastic_of(layer), cte=(cte_x, cte_y, (cte_x + cte_y) / 2))


def named_material(parts: PartBatch, name: str) -> Elastic:
    return elastic_of(layer_of(parts.catalog.entry("material", name), 0.0))


def elastic_of(layer: layer_stack.Layer) -> Elastic:
    """A laminate is as soft through its thickness as an isotropic solid of its shear modulus."""
    modulus, poisson, shear = map(scalar, (layer.modulus, layer.poisson, layer.shear_modulus))
    plain = Elastic.isotropic(modulus=modulus, poisson=poisson, cte=scalar(layer.cte))
    shear = min(shear, plain.shear_modulus_z)
    return replace(plain, shear_modulus_z=shear, modulus_z=2 * (1 + poisson) * shear)


def sides_of(parts: PartBatch, key: str) -> Point:
    first, second = parts.sides(key)
    return scalar(first), scalar(second)


def scalar(value: Real) -> float:
    return float(np.asarray(value).item())
