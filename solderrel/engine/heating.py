"""The rises of a site, whether they are stated or follow from its watts."""

from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.design.heating import is_heated
from solderrel.design.inputs import Inputs


def rise_of(inputs: Inputs, catalog: Catalog, key: str = "temperature_rise") -> float:
    """Return a site's ``temperature_rise`` or ``board_rise``; zero if it has none."""
    if key in inputs:
        return inputs[key].value
    if not is_heated(inputs):
        return 0.0
    try:
        return PartBatch(inputs, catalog, RULES).number(key).item()
    except Unassessable:
        return 0.0
