"""Scaling any model so that it gives a part's tested life under the test's own conditions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.arrays import Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.catalog.solders import is_like
from solderrel.design.board import restated
from solderrel.design.inputs import Input, Inputs
from solderrel.design.vendor_test import VendorTest, has_test
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import widened
from solderrel.engine.lives import Lives, Model, Step, Validation
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.alloys import (
    ALLOY_STEP_ERROR,
    carrying_error,
    step_between_alloys,
)
from solderrel.mechanisms.thermal_fatigue.field_laws import anchored_error
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.notices import Notice, Topic
from solderrel.physics.board_severity import board_severity

LAMINATE_KEYS = tuple(
    f"board.{key}" for key in ("material", "cte", "cte_x", "cte_y", "modulus", "layers")
)
ANCHORED = Validation(True, 1, "anchored on the part's own test")
_PLAUSIBLE_GAIN = 10.0
"""Assumed: a tested life up to this many times a model's own needs no remark."""
OTHER_LAWS = Notice(
    "anchor-law",
    'Other laws carry a test to a field life severalfold apart: see "solderrel accel" and --law.',
    topic=Topic.OWN_TEST,
)


@frozen
class Anchor:
    """A part's test beside the model's life in it. Their ratio scales the model."""

    test: VendorTest
    in_test: Outcome | None = None
    """What the model gives for the test."""
    sees_thickness: bool = True
    refusal: str = ""
    model: str = ""

    def applied_to(self, outcome: Outcome) -> Outcome:
        """Return an outcome scaled to the test, with the range that is left once it is."""
        lives, parts, eta = outcome.lives, outcome.parts, self.test.eta
        if lives is None:
            return outcome
        if self.in_test is None or self.in_test.lives is None:
            return replace(outcome, lives=None, refusal=f"in its test, {self.refusal}")
        if refusal := step_between_alloys(self.in_test.parts, parts):
            return replace(outcome, lives=None, refusal=refusal)
        predicted, swing = self.in_test.lives.cycles.item(), outcome.cycles.swing
        board_factor = self._unseen_board_factor(parts)
        factor = eta / predicted * board_factor
        on_board = replace(lives, cycles=lives.cycles * board_factor)
        error = anchored_error(on_board, swing, self.in_test.lives, self.test.condition.swing)
        tested_solder = self.in_test.parts.solder
        is_of_its_solder = is_like(tested_solder, parts.solder)
        of_alloy = carrying_error(parts, swing) if is_of_its_solder else ALLOY_STEP_ERROR
        low, high = (widened(end, of_alloy) for end in (error.low, error.high))
        parts.notices[:] = [
            each for each in parts.notices if each[0].topic is not Topic.LEVEL_OF_LIFE
        ]
        assumed = (*assumptions_about_test(parts), *self._model_notices(parts, tested_solder))
        parts.attach(anchored(self.test), *assumed, *_if_implausible(self.test, self.in_test.lives))
        steps = [
            *lives.steps,
            Step("test_cycles", "Characteristic life in the test", "as stated, or its bound", eta),
            Step("predicted_test_cycles", "The model's life in it", "as above", predicted),
            Step("anchor_factor", "Anchor factor", "their ratio x any board correction", factor),
        ]
        scaled = replace(
            lives,
            cycles=lives.cycles * factor,
            low=low,
            high=high,
            rivals=error.rivals,
            steps=steps,
            validation=ANCHORED
            if is_of_its_solder
            else Validation(False, 1, f"its test is in {tested_solder.name}"),
            survived_cycles=self.test.survived_cycles,
            law=self.model,
        )
        return replace(outcome, lives=scaled)

    def _unseen_board_factor(self, parts: PartBatch) -> Real:
        if self.test.board_thickness is None or self.sees_thickness:
            return 1.0
        ratio = parts.number("board.thickness") / self.test.board_thickness
        parts.warn(
            "anchor-board",
            "The model does not see board thickness, so the test is carried to this board by "
            "Särkkä's power of 1/6, the mildest published.",
            ~np.isclose(ratio, 1.0),
            topic=Topic.OWN_TEST,
        )
        return 1 / board_severity(thickness_ratio=ratio, modulus_ratio=1.0, cte_ratio=1.0)

    def _model_notices(self, parts: PartBatch, tested_solder: Entry) -> Iterator[Notice]:
        test = self.test
        yield OTHER_LAWS
        if tested_solder is not parts.solder:
            wider = "" if is_like(tested_solder, parts.solder) else ", so the range is wider"
            yield Notice(
                "anchor-solder",
                f"The test was in {tested_solder.name}. The step to {parts.solder.name} rests on "
                f"the model alone{wider}.",
                topic=Topic.OWN_TEST,
            )
        if parts.given("beta") and not parts.given("failure_free"):
            yield from test.scatter_notices(float(np.min(parts.inputs["beta"].value)))
        if parts.given("life_factor"):
            yield Notice(
                "anchor-overrides", "The test overrides life_factor.", topic=Topic.OWN_TEST
            )
        for key in ("mirrored", "underfill"):
            if getattr(test, key) and not parts.given(key):
                yield Notice(
                    "anchor-mounting",
                    f"The test had {key} set and the product has not. Only a model that "
                    "includes this corrects for it.",
                    topic=Topic.OWN_TEST,
                )


def _if_implausible(test: VendorTest, in_test: Lives) -> Iterator[Notice]:
    """A slip in a test's result or its cycle would otherwise pass any board."""
    ratio = test.eta / in_test.cycles.item()
    if ratio > max(np.max(in_test.high) ** 2, _PLAUSIBLE_GAIN):
        yield Notice(
            "anchor-far",
            f"The test's life is {ratio:,.0f} times what the model expects of this part in that "
            "cycle. Check the number, the cycle, and that the joints were watched for cracks.",
        )


def anchored(test: VendorTest) -> Notice:
    """Say what a part's test was."""
    words = f"Anchored on a test with {test.summary()}."
    if test.is_bound:
        words += " Its lives are lower bounds, so a miss may only mean too short a test."
    if test.beta:
        words += " The field does not take the test's beta."
    return Notice("anchored", words, topic=Topic.OWN_TEST)


def assumptions_about_test(parts: PartBatch) -> Iterator[Notice]:
    """Say where a part's test is taken to be like the product."""
    if parts.given("test.condition") and (caution := parts.inputs["test.condition"].value.caution):
        parts.doubt("test-standard", caution, topic=Topic.OWN_TEST)
    if not parts.given("test.board_thickness"):
        yield Notice(
            "anchor-board",
            "The test board is taken to be as thick as the product's; if not, state "
            "test.board_thickness.",
            topic=Topic.OWN_TEST,
        )
    elif not parts.given("board.thickness", "board.layers"):
        yield Notice("default-board", "The product board's thickness is a default; state it.")
    if parts.given(*LAMINATE_KEYS) and not parts.given("test.board_material"):
        yield Notice(
            "anchor-board",
            "The test board is taken to be of the product's material; if not, state "
            "test.board_material.",
            topic=Topic.OWN_TEST,
        )
    underfilled = parts.given("underfill") and parts.inputs["underfill"].value
    if underfilled and "test.underfill" not in parts.inputs:
        yield Notice(
            "anchor-mounting",
            "The tested parts are taken to be underfilled too; if not, set test.underfill = false.",
            topic=Topic.OWN_TEST,
        )


def anchor_for(model: Model, inputs: Inputs, catalog: Catalog) -> Anchor | None:
    """Return the anchor of a part that states a test."""
    test = VendorTest.of(inputs) if has_test(inputs) else None
    if test is None:
        return None

    def in_test(board: VendorTest) -> Outcome:
        tested = _as_tested(PartBatch(inputs, catalog, RULES), board)
        (outcome,) = run_model(model, tested, Cycles.of([test.condition]), catalog)
        return outcome

    outcome = in_test(test)
    if outcome.lives is None:
        return Anchor(test, refusal=outcome.refusal)
    predicted = outcome.lives.cycles.item()
    if not np.isfinite(predicted):
        return Anchor(test, refusal="the cycle does no damage")
    sees_thickness = "board.thickness" in outcome.parts.used
    if sees_thickness and test.board_thickness and "board.modulus" not in outcome.parts.used:
        # It may have been read only to find the board's share of copper.
        doubled = replace(
            test,
            board_thickness=2 * test.board_thickness,
            board_copper_layers=test.board_copper_layers and 2 * test.board_copper_layers,
        )
        other = in_test(doubled).lives
        sees_thickness = other is None or not np.isclose(other.cycles.item(), predicted)
    return Anchor(test, outcome, sees_thickness, model=model.name)


def _as_tested(product: PartBatch, test: VendorTest) -> Inputs:
    """Return the part's inputs in its test. What is not stated is as in the product."""
    differences = product.catalog.described(dict(test.differences))
    tested = dict(product.inputs)
    thickness, layers = test.board_thickness, test.board_copper_layers
    if test.board_material:
        tested = {key: given for key, given in tested.items() if not key.startswith("board.")}
        thickness = thickness or product.number("board.thickness").item()
    tested = restated(
        tested, differences | ({"board.copper_layers": Input(layers)} if layers else {})
    )
    stated: dict[str, object] = {
        "board.material": test.board_material,
        "board.thickness": thickness,
        "board.copper_layers": layers,
        "solder": test.solder,
        "mirrored": test.mirrored,
    }
    if thickness and not layers and product.given("board.copper_layers"):
        # The same share of copper: the product's many layers would make a thin board too stiff.
        per_metre = product.number("board.copper_layers") / product.number("board.thickness")
        stated["board.copper_layers"] = thickness * per_metre.item()
    if test.underfill is not None and test.underfill != product.switched_on("underfill"):
        stated["underfill"] = test.underfill
    return (
        tested
        | {key: Input(value) for key, value in stated.items() if value is not None}
        | differences
    )
