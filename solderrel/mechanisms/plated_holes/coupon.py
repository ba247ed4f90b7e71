"""A coupon test, and the quality of plating at which the model gives its life."""

from dataclasses import fields

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules.laminate import is_grade_unknown
from solderrel.design.inputs import Input, Inputs, value_or
from solderrel.design.laminate import THROUGH_THICKNESS_KEYS
from solderrel.design.vendor_test import RESULT_KEYS, VendorTest
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.plated_holes.keys import QUALITIES
from solderrel.mechanisms.plated_holes.rules import RULES
from solderrel.mechanisms.plated_holes.strains import life_at, reflow_strain, strains_of
from solderrel.notices import Topic
from solderrel.roots import increasing_root
from solderrel.stats.weibull import mean_over_eta
from solderrel.units import LENGTH, TEMPERATURE
from solderrel.words import count, number

CURRENT_HEATED_GAIN = 3.0
"""Coupons that a current heats can last this much longer than in a chamber (DfR Solutions)."""
_LOG_QUALITIES = np.log((0.01, 1000.0))
_ALIKE = 1.05
"""A hole may be this much narrower or longer than the coupon's, and still count as tested."""
_TEST_KEYS = tuple(f"test.{field.name}" for field in fields(VendorTest))


@frozen
class Coupon:
    """A test of plated holes, with the quality of plating that gives its life."""

    test: VendorTest
    summary: str
    holes: PartBatch
    """As they were tested."""
    quality: float
    is_current_heated: bool

    def covers(self, holes: PartBatch) -> Mask:
        """Return whether some holes are no harder to plate than those that were tested."""
        drill, length = (self.holes.number(key) for key in ("holes.drill", "holes.length"))
        is_wide = holes.number("holes.drill") * _ALIKE >= drill
        return is_wide & (holes.number("holes.length") <= length * _ALIKE)

    @property
    def belies_tg(self) -> bool:
        """Whether only an unheard-of plating explains a life above the glass transition.

        The laminate then swelled less than was taken, and the field life gains nothing by that.
        """
        passes_tg = self.test.condition.hot > self.holes.number("board.tg").item()
        return passes_tg and self.quality > QUALITIES["extraordinary"]

    def speaks_for(self, holes: PartBatch) -> bool:
        """Return whether some holes have a tested life, and not only an order of magnitude."""
        return holes.holds(self.covers(holes)) and not (self.test.differences or self.belies_tg)

    def warn(self, holes: PartBatch) -> None:
        """Say what the test was, and how far it speaks for some holes."""
        passes = holes.value("holes.test.reflows") if holes.given("holes.test.reflows") else 0
        before = f"that had {count(passes, 'reflow')}" if passes else "taken to have had no reflow"
        words = f"The holes are anchored on coupons {before}, with {self.summary}."
        holes.warn("anchored", words, topic=Topic.OWN_TEST)
        least, most = QUALITIES["poor"], QUALITIES["extraordinary"]
        if self.belies_tg:
            self._warn_of_tg(holes)
        elif self.quality > most or (self.quality < least and not self.test.is_bound):
            holes.warn(
                "coupon-quality",
                f"The coupons' life needs a plating quality of {number(self.quality, 2)}, outside "
                f"the known {least:g} to {most:g}. Check the laminate and the test's cycle.",
                topic=Topic.OWN_TEST,
            )
        if self.is_current_heated:
            holes.warn(
                "coupon-method",
                f"Coupons heated by a current (IST) can last {CURRENT_HEATED_GAIN:g} times as long "
                "as in a chamber; the low end of the range allows for that.",
                topic=Topic.OWN_TEST,
            )
        drill, length = (
            LENGTH.format(self.holes.number(key).item()) for key in ("holes.drill", "holes.length")
        )
        holes.warn(
            "coupon-holes",
            f"The coupons' holes ({drill} wide, {length} long) are easier to plate than these, so "
            "the life is still only an order of magnitude.",
            ~self.covers(holes),
        )
        holes.warn(
            "coupon-holes",
            "The coupons' laminate is not the product's, so they show only its plating, and the "
            "life is still an order of magnitude.",
            bool(self.test.differences),
        )
        if holes.given("holes.quality"):
            holes.warn(
                "anchor-overrides", "The test overrides holes.quality.", topic=Topic.OWN_TEST
            )

    def _warn_of_tg(self, holes: PartBatch) -> None:
        """An unknown laminate is judged again as high-Tg; a stated one contradicts the test."""
        tg = TEMPERATURE.format(self.holes.number("board.tg").item())
        message = (
            f"No known plating lasts as the coupons did if their glass transition is {tg} (it "
            f"needs a quality of {number(self.quality, 2)}). If it is higher, the holes' life may "
            "be tens of times too long. State the laminate's tg and cte_z from its data sheet."
        )
        if is_grade_unknown(self.holes) and not self.holes.given("board.tg"):
            holes.warn("coupon-quality", message, topic=Topic.OWN_TEST)
        else:
            holes.doubt("coupon-tg", message, topic=Topic.OWN_TEST)


def stated_test(inputs: Inputs) -> VendorTest | None:
    """Return the coupon test in a group's inputs, or raise an error if it is half stated."""
    stated = {key: inputs[key] for key in _TEST_KEYS if key in inputs}
    if mean := inputs.get("holes.test.mean_cycles"):
        if stated.keys() & RESULT_KEYS:
            raise InputError("a test needs exactly one result", "Remove mean_cycles, or the other.")
        stated[RESULT_KEYS[0]] = Input(mean.value / _mean_share(inputs))
    elif not stated and any(key.startswith("holes.test.") for key in inputs):
        raise InputError("a test needs its condition and its result", "Add both.")
    return VendorTest.of(stated)


def coupon_of(tested: Inputs, catalog: Catalog) -> Coupon | None:
    """Return the coupon of a group that states a test. Raises `Unassessable` if none fits."""
    if (test := stated_test(tested)) is None:
        return None
    holes = PartBatch(_as_tested(tested, test), catalog, RULES)
    mean = test.eta * _mean_share(tested)
    passes = value_or(tested, "holes.test.reflows", 0)
    strain = strains_of(holes, test.condition.cold, test.condition.hot).barrel
    in_reflow = reflow_strain(holes)

    def life_left(log_quality: Array) -> Array:
        quality = np.exp(log_quality)
        damage = mean / life_at(holes, strain, quality) + passes / life_at(
            holes, in_reflow, quality
        )
        return -np.log(np.maximum(damage, 1e-300))

    log_quality = increasing_root(life_left, *_LOG_QUALITIES)
    if not strain.item() or abs(life_left(log_quality).item()) > 1e-6:
        raise Unassessable("no plating gives the coupons' life in that cycle; check holes.test")
    summary = test.summary("coupons")
    if "holes.test.mean_cycles" in tested:
        summary = f"a mean life of {mean:,.0f} cycles at {test.condition.name}"
    method = tested.get("holes.test.method", Input("chamber")).value
    return Coupon(test, summary, holes, np.exp(log_quality).item(), method == "ist")


def _mean_share(inputs: Inputs) -> float:
    return float(np.median(mean_over_eta(inputs["beta"].value)))


def _as_tested(inputs: Inputs, test: VendorTest) -> Inputs:
    """Return a through hole of the coupon. What is not stated is as in the product."""
    differences = dict(test.differences)
    gone = ["holes.depth"]
    if "board.material" in differences:
        gone += THROUGH_THICKNESS_KEYS
    tested = {key: given for key, given in inputs.items() if key not in gone} | differences
    if test.board_thickness:
        tested["board.thickness"] = Input(test.board_thickness)
    return tested | {"holes.drill": inputs["holes.test.drill"]}
