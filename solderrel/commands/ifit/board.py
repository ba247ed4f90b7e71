"""The failure rate of each part of an assembly, and of the board."""

from dataclasses import astuple, field, replace

import numpy as np

from solderrel.commands.ifit.analysis import IfitRow, row_of
from solderrel.commands.predict.analysis import predict
from solderrel.design.assembly import DEFAULT_YEARS, Skipped
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.assessment import Assessment
from solderrel.engine.outlook import Rates, every_year, rates_of
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.shown import ShownTarget
from solderrel.engine.verdict import Certainty, Dispute, Verdict
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.by_law import ifit_case
from solderrel.mechanisms.thermal_fatigue.mechanism import MECHANISM
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import CHAIN
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT
from solderrel.mechanisms.thermal_fatigue.subject import Subject
from solderrel.notices import Doubt, Notice, Topic
from solderrel.words import percent

_UNTESTED = Notice("no-chain", "It states no test, so its life model gives its life.")


@frozen(kw_only=True)
class PartRow(IfitRow):
    """Rates are of one of this part, with its own constant rate and its joints' redundancy."""

    ref: str
    quantity: int
    model: str
    """``iFIT``; else the life model that stood in for it."""
    board_fit: float
    """What the part, in its quantity, adds to the board's mean rate."""
    board_share: float


@frozen
class BoardIfit:
    name: str
    source: str
    environment: str
    law: str
    verdict: Verdict
    certainty: Certainty | None
    doubts: tuple[Doubt, ...]
    accepted_doubts: tuple[Doubt, ...]
    probability_of_meeting_target: float | None
    default_verdict: Verdict
    default_fraction_failed: float | None
    """These three are what `predict` gives for the same board."""
    target: ShownTarget | None
    board: Rates | None
    rows: tuple[PartRow, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Notice, ...]
    subject: Subject = field(repr=False)
    prediction: Prediction = field(repr=False)


def ifit_board(subject: Subject) -> BoardIfit:
    """Return `predict`'s result by the law iFIT as failure rates, with its own result beside."""
    default, assembly = (
        predict(subject.assembly, subject.catalog),
        subject.carried_by(IFIT).assembly,
    )
    if default.assessment:
        # iFIT is known to be cautious, so the chance that counts is that of the life models.
        assembly = replace(assembly, target=assembly.target.by_central_lives())
    prediction = predict(assembly, subject.catalog)
    if doubts := _doubts_from(default, prediction):
        assembly = assembly.with_notices(*doubts)
        prediction = predict(assembly, subject.catalog)
    rates, rows = None, []
    if board := prediction.assessment:
        years = every_year(assembly.target.years or DEFAULT_YEARS)
        sites = {site.design: site for site in prediction.sites}
        ends = np.array([astuple(sites[design].range_factors) for design in board.designs]).T
        rates = rates_of(board.distribution, ends, years)
        alike = {
            design: _row(subject, board.of_designs([place]), sites[design], rates)
            for place, design in enumerate(board.designs)
            if design.mechanism is MECHANISM
        }
        lives = {part.ref: part.characteristic_years for part in default.parts}
        rows = [
            replace(
                alike[part.design],
                ref=part.ref,
                default_characteristic_years=lives.get(part.ref),
                warnings=part.warnings if part.law else (_UNTESTED, *part.warnings),
            )
            for part in prediction.parts
        ]
    return BoardIfit(
        name=assembly.name,
        source=assembly.source,
        environment=subject.environment,
        law=IFIT,
        verdict=prediction.verdict,
        certainty=default.certainty or prediction.certainty,
        doubts=prediction.doubts,
        accepted_doubts=prediction.accepted_doubts,
        probability_of_meeting_target=default.board.probability_of_meeting_target,
        default_verdict=default.verdict,
        default_fraction_failed=default.board.fraction_failed,
        target=prediction.target,
        board=rates,
        rows=tuple(sorted(rows, key=lambda row: -row.board_fit)),
        skipped=prediction.skipped,
        warnings=prediction.warnings,
        subject=subject,
        prediction=prediction,
    )


def _doubts_from(default: Prediction, own: Prediction) -> list[Doubt]:
    """Return what keeps iFIT from its own verdict. It passes nothing that `predict` doubts."""
    if dispute := _dispute(own, default):
        return [dispute]
    # iFIT can carry the test of a part to which no life model gives a life.
    of_lives = [each for each in default.doubts if each.topic is not Topic.OTHER_PARTS]
    return of_lives if own.verdict == "pass" else []


def _dispute(own: Prediction, default: Prediction) -> Dispute | None:
    """Return a doubt if one of the two fails and the other does not, or only iFIT passes."""
    verdicts = {own.verdict, default.verdict}
    if len(verdicts) == 1 or default.assessment is None:
        return None
    if "fail" not in verdicts and (own.verdict != "pass" or default.assessment.meets_target.item()):
        return None
    return Dispute(
        "laws-disagree",
        f"By iFIT, {percent(own.board.fraction_failed)} of boards fail; by the parts' own life "
        f"models, {percent(default.board.fraction_failed)} ({default.headline} in predict). No "
        "field data say which law is right; more margin, or a test nearer the field, would "
        "settle it.",
    )


def _row(subject: Subject, alone: Assessment, part: PartPrediction, board: Rates) -> PartRow:
    inputs, service = part.design.inputs, alone.service
    group, test = replace(alone.distribution, copies=1.0), VendorTest.of(inputs)
    chain = None
    if test and part.law == IFIT:
        chain = ifit_case(inputs, service.cycles, service.catalog, subject.extras).chain(test.eta)
    one = replace(group, quantity=1.0, redundant_parts=())
    row = row_of(inputs, service, one, part.range_factors, board.years, chain)
    board_fit = rates_of(group, astuple(part.range_factors), board.years[-1:]).mean_fit
    return PartRow(
        **vars(row),
        ref=part.ref,
        quantity=part.quantity,
        model=CHAIN if chain else part.model,
        board_fit=board_fit,
        board_share=board_fit / board.mean_fit if board.mean_fit else 0.0,
    )
