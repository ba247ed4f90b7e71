"""Which sites fail, when, and does the board meet its target?"""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from functools import partial
from types import MappingProxyType

import numpy as np

from solderrel.design.assembly import MAX_DESIGNS, Part, Skipped
from solderrel.design.inputs import Input, value_or
from solderrel.engine.assessment import Assessment
from solderrel.engine.distribution import distribution_notices, shape_of
from solderrel.engine.lives import Validation
from solderrel.engine.mechanism import Design, Mechanism
from solderrel.engine.mission_notices import mission_notices
from solderrel.engine.prediction import (
    BoardPrediction,
    LoadLife,
    ModelLife,
    PartPrediction,
    Prediction,
)
from solderrel.engine.readings import reading_doubts
from solderrel.engine.service import Service
from solderrel.engine.shown import Range, ShownPhase, shown_load, shown_target
from solderrel.engine.tolerances import with_tolerances_drawn
from solderrel.engine.verdict import judge
from solderrel.engine.working import Deferred
from solderrel.errors import InputError
from solderrel.notices import Doubt, Notice, Topic
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.words import count, some_of

MAX_LIVES = 1_000_000
"""Designs times loads."""
MOST_LOADS_DETAILED = 12
"""A log has many loads, and the steps under all of them would swamp a large board's result."""
_NO_DETAILS = MappingProxyType[str, float]({})
_STAND_IN = Validation(False, 0, "it is modelled as the nearest construction, which is not its own")


def prediction_of(
    service: Service,
    mechanisms: Sequence[Mechanism],
    designs: Sequence[Design],
    *,
    all_models: bool = False,
) -> Prediction:
    """Assess the designs of some mechanisms, rank them, and judge the board against its target."""
    assembly, catalog = service.assembly, service.catalog
    _check_size(service, len(designs))
    notices = list(assembly.notices)
    for mechanism in mechanisms:
        own = [design for design in designs if design.mechanism is mechanism]
        notices += mechanism.checked(assembly, own, catalog)
    by_model = _by_every_model(service, designs) if all_models else None
    board, refused = _without_refused(Assessment.of(service, designs))
    skipped = [
        Skipped(site.ref, "unassessed", _with_suited(reason, by_model, design), site.placement)
        for design, reason in refused
        for site in design.sites
    ]
    skipped += [each for mechanism in mechanisms for each in mechanism.skipped(assembly)]
    sites: list[PartPrediction] = []
    if board:
        board = with_tolerances_drawn(board)
        sites = _ranked_sites(board, by_model)
        notices += [*reading_doubts(board), *mission_notices(board)]
    findings = {
        mechanism.result_key: finding
        for mechanism in mechanisms
        if (finding := mechanism.finding(assembly, catalog))
    }
    notices += [notice for finding in findings.values() for notice in finding.notices]
    judgement = judge(
        board,
        assembly.target,
        notices=[*notices, *_doubts_of(sites)],
        skipped=skipped,
        findings=list(findings.values()),
    )
    results = {
        each.result_key: findings[each.result_key].result
        if each.result_key in findings
        else each.results([site for site in sites if site.design.mechanism is each])
        for each in mechanisms
    }
    return Prediction(
        name=assembly.name,
        source=assembly.source,
        verdict=judgement.verdict,
        certainty=judgement.certainty,
        doubts=judgement.doubts,
        accepted_doubts=judgement.accepted_doubts,
        law=", ".join(sorted({site.law for site in sites if site.law})) or None,
        board=_board(board, sites, judgement.chance) if board else BoardPrediction(),
        target=shown_target(assembly.target),
        phases=_phases(service, board),
        loads=tuple(shown_load(load, assembly.phases) for load in assembly.loads),
        parts=results.pop("parts", ()),  # type: ignore[arg-type]
        other_results=results,
        skipped=tuple(skipped),
        warnings=(*notices, *judgement.notices),
        headline=judgement.headline,
        scope=judgement.scope,
        sites=tuple(sites),
        findings=tuple(findings.values()),
        deciding=judgement.deciding,
        assembly=assembly,
        assessment=board,
    )


def _check_size(service: Service, designs: int) -> None:
    """Refuse more work than fits in a gigabyte of memory."""
    assembly, loads = service.assembly, len(service.cycles.names)
    if designs > MAX_DESIGNS or designs * loads > MAX_LIVES:
        raise InputError(
            f"has {designs:,} distinct parts and {count(loads, 'load')}; the limits are "
            f"{MAX_DESIGNS:,} distinct parts, and {MAX_LIVES:,} for parts times loads",
            "Split the file, or merge loads.",
            file=assembly.source,
        )


def _without_refused(board: Assessment) -> tuple[Assessment | None, list[tuple[Design, str]]]:
    """Return the board of the designs that have a life, and the others with their reasons."""
    reasons = [next(iter(board.damage.refusals(place)), "") for place in range(len(board.designs))]
    kept = [place for place, reason in enumerate(reasons) if not reason]
    refused = [pair for pair in zip(board.designs, reasons, strict=True) if pair[1]]
    if not kept:
        return None, refused
    return board.of_designs(kept) if refused else board, refused


def _ranked_sites(
    board: Assessment, by_model: dict[str, list[ModelLife]] | None
) -> list[PartPrediction]:
    lives = list(_lives(board))
    order = np.lexsort((-board.damage.initial[0], [life.years_to_target for life in lives]))
    sites = []
    for life in (lives[place] for place in order.tolist()):
        if by_model is not None:
            models = by_model.get(life.ref, [])
            own = [] if any(each.model == life.model for each in models) else [_model_life(life)]
            life = replace(life, models=(*models, *own))
        sites += [_for_site(life, site) for site in life.design.sites]
    return sites


def _lives(board: Assessment) -> Iterator[PartPrediction]:
    """Yield the prediction of each design's first site."""
    service, damage, distribution = board.service, board.damage, board.distribution
    target = service.target
    characteristic = distribution.time_to_damage(1.0)[0].tolist()
    to_target = distribution.part_time_to(target.max_failed.value)[0].tolist()
    failed = fraction_from_hazard(distribution.part_hazard(target.years or 0.0))[0].tolist()
    failure_free = distribution.time_to_damage(distribution.failure_free)[0].tolist()
    factors, years = (ends.T.tolist() for ends in board.uncertainty.site_ranges)
    shares = damage.shares(target.years)[0]
    phase_shares = damage.phase_shares(target.years)[0].tolist()
    for place, design in enumerate(board.designs):
        stated, working = design.inputs, board.working(place)
        own_shares = shares[place, working.columns]
        detailed = set(np.argsort(-own_shares, kind="stable")[:MOST_LOADS_DETAILED].tolist())
        by_load = zip(
            working.load_names,
            damage.lives[0, place, working.columns].tolist(),
            own_shares.tolist(),
            strict=True,
        )
        loads = tuple(
            LoadLife(
                *each,
                Deferred(partial(working.details, column)) if column in detailed else _NO_DETAILS,
            )
            for column, each in enumerate(by_load)
        )
        used_up = damage.initial[0, place] > 0 and to_target[place] == 0
        yield PartPrediction(
            ref=design.ref,
            family=stated["family"].value,
            solder=service.catalog.entry("solder", stated["solder"].value).name
            if "solder" in stated
            else "",
            model=stated["model"].value,
            law=working.law,
            beta=shape_of(stated),
            quantity=value_or(stated, "quantity", 1),
            characteristic_years=characteristic[place],
            years_to_target=to_target[place],
            years_to_target_range=Range(*years[place]),
            fraction_failed=failed[place] if target.years else None,
            failure_share=float(board.failure_shares[0, place]) / len(design.sites),
            failure_free_years=failure_free[place] if "failure_free" in stated else None,
            range_factors=Range(*factors[place]),
            validation=working.validation,
            loads=loads,
            phase_shares=tuple(phase_shares[place]) if service.assembly.phases else (),
            inputs=Deferred(working.shown_inputs),
            warnings=(
                *working.notices(),
                *distribution_notices(stated, used_up=used_up),
                *(() if service.assembly.has_profile else _measured_notices(design, loads)),
                *design.draws.notices,
            ),
            models=None,
            part=design.sites[0],
            design=design,
            working=working,
        )


def _for_site(life: PartPrediction, site: Part) -> PartPrediction:
    if site is life.part and not site.notices:
        return life
    stands_in = any(notice.topic is Topic.STAND_IN for notice in site.notices)
    return replace(
        life,
        ref=site.ref,
        part=site,
        warnings=(*site.notices, *life.warnings),
        validation=_STAND_IN if stands_in and not life.is_anchored else life.validation,
    )


def _doubts_of(sites: Sequence[PartPrediction]) -> Iterator[Doubt]:
    """Yield each doubt of some sites once, with their references."""
    refs: dict[Doubt, list[str]] = {}
    for site in sites:
        for notice in site.warnings:
            if isinstance(notice, Doubt):
                refs.setdefault(notice, []).append(site.ref)
    for doubt, names in refs.items():
        yield replace(doubt, message=f"{some_of(names, 3)}: {doubt.message}")


def _measured_notices(design: Design, loads: tuple[LoadLife, ...]) -> Iterator[Notice]:
    """Set a measured life beside the one predicted under the file's only load."""
    if "measured_cycles" in design.inputs and len(loads) == 1:
        measured, predicted = design.inputs["measured_cycles"].value, loads[0].characteristic_cycles
        yield Notice(
            "measured",
            f"Measured {measured:,.0f} cycles; the predicted {predicted:,.0f} is "
            f"{predicted / measured:.2f} times that.",
        )


def _by_every_model(service: Service, designs: Sequence[Design]) -> dict[str, list[ModelLife]]:
    """Return each design's life by every model that suits it, under its first reference."""
    found: dict[str, list[ModelLife]] = {}
    for name in dict.fromkeys(name for each in designs for name in each.mechanism.compared_models):
        others = [
            replace(design, inputs={**design.inputs, "model": Input(name)})
            for design in designs
            if name in design.mechanism.compared_models
        ]
        board, _ = _without_refused(Assessment.of(service, others))
        for life in _lives(board) if board else ():
            found.setdefault(life.ref, []).append(_model_life(life))
    return found


def _model_life(life: PartPrediction) -> ModelLife:
    return ModelLife(*(getattr(life, field.name) for field in fields(ModelLife)))


def _with_suited(reason: str, by_model: dict[str, list[ModelLife]] | None, design: Design) -> str:
    names = ", ".join(life.model for life in (by_model or {}).get(design.ref, ()))
    return f"{reason} (it suits {names})" if names else reason


def _phases(service: Service, board: Assessment | None) -> tuple[ShownPhase, ...]:
    phases, starts = service.assembly.phases, service.cycles.phase_starts
    shares = [None] * len(phases)
    if board and phases:
        by_design = board.damage.phase_shares(service.target.years)[0]
        shares = (board.failure_shares[0] @ by_design).tolist()
    return tuple(
        ShownPhase(phase.title, phase.years, start, share)
        for phase, start, share in zip(phases, starts, shares, strict=True)
    )


def _board(
    board: Assessment, sites: Sequence[PartPrediction], chance: float | None
) -> BoardPrediction:
    unvalidated = sum(site.failure_share for site in sites if not site.validation.validated)
    target, cases = board.service.target, (board.distribution, *board.uncertainty.ends)
    years, soonest, latest = (case.board_time_to(target.max_failed.value).item() for case in cases)
    if target.years is None:
        return BoardPrediction(None, years, None, Range(soonest, latest), None, unvalidated)
    failed, most, least = (
        fraction_from_hazard(case.board_hazard(target.years)).item() for case in cases
    )
    return BoardPrediction(
        failed, years, Range(least, most), Range(soonest, latest), chance, unvalidated
    )
