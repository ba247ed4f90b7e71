"""Layers made of catalog materials."""

from collections.abc import Iterable
from dataclasses import replace

from solderrel.arrays import Real
from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.design.inputs import Input, values_of
from solderrel.physics.layer_stack import Layer, isotropic_shear_modulus
from solderrel.units import GPA, PPM

STIFFEST_PLASTIC = 60 * GPA
"""No laminate or mould is stiffer; ceramics, silicon and metals are."""
MOST_CERAMIC_CTE = 13 * PPM
_ELASTIC_KEYS = ("modulus", "poisson", "cte")


def layer_of(material: Entry, thickness: Real) -> Layer:
    """Return a layer of a material, with the material's name as its role."""
    return _layer(values_of(material.inputs), thickness, material.name)


def stated_layers(parts: PartBatch, key: str) -> list[Layer]:
    """Return the layers that a file lists under a key."""
    return [stated_layer(table, key, parts.catalog) for table in parts.value(key)]


def is_ceramic(material: Entry) -> bool:
    """Tell a stiff body of low expansion, such as a ceramic or silicon, from a plastic one."""
    return bool(material["modulus"] > STIFFEST_PLASTIC and material["cte"] < MOST_CERAMIC_CTE)


def stated_layer(table: Iterable[tuple[str, Input]], key: str, catalog: Catalog) -> Layer:
    """Return one of the layers that a file lists under a key."""
    stated = values_of(dict(table))
    material = catalog.entry("material", stated["material"]) if "material" in stated else None
    values = (values_of(material.inputs) if material else {}) | stated
    if missing := [name for name in _ELASTIC_KEYS if name not in values]:
        raise Unassessable(f"one of its {key} needs a material, or else {' and '.join(missing)}")
    layer = _layer(values, stated["thickness"], material.name if material else "")
    if "coverage" in stated:
        return replace(layer, modulus=layer.modulus * stated["coverage"])
    return layer


def _layer(values: dict[str, float], thickness: Real, role: str) -> Layer:
    modulus, poisson, cte = (values[name] for name in _ELASTIC_KEYS)
    shear = values.get("shear_modulus") or isotropic_shear_modulus(modulus=modulus, poisson=poisson)
    return Layer(thickness, modulus, poisson, cte, shear, role)
