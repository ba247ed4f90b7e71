"""The solder as ``load-sharing`` sees it: a creep law, and the elastic values that go with it."""

import numpy as np

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.constant_sets import CREEP_LAWS, creep_law
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import BUILT_IN
from solderrel.catalog.solders import FLOW_LAWS, fitted_solder
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.alloys import alloy_constants, creep_for_carrying
from solderrel.notices import Topic
from solderrel.physics.creep import CreepLaw
from solderrel.units import GPA, PPM

_SAC_CREEP = "schubert-2003-creep"
_ELASTIC_IN_THE_FIT = {
    _SAC_CREEP: (38 * GPA, 22 * PPM),
    "yang-2022-anand": (27 * GPA, 24.5 * PPM),
}
"""The modulus and expansion, assumed for the middle of a test cycle, with each fitted creep law."""


@frozen
class SolderProperties:
    creep: CreepLaw
    modulus: float
    cte: float
    strength: float
    """Its flow stress over that of the creep law."""
    has_sac_creep: bool
    """Its creep law is the catalog's for SnAgCu, which hardly creeps at low stress."""


def solder_of(parts: PartBatch) -> SolderProperties:
    """Return the parts' solder, or refuse one that names no creep law."""
    borrowed = creep_for_carrying(parts, "load-sharing")
    constants = borrowed or alloy_constants(parts, "load-sharing", *FLOW_LAWS)
    strength = 1.0
    if constants["law"] not in CREEP_LAWS:
        strength = _strength_at_silver(parts, constants)
        catalog = parts.catalog if constants.library else BUILT_IN
        constants = catalog.entry("constants", constants["creep"])
        if constants["law"] not in CREEP_LAWS:
            parts.refuse(f"{constants.name} is no creep law")
        parts.stand_in_solder = fitted_solder(constants, parts.catalog)
    is_sac = constants.name == _SAC_CREEP and not (constants.library or borrowed)
    return SolderProperties(creep_law(constants), *_elastic(parts, constants), strength, is_sac)


def _strength_at_silver(parts: PartBatch, scaling: Entry) -> float:
    silver = _stated(parts, "silver", "silver content")
    strengths = (scaling["strength_without_silver"], 1.0)
    return float(np.interp(silver, (0.0, scaling["full_silver"]), strengths))


def _elastic(parts: PartBatch, creep: Entry) -> tuple[float, float]:
    if not creep.library and creep.name in _ELASTIC_IN_THE_FIT:
        return _ELASTIC_IN_THE_FIT[creep.name]
    parts.doubt(
        "unfitted-creep-law",
        f"The life law of load-sharing was not fitted with the creep law {creep.name}, which tells "
        "how far the solder strains but not how long it lasts. A test of the part would settle it.",
        topic=Topic.LEVEL_OF_LIFE,
    )
    return _stated(parts, "modulus", "modulus"), _stated(parts, "cte", "cte")


def _stated(parts: PartBatch, key: str, words: str) -> float:
    if key not in parts.solder.inputs:
        parts.refuse(f"load-sharing needs the {words} of {parts.solder.name}")
    parts.used_of_solder.add(key)
    return float(parts.solder[key])
