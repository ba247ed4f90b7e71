"""The board's thickness, expansion and stiffness, from its material or its stack-up."""

from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.batch import PartBatch, Rule, assumed, derived
from solderrel.catalog.rules.materials import (
    MOST_CERAMIC_CTE,
    STIFFEST_PLASTIC,
    layer_of,
    stated_layers,
)
from solderrel.design.inputs import Input
from solderrel.physics.layer_stack import (
    Layer,
    bond,
    directional_cte,
    isotropic_shear_modulus,
    side_by_side,
)
from solderrel.units import MICRON, MM

DEFAULT_MATERIAL = "FR-4"
_USUAL_COPPER_SHARE = 0.05
_FOIL = 35 * MICRON
_COPPER_COVERAGE = 0.7
_LAMINATE_CONDUCTIVITY = 0.8
"""Along the glass cloth. [W/(m K)]"""
_MOST_COPPER_SHARE = 0.3
"""A thin board of many layers has thinner foils."""


def has_rigid_board(parts: PartBatch) -> Mask:
    """Tell a board of metal or ceramic from a laminate."""
    return parts.number("board.modulus") > STIFFEST_PLASTIC


def has_metal_core(parts: PartBatch) -> Mask:
    """Tell a board of metal from one of ceramic or laminate."""
    return has_rigid_board(parts) & (parts.number("board.cte") > MOST_CERAMIC_CTE)


def sheet_conductance(board: PartBatch) -> float:
    """Return conductivity times thickness, summed over the layers, for heat along the board."""

    def conductivity(name: str) -> float:
        listed = board.catalog.entry("material", name).inputs if name else {}
        return listed["conductivity"].value if "conductivity" in listed else _LAMINATE_CONDUCTIVITY

    if board.given("board.layers"):
        layers = zip(_stack_up(board), _coverages(board), strict=True)
        return float(sum(conductivity(each.role) * each.thickness * part for each, part in layers))
    share = float(np.max(_copper_share(board)))
    mixed = share * conductivity("copper") + (1 - share) * conductivity(
        board.value("board.material")
    )
    return mixed * board.number("board.thickness").item()


def _thickness(parts: PartBatch) -> Input:
    if parts.given("board.layers"):
        return derived(bond(_stack_up(parts)).thickness, "the sum of the stack-up")
    return assumed(1.6 * MM)


def _stack_up(parts: PartBatch) -> list[Layer]:
    layers = stated_layers(parts, "board.layers")
    return [
        layer
        if _usual(layer) == 1 or "coverage" in dict(table)
        else replace(layer, modulus=layer.modulus * _usual(layer))
        for layer, table in zip(layers, parts.value("board.layers"), strict=True)
    ]


def _usual(layer: Layer) -> float:
    """Return the share of the board that a layer covers unless that is stated."""
    return _COPPER_COVERAGE if layer.role == "copper" and layer.thickness < 0.5 * MM else 1.0


def _coverages(parts: PartBatch) -> list[float]:
    return [
        dict(table)["coverage"].value if "coverage" in dict(table) else _usual(layer)
        for layer, table in zip(_stack_up(parts), parts.value("board.layers"), strict=True)
    ]


def _copper_share(parts: PartBatch) -> Array | float:
    """Return the copper's share of the volume of a board with no stack-up."""
    if not parts.given("board.copper_layers"):
        return _USUAL_COPPER_SHARE
    copper = parts.number("board.copper_layers") * _FOIL * _COPPER_COVERAGE
    return np.minimum(copper / parts.number("board.thickness"), _MOST_COPPER_SHARE)


def _finished(parts: PartBatch, key: str) -> Input:
    """Return the modulus or the expansion of the board with its copper."""
    if parts.given("board.layers"):
        note = f"mixture of the stack-up; copper foils cover {_COPPER_COVERAGE:.0%} unless stated"
        return derived(getattr(side_by_side(_stack_up(parts)), key), note)
    material = parts.material("board.material")
    listed = material.inputs[key]
    if "bare_laminate" not in material.inputs or not material["bare_laminate"]:
        return listed
    share = _copper_share(parts)
    copper_note = f"{_USUAL_COPPER_SHARE:.0%} copper"
    if parts.given("board.copper_layers"):
        copper_note = f"its copper layers as 35 um foils that cover {_COPPER_COVERAGE:.0%}"
    foil = layer_of(parts.catalog.entry("material", "copper"), share)
    mixed = side_by_side([layer_of(material, 1 - share), foil])
    return replace(
        listed, value=getattr(mixed, key), note=f"{listed.note}, with {copper_note}", limits=None
    )


def _cte(parts: PartBatch) -> Input:
    if not parts.given("board.cte_x", "board.cte_y"):
        return _finished(parts, "cte")
    first, second = parts.sides("body")
    along = directional_cte(
        cte_x=parts.number("board.cte_x"),
        cte_y=parts.number("board.cte_y"),
        x=first,
        y=0 * second if parts.family in ("chip", "led") else second,
    )
    return derived(along, "cte_x and cte_y, along the line to the farthest joint")


def _flexural_modulus(parts: PartBatch) -> Input:
    if parts.given("board.layers") and not parts.given("board.modulus"):
        plate = bond([replace(layer, poisson=0.0) for layer in _stack_up(parts)])
        return derived(plate.flexural_modulus(bonded=True), "bending of the stack-up")
    return derived(parts.number("board.modulus"), "as in tension")


def _poisson(parts: PartBatch) -> Input:
    if parts.given("board.layers"):
        return derived(side_by_side(_stack_up(parts)).poisson, "mean of the stack-up")
    return parts.material("board.material").inputs["poisson"]


def _shear_modulus(parts: PartBatch) -> Input:
    if parts.given("board.layers"):
        layers = _stack_up(parts)
        give = sum(layer.thickness / layer.shear_modulus for layer in layers)
        return derived(bond(layers).thickness / give, "the stack-up's layers in series")
    material = parts.material("board.material")
    if "shear_modulus" in material.inputs and not parts.given("board.modulus"):
        return material.inputs["shear_modulus"]
    modulus = parts.number("board.modulus") if parts.given("board.modulus") else material["modulus"]
    isotropic = isotropic_shear_modulus(modulus=modulus, poisson=parts.number("board.poisson"))
    # A stated modulus may be that of a metal, a ceramic or a film, whatever the material's name.
    if "shear_modulus" in material.inputs and parts.holds(
        ~has_rigid_board(parts) & (isotropic > material["shear_modulus"])
    ):
        return material.inputs["shear_modulus"]
    return derived(isotropic, "as an isotropic solid")


RULES: dict[str, Rule] = {
    "board.material": lambda _: assumed(DEFAULT_MATERIAL),
    "board.thickness": _thickness,
    "board.modulus": lambda parts: _finished(parts, "modulus"),
    "board.cte": _cte,
    "board.cte_x": lambda parts: _finished(parts, "cte"),
    "board.cte_y": lambda parts: _finished(parts, "cte"),
    "board.flexural_modulus": _flexural_modulus,
    "board.poisson": _poisson,
    "board.shear_modulus": _shear_modulus,
}
