"""Finding entries by name: the built-in ones, and over them those of a company's libraries."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, lru_cache

from solderrel.catalog.compositions import composition
from solderrel.catalog.entries import DATA, SECTIONS, Entry
from solderrel.catalog.part_kinds import OF_THE_KIND, construction, typical_sizes
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Name
from solderrel.errors import InputError, Problem, quote, suggest
from solderrel.frozen import frozen


@frozen(eq=False)
class Catalog:
    """The built-in entries and the user's libraries, by section and name.

    Names match in any case, with or without hyphens and blanks. Later libraries win.
    """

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
        # A make-up that is spelt nearly alike, as Sn5Pb95 and SnPb are, is quite another alloy.
        is_make_up = "solder" in sections and composition(name)
        raise InputError(
            f"{quote(name)} is no {' or '.join(sections)} in the catalog",
            listing if is_make_up else suggest(name, names, otherwise=listing),
        )

    def named_package(self, name: str) -> Entry:
        """Return a listed package or any standard one, or raise an error that names the nearest."""
        return self._any_package(name) or self.entry("package", name)

    def package_of(self, inputs: Inputs) -> Entry | None:
        """Return a part's package. Beside a family, a name that is not listed is only a label."""
        if "package" not in inputs:
            return None
        name = inputs["package"].value
        is_label = "family" in inputs or inputs["package"].origin == "file"
        return self.find("package", name) if is_label else self._any_package(name)

    def described(self, inputs: Inputs) -> dict[str, Input]:
        """Return a part's own inputs over its kind's, and those over its package's."""
        package = self.package_of(inputs)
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

    def _any_package(self, name: str) -> Entry | None:
        if listed := self.find("package", name):
            return listed
        from solderrel.catalog.outlines.standard import chip_code  # Slow to compile.

        return self.find("package", chip_code(name)) or _standard_package(name)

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


@lru_cache(maxsize=1024)
def _standard_package(name: str) -> Entry | None:
    from solderrel.catalog.outlines.standard import standard_package

    if (told := standard_package(name)) is None:
        return None
    kind = BUILT_IN.entry("kind", told["kind"]) if "kind" in told else None
    told = told | ({"family": kind["family"]} if kind else {})
    if kind and "tab" in typical_sizes(kind):
        told.pop("pitch", None)
    table = SECTIONS["package"].write({key: Input(value) for key, value in told.items()})
    about = {
        "description": "From its name",
        "source": "common outline",
        "evidence": "recalled",
    }
    return Entry("package", name, about | table)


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
