"""Thermal fatigue of solder joints, as the engine sees it. Its sites are the parts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.families import BALL_ARRAYS, DIE_SIZED, TWO_TERMINAL
from solderrel.design.heating import SOURCES_OF_HEAT
from solderrel.design.inputs import Inputs
from solderrel.design.keys import PART
from solderrel.design.vendor_test import has_test
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.heating import rise_of
from solderrel.engine.lives import Model
from solderrel.engine.mechanism import Design, Mechanism
from solderrel.engine.working import Working
from solderrel.mechanisms.thermal_fatigue.carrying import carried
from solderrel.mechanisms.thermal_fatigue.models.registry import (
    DEFAULT_MODEL,
    FAST_MODELS,
    SLOW_MODELS,
    get_model,
)
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.mechanisms.thermal_fatigue.power_notices import power_notices
from solderrel.mechanisms.thermal_fatigue.service_checks import check_service
from solderrel.mechanisms.thermal_fatigue.spreads import SPREADS, held_half_width
from solderrel.notices import Notice

if TYPE_CHECKING:
    from solderrel.engine.changes import Change
    from solderrel.engine.readings import OpenQuestion


class ThermalFatigue(Mechanism):
    subject = "solder joints in temperature cycles"
    result_key = "parts"
    compared_models = FAST_MODELS
    spreads = SPREADS

    def sites(self, assembly: Assembly, catalog: Catalog) -> Iterable[Part]:
        return assembly.parts

    def skipped(self, assembly: Assembly) -> Iterable[Skipped]:
        return assembly.skipped

    def inputs_of(self, assembly: Assembly, site: Part, catalog: Catalog) -> Inputs:
        return inputs_of(assembly, site, catalog)

    def checked(
        self, assembly: Assembly, designs: Sequence[Design], catalog: Catalog
    ) -> Iterable[Notice]:
        check_service(assembly, designs, catalog)
        # The designs may be only some of the board's, as when one part is qualified.
        others = (part.inputs.get(key) for part in assembly.parts for key in SOURCES_OF_HEAT)
        is_warm = any(rise_of(each.inputs, catalog) for each in designs)
        return power_notices(assembly, is_warm or any(each and each.value for each in others))

    def takes(self, key: str) -> bool:
        return key in PART.keys or super().takes(key)

    def model(self, inputs: Inputs) -> Model:
        return get_model(inputs["model"].value)

    def lives(
        self, inputs: Inputs, cycles: Cycles, catalog: Catalog, count: int, tested: Inputs | None
    ) -> Iterator[Outcome]:
        return carried(self.model(inputs), inputs, cycles, catalog, count, tested or inputs)

    def is_slow(self, inputs: Inputs) -> bool:
        return inputs["model"].value in SLOW_MODELS

    def held_half_width(self, inputs: Inputs, key: str, value: float) -> float:
        # The default model's error was measured on tests whose unstated inputs were filled by rule.
        is_measured = inputs["model"].value == DEFAULT_MODEL and not has_test(inputs)
        return held_half_width(key, value) if is_measured else 0.0

    def is_assumed(self, working: Working, key: str) -> bool:
        family = working.word("family")
        if key in working.stated:
            return key == "body" and working.stated[key].origin == "derived"
        if working.used[key].origin != "derived":
            return True
        if key == "joint.standoff":
            return family in BALL_ARRAYS
        if key == "body":
            return family not in (*DIE_SIZED, *TWO_TERMINAL)
        return key == "cte" or (key == "board.cte" and "board.layers" in working.used)

    def changes(self, design: Design, catalog: Catalog) -> Iterable["Change"]:
        from solderrel.mechanisms.thermal_fatigue.levers import changes_for

        return changes_for(PartBatch(design.inputs, catalog, RULES), design.sites)

    def open_questions(self, design: Design, catalog: Catalog) -> Iterable["OpenQuestion"]:
        if not has_test(design.inputs):
            return ()
        from solderrel.mechanisms.thermal_fatigue.open_questions import questions_about_test

        return questions_about_test(PartBatch(design.inputs, catalog, RULES))


MECHANISM = ThermalFatigue()
