"""Finding entries by name: the built-in ones, and over them those of a company's libraries."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from solderrel.catalog.compositions import composition
from solderrel.catalog.entries import DATA, Entry
from solderrel.catalog.part_kinds import OF_THE_KIND, construction
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Name
from solderrel.errors import InputError, Problem, quote, suggest


@dataclass(frozen=True, eq=False)
class Catalog:
    """Names match in any case, with or without hyphens and blanks. Later libraries win."""

    library_entries: tuple[Entry, ...] = ()

    def entries(self, section: str) -> list[Entry]:
        """Return the entries of a section, less those that a library replaces."""
        return list(dict.fromkeys(self._index(section).values()))

    def find(self, section: str, name: str) -> Entry | None:
        """Return the entry of that name or alias, or the solder of that make-up, if any."""
        entry = self._index(section).get(_folded(name))
        return entry or (self._solder_made_of(name) if section == "solder" else None)

    def entry(self, section: str, name: str) -> Entry:
        """Return an entry, or raise an error that names the nearest."""
        return self.first((section,), name)

    def first(self, sections: Iterable[str], name: str) -> Entry:
        """Return the entry of that name in the first section that has one."""
        sections = tuple(sections)
        for section in sections:
            if entry := self.find(section, name):
                return entry
        names = [entry.name for section in sections for entry in self.entries(section)]
        listing = f'"solderrel catalog {sections[0]}" lists them; --library adds your own.'
        raise InputError(
            f"{quote(name)} is no {' or '.join(sections)} in the catalog",
            suggest(name, names, otherwise=listing),
        )

    def described(self, inputs: Inputs) -> dict[str, Input]:
        """Return a part's own inputs over its kind's, and those over its package's."""
        package = self.find("package", inputs["package"].value) if "package" in inputs else None
        listed = {**(package.inputs if package else {}), **inputs}
        kind = self.find("kind", listed["kind"].value) if "kind" in listed else None
        if kind is None:
            return listed
        built = construction(kind)
        # What a board reader found gives way to a kind that was typed or redefined since.
        outdated = [
            key
            for key in OF_THE_KIND
            if key in inputs and key in built and inputs[key].origin == "file"
            if inputs[key].value != built[key].value
        ]
        return {**listed, **built, **inputs} | {key: built[key] for key in outdated}

    def unknown_names(self, inputs: Inputs, prefix: str = "") -> Iterator[Problem]:
        """Yield a problem for each input of a part, or of the board, that names no entry."""
        for key, given in inputs.items():
            for section, name in _names(prefix + key, given.value):
                try:
                    self.entry(section, name)
                except InputError as error:
                    yield from error.at(place=key).problems

    def _solder_made_of(self, name: str) -> Entry | None:
        """Take a make-up, or a name with its make-up in brackets if the two agree."""
        if both := re.fullmatch(r"([^()]+)\(([^()]+)\)", name):
            first, second = (self.find("solder", each) for each in both.groups())
            return first if first is second else None
        wanted = composition(name)
        for entry in reversed(self.entries("solder")) if wanted else ():
            names = (entry.name, entry.about["description"] or "", *entry.about["aliases"])
            if wanted in map(composition, names):
                return entry
        return None

    @cached_property
    def _indexes(self) -> dict[str, dict[str, Entry]]:
        return {}

    def _index(self, section: str) -> dict[str, Entry]:
        if section not in self._indexes:
            index: dict[str, Entry] = {}
            own = (entry for entry in self.library_entries if entry.section == section)
            for entry in (*_built_in(section), *own):
                replaced = index.get(_folded(entry.name))
                if replaced and _folded(replaced.name) == _folded(entry.name):
                    index = {name: entry if old is replaced else old for name, old in index.items()}
                aliases = (
                    entry.about["aliases"] if entry.library else entry.table.get("aliases", ())
                )
                index |= dict.fromkeys(map(_folded, (entry.name, *aliases)), entry)
            self._indexes[section] = index
        return self._indexes[section]


BUILT_IN = Catalog()


@cache
def _built_in(section: str) -> tuple[Entry, ...]:
    # Parsing only the files that hold the section keeps the start quick.
    texts = (path.read_text(encoding="utf-8") for path in sorted(DATA.glob("*.toml")))
    return tuple(
        Entry(section, name, table)
        for text in texts
        if f"\n[{section}." in f"\n{text}"
        for name, table in tomllib.loads(text)[section].items()
    )


@cache
def _folded(name: str) -> str:
    return re.sub(r"[\s_\-–/]", "", name).lower()


def _names(key: str, value: object) -> Iterator[tuple[str, str]]:
    kind = KEYS[key].kind if key in KEYS else None
    if isinstance(kind, Name):
        yield kind.section, str(value)
    elif key == "underfill" and isinstance(value, str):
        yield "material", value
    elif key == "constants" and isinstance(value, tuple):
        yield from (("constants", name) for name in value)
    elif key.endswith("layers") and isinstance(value, tuple):
        layers = (dict(layer) for layer in value)
        yield from (
            ("material", layer["material"].value) for layer in layers if "material" in layer
        )
