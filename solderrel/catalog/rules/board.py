"""The board's thickness, expansion and stiffness, from its material or its stack-up."""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.batch import PartBatch, Rule, assumed, derived
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules.materials import (
    MOST_CERAMIC_CTE,
    STIFFEST_PLASTIC,
    layer_of,
    stated_layer,
)
from solderrel.design.board import DEFAULT_MATERIAL, THICKEST_FOIL
from solderrel.design.inputs import Input, value_or
from solderrel.physics.layer_stack import (
    Layer,
    bond,
    directional_cte,
    isotropic_shear_modulus,
    side_by_side,
)
from solderrel.units import MICRON, MM
from solderrel.words import rounded_percent

_USUAL_COPPER_SHARE = 0.05
_FOIL = 35 * MICRON
_COPPER_COVERAGE = 0.7
_LAMINATE_CONDUCTIVITY = 0.8
"""Along the glass cloth. [W/(m K)]"""
_MOST_COPPER_SHARE = 0.3
"""A thin board of many layers has thinner foils."""

_Table = tuple[tuple[str, Input], ...]


class _StackUp:
    """A board's layers, each as stiff as its coverage lets it be, and the board that they make."""

    def __init__(self, layers: list[Layer], coverages: list[float]) -> None:
        self.layers, self.coverages = layers, coverages
        self.thickness = bond(layers).thickness
        self.stretched = side_by_side(layers)

    @cached_property
    def flexural_modulus(self) -> Array:
        plate = bond([replace(layer, poisson=0.0) for layer in self.layers])
        return plate.flexural_modulus(bonded=True)

    @cached_property
    def shear_modulus(self) -> Array:
        return self.thickness / sum(each.thickness / each.shear_modulus for each in self.layers)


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
        return value_or(listed, "conductivity", _LAMINATE_CONDUCTIVITY)

    if board.given("board.layers"):
        stack_up = _stack_up(board)
        layers = zip(stack_up.layers, stack_up.coverages, strict=True)
        return float(sum(conductivity(each.role) * each.thickness * part for each, part in layers))
    share = float(np.max(_copper_share(board)))
    mixed = share * conductivity("copper") + (1 - share) * conductivity(
        board.value("board.material")
    )
    return mixed * board.number("board.thickness").item()


def _thickness(parts: PartBatch) -> Input:
    if parts.given("board.layers"):
        return derived(_stack_up(parts).thickness, "the sum of the stack-up")
    return assumed(1.6 * MM)


def _stack_up(parts: PartBatch) -> _StackUp:
    return _stack_up_of(parts.value("board.layers"), parts.catalog)


@lru_cache(maxsize=16)
def _stack_up_of(tables: tuple[_Table, ...], catalog: Catalog) -> _StackUp:
    """Every part of a board asks for the same one."""
    layers, coverages = [], []
    for table in tables:
        layer, stated = stated_layer(table, "board.layers", catalog), dict(table).get("coverage")
        layers.append(layer if stated else replace(layer, modulus=layer.modulus * _usual(layer)))
        coverages.append(stated.value if stated else _usual(layer))
    return _StackUp(layers, coverages)


def _usual(layer: Layer) -> float:
    """Return the share of the board that a layer covers unless that is stated."""
    return _COPPER_COVERAGE if layer.role == "copper" and layer.thickness < THICKEST_FOIL else 1.0


def _copper_share(parts: PartBatch) -> Array | float:
    """Return the copper's share of the volume of a board with no stack-up."""
    if not parts.given("board.copper_layers"):
        return _USUAL_COPPER_SHARE
    copper = parts.number("board.copper_layers") * _FOIL * _COPPER_COVERAGE
    return np.minimum(copper / parts.number("board.thickness"), _MOST_COPPER_SHARE)


def _finished(parts: PartBatch, key: str) -> Input:
    """Return the modulus or the expansion of the board with its copper."""
    coverage = rounded_percent(_COPPER_COVERAGE)
    if parts.given("board.layers"):
        note = f"mixture of the stack-up; copper foils cover {coverage} unless stated"
        return derived(getattr(_stack_up(parts).stretched, key), note)
    material = parts.material("board.material")
    listed = material.inputs[key]
    if "bare_laminate" not in material.inputs or not material["bare_laminate"]:
        return listed
    share = _copper_share(parts)
    copper_note = f"{rounded_percent(_USUAL_COPPER_SHARE)} copper"
    if parts.given("board.copper_layers"):
        copper_note = f"its copper layers as 35 um foils that cover {coverage}"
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
        return derived(_stack_up(parts).flexural_modulus, "bending of the stack-up")
    return derived(parts.number("board.modulus"), "as in tension")


def _poisson(parts: PartBatch) -> Input:
    if parts.given("board.layers"):
        return derived(_stack_up(parts).stretched.poisson, "mean of the stack-up")
    return parts.material("board.material").inputs["poisson"]


def _shear_modulus(parts: PartBatch) -> Input:
    if parts.given("board.layers"):
        return derived(_stack_up(parts).shear_modulus, "the stack-up's layers in series")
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
