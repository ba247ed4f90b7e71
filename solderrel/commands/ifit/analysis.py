"""What failure rate does a test result mean in the field?"""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, field, replace

from solderrel.catalog.batch import Unassessable
from solderrel.design.assembly import DEFAULT_YEARS
from solderrel.design.inputs import Input, Inputs, ShownInput
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.assessment import Assessment
from solderrel.engine.distribution import board_distribution, shape_of
from solderrel.engine.outlook import Rates, every_year, rates_of
from solderrel.engine.service import Service
from solderrel.engine.shown import Range
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.by_law import ifit_case
from solderrel.mechanisms.thermal_fatigue.mechanism import MECHANISM
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Chain
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import CATEGORIES, IFIT, category_of
from solderrel.mechanisms.thermal_fatigue.models.ifit.notices import chain_notices
from solderrel.mechanisms.thermal_fatigue.parts import with_law
from solderrel.mechanisms.thermal_fatigue.subject import Subject, shown_inputs, with_test_life
from solderrel.notices import Notice
from solderrel.physics.ifit import handbook_multiplier
from solderrel.stats.system import LifeDistribution

_B1 = 0.01
TABULATED_CYCLES = (400.0, 500.0, 700.0, 1000.0, 2000.0, 5000.0)
"""The test lives of Särkkä's Table 24."""
_TABULATED_TENTHS = (1, 3, 7, 10)


@frozen(kw_only=True)
class IfitRow(Rates):
    """One part. Where ``is_bound``, lives are lower bounds, and rates and fractions upper ones."""

    category: str
    solder: str
    test_cycles: float | None
    is_bound: bool
    beta: float
    characteristic_years: float
    default_characteristic_years: float | None = None
    """By the part's own life model, as in `predict`; not in the table of many parts."""
    b1_years: float
    range_factors: Range
    handbook_fit: float
    chain: Chain | None
    warnings: tuple[Notice, ...] = ()


@frozen
class Ifit:
    environment: str
    law: str
    inputs: Mapping[str, ShownInput]
    rows: tuple[IfitRow, ...]
    subject: Subject = field(repr=False)
    stated: Inputs = field(repr=False)
    """What holds for all the rows."""
    result: VendorTest | None = field(repr=False)


def ifit(subject: Subject) -> Ifit:
    """Carry a result to the field. With no family, do so for each category; with no result, for
    Särkkä's six."""
    by_ifit = subject.carried_by(IFIT)
    (design,), service = by_ifit.designs, by_ifit.service
    MECHANISM.checked(by_ifit.assembly, [design], service.catalog)
    stated = dict(design.inputs)
    result = VendorTest.with_result(stated)
    families = [stated["family"].value]
    if stated["family"].origin == "default":
        del stated["family"]
        families = [category.families[0] for category in CATEGORIES.values()]
    years, is_single = service.target.years or DEFAULT_YEARS, result and len(families) == 1
    times = every_year(years) if is_single else [years * each / 10 for each in _TABULATED_TENTHS]
    rows = []
    for family in families:
        inputs = with_law(stated | {"family": Input(family)}, IFIT, service.catalog)
        try:
            case = ifit_case(inputs, service.cycles, service.catalog, subject.extras)
        except Unassessable as reason:
            fix = '"solderrel qualify" can carry the test by the life model, or by another --law.'
            raise InputError(str(reason), fix) from None
        for cycles in (result.eta,) if result else TABULATED_CYCLES:
            tested = inputs if result else with_test_life(inputs, cycles)
            chain = case.chain(cycles)
            lives = board_distribution([replace(design, inputs=tested)], case.damage(cycles))
            row = row_of(tested, service, lives, chain.range_factors, times, chain)
            scatter = result.scatter_notices(row.beta) if result else ()
            notices = (*by_ifit.assembly.notices, *chain_notices(case, chain), *scatter)
            rows.append(replace(row, warnings=notices))
    if is_single:
        rows = [replace(rows[0], default_characteristic_years=_by_default(subject))]
    shared = {key: given for key, given in stated.items() if key not in ("law", "model")}
    return Ifit(
        subject.environment, IFIT, shown_inputs(shared), tuple(rows), subject, shared, result
    )


def row_of(
    inputs: Inputs,
    service: Service,
    lives: LifeDistribution,
    range_factors: Range,
    years: Sequence[float],
    chain: Chain | None,
) -> IfitRow:
    """Return the rates of one part."""
    test, category = VendorTest.of(inputs), category_of(inputs["family"].value)
    # RIAC's constant rate knows only the largest repeating swing.
    swing = max((load.swing for load in service.assembly.loads if load.per_day), default=0.0)
    return IfitRow(
        **vars(rates_of(lives, astuple(range_factors), years)),
        category=category.name,
        solder=service.catalog.entry("solder", inputs["solder"].value).name,
        test_cycles=test.eta if test else None,
        is_bound=bool(test and test.is_bound),
        beta=shape_of(inputs),
        characteristic_years=lives.time_to_damage(1.0).item(),
        b1_years=lives.part_time_to(_B1).item(),
        range_factors=range_factors,
        handbook_fit=category.handbook_fit * float(handbook_multiplier(swing)),
        chain=chain,
    )


def _by_default(subject: Subject) -> float | None:
    board = Assessment.of(subject.service, subject.designs)
    return None if board.damage.refusals(0) else board.distribution.time_to_damage(1.0).item()
