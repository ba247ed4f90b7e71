"""The signs of each kind of part, as the catalog lists them."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from functools import cache

from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import BUILT_IN
from solderrel.frozen import frozen


@frozen
class Signs:
    roles: Sequence[str] = ()
    """What such a part is for; ``unknown`` admits one whose use nothing tells."""
    prior: float | None = None
    """If given, its role alone may tell it, and this counts for it against others of that role."""
    only_in_role: bool = False
    """Its words and series mean nothing on a part of another role."""
    never: Sequence[str] = ()
    """Roles that rule it out."""
    needs: Sequence[str] = ()
    """Where the file holds pads, they must give one of these clues."""
    shortest: float = 0.0
    longest: float = float("inf")
    """Limits on its body's longer side [mm]."""
    words: str = ""
    """A pattern for what it is called."""
    hints: str = ""
    """A pattern for words that it shares with other kinds."""
    series: str = ""
    """A pattern for makers' part numbers, which count whatever the role."""
    goes_by: Sequence[str] = ()
    """Kinds whose names are also used for it, and so are no evidence against it."""
    clues: Mapping[str, float] = field(default_factory=dict)
    """How much each clue counts for it, or against it."""
    listed_as: str = ""
    """Its package's name, where no standard outline gives one."""


@cache
def known_kinds() -> dict[Entry, Signs]:
    """Return the built-in kinds, in the catalog's order."""
    return {kind: Signs(**kind.table.get("signs", {})) for kind in BUILT_IN.entries("kind")}


def signs_of(kind: Entry) -> Signs:
    """Return a kind's signs. One from a library has those of the kind that it replaces, if any."""
    built_in = BUILT_IN.find("kind", kind.name)
    return known_kinds()[built_in] if built_in else Signs()
