"""A design study: an assembly with slots, and the priced options that could fill each."""

from solderrel.design.assembly import Assembly
from solderrel.design.kinds import TEXT, Quantity, Whole
from solderrel.design.sections import Key, Section
from solderrel.frozen import frozen
from solderrel.units import NUMBER

MAX_VARIANTS = 100_000

_MONEY = Quantity(NUMBER, 0, 1e12)
COST = Section(
    {
        "currency": Key(TEXT, "The unit of every price; it is only shown."),
        "base_price": Key(_MONEY, "The price of a unit without its options."),
        "cost_per_failure": Key(_MONEY, "What one failed unit costs; else its price."),
        "selling_price": Key(_MONEY, "What a unit sells for, to give the profit."),
        "units": Key(Whole(least=1, most=10**10), "Units built, to give the totals."),
    }
)
OPTION = Section(
    {
        "slot": Key(TEXT, "The place that it fills; a variant takes one for each.", required=True),
        "price": Key(_MONEY, "The price of one; its quantity multiplies this.", required=True),
    }
)
"""An option also takes every key of a part."""


@frozen
class Option:
    ref: str
    slot: str
    price: float


@frozen
class CostStudy:
    """The assembly holds every option as a part, beside the parts that all variants share."""

    assembly: Assembly
    options: tuple[Option, ...]
    currency: str = ""
    base_price: float = 0.0
    cost_per_failure: float | None = None
    selling_price: float | None = None
    units: int = 1
