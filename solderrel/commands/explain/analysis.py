"""How was that number reached?"""

from dataclasses import field, replace

from solderrel.catalog.lookup import Catalog
from solderrel.commands.predict.analysis import predict, predict_site
from solderrel.design.assembly import Assembly, Skipped
from solderrel.design.load import place_of_load
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.shown import ShownLoad, ShownPhase, ShownTarget, shown_load
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic, apart_from
from solderrel.units import DAYS_PER_YEAR

_MOST_SUGGESTED = 200


@frozen
class ModelCard:
    name: str
    title: str
    source: str
    validated_range: str
    range_basis: str


@frozen
class ShownStep:
    key: str
    label: str
    formula: str
    unit: str | None
    values: list[float]
    """One for each load."""


@frozen
class LoadDamage:
    """One term of Miner's sum."""

    name: str
    characteristic_cycles: float
    cycles_per_year: float
    cycles_once: float
    damage_per_year: float
    damage_once: float
    damage_share: float


@frozen
class ShownWorking:
    """From a part's inputs to its damage, in the order of the loads."""

    steps: tuple[ShownStep, ...]
    loads: tuple[LoadDamage, ...]
    damage_per_year: float
    """In the last phase."""
    damage_once: float
    damage_before_last_phase: float
    """As that phase begins."""


@frozen
class Explanation:
    name: str
    source: str
    ref: str
    model: ModelCard | None
    target: ShownTarget | None
    phases: tuple[ShownPhase, ...]
    loads: tuple[ShownLoad, ...]
    """Those of the air, or where the power varies, those counted at the part's joints."""
    part: PartPrediction | None
    working: ShownWorking | None
    skipped: tuple[Skipped, ...]
    """The part, if it could not be assessed."""
    warnings: tuple[Notice, ...]
    prediction: Prediction = field(repr=False)
    shown_load: str | None = field(repr=False, default=None)


def explain(
    assembly: Assembly, ref: str | None, catalog: Catalog, load: str | None = None
) -> Explanation:
    """Predict one part, and keep every input and step on the way."""
    unassessed = tuple(
        each for each in assembly.skipped if each.ref == ref and each.kind == "unassessed"
    )
    if unassessed:
        notices = apart_from(Topic.OTHER_PARTS, assembly.notices)
        prediction = predict(
            replace(assembly, parts=(), tables={}, skipped=unassessed, notices=notices), catalog
        )
    else:
        prediction = predict_site(assembly, catalog, ref)
    part = prediction.sites[0] if prediction.sites else None
    loads = part.working.loads if part else assembly.loads
    shown = None if load is None else place_of_load(loads, load)
    if load is not None and shown is None:
        fix = suggest(load, [each.name for each in loads][:_MOST_SUGGESTED])
        raise InputError(f"{quote(load)} is no load here", fix, place="--load")
    return Explanation(
        name=assembly.name,
        source=assembly.source,
        ref=part.ref if part else prediction.skipped[0].ref,
        model=model_card(part) if part else None,
        target=prediction.target,
        phases=prediction.phases,
        loads=tuple(shown_load(each, assembly.phases) for each in loads),
        part=part,
        working=working_of(prediction, part) if part else None,
        skipped=prediction.skipped,
        warnings=prediction.warnings,
        prediction=prediction,
        shown_load=None if shown is None else loads[shown].name,
    )


def model_card(part: PartPrediction) -> ModelCard:
    """Return what a site's model is, and how far it was checked."""
    model = part.design.mechanism.model(part.design.inputs)
    return ModelCard(
        part.model, model.title, model.source, model.validated_range, model.range_basis
    )


def working_of(prediction: Prediction, part: PartPrediction) -> ShownWorking:
    """Return the steps behind one site of a prediction."""
    board, working = prediction.assessment, part.working
    assert board is not None
    steps = tuple(
        ShownStep(step.key, step.label, step.formula, step.dimension.unit or None, values)
        for step, values in zip(working.steps, working.step_values, strict=True)
    )
    damage = board.damage.of_designs([board.designs.index(part.design)])
    yearly_terms, once_terms = (
        each[0, 0, working.columns] for each in (damage.yearly, damage.once)
    )
    terms = zip(working.loads, part.loads, yearly_terms, once_terms, strict=True)
    loads = tuple(
        LoadDamage(
            name=load.name,
            characteristic_cycles=life.characteristic_cycles,
            cycles_per_year=load.per_day * DAYS_PER_YEAR,
            cycles_once=load.count,
            damage_per_year=float(yearly),
            damage_once=float(once),
            damage_share=life.damage_share,
        )
        for load, life, yearly, once in terms
    )
    earlier = sum(
        (phase.rate * phase.length + phase.damage_after).item() for phase in damage.growth.earlier
    )
    initial = damage.initial.item()
    return ShownWorking(steps, loads, damage.rate.item(), initial, initial + earlier)
