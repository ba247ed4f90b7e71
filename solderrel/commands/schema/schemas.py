"""JSON Schemas of the files that users write, built from the keys that the readers check."""

from collections.abc import Callable
from typing import Any

from solderrel.catalog.entries import ABOUT, SECTIONS
from solderrel.catalog.laws import LAWS
from solderrel.commands.cost.study import COST, OPTION
from solderrel.design.assembly import TARGET
from solderrel.design.load import LOAD
from solderrel.design.mission import PHASE
from solderrel.design.sections import Section
from solderrel.design.title_block import REPORT
from solderrel.mechanisms.registry import OWN_TABLES, own_table
from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS
from solderrel.readers.assembly import BOARD_TABLE, HEAD, PART_TABLE
from solderrel.readers.conditions import PROFILE
from solderrel.version import FORMAT

Schema = dict[str, Any]


def _assembly() -> Schema:
    part = PART_TABLE.schema()
    part["properties"]["model"]["enum"] = list(MODELS)
    tables = {
        "board": BOARD_TABLE.schema(),
        "target": TARGET.schema(),
        "report": REPORT.schema(),
        "load": _list_of(LOAD.schema()),
        "phase": _list_of(PHASE.schema()),
        "part": _list_of(part),
        **{name: own_table(name).schema() for name in OWN_TABLES},
    }
    return _file("assembly", HEAD, tables)


def _cost() -> Schema:
    option = Section({**PART_TABLE.keys, **OPTION.keys})
    tables = {"cost": COST.schema(), "option": _list_of(option.schema())}
    return _file("cost", HEAD, _assembly()["properties"] | tables)


def _profile() -> Schema:
    tables = {"load": _list_of(LOAD.schema()), "phase": _list_of(PHASE.schema())}
    return _file("profile", PROFILE, tables) | {"anyOf": [{"required": [key]} for key in tables]}


def _library() -> Schema:
    entries = {name: _entry(section) for name, section in SECTIONS.items()}
    entries["constants"] = {
        "anyOf": [
            _entry(Section({**SECTIONS["constants"].keys, **law.keys})) for law in LAWS.values()
        ]
    }
    tables = {
        name: {"type": "object", "additionalProperties": entry} for name, entry in entries.items()
    }
    return _file("library", Section({}), tables)


SCHEMAS: dict[str, Callable[[], Schema]] = {
    "assembly": _assembly,
    "profile": _profile,
    "library": _library,
    "cost": _cost,
}


def _file(kind: str, head: Section, tables: Schema) -> Schema:
    schema = head.schema()
    version = {"description": "The version of the file format.", "const": FORMAT}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"solderrel {kind} file",
        **schema,
        "properties": {"format": version, **schema["properties"], **tables},
    }


def _list_of(table: Schema) -> Schema:
    return {"type": "array", "items": table}


def _entry(section: Section) -> Schema:
    """Describe a catalog entry, in which any value may come with a source of its own."""
    schema, about = section.schema(), ABOUT.schema()["properties"]
    cited = {
        name: {
            "anyOf": [
                value,
                {"type": "object", "properties": {"value": value, **about}, "required": ["value"]},
            ]
        }
        for name, value in schema["properties"].items()
    }
    return schema | {"properties": cited | about}
