"""The size of one part on the board."""

from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.design.board import Point
from solderrel.design.inputs import Inputs


def body_of(inputs: Inputs, catalog: Catalog) -> Point | None:
    """Return the sides of a part's body, as stated or by the catalog's rules, if they tell."""
    try:
        first, second = PartBatch(catalog.described(inputs), catalog, RULES).sides("body")
    except Unassessable:
        return None
    return first.item(), second.item()
