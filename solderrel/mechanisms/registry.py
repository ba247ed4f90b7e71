"""The ways of failing. A new one is a folder, and a line here.

The folder's ``mechanism.py``, which is loaded on first use, holds its ``MECHANISM``. One with
tables of its own has a ``keys.py`` too, with those ``TABLES``, any ``SITE_KEYS`` of its sites,
and any ``if_idle(assembly)``, which yields notices of what is stated for it in vain.
"""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solderrel.design.assembly import Assembly
    from solderrel.design.sections import InnerTables, Key, Section
    from solderrel.engine.mechanism import Mechanism
    from solderrel.notices import Notice

MECHANISMS: dict[str, tuple[str, ...]] = {
    "thermal_fatigue": (),
    "plated_holes": ("holes",),
    "vibration": ("support", "vibration", "shock"),
}
"""Each with its own tables of the assembly file. One that has any counts only if a file has one."""
OWN_TABLES = {table: name for name, tables in MECHANISMS.items() for table in tables}


def get_mechanism(name: str) -> Mechanism:
    """Load a mechanism on first use."""
    return import_module(f"{__package__}.{name}.mechanism").MECHANISM


def site_keys() -> dict[str, Key]:
    """Return the inputs that the mechanisms' sites add to those of parts, as ``TABLE.KEY``."""
    keys: dict[str, Key] = {}
    for name in dict.fromkeys(OWN_TABLES.values()):
        keys |= getattr(_keys_of(name), "SITE_KEYS", {})
    return keys


def mechanisms_for(assembly: Assembly) -> list[Mechanism]:
    """Return the mechanisms that an assembly asks for."""
    return [get_mechanism(name) for name in MECHANISMS if _counts(name, assembly)]


def not_asked_for(assembly: Assembly) -> list[str]:
    """Name the ways of failing that could be assessed, but are not."""
    return [get_mechanism(name).subject for name in MECHANISMS if not _counts(name, assembly)]


def idle_notices(assembly: Assembly) -> Iterator[Notice]:
    """Whoever states a mechanism's inputs may well believe that it is assessed."""
    for name in dict.fromkeys(OWN_TABLES.values()):
        if if_idle := getattr(_keys_of(name), "if_idle", None):
            yield from if_idle(assembly)


def _counts(mechanism: str, assembly: Assembly) -> bool:
    tables = MECHANISMS[mechanism]
    return not tables or any(table in assembly.tables for table in tables)


def own_table(name: str) -> Section | InnerTables:
    """Return the keys of a mechanism's table."""
    return _keys_of(OWN_TABLES[name]).TABLES[name]


def _keys_of(mechanism: str) -> ModuleType:
    return import_module(f"{__package__}.{mechanism}.keys")
