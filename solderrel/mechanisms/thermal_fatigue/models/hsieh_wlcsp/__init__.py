"""The model ``hsieh-wlcsp``."""

from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration
from solderrel.mechanisms.thermal_fatigue.models.shared_keys import NAMED_CONSTANTS, OWN_FE_RESULTS

DECLARED = (
    Declaration("hsieh-wlcsp", keys=NAMED_CONSTANTS | OWN_FE_RESULTS, fitted="by its authors"),
)
