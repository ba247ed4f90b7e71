"""What ``qualify`` is asked: its own options, and the part or board that they concern."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np

from solderrel.cli.option_values import option, read_option
from solderrel.commands.qualify.measures import MEASURE_UNITS
from solderrel.design.assembly import TARGET
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.keys import KEYS, PART_COUNTS, STATISTICS
from solderrel.design.kinds import Choice, Quantity, Whole
from solderrel.design.vendor_test import (
    DEFAULT_CONFIDENCE,
    DEFAULT_TEST_BETA,
    VendorTest,
)
from solderrel.engine.distribution import life_distribution
from solderrel.engine.mechanism import Design
from solderrel.engine.service import Service
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import in_a_chamber
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT
from solderrel.mechanisms.thermal_fatigue.subject import Subject, as_built_in_test
from solderrel.notices import Notice, Topic
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.units import NUMBER
from solderrel.words import percent, stated_percent

MAX_FAILURES = 50
_YEARS, _SHARE = (TARGET.keys[key].kind for key in ("years", "max_failed"))
_KINDS = {"cycles": KEYS["test.survived_cycles"].kind, "years": _YEARS, "fraction": _SHARE}
_DAYS = Quantity(NUMBER, 1, 1e5)
_LEAST_BETA = 1.1
_JOINT_COUNTS = ("redundancy.joints", "redundancy.joints_needed")

_target_option = partial(option, panel="Further targets")
_plan_option = partial(option, panel="Test plan")


@frozen
class PlanOptions:
    require: Annotated[
        list[str] | None,
        _target_option(
            "MEASURE=VALUE",
            "A target for one of the seven measures; may be repeated. In cycles: failure-free, "
            'characteristic. In years: b0.1, b1, b50, fit. As a share: "warranty=100 ppm".',
        ),
    ] = None
    warranty_years: Annotated[str, _target_option("N", "For the measure warranty.")] = "3"
    fit_limit: Annotated[str, _target_option("FIT", "For the measure fit.")] = "1000"
    failures: Annotated[
        str | None, _plan_option("N", "Failures to allow beside none; unstated, 1 and 2.")
    ] = None
    days: Annotated[str | None, _plan_option("N", "The chamber days that you have.")] = None


@frozen
class Inquiry:
    subject: Subject
    service: Service
    """Its target is for one tested item: a part, or a board."""
    designs: Sequence[Design]
    """Each as one part, with its Weibull shapes settled."""
    result: VendorTest | None
    required: Mapping[str, float]
    """Further targets, by the name of their measure."""
    warranty_years: float
    fit_limit: float
    failures: tuple[int, ...]
    deadline_days: float | None

    @property
    def stated(self) -> Inputs:
        """What the file and the options say of the part and its test."""
        return self.subject.designs[0].inputs

    @property
    def confidence(self) -> float:
        return values_of(self.stated).get("test.confidence", DEFAULT_CONFIDENCE)

    @property
    def samples(self) -> int | None:
        return values_of(self.stated).get("test.samples")

    @property
    def tests_a_day(self) -> float:
        return in_a_chamber(self.stated["test.condition"].value).per_day


def inquiry_of(subject: Subject, asked: PlanOptions, *, is_share_of_parts: bool) -> Inquiry:
    """Read the options. Unless ``is_share_of_parts``, the target's share is one of boards."""
    assembly, target = subject.assembly, subject.assembly.target
    if is_share_of_parts and not target.years:
        raise InputError("--max-failed needs a service life", "Add --years N.")
    if subject.law == IFIT:
        target = target.by_central_lives()
    designs = [_as_one_item(design, subject) for design in subject.designs]
    notices = [*assembly.notices, *_scope_notices(subject)]
    if subject.is_board:
        # The board is one Weibull item, which scatters as much as any of its parts.
        beta = min((each.inputs["beta"] for each in designs), key=lambda given: given.value)
        designs = [replace(each, inputs={**each.inputs, "beta": beta}) for each in designs]
    else:
        notices = [each for each in notices if each.topic is not Topic.OTHER_PARTS]
        assembly = replace(assembly, skipped=())
        if target.years and not (is_share_of_parts or subject.is_typed):
            share, notice = _share_of_target(subject, target.max_failed)
            target, notices = replace(target, max_failed=share), [*notices, notice]
    inputs = designs[0].inputs
    if inputs["beta"].value < _LEAST_BETA:
        raise InputError(
            f"a beta under {_LEAST_BETA:g} describes no wear-out", "Give a higher --beta."
        )
    result = VendorTest.with_result(inputs)
    if not (result or target.years or asked.require):
        raise InputError(
            "there is neither a test result to judge nor a target to plan for",
            "Add --years 10, or a result such as --survived-cycles 1000 --samples 32.",
        )
    allowed = read_option(asked.failures, Whole(least=0, most=MAX_FAILURES), "--failures")
    days = asked.days and asked.days.removesuffix("days")
    return Inquiry(
        subject=subject,
        service=Service.of(
            replace(assembly, target=target, notices=tuple(notices)), subject.catalog
        ),
        designs=designs,
        result=result,
        required=_required(asked.require or []),
        warranty_years=read_option(asked.warranty_years, _YEARS, "--warranty-years"),
        fit_limit=read_option(asked.fit_limit, Quantity(NUMBER, 1e-3, 1e8), "--fit-limit"),
        failures=(0, 1, 2) if allowed is None else tuple(sorted({0, allowed})),
        deadline_days=read_option(days, _DAYS, "--days"),
    )


def _as_one_item(design: Design, subject: Subject) -> Design:
    """Särkkä qualifies a part's joints alone, at the test's own beta; a board's test holds all."""
    inputs = as_built_in_test(design.inputs, keep_board=True) if subject.is_board else design.inputs
    if subject.is_board and "board.copper_layers" in inputs:
        inputs = {"test.board_copper_layers": inputs["board.copper_layers"], **inputs}
    beta = inputs["beta"]
    test_beta = inputs.get("test.beta", Input(DEFAULT_TEST_BETA, "default"))
    if subject.law == IFIT:
        if beta.origin == "default":
            beta = Input(min(DEFAULT_TEST_BETA, test_beta.value), "default", "Särkkä 2008")
        test_beta = inputs.get("test.beta", Input(beta.value, "default"))
    dropped = STATISTICS if subject.is_board or subject.law == IFIT else PART_COUNTS
    kept = {key: given for key, given in inputs.items() if key not in dropped}
    return replace(design, inputs=kept | {"beta": beta, "test.beta": test_beta})


def _share_of_target(subject: Subject, max_failed: Input) -> tuple[Input, Notice]:
    """Return the share of such parts that may fail, if they alone use up a board's target."""
    stated, is_ifit = subject.designs[0].inputs, subject.law == IFIT
    keys = (*PART_COUNTS, *_JOINT_COUNTS) if is_ifit else PART_COUNTS
    counts = {key: stated[key] for key in keys if key in stated}
    # At a beta of 1 and one life a year, the years are one part's cumulative hazard.
    group = life_distribution([{**counts, "beta": Input(1.0)}], np.ones(1))
    share = fraction_from_hazard(group.board_time_to(max_failed.value)).item()
    words = f"The board's whole target, {stated_percent(max_failed.value)} failed, "
    words += "is given to this part"
    if not math.isclose(share, max_failed.value, rel_tol=1e-6):
        step = 10.0 ** (math.floor(math.log10(share)) - 2)
        share = math.floor(share / step + 1e-6) * step if is_ifit else share
        max_failed = replace(max_failed, value=share)
        words += f": with its quantity and redundancy, {percent(share)} of each"
    left_out = "Other parts and constant rates" if is_ifit else "Other parts"
    words += f'. {left_out} are left out; "solderrel predict" judges the board.'
    return max_failed, Notice("whole-target", words)


def _scope_notices(subject: Subject) -> Iterator[Notice]:
    if subject.is_board:
        yield Notice(
            "whole-board",
            "The samples are whole boards, with every joint watched. The parts' own tests and "
            'constant rates are left out: "solderrel predict" uses them.',
        )
    if subject.assembly.tables:
        yield Notice(
            "solder-only",
            'Only solder fatigue is judged here; "solderrel predict" judges the rest.',
        )


def _required(texts: list[str]) -> dict[str, float]:
    required = {}
    for text in texts:
        word, equals, value = text.partition("=")
        if not equals:
            fix = f"Write it like b1=10. The measures: {', '.join(MEASURE_UNITS)}."
            raise InputError(f"{quote(text)} has no value", fix, place="--require")
        name = read_option(word, Choice(tuple(MEASURE_UNITS)), "--require")
        if name in required:
            raise InputError(f"gives {name} twice", "Give it once.", place="--require")
        required[name] = read_option(value, _KINDS[MEASURE_UNITS[name]], f"--require {name}")
    return required
