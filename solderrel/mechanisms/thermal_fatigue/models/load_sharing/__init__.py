"""The model ``load-sharing``."""

from solderrel.design.families import FAMILIES
from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration

DECLARED = (Declaration("load-sharing", default_for=FAMILIES, fitted="here"),)
