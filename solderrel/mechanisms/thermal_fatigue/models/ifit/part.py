"""A part of an assembly as a case for the iFIT chain, or the reason that it is none."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.catalog.rules.body import has_ceramic_body
from solderrel.design.families import LEADED, TWO_TERMINAL
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.load import Load
from solderrel.engine.distribution import life_distribution
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import in_a_chamber
from solderrel.mechanisms.thermal_fatigue.anchoring import LAMINATE_KEYS, assumptions_about_test
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import method_for
from solderrel.notices import Notice, Topic
from solderrel.physics.board_severity import Laminate, fr4
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.words import stated_percent

_SHOWN_KEYS = ("family", "solder", "board.copper_layers")


def case_of(inputs: Inputs, loads: tuple[Load, ...], catalog: Catalog) -> Case:
    """Return the case of a part that has a test condition; it need not have a result yet.

    Raises `Unassessable` where test and product differ in what the chain cannot see.
    """
    parts = PartBatch(inputs, catalog, RULES)
    _check_covered(parts)
    try:
        method = method_for(_family(parts), parts.solder.name, catalog)
        test_board, product_board = _boards(parts)
        case = Case(
            method,
            in_a_chamber(inputs["test.condition"].value),
            loads,
            test_board=test_board,
            product_board=product_board,
            inputs=_inputs_used(parts),
            notices=tuple(_notices(parts)),
        )
    except InputError as error:
        cause = error.problems[0].cause
        raise Unassessable(cause.replace("the ", "The ", cause.startswith("the "))) from None
    part_cte = values_of(inputs).get("cte", method.category.typical_cte)
    if test_board.cte != product_board.cte and part_cte >= min(test_board.cte, product_board.cte):
        parts.refuse("The board factor does not hold where a part expands as much as its board")
    return case


def share_of_target(inputs: Inputs, max_failed: Input) -> tuple[Input, Notice]:
    """Return the share of such parts that may crack, if they alone use up a board's target."""
    # At a beta of 1 and one life a year, the years are one part's cumulative hazard.
    counts = {
        key: each for key, each in inputs.items() if key.startswith(("quantity", "redundancy"))
    }
    wear = life_distribution([{**counts, "beta": Input(1.0)}], np.ones(1))
    share = fraction_from_hazard(wear.board_time_to(max_failed.value)).item()
    words = f"The board's whole target, {stated_percent(max_failed.value)} failed, "
    words += "is given to this part"
    if not math.isclose(share, max_failed.value, rel_tol=1e-6):
        step = 10.0 ** (math.floor(math.log10(share)) - 2)
        max_failed = replace(max_failed, value=math.floor(share / step + 1e-6) * step)
        words += f": with its quantity and redundancy, {stated_percent(max_failed.value)} of each"
    words += '. Other parts and constant rates are left out; "solderrel iFIT" sums the board.'
    return max_failed, Notice("whole-target", words)


def _check_covered(parts: PartBatch) -> None:
    stated = values_of(parts.inputs)
    if parts.switched_on("temperature_rise") or parts.switched_on("board_rise"):
        parts.refuse("The chain needs part and board to swing alike")
    if (
        parts.catalog.entry("solder", stated.get("test.solder", stated["solder"]))
        is not parts.solder
    ):
        parts.refuse("The chain needs the same solder in test and product")
    other_underfill = stated.get("test.underfill") not in (None, parts.switched_on("underfill"))
    if other_underfill or stated.get("test.mirrored", False) != parts.switched_on("mirrored"):
        parts.refuse("The chain needs the same mounting in test and product")
    if parts.family in LEADED and parts.material("lead_frame").name == "alloy-42":
        parts.refuse("The chain has no category for Alloy 42 leads")


def _family(parts: PartBatch) -> str:
    on_laminate = parts.family in TWO_TERMINAL and not has_ceramic_body(parts)
    return "bottom-terminated" if on_laminate else parts.family


def _boards(parts: PartBatch) -> tuple[Laminate, Laminate]:
    """Return the test board and the product's. Unless stated, they are of one material."""
    stated, thickness = values_of(parts.inputs), parts.number("board.thickness").item()
    layers, material = stated.get("test.board_copper_layers"), stated.get("test.board_material")
    tested = fr4(stated.get("test.board_thickness", thickness), layers)
    if not (material or parts.given(*LAMINATE_KEYS)):
        return tested, fr4(thickness, stated.get("board.copper_layers"))
    product = _laminate(parts)
    if not material:
        return product._replace(thickness=tested.thickness), product
    board = {
        "board.material": material,
        "board.thickness": tested.thickness,
        "board.copper_layers": layers,
    }
    inputs = {key: Input(value) for key, value in board.items() if value}
    return _laminate(PartBatch(inputs, parts.catalog, RULES)), product


def _laminate(parts: PartBatch) -> Laminate:
    return Laminate(*(parts.number(f"board.{key}").item() for key in Laminate._fields))


def _inputs_used(parts: PartBatch) -> Inputs:
    thickness = parts.inputs.get("board.thickness") or parts.used["board.thickness"]
    return {
        "board.thickness": thickness,
        "test.board_thickness": Input(thickness.value, "default", "as the product's"),
        **{
            key: given
            for key, given in parts.inputs.items()
            if key in _SHOWN_KEYS
            or key.startswith("test.")
            or (key == "beta" and given.origin != "default")
        },
    }


def _notices(parts: PartBatch) -> Iterator[Notice]:
    yield from assumptions_about_test(parts)
    for name in ("coating", "potting"):
        if parts.switched_on(f"board.{name}"):
            yield Notice(
                "not-modelled",
                f"The result includes the {name} only if the test did.",
                topic=Topic.LEFT_OUT,
            )
