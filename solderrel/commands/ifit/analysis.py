"""What failure rate does a test result mean in the field?"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field

from solderrel.design.inputs import ShownInput
from solderrel.design.load import Load
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.outlook import DEFAULT_YEARS, Rates, every_year, rates_of
from solderrel.engine.shown import Range
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case, Chain
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import Category
from solderrel.mechanisms.thermal_fatigue.models.ifit.notices import chain_notices
from solderrel.notices import Notice
from solderrel.physics.ifit import handbook_multiplier

B1 = 0.01
TABULATED_CYCLES = (400.0, 500.0, 700.0, 1000.0, 2000.0, 5000.0)
"""The test lives of the thesis's Table 24."""
_TABULATED_TENTHS = (1, 3, 7, 10)


@dataclass(frozen=True, kw_only=True)
class Row(Rates):
    """One part. Where ``is_bound``, lives are lower bounds, and rates and fractions upper ones."""

    category: str
    solder: str
    test_cycles: float | None
    is_bound: bool
    beta: float
    characteristic_years: float
    b1_years: float
    range_factors: Range
    handbook_fit: float
    chain: Chain | None
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Ifit:
    environment: str
    inputs: Mapping[str, ShownInput]
    rows: tuple[Row, ...]
    case: Case = field(repr=False)
    """That of the first row; the others differ in their category alone."""
    result: VendorTest | None = field(repr=False)


def ifit(
    cases: Sequence[Case],
    *,
    result: VendorTest | None = None,
    beta: float | None = None,
    years: float = DEFAULT_YEARS,
) -> Ifit:
    """Carry the result to the field for each case; with no result, do so for the thesis's six."""
    lives = (result.eta,) if result else TABULATED_CYCLES
    single = len(cases) * len(lives) == 1
    times = every_year(years) if single else [years * tenths / 10 for tenths in _TABULATED_TENTHS]
    rows = tuple(
        _row(case, cycles, times, beta or case.method.category.beta, result)
        for case in cases
        for cycles in lives
    )
    return Ifit(cases[0].environment_name, cases[0].shown_inputs(), rows, cases[0], result)


def handbook_fit(category: Category, loads: Iterable[Load]) -> float:
    """Return RIAC's constant rate, which knows only the largest repeating swing."""
    swing = max((load.swing for load in loads if load.per_day), default=0.0)
    return category.handbook_fit * float(handbook_multiplier(swing))


def _row(
    case: Case, cycles: float, years: Sequence[float], beta: float, result: VendorTest | None
) -> Row:
    wear, chain = case.wear(cycles, beta=beta), case.chain(cycles)
    category = case.method.category
    return Row(
        **vars(rates_of(wear, astuple(chain.range_factors), years)),
        category=category.name,
        solder=case.method.solder.name,
        test_cycles=cycles,
        is_bound=bool(result and result.is_bound),
        beta=beta,
        characteristic_years=float(wear.time_to_damage(1.0)[0]),
        b1_years=wear.part_time_to(B1).item(),
        range_factors=chain.range_factors,
        handbook_fit=handbook_fit(category, case.loads),
        chain=chain,
        warnings=(*chain_notices(case, chain), *(result.scatter_notices(beta) if result else ())),
    )
