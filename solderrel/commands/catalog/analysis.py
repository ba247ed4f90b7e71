"""What is in the catalog, and where does each value come from?"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from solderrel.catalog.entries import SECTIONS, Entry
from solderrel.catalog.lookup import Catalog
from solderrel.engine.shown import ShownLoad, shown_load
from solderrel.errors import InputError, quote, suggest

_VERIFIED = ("opened", "second-hand")


@dataclass(frozen=True)
class SourcedValue:
    value: Any
    unit: str | None
    source: str
    evidence: str
    verified: bool
    written: Any = field(repr=False)
    """As a file would hold it."""


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class Listing:
    entries: tuple[ListedEntry, ...]
    named: bool = field(repr=False, default=False)
    """Whether the entries were asked for by name."""


def browse(catalog: Catalog, first: str | None = None, second: str | None = None) -> Listing:
    """List everything, a section, an entry of any section, or an entry of a named section."""
    if first is None:
        return _listing(entry for section in SECTIONS for entry in catalog.entries(section))
    section = _section(first)
    if second is not None:
        if section is None:
            raise InputError(f"{quote(first)} is no section", suggest(first, SECTIONS))
        entry = catalog.named_package(second) if section == "package" else None
        return _listing([entry or catalog.entry(section, second)], named=True)
    if section:
        return _listing(catalog.entries(section))
    if found := [entry for section in SECTIONS if (entry := catalog.find(section, first))]:
        return _listing(found, named=True)
    names = [*SECTIONS, *(entry.name for section in SECTIONS for entry in catalog.entries(section))]
    raise InputError(
        f"{quote(first)} is no section or entry of the catalog",
        suggest(first, names, otherwise=f"The sections are: {', '.join(SECTIONS)}."),
    )


def _section(word: str) -> str | None:
    stem = word.lower().removesuffix("s")
    return next((name for name in SECTIONS if name.removesuffix("s") == stem), None)


def _listing(entries: Iterable[Entry], *, named: bool = False) -> Listing:
    return Listing(tuple(map(_listed, entries)), named)


def _listed(entry: Entry) -> ListedEntry:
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
        values={key: _sourced(entry, key) for key in entry.inputs if key != "load"},
        loads=tuple(map(shown_load, entry.profile().loads)) if "load" in entry.inputs else (),
    )


def _sourced(entry: Entry, key: str) -> SourcedValue:
    kind, (source, evidence) = entry.keys.keys[key].kind, entry.provenance(key)
    value = entry[key]
    return SourcedValue(
        kind.shown(value), kind.unit, source, evidence, evidence in _VERIFIED, kind.written(value)
    )
