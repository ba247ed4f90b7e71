"""What is in the catalog, and where does each value come from?"""

from collections.abc import Iterable
from dataclasses import field
from typing import Any

from solderrel.catalog.entries import SECTIONS, Entry
from solderrel.catalog.lookup import Catalog
from solderrel.design.load import Profile, profile_table
from solderrel.engine.mission_words import phase_words
from solderrel.engine.shown import ShownLoad, shown_load
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.readers.conditions import catalog_profile

_CYCLES = {"load", "phase"}
_VERIFIED = ("opened", "second-hand")


@frozen
class SourcedValue:
    value: Any
    unit: str | None
    source: str
    evidence: str
    verified: bool
    written: Any = field(repr=False)
    """As a file would hold it."""


@frozen
class ListedEntry:
    section: str
    name: str
    description: str
    aliases: tuple[str, ...]
    note: str
    source: str
    evidence: str
    verified: bool
    values: dict[str, SourcedValue]
    loads: tuple[ShownLoad, ...]
    phases: tuple[str, ...] = field(repr=False)
    """In words."""
    as_profile: dict[str, Any] = field(repr=False)
    """As a profile file would hold it."""


@frozen
class Listing:
    entries: tuple[ListedEntry, ...]
    named: bool = field(repr=False, default=False)
    """Whether the entries were asked for by name."""


def browse(catalog: Catalog, first: str | None = None, second: str | None = None) -> Listing:
    """List everything, a section, an entry of any section, or an entry of a named section."""
    if first is None:
        return _listing(catalog, (each for name in SECTIONS for each in catalog.entries(name)))
    section = _section(first)
    if second is not None:
        if section is None:
            raise InputError(f"{quote(first)} is no section", suggest(first, SECTIONS))
        entry = catalog.named_package(second) if section == "package" else None
        return _listing(catalog, [entry or catalog.entry(section, second)], named=True)
    if section:
        return _listing(catalog, catalog.entries(section))
    if found := [entry for section in SECTIONS if (entry := catalog.find(section, first))]:
        return _listing(catalog, found, named=True)
    names = [*SECTIONS, *(entry.name for section in SECTIONS for entry in catalog.entries(section))]
    raise InputError(
        f"{quote(first)} is no section or entry of the catalog",
        suggest(first, names, otherwise=f"The sections are: {', '.join(SECTIONS)}."),
    )


def _section(word: str) -> str | None:
    stem = word.lower().removesuffix("s")
    return next((name for name in SECTIONS if name.removesuffix("s") == stem), None)


def _listing(catalog: Catalog, entries: Iterable[Entry], *, named: bool = False) -> Listing:
    return Listing(tuple(_listed(entry, catalog) for entry in entries), named)


def _listed(entry: Entry, catalog: Catalog) -> ListedEntry:
    has_cycles = entry.inputs.keys() & _CYCLES
    profile = catalog_profile(entry, catalog) if has_cycles else Profile(entry.name, ())
    about, (source, evidence) = entry.about, entry.provenance()
    return ListedEntry(
        section=entry.section,
        name=entry.name,
        description=about["description"],
        aliases=about["aliases"],
        note=about["note"],
        source=source,
        evidence=evidence,
        verified=evidence in _VERIFIED,
        values={key: _sourced(entry, key) for key in entry.inputs if key not in _CYCLES},
        loads=tuple(shown_load(load, profile.phases) for load in profile.loads),
        phases=tuple(phase_words(profile)) if profile.phases else (),
        as_profile={"name": entry.name, "phase": entry.table["phase"]}
        if profile.phases
        else profile_table(profile),
    )


def _sourced(entry: Entry, key: str) -> SourcedValue:
    kind, (source, evidence) = entry.keys.keys[key].kind, entry.provenance(key)
    value = entry[key]
    return SourcedValue(
        kind.shown(value), kind.unit, source, evidence, evidence in _VERIFIED, kind.written(value)
    )
