"""A part of an assembly as the inputs of a life model."""

from collections.abc import Sequence

from solderrel.arrays import Array
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.assembly import Assembly, Part
from solderrel.design.inputs import Input, Inputs, value_or
from solderrel.design.load import Load
from solderrel.design.vendor_test import has_test
from solderrel.engine.cycles import Cycles
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.models.registry import (
    DEFAULT_MODEL,
    default_model,
    get_model,
)
from solderrel.mechanisms.thermal_fatigue.runner import run_model

DEFAULTS = {
    "model": Input(DEFAULT_MODEL, "default"),
    "beta": Input(4.0, "default", "field populations scatter more than chamber tests (6 to 19)"),
}


def inputs_of(assembly: Assembly, part: Part, catalog: Catalog = BUILT_IN) -> dict[str, Input]:
    """Return all that is stated about a part: its own keys over its package's, and the board's."""
    board = assembly.board.site_inputs
    shared = {**DEFAULTS, "solder": assembly.solder, **board}
    stated = catalog.described(part.inputs)
    family = value_or(stated, "family", None)
    inputs = {**shared, "model": Input(default_model(family), "default"), **stated}
    return with_law(inputs, inputs["law"].value, catalog) if "law" in inputs else inputs


def with_law(inputs: Inputs, name: str, catalog: Catalog) -> dict[str, Input]:
    """Return a part's inputs with its test, if it has one, carried by a law or a life model."""
    from solderrel.mechanisms.thermal_fatigue.acceleration_laws import law_names
    from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT, category_of

    found = {key: given for key, given in inputs.items() if key != "law"}
    if name == IFIT and inputs["beta"].origin == "default":
        found["beta"] = Input(category_of(inputs["family"].value).beta, "default", "Särkkä 2008")
    if has_test(inputs):
        found["law" if name == IFIT or name in law_names(catalog) else "model"] = Input(name)
    return found


def characteristic_cycles(
    assembly: Assembly,
    part: Part,
    loads: Sequence[Load],
    catalog: Catalog = BUILT_IN,
    model: str | None = None,
) -> Array:
    """Return one part's life under each load by a model alone, with no anchor.

    Raises an input error with the reason if the model does not suit the part.
    """
    inputs = inputs_of(assembly, part, catalog) | ({"model": Input(model)} if model else {})
    (outcome,) = run_model(get_model(inputs["model"].value), inputs, Cycles.of(loads), catalog)
    if outcome.lives is None:
        raise InputError(outcome.refusal, file=assembly.source, place=part.ref)
    return outcome.spread(outcome.lives.cycles)[0]
