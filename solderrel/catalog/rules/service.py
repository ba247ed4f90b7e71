"""How a part is mounted, and any calibration that a library holds for it."""

from collections.abc import Iterator
from dataclasses import replace

from solderrel.arrays import Real
from solderrel.catalog.batch import PartBatch, Rule
from solderrel.catalog.entries import Entry
from solderrel.catalog.rules.materials import layer_of
from solderrel.design.inputs import Input
from solderrel.design.vendor_test import has_test
from solderrel.physics.layer_stack import Layer


def underfill_layer(parts: PartBatch, thickness: Real) -> Layer:
    """Return the underfill of a part that has one."""
    listed = layer_of(_underfill(parts), thickness)
    modulus = parts.number("underfill_modulus")
    return replace(
        listed,
        modulus=modulus,
        cte=parts.number("underfill_cte"),
        shear_modulus=listed.shear_modulus * modulus / listed.modulus,
    )


def library_scale(parts: PartBatch) -> Input | None:
    """Return the factor of the last library calibration that covers this part and model."""
    if has_test(parts.inputs):
        return None  # The part's own test sets its life.
    return next((entry.inputs["factor"] for entry in _scales(parts)), None)


def is_calibrated_in_its_solder(parts: PartBatch) -> bool:
    """Return whether a library calibration that names this very solder covers the part."""
    scales = (entry for entry in _scales(parts) if "solder" in entry.inputs)
    return next(scales, None) is not None


def _scales(parts: PartBatch) -> Iterator[Entry]:
    for entry in reversed(parts.catalog.library_entries):
        if entry.section == "constants" and entry["law"] == "scale" and _covers(entry, parts):
            yield entry


def _covers(entry: Entry, parts: PartBatch) -> bool:
    stated = entry.inputs
    return (
        entry["model"] == parts.value("model")
        and ("family" not in stated or entry["family"] == parts.family)
        and ("chip_type" not in stated or _is_chip(parts, entry["chip_type"]))
        and (
            "solder" not in stated or parts.catalog.entry("solder", entry["solder"]) is parts.solder
        )
    )


def _is_chip(parts: PartBatch, chip_type: str) -> bool:
    return parts.family == "chip" and parts.value("chip_type") == chip_type


def _underfill(parts: PartBatch) -> Entry:
    name = parts.value("underfill")
    return parts.catalog.entry("material", name if isinstance(name, str) else "underfill")


RULES: dict[str, Rule] = {
    "underfill_modulus": lambda parts: _underfill(parts).inputs["modulus"],
    "underfill_cte": lambda parts: _underfill(parts).inputs["cte"],
}
