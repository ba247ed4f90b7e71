"""The model ``darveaux``."""

from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration
from solderrel.mechanisms.thermal_fatigue.models.shared_keys import NAMED_CONSTANTS, OWN_FE_RESULTS

DECLARED = (
    Declaration("darveaux", keys=NAMED_CONSTANTS | OWN_FE_RESULTS, fitted="by its authors"),
)
