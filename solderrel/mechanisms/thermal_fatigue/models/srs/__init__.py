"""The model ``srs``."""

from solderrel.design.kinds import Choice, Flag, Quantity
from solderrel.design.sections import Key
from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration
from solderrel.units import NUMBER

_KEYS = {
    "srs.cold_flow": Key(
        Choice(("hot", "cold")), "Whose flow stress the cold branch takes; as printed, hot."
    ),
    "srs.beta": Key(
        Quantity(NUMBER, 0.2, 50),
        "Weibull shape of its joints in a chamber; unstated, test.beta or else 8.",
    ),
    "srs.bonded": Key(Flag(), "Bend the layers as one bonded plate; as printed, false."),
}
DECLARED = (Declaration("srs", keys=_KEYS, data_sheet_error=2.05),)
