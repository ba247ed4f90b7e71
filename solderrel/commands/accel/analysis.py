"""How do a test and a field condition compare?"""

from collections.abc import Iterator, Sequence
from dataclasses import field

import numpy as np

from solderrel.design.heating import is_heated
from solderrel.design.inputs import Input, Inputs
from solderrel.design.vendor_test import USUAL_TEST_CYCLES, VendorTest
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.test_to_field import acceleration_factors
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import (
    LEAST_SWING,
    Law,
    as_laws_see,
    in_a_chamber,
    laws_for,
)
from solderrel.mechanisms.thermal_fatigue.by_law import check_carried
from solderrel.mechanisms.thermal_fatigue.mechanism import MECHANISM
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT, category_of
from solderrel.mechanisms.thermal_fatigue.models.ifit.notices import short_dwell_notices
from solderrel.mechanisms.thermal_fatigue.models.registry import FAST_MODELS, get_model
from solderrel.mechanisms.thermal_fatigue.subject import Subject, as_built_in_test, with_test_life
from solderrel.notices import Notice, Topic, apart_from
from solderrel.units import DAY
from solderrel.words import brief_repr

_LEAST_FITTED_SWING = 30.0
_LONGEST_FITTED_CYCLE = 2 * DAY


@frozen
class Factor:
    """Field over test, for equal damage. It counts in the spread only if it suits the solder."""

    model: str
    cycles_factor: float
    time_factor: float
    suits_solder: bool
    constants: str
    source: str
    fitted_solder: str | None = None
    recalled: bool = False
    ref: str | None = None
    """The part, where this is a life model's own ratio for it."""


@frozen
class FactorSpread:
    """Of the factors in cycles."""

    least: float
    median: float
    greatest: float
    ratio: float


@frozen
class Acceleration:
    test: str
    environment: str
    solder: str
    category: str
    test_cycles: float
    law: str | None
    """The one that `predict` and `qualify` would take; None if no life model suits the part."""
    cycles_factor: float | None
    time_factor: float | None
    """By that law, with all that differs between the tested part and the product."""
    factors: tuple[Factor, ...]
    """For the cycles alone."""
    spread: FactorSpread
    warnings: tuple[Notice, ...]
    subject: Subject = field(repr=False)
    result: VendorTest | None = field(repr=False)

    __repr__ = brief_repr


def accel(subject: Subject) -> Acceleration:
    """Return the factor by the law that is asked for, by every other, and by the life models."""
    if subject.is_board:
        subject.assembly.part(None)  # Asks for one.
    (design,), catalog = subject.designs, subject.catalog
    notices = MECHANISM.checked(subject.assembly, [design], catalog)
    result = VendorTest.with_result(design.inputs)
    test_cycles = result.eta if result else USUAL_TEST_CYCLES
    inputs = with_test_life(design.inputs, test_cycles)
    solder, family = catalog.entry("solder", inputs["solder"].value), inputs["family"].value
    chosen = _outcome(subject, inputs)
    if subject.law:
        check_carried(subject, chosen.refusal)
    laws = laws_for(family, solder, catalog)
    factors = _factors(subject, as_built_in_test(inputs), laws)
    suited = [each.cycles_factor for each in factors if each.suits_solder]
    cycles_factor, time_factor = _over_the_loads(chosen, inputs) if chosen.lives else (None, None)
    return Acceleration(
        test=inputs["test.condition"].value.name,
        environment=subject.environment,
        solder=solder.name,
        category=category_of(family).name,
        test_cycles=test_cycles,
        law=chosen.lives.law if chosen.lives else None,
        cycles_factor=cycles_factor,
        time_factor=time_factor,
        factors=factors,
        spread=FactorSpread(
            min(suited), float(np.median(suited)), max(suited), max(suited) / min(suited)
        ),
        warnings=tuple(dict.fromkeys((*notices, *_notices(subject, chosen, factors, laws)))),
        subject=subject,
        result=result,
    )


def _outcome(subject: Subject, inputs: Inputs) -> Outcome:
    (outcome,) = MECHANISM.lives(inputs, subject.service.cycles, subject.catalog, 1, None)
    return outcome


def _over_the_loads(outcome: Outcome, inputs: Inputs) -> tuple[float, float]:
    assert outcome.lives
    ratios = outcome.spread(outcome.lives.cycles) / inputs["test.characteristic_cycles"].value
    test = in_a_chamber(inputs["test.condition"].value)
    return acceleration_factors(outcome.cycles, ratios, test.per_day)


def _factors(subject: Subject, inputs: Inputs, laws: Sequence[Law]) -> tuple[Factor, ...]:
    """A life model that shares a law's name knows the part, and so takes its place."""
    by_model = {key: given for key, given in inputs.items() if key != "law"}
    has_size = not subject.is_typed or "package" in inputs
    own = {}
    for name in dict.fromkeys((*(FAST_MODELS if has_size else ()), inputs["model"].value)):
        outcome = _outcome(subject, by_model | {"model": Input(name)})
        is_asked_as_law = "law" in inputs and name == subject.law
        if outcome.lives and np.isfinite(outcome.lives.cycles).any() and not is_asked_as_law:
            own[name] = Factor(
                name,
                *_over_the_loads(outcome, inputs),
                suits_solder=True,
                constants="the life model's own",
                source=get_model(name).source,
                recalled=any(each.topic is Topic.RECALLED for each, _ in outcome.parts.notices),
                ref=subject.refs[0],
            )
    general = []
    for law in (each for each in laws if each.name not in own):
        by_law = {**inputs, "law": Input(law.name)}
        check_carried(subject, "", by_law)
        factors = _over_the_loads(_outcome(subject, by_law), inputs)
        fitted = law.solder or None
        general.append(
            Factor(law.name, *factors, law.suits, law.constants, law.source, fitted, law.recalled)
        )
    if subject.law == IFIT:
        factors = _over_the_loads(_outcome(subject, inputs), inputs)
        general.append(Factor(IFIT, *factors, True, "by way of TC3", "Särkkä 2008, chapter 5"))
    if not all(np.isfinite(each.cycles_factor) for each in general):
        raise InputError(
            "the field has no repeating temperature swing, so it gives no factor",
            'Give a cycle such as "20..65 C, 1/day".',
        )
    return (*general, *own.values())


def _notices(
    subject: Subject, chosen: Outcome, factors: Sequence[Factor], laws: Sequence[Law]
) -> Iterator[Notice]:
    (design,), cycles = subject.designs, chosen.cycles
    test, repeats = design.inputs["test.condition"].value, cycles.per_day > 0
    yield from apart_from(Topic.OTHER_PARTS, subject.assembly.notices)
    yield from short_dwell_notices(test, cycles)
    if cycles.count.any():
        yield Notice("one-time-loads", "Loads that happen once have no rate, and are left out.")
    swings = cycles.swing[repeats]
    if np.any((swings >= LEAST_SWING) & (swings < _LEAST_FITTED_SWING - 1e-9)):
        yield Notice(
            "outside-range",
            f"The laws were fitted to chamber tests; swings under {_LEAST_FITTED_SWING:g} K lie "
            "far outside them.",
        )
    if np.any(repeats & (as_laws_see(cycles).duration > _LONGEST_FITTED_CYCLE)):
        yield Notice(
            "outside-range",
            "A cycle lasts days. Creep is complete long before, but Norris-Landzberg's frequency "
            "term goes on shortening the life.",
        )
    if not any(each.suits_solder and each.fitted_solder for each in factors):
        solder = design.inputs["solder"].value
        yield Notice("no-constants", f"No law was fitted to {solder}: the spread says nothing.")
    if all(each.cycles_factor < 1 for each in factors):
        yield Notice("no-acceleration", "The field's cycle is harsher than the test's.")
    if chosen.refusal:
        yield Notice("no-model", f"The part's life model gives no factor: {chosen.refusal}.")
    if is_heated(design.inputs):
        message = "The laws see the joint's own temperature; only the life models see that the "
        yield Notice("self-heating", f"{message}part and its board differ in it.")
    for law in laws:
        yield from law.range_notices(Cycles.of([test]), cycles) if law.suits else ()
