"""One catalog entry: its keys by section, and each value with its source."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from solderrel.catalog.laws import LAWS
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.keys import CTE, PART, POISSON, YOUNG
from solderrel.design.kinds import TEXT, Choice, Flag, Quantity, Texts
from solderrel.design.laminate import THROUGH_THICKNESS
from solderrel.design.load import LOAD, MAX_LOADS, Profile, check_names, make_load
from solderrel.design.mission import MAX_PHASES, PHASE
from solderrel.design.sections import InnerTables, Key, Section
from solderrel.design.shaking import PULSE_KEYS, SPECTRUM_KEYS
from solderrel.errors import located
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic
from solderrel.units import CONDUCTIVITY, FRACTION, NUMBER, TEMPERATURE

EVIDENCE = {
    "opened": "verified in the source",
    "second-hand": "verified in a work that quotes the source",
    "recalled": "recalled, not verified",
    "assumed": "assumed",
    "fitted": "fitted",
    "unstated": "not stated to be verified",
}
DATA = Path(__file__).parent / "data"
SOLDER_GROUPS = tomllib.loads((DATA / "solder_groups.toml").read_text(encoding="utf-8"))

_CITATION = {
    "source": Key(TEXT, "Where it comes from."),
    "evidence": Key(Choice(tuple(EVIDENCE)), "How well that source was checked."),
}
ABOUT = Section(
    {
        "description": Key(TEXT, "One line for listings."),
        "aliases": Key(Texts(), "Other names for it."),
        "note": Key(TEXT, "What was inferred or chosen."),
        **_CITATION,
    }
)
_TEMPERATURE = Quantity(TEMPERATURE, -100, 400)
_SHARE = Quantity(NUMBER, 0.05, 3)
_CONDITION = Section({"load": Key(InnerTables(LOAD, MAX_LOADS), "Its cycles.", required=True)})
_OF_A_TYPICAL_PART = (
    *("thickness", "substrate_thickness", "die", "die_thickness", "tab", "joint.length"),
    *(f"lead.{name}" for name in ("height", "width", "thickness", "shoulder")),
)
TYPICAL = Section(
    {"body": replace(PART.keys["body"], required=True)}
    | {name: PART.keys[name] for name in _OF_A_TYPICAL_PART}
)
_OTHER_BUILD = Section({name: PART.keys[name] for name in ("substrate", "lead_frame")})
_MOST_EXAMPLES = 20
_OWN_OR_OF_GROUP = {
    "constants": Key(Texts(), "Sets of constants, one for each law; for other laws, its group's."),
    "reflow_peak": Key(_TEMPERATURE, "Its usual reflow peak; unstated, its group's."),
}
SOLDER_GROUP = Section(
    {
        "metals": Key(Texts(), "Its main metals."),
        "creeps_like": Key(TEXT, "If it has no creep law: the solder whose law carries its tests."),
        **_OWN_OR_OF_GROUP,
    }
)
SECTIONS = {
    "solder": Section(
        {
            "group": Key(
                Choice(tuple(SOLDER_GROUPS)), "Whose constants the models use.", required=True
            ),
            "melting_point": Key(_TEMPERATURE, "The solidus.", required=True),
            "silver": Key(Quantity(FRACTION, 0, 100), "Silver by mass."),
            "modulus": Key(YOUNG, "Young's modulus at room temperature."),
            "poisson": Key(POISSON, "Poisson's ratio."),
            "cte": Key(CTE, "Thermal expansion."),
            **_OWN_OR_OF_GROUP,
        }
    ),
    "material": Section(
        {
            "modulus": Key(YOUNG, "Young's modulus in the plane.", required=True),
            "poisson": Key(POISSON, "Poisson's ratio.", required=True),
            "cte": Key(CTE, "Thermal expansion in the plane.", required=True),
            "shear_modulus": Key(YOUNG, "Through the thickness; else that of an isotropic solid."),
            "conductivity": Key(
                Quantity(CONDUCTIVITY, 0.01, 2500), "Of heat, in the plane; else a laminate's."
            ),
            **THROUGH_THICKNESS,
            "bare_laminate": Key(Flag(), "The values leave out the copper of a finished board."),
        }
    ),
    "package": Section(
        {name: key for name, key in PART.keys.items() if name != "package"}
        | {"family": replace(PART.keys["family"], required=True)}
    ),
    "kind": Section(
        {name: key for name, key in PART.keys.items() if name not in ("kind", "package")}
        | {
            "family": replace(PART.keys["family"], required=True),
            "label": Key(TEXT, "A word for it in tables."),
            "stand_in": Key(TEXT, "A warning of what its construction assumes."),
            "not_covered": Key(TEXT, "A warning of a load on it that no life includes."),
            "typical": Key(
                InnerTables(TYPICAL, _MOST_EXAMPLES),
                "Parts of this kind, to fill in one of any size.",
            ),
            "may_be": Key(
                InnerTables(_OTHER_BUILD, _MOST_EXAMPLES),
                "Other materials that it is made in. One that fails sooner widens its range.",
            ),
            "lands.span": Key(_SHARE, "Distance between two end lands, over the body's length."),
            "lands.width": Key(_SHARE, "Width of an end land, over the body's width."),
        }
    ),
    "environment": _CONDITION,
    "mission": Section({"phase": Key(InnerTables(PHASE, MAX_PHASES), "In order.", required=True)}),
    "test": Section(
        {**_CONDITION.keys, "caution": Key(TEXT, "Why a result under it may not be of joints.")}
    ),
    "vibration": Section(SPECTRUM_KEYS),
    "shock": Section(PULSE_KEYS),
    "mould": Section(
        {
            "tg": Key(_TEMPERATURE, "The glass transition.", required=True),
            "cte_below": Key(CTE, "Expansion below it.", required=True),
            "cte_above": Key(CTE, "Expansion above it.", required=True),
        }
    ),
    "constants": Section(
        {"law": Key(Choice(tuple(LAWS)), "The law they belong to.", required=True)}
    ),
}


@frozen(eq=False)
class Entry:
    """A table of the catalog or of a library file. It is checked when it is first used."""

    section: str
    name: str
    table: Mapping[str, Any]
    library: str = ""
    """The library file that it came from; empty if it is built in."""

    @cached_property
    def about(self) -> dict[str, Any]:
        """Its description, aliases, note, source and evidence."""
        told = {key: self.table[key] for key in ABOUT.keys if key in self.table}
        defaults = {
            "description": "",
            "aliases": (),
            "note": "",
            "source": "",
            "evidence": "unstated",
        }
        return defaults | values_of(self._read(ABOUT, told))

    @cached_property
    def keys(self) -> Section:
        """The keys that it may hold."""
        section = SECTIONS[self.section]
        if self.section != "constants":
            return section
        law = self._read(
            section, {key: self.table[key] for key in section.keys if key in self.table}
        )
        return _LAW_SECTIONS[law["law"].value]

    @cached_property
    def inputs(self) -> Inputs:
        """Its values in SI, each with its source as the note."""
        # The signs of a built-in kind are for the board reader, and are no values of a part.
        unread = {*ABOUT.keys, *(() if self.library else ("signs",))}
        values = {
            key: item["value"] if _is_cited(item) else item
            for key, item in self.table.items()
            if key not in unread
        }
        return {
            key: Input(
                given.value,
                "catalog",
                f"{self.name}: {self.citation(key)}",
                given.limits,
                self.is_recalled(key),
            )
            for key, given in self._read(self.keys, values).items()
        }

    def __getitem__(self, key: str) -> Any:
        return self.inputs[key].value

    def provenance(self, key: str = "") -> tuple[str, str]:
        """Return the source and the evidence of one value, or of the entry as a whole."""
        item = self.table.get(key)
        own = (
            {name: item[name] for name in item if name != "value"}
            if item and _is_cited(item)
            else {}
        )
        told = self.about | (values_of(self._read(ABOUT, own)) if own else {})
        library = f"library {self.library}" if self.library else ""
        return ", ".join(piece for piece in (told["source"], library) if piece), told["evidence"]

    def is_recalled(self, key: str = "") -> bool:
        """Return whether a value's source, or the entry's, was recalled and not opened."""
        return self.provenance(key)[1] == "recalled"

    def citation(self, key: str = "") -> str:
        """Return the source in words, marked where it was not read first-hand."""
        source, evidence = self.provenance(key)
        if evidence in ("opened", "unstated"):
            return source
        return f"{source} ({EVIDENCE[evidence] if evidence == 'recalled' else evidence})"

    def profile(self) -> Profile:
        """Return the loads of an environment or a test. Parts under test are not powered."""
        shared = {"power": Input("off")} if self.section == "test" else {}
        tables = self["load"]
        if "caution" in self.inputs:
            shared["caution"] = self.inputs["caution"]
        with located(file=self.library, place=self.place):
            loads = tuple(
                make_load(
                    shared | dict(table),
                    name=f"{self.name} {number}" if len(tables) > 1 else self.name,
                    fills_period=True,
                )
                for number, table in enumerate(tables, 1)
            )
            check_names(loads)
        recalled = Notice(
            "recalled", f"{self.name} is from {self.citation()}.", topic=Topic.RECALLED
        )
        return Profile(self.name, loads, (recalled,) if self.is_recalled() else ())

    @property
    def place(self) -> str:
        return f"{self.section}.{self.name}"

    def _read(self, keys: Section, table: Mapping[str, Any]) -> dict[str, Input]:
        with located(file=self.library):
            return keys.read(table, self.place)


_LAW_SECTIONS = {
    law: Section({**SECTIONS["constants"].keys, **own.keys}) for law, own in LAWS.items()
}


def _is_cited(item: object) -> bool:
    return isinstance(item, dict) and "value" in item
