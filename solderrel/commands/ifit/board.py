"""The failure rate of each part of an assembly, and of the board."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, field, replace

import numpy as np

from solderrel.catalog.batch import Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.commands.ifit.analysis import B1, Row, handbook_fit
from solderrel.commands.predict.analysis import predict
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.distribution import life_distribution, shape_of
from solderrel.engine.outlook import DEFAULT_YEARS, Rates, every_year, rates_of
from solderrel.engine.prediction import Prediction
from solderrel.engine.shown import Range, ShownTarget
from solderrel.engine.verdict import Verdict
from solderrel.mechanisms.thermal_fatigue.anchoring import anchored
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import CHAIN, Chain
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import category_of
from solderrel.mechanisms.thermal_fatigue.models.ifit.notices import chain_notices
from solderrel.mechanisms.thermal_fatigue.models.ifit.part import case_of
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.notices import Notice


@dataclass(frozen=True, kw_only=True)
class PartRow(Row):
    """Rates are of one of this part, with its own constant rate and its joints' redundancy."""

    ref: str
    quantity: int
    model: str
    """``iFIT`` for the chain; else the life model that stood in for it."""
    board_fit: float
    """What the part, in its quantity, adds to the board's mean rate."""
    board_share: float = 0.0


@dataclass(frozen=True)
class BoardIfit:
    name: str
    source: str
    environment: str
    verdict: Verdict
    target: ShownTarget | None
    board: Rates | None
    rows: tuple[PartRow, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Notice, ...]
    assembly: Assembly = field(repr=False)
    predicted_years: Mapping[str, float] = field(repr=False)
    """What `predict` makes of the tests that the chain carried, by reference."""


@dataclass(frozen=True)
class _Life:
    ref: str
    inputs: Inputs
    model: str
    rate: float
    spent: float
    range_factors: Range
    warnings: tuple[Notice, ...]
    chain: Chain | None = None


def ifit_board(assembly: Assembly, catalog: Catalog, environment: str = "") -> BoardIfit:
    """Carry each tested part through the chain. The others take the life that `predict` gives."""
    assembly = replace(assembly, parts=tuple(_with_shape(assembly, catalog)))
    lives, others = [], []
    for part in assembly.parts:
        try:
            lives.append(_by_chain(assembly, part, catalog))
        except Unassessable as reason:
            notice = Notice(
                "no-chain", f"{reason}, so its life is that of predict, at the beta shown."
            )
            others.append(replace(part, notices=(notice, *part.notices)))
    carried = {life.ref for life in lives}
    tested = tuple(part for part in assembly.parts if part.ref in carried)
    prediction = predict(replace(assembly, parts=tuple(others)), catalog)
    second_opinion = predict(replace(assembly, parts=tested), catalog).parts if tested else ()
    lives += _by_models(prediction)
    years = every_year(assembly.target.years or DEFAULT_YEARS)
    rows, board = [_row(life, assembly, years) for life in lives], None
    if lives:
        rate, spent = np.array([(life.rate, life.spent) for life in lives]).T
        ends = np.array([astuple(life.range_factors) for life in lives]).T
        board = rates_of(
            life_distribution([life.inputs for life in lives], rate, spent), ends, years
        )
    if board and board.mean_fit:
        rows = [replace(row, board_share=row.board_fit / board.mean_fit) for row in rows]
    return BoardIfit(
        name=assembly.name,
        source=assembly.source,
        environment=environment or ", ".join(load.name for load in assembly.loads),
        verdict=_verdict(assembly, board, prediction),
        target=prediction.target,
        board=board,
        rows=tuple(sorted(rows, key=lambda row: -row.board_fit)),
        skipped=prediction.skipped,
        warnings=assembly.notices,
        assembly=assembly,
        predicted_years={part.ref: part.characteristic_years for part in second_opinion},
    )


def _with_shape(assembly: Assembly, catalog: Catalog) -> Iterator[Part]:
    for part in assembly.parts:
        inputs = inputs_of(assembly, part, catalog)
        if inputs["beta"].origin == "default":
            beta = Input(category_of(inputs["family"].value).beta, "default", "Särkkä 2008")
            part = replace(part, inputs={**part.inputs, "beta": beta})
        yield part


def _by_chain(assembly: Assembly, part: Part, catalog: Catalog) -> _Life:
    inputs = inputs_of(assembly, part, catalog)
    test = VendorTest.of(inputs)
    if test is None:
        raise Unassessable("It states no test")
    case = case_of(inputs, assembly.loads, catalog)
    wear, chain = case.wear(test.eta, beta=1.0), case.chain(test.eta)
    notices = (*part.notices, anchored(test), *chain_notices(case, chain))
    notices += tuple(test.scatter_notices(shape_of(inputs)))
    rate, spent = wear.rate.item(), float(wear.initial_damage)
    return _Life(part.ref, inputs, CHAIN, rate, spent, chain.range_factors, notices, chain)


def _by_models(prediction: Prediction) -> Iterator[_Life]:
    if board := prediction.assessment:
        for part in prediction.parts:
            damage = board.damage.of_designs([board.designs.index(part.design)])
            rate, spent, stated = damage.rate.item(), damage.initial.item(), part.working.stated
            yield _Life(
                part.ref, stated, part.model, rate, spent, part.range_factors, part.warnings
            )


def _row(life: _Life, assembly: Assembly, years: list[float]) -> PartRow:
    wear = life_distribution([life.inputs], np.array([life.rate]), life.spent)
    given, test = values_of(life.inputs), VendorTest.of(life.inputs)
    category = category_of(given["family"])
    ends, single = astuple(life.range_factors), replace(wear, quantity=1.0, redundant_parts=())
    return PartRow(
        **vars(rates_of(single, ends, years)),
        ref=life.ref,
        quantity=given.get("quantity", 1),
        model=life.model,
        board_fit=rates_of(wear, ends, years[-1:]).mean_fit,
        category=category.name,
        solder=given["solder"],
        test_cycles=test.eta if test else None,
        is_bound=bool(test and test.is_bound),
        beta=shape_of(life.inputs),
        characteristic_years=wear.time_to_damage(1.0).item(),
        b1_years=single.part_time_to(B1).item(),
        range_factors=life.range_factors,
        handbook_fit=handbook_fit(category, assembly.loads),
        chain=life.chain,
        warnings=life.warnings,
    )


def _verdict(assembly: Assembly, board: Rates | None, prediction: Prediction) -> Verdict:
    target = assembly.target
    if board and target.years and board.fraction_failed[-1] > target.max_failed.value:
        return "fail"
    if board is None or any(each.kind == "unassessed" for each in prediction.skipped):
        return "incomplete"
    return "pass" if target.years else "no-target"
