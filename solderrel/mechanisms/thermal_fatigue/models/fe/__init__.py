"""The model ``fe``."""

from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration
from solderrel.mechanisms.thermal_fatigue.models.shared_keys import NAMED_CONSTANTS

DECLARED = (
    Declaration("fe", keys=NAMED_CONSTANTS, is_slow=True, fitted="here, on stored results"),
)
