"""Plated holes as the engine sees them. The sites are groups of like holes."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.inputs import Inputs
from solderrel.design.keys import PART
from solderrel.design.laminate import THROUGH_THICKNESS_KEYS
from solderrel.design.vendor_test import has_test
from solderrel.engine.batches import Outcome, run_in_chunks
from solderrel.engine.changes import Change
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives, Model
from solderrel.engine.mechanism import Design, Mechanism
from solderrel.engine.prediction import PartPrediction
from solderrel.engine.readings import OpenQuestion
from solderrel.engine.working import Working
from solderrel.errors import located
from solderrel.mechanisms.plated_holes.coupon import coupon_of, stated_test
from solderrel.mechanisms.plated_holes.groups import group_notices, hole_groups, not_covered
from solderrel.mechanisms.plated_holes.keys import SITE_KEYS, TABLES
from solderrel.mechanisms.plated_holes.levers import HARDLY_SEEN, changes_for, laminate_question
from solderrel.mechanisms.plated_holes.model import IDENTITY, MODEL, evaluate
from solderrel.mechanisms.plated_holes.result import HolePrediction, hole_prediction
from solderrel.mechanisms.plated_holes.rules import DEFAULT_BETA, RULES, SPREADS
from solderrel.notices import Notice

_OF_THE_BOARD = ("board.material", "board.layers", "board.thickness", *THROUGH_THICKNESS_KEYS)
_AS_OF_A_PART = {
    key: name for key in SITE_KEYS if (name := key.removeprefix("holes.")) in PART.keys
}
"""The engine knows a site's scatter and its test by the names that they have in a part."""


class PlatedHoles(Mechanism):
    subject = "plated holes"
    result_key = "holes"
    tables = TABLES
    spreads = SPREADS
    hardly_seen = HARDLY_SEEN
    counts_weakest_only = True

    def sites(self, assembly: Assembly, catalog: Catalog) -> Iterable[Part]:
        return hole_groups(assembly, catalog)

    def skipped(self, assembly: Assembly) -> Iterable[Skipped]:
        return not_covered(assembly)

    def inputs_of(self, assembly: Assembly, site: Part, catalog: Catalog) -> Inputs:
        board = assembly.board.site_inputs
        inputs = {**IDENTITY, "beta": DEFAULT_BETA}
        inputs |= {key: board[key] for key in _OF_THE_BOARD if key in board}
        inputs |= {_AS_OF_A_PART.get(key, key): given for key, given in site.inputs.items()}
        with located(file=assembly.source, place="holes, test"):
            stated_test(inputs)
        return inputs

    def checked(
        self, assembly: Assembly, designs: Sequence[Design], catalog: Catalog
    ) -> Iterable[Notice]:
        return group_notices(assembly, has_groups=bool(designs))

    def takes(self, key: str) -> bool:
        return key in _OF_THE_BOARD or key in SITE_KEYS

    def model(self, inputs: Inputs) -> Model:
        return MODEL

    def lives(
        self, inputs: Inputs, cycles: Cycles, catalog: Catalog, count: int, tested: Inputs | None
    ) -> Iterator[Outcome]:
        as_tested = {_AS_OF_A_PART.get(key, key): each for key, each in (tested or inputs).items()}
        try:
            life = partial(evaluate, coupon=coupon_of(as_tested, catalog))
        except Unassessable as refusal:
            life = partial(_refused, str(refusal))
        return run_in_chunks(life, inputs, cycles, catalog, RULES, count)

    def is_assumed(self, working: Working, key: str) -> bool:
        # What is unknown of the laminate was the same in the coupons.
        return not has_test(working.stated) and working.used[key].origin == "default"

    def changes(self, design: Design, catalog: Catalog) -> Iterable[Change]:
        with suppress(Unassessable):
            yield from changes_for(PartBatch(design.inputs, catalog, RULES))

    def open_questions(self, design: Design, catalog: Catalog) -> Iterable[OpenQuestion]:
        question = laminate_question(PartBatch(design.inputs, catalog, RULES))
        return [question] if question else []

    def results(self, sites: Sequence[PartPrediction]) -> tuple[HolePrediction, ...]:
        return tuple(map(hole_prediction, sites))


def _refused(reason: str, holes: PartBatch, cycles: Cycles) -> Lives:
    holes.refuse(reason)


MECHANISM = PlatedHoles()
