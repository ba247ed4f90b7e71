"""The model ``yang-cbga``."""

from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration
from solderrel.mechanisms.thermal_fatigue.models.shared_keys import NAMED_CONSTANTS, OWN_FE_RESULTS

DECLARED = (
    Declaration("yang-cbga", keys=NAMED_CONSTANTS | OWN_FE_RESULTS, fitted="by its authors"),
)
