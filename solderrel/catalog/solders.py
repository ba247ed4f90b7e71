"""What a solder brings to a model, by its own entry or through its group."""

from functools import cache

from solderrel.catalog.constant_sets import CREEP_LAWS
from solderrel.catalog.entries import SOLDER_GROUP, SOLDER_GROUPS, Entry
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.inputs import Inputs
from solderrel.errors import InputError, located

FLOW_LAWS = (*CREEP_LAWS, "silver-scaled-creep")
"""The laws by which a solder can name its creep."""


def constants_of(solder: Entry, catalog: Catalog, *laws: str) -> Entry | None:
    """Return the solder's set of constants for any of some laws: its own, or else its group's.

    A group's sets are always the built-in ones, since the models' fits rest on them.
    """
    shared = _group(solder["group"]).get("constants")
    of_group = (BUILT_IN.entry("constants", name) for name in (shared.value if shared else ()))
    candidates = (*own_constants(solder, catalog), *of_group)
    return next((entry for entry in candidates if entry["law"] in laws), None)


def own_constants(solder: Entry, catalog: Catalog) -> list[Entry]:
    """Return the sets of constants that the solder's own entry names."""
    names = solder["constants"] if "constants" in solder.inputs else ()
    with located(file=solder.library, place=f"{solder.place}, constants"):
        entries = [catalog.entry("constants", name) for name in names]
        laws = ["creep" if each["law"] in FLOW_LAWS else each["law"] for each in entries]
        if twice := [law for law in laws if laws.count(law) > 1]:
            raise InputError(f"names two sets of the {twice[0]} law", "Keep one of them.")
    return entries


def fitted_solder(constants: Entry, catalog: Catalog) -> Entry | None:
    """Return the solder that a set of constants is for, if it names one."""
    return catalog.entry("solder", constants["solder"]) if "solder" in constants.inputs else None


def is_like(solder: Entry, other: Entry | str) -> bool:
    """Return whether constants fitted to one solder hold for another, or for a built-in one."""
    other = BUILT_IN.entry("solder", other) if isinstance(other, str) else other
    return bool(solder["group"] == other["group"])


def metals_of(solder: Entry) -> tuple[str, ...]:
    """Return the symbols of the main metals of the solder's group, if they are known."""
    metals = _group(solder["group"]).get("metals")
    return metals.value if metals else ()


def creep_stand_in(solder: Entry, catalog: Catalog) -> Entry | None:
    """Return the solder whose creep law carries the tests of one that has none."""
    like = _group(solder["group"]).get("creeps_like")
    if like is None or constants_of(solder, catalog, *FLOW_LAWS):
        return None
    return BUILT_IN.entry("solder", like.value)


def reflow_peak_of(solder: Entry) -> float | None:
    """Return the solder's usual reflow peak [K], if it has one."""
    peak = {**_group(solder["group"]), **solder.inputs}.get("reflow_peak")
    return peak.value if peak else None


@cache
def _group(name: str) -> Inputs:
    return SOLDER_GROUP.read(SOLDER_GROUPS[name], name)
