"""The model ``srs``."""

from solderrel.design.kinds import Choice, Flag
from solderrel.design.sections import Key
from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration

_KEYS = {
    "srs.cold_flow": Key(
        Choice(("hot", "cold")), "Whose flow stress the cold branch takes; as printed, hot."
    ),
    "srs.bonded": Key(Flag(), "Bend the layers as one bonded plate; as printed, false."),
}
DECLARED = (Declaration("srs", keys=_KEYS, data_sheet_error=2.15),)
