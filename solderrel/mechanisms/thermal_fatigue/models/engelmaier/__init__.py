"""The models ``engelmaier`` and ``engelmaier-stress``."""

from solderrel.design.kinds import Flag, Quantity
from solderrel.design.sections import Key
from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration
from solderrel.units import NUMBER

_KEYS = {
    "engelmaier.factor": Key(Quantity(NUMBER, 0.1, 10), "The non-ideality factor F."),
    "engelmaier.ductility": Key(
        Quantity(NUMBER, 0.05, 5), "A constant for the whole coefficient 2 eps_f."
    ),
    "engelmaier.power_law": Key(
        Flag(), "On a plastic body, take ductility as a power of the swing, not its logarithm."
    ),
}
DECLARED = (
    Declaration("engelmaier", "CLASSIC", keys=_KEYS, data_sheet_error=1.52),
    Declaration("engelmaier-stress", "STRESS_DEPENDENT", keys=_KEYS, data_sheet_error=1.58),
)
