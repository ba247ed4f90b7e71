"""How was that number reached?"""

from dataclasses import dataclass, field, replace

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Skipped
from solderrel.engine.predict import predict
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.shown import ShownLoad, ShownTarget
from solderrel.errors import InputError, quote, suggest
from solderrel.mechanisms.thermal_fatigue.models.registry import get_model
from solderrel.notices import Notice, Topic
from solderrel.units import DAYS_PER_YEAR


@dataclass(frozen=True)
class ModelCard:
    name: str
    title: str
    source: str
    validated_range: str
    range_basis: str


@dataclass(frozen=True)
class ShownStep:
    key: str
    label: str
    formula: str
    unit: str | None
    values: list[float]
    """One for each load."""


@dataclass(frozen=True)
class LoadDamage:
    """One term of Miner's sum."""

    name: str
    characteristic_cycles: float
    cycles_per_year: float
    cycles_once: float
    damage_per_year: float
    damage_once: float
    damage_share: float


@dataclass(frozen=True)
class Working:
    """From a part's inputs to its damage, in the order of the loads."""

    steps: tuple[ShownStep, ...]
    loads: tuple[LoadDamage, ...]
    damage_per_year: float
    damage_once: float


@dataclass(frozen=True)
class Explanation:
    name: str
    source: str
    ref: str
    model: ModelCard | None
    target: ShownTarget | None
    loads: tuple[ShownLoad, ...]
    part: PartPrediction | None
    working: Working | None
    skipped: tuple[Skipped, ...]
    """The part, if it could not be assessed."""
    warnings: tuple[Notice, ...]
    prediction: Prediction = field(repr=False)
    shown_load: str | None = field(repr=False, default=None)


def explain(
    assembly: Assembly, ref: str | None, catalog: Catalog, load: str | None = None
) -> Explanation:
    """Predict one part, and keep every input and step on the way."""
    names = [each.name for each in assembly.loads]
    if load is not None and load not in names:
        raise InputError(f"{quote(load)} is no load here", suggest(load, names), place="--load")
    unassessed = tuple(
        each for each in assembly.skipped if each.ref == ref and each.kind == "unassessed"
    )
    parts = () if unassessed else (assembly.part(ref),)
    notices = tuple(each for each in assembly.notices if each.topic is not Topic.OTHER_PARTS)
    prediction = predict(
        replace(assembly, parts=parts, skipped=unassessed, notices=notices), catalog
    )
    part = prediction.parts[0] if prediction.parts else None
    return Explanation(
        name=assembly.name,
        source=assembly.source,
        ref=part.ref if part else prediction.skipped[0].ref,
        model=model_card(part.model) if part else None,
        target=prediction.target,
        loads=prediction.loads,
        part=part,
        working=working_of(prediction, part) if part else None,
        skipped=prediction.skipped,
        warnings=prediction.warnings,
        prediction=prediction,
        shown_load=load,
    )


def model_card(name: str) -> ModelCard:
    """Return what a model is, and how far it was checked."""
    model = get_model(name)
    return ModelCard(name, model.title, model.source, model.validated_range, model.range_basis)


def working_of(prediction: Prediction, part: PartPrediction) -> Working:
    """Return the steps behind one part of a prediction."""
    trace = part.trace
    steps = tuple(
        ShownStep(step.key, step.label, step.formula, step.dimension.unit or None, values)
        for step, values in zip(trace.lives.steps, trace.step_values, strict=True)
    )
    loads = []
    for load, life in zip(prediction.loads, part.loads, strict=True):
        yearly, cycles = load.per_day * DAYS_PER_YEAR, life.characteristic_cycles
        damage = yearly / cycles, load.count / cycles
        loads.append(LoadDamage(load.name, cycles, yearly, load.count, *damage, life.damage_share))
    return Working(
        steps,
        tuple(loads),
        sum(load.damage_per_year for load in loads),
        sum(load.damage_once for load in loads),
    )
