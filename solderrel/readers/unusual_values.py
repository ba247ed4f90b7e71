"""Typed values that could be true, but are likelier a slip: a wrong unit, or a misread point.

The usual ranges are assumed. They are wide, and a slip of unit is a factor of 10, 25 or more.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from solderrel import units
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Target
from solderrel.design.families import AREA_ARRAYS, BALL_ARRAYS
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.keys import KEYS
from solderrel.errors import quote
from solderrel.notices import Doubt
from solderrel.words import some_of, stated_percent

_BOARD_THICKNESS, _BOARD_CTE, _MODULUS = (0.1, 8.0), (2.0, 60.0), (1.0, 500.0)
USUAL = {
    "board.thickness": _BOARD_THICKNESS,
    "test.board_thickness": _BOARD_THICKNESS,
    **dict.fromkeys(("board.cte", "board.cte_x", "board.cte_y"), _BOARD_CTE),
    **dict.fromkeys(("board.modulus", "board.flexural_modulus"), _MODULUS),
    **dict.fromkeys(("modulus", "flexural_modulus", "local.modulus"), _MODULUS),
    **dict.fromkeys(("cte", "local.cte"), (0.3, 80.0)),
    **dict.fromkeys(("joint.standoff", "joint.height"), (0.005, 3.0)),
    **dict.fromkeys(
        ("joint.ball_diameter", "joint.pad_diameter", "joint.board_pad_diameter"), (0.02, 2.0)
    ),
    **dict.fromkeys(("joint.length", "joint.width"), (0.04, 15.0)),
    **dict.fromkeys(("beta", "test.beta"), (0.5, 30.0)),
    "body": (0.12, 150.0),
    "pitch": (0.03, 15.0),
    "die": (0.15, 60.0),
    "die_thickness": (0.02, 2.0),
    "thickness": (0.05, 20.0),
    "substrate_thickness": (0.03, 8.0),
    "fillet.height": (0.01, 3.0),
    "lead.height": (0.08, 8.0),
    "lead.width": (0.04, 8.0),
    "lead.thickness": (0.02, 1.5),
    "lead.modulus": (20.0, 500.0),
    "lead.cte": (2.0, 30.0),
    "underfill_modulus": (0.02, 40.0),
    "fe.energy": (0.002, 50.0),
}
"""In each key's shown unit."""
_MOST_UNDER_NO_BALL = 0.5 * units.MM
"""The joint of a part without balls or columns is made of printed paste."""
_LEAST_OF_A_PACKAGE = 0.4
"""Of its usual length. Inches typed as millimetres give 0.04."""
_LIKE_A_RELIABILITY = 0.8
_COUNTS = re.compile(r"count|per_day|quantity|samples|joints|\w*cycles|intrinsic_fit")
_IN_SMALL_UNITS = re.compile(r"(?i)\s*([\d.]+)\s*(cycles|mpa|psi|ksi|n/mm[2²]|)\s*")


def unusual_values(assembly: Assembly, catalog: Catalog) -> tuple[Doubt, ...]:
    """Return a doubt for each typed value that few real boards or parts have."""
    material = _own_entry(catalog, "material", assembly.board.inputs.get("material"))
    board = {f"board.{key}": given for key, given in _typed(assembly.board.inputs, material)}
    entries, refs = [material], defaultdict(list)
    for part in assembly.parts:
        entries.append(_own_entry(catalog, "package", part.inputs.get("package")))
        if typed := dict(_typed(part.inputs, entries[-1])):
            found = dict(_out_of_proportion(catalog.described(part.inputs), set(typed)))
            found |= _unlike_package(typed, catalog) | _odd_stack(typed, "layers")
            for words in (found | dict(_out_of_range(typed))).values():
                refs[words].append(part.ref)
    said = [words for _, words in _out_of_range(board)]
    said += _odd_stack(board, "board.layers").values()
    said += [f"{some_of(names)}: {words}" for words, names in refs.items()]
    return (
        *map(_doubt, said),
        *misread_points({"entries": [dict(each.table) for each in dict.fromkeys(entries) if each]}),
    )


def unusual_settings(settings: Inputs) -> tuple[Doubt, ...]:
    """Return the same doubts for values that options give."""
    return tuple(_doubt(words) for _, words in _out_of_range(settings))


def unusual_target(target: Target) -> tuple[Doubt, ...]:
    """Return a doubt if the share that may fail seems to be the share that must survive."""
    share = target.max_failed.value
    if share < _LIKE_A_RELIABILITY:
        return ()
    message = (
        f"max_failed lets {stated_percent(share)} of the boards fail. If that many must survive, "
        f'write "{stated_percent(1 - share)}".'
    )
    return (Doubt("unusual-value", message),)


def _doubt(words: str) -> Doubt:
    return Doubt("unusual-value", f"{words}. Check the value and its unit.")


def _own_entry(catalog: Catalog, section: str, name: Input | None) -> Entry | None:
    """Return the entry of that name, if it comes from the user's own library."""
    entry = catalog.find(section, name.value) if name and catalog.library_entries else None
    return entry if entry and entry.library else None


def _typed(inputs: Inputs, entry: Entry | None) -> Iterator[tuple[str, Input]]:
    """Yield what the user typed, in the assembly file or in the library entry that it names."""
    if entry:
        yield from ((key, given) for key, given in entry.inputs.items() if key not in inputs)
    yield from ((key, given) for key, given in inputs.items() if given.origin == "user")


def misread_points(document: Mapping[str, Any]) -> tuple[Doubt, ...]:
    """Return a doubt for each count or modulus in a file that is written like ``1.000``."""
    return tuple(
        Doubt(
            "unusual-value",
            f"{key} = {quote(text)} is read as {float(number):g}, but the point may stand between "
            f"thousands. Write {number.replace('.', '')} or {number}0.",
        )
        for key, text, number in dict.fromkeys(_with_such_points(document))
    )


def _with_such_points(table: Mapping[str, Any]) -> Iterator[tuple[str, str, str]]:
    for key, value in table.items():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, dict):
                yield from _with_such_points({key: item["value"]} if "value" in item else item)
            elif (written := _IN_SMALL_UNITS.fullmatch(str(item))) and (
                units.may_mark_thousands(written[1])
                and (_COUNTS.fullmatch(key) or ("modulus" in key and written[2]))
                # A program writes a share of a cycle with any last digit but zero.
                and (written[1].endswith("0") or key not in ("count", "per_day", "intrinsic_fit"))
            ):
                yield key, str(item), written[1]


def _out_of_range(inputs: Inputs) -> Iterator[tuple[str, str]]:
    for key, given in inputs.items():
        if key in USUAL:
            (least, most), kind = USUAL[key], KEYS[key].kind
            shown = kind.shown(given.value)
            sides = shown if isinstance(shown, list | tuple) else [shown]
            if min(sides) < least or max(sides) > most:
                usual = f"{least:g} to {most:g} {kind.unit or ''}".rstrip()
                yield key, f"{key} is {_written(inputs, key)}, where {usual} is usual"


def _unlike_package(typed: Inputs, catalog: Catalog) -> dict[str, str]:
    """A chip's size code is its size."""
    package = catalog.package_of(typed) if "body" in typed else None
    if not (package and "body" in package.inputs and package["family"] == "chip"):
        return {}
    if max(typed["body"].value) >= _LEAST_OF_A_PACKAGE * max(package["body"]):
        return {}
    usual = _written(package.inputs, "body")
    return {"body": f"body is {_written(typed, 'body')}, where {package.name} is {usual}"}


def _odd_stack(typed: Inputs, key: str) -> dict[str, str]:
    """Judge a stack by its thickest layer, since an adhesive may well be thin and soft."""
    if key not in typed:
        return {}
    layers = [dict(layer) for layer in typed[key].value]
    thickest = max(layers, key=lambda layer: layer["thickness"].value)
    judged = {name: thickest[name] for name in ("modulus", "cte") if name in thickest}
    if key == "board.layers":
        judged["board.thickness"] = Input(sum(layer["thickness"].value for layer in layers))
    return {f"{key}.{name}": f"In {key}, {words}" for name, words in _out_of_range(judged)}


def _out_of_proportion(inputs: Inputs, typed: set[str]) -> Iterator[tuple[str, str]]:
    given = values_of(inputs)

    def stated(*keys: str) -> bool:
        return all(key in given for key in keys) and not typed.isdisjoint(keys)

    def beside(key: str, relation: str, other: str) -> tuple[str, str]:
        first, second = _written(inputs, key), _written(inputs, other)
        return key, f"{key} is {first}, very {relation} where {other} is {second}"

    is_array = given.get("family") in AREA_ARRAYS
    for key in ("joint.standoff", "joint.height"):
        if stated(key, "family") and not is_array and given[key] > _MOST_UNDER_NO_BALL:
            yield beside(key, "high", "family")
        # Balls taller than their pitch would touch; columns are two or three pitches tall.
        pitches = 1 if given.get("family") in BALL_ARRAYS else 3
        if stated(key, "pitch") and is_array and given[key] > pitches * given["pitch"]:
            yield beside(key, "high", "pitch")
    if stated("die", "body") and is_array and max(given["die"]) < min(given["body"]) / 20:
        yield beside("die", "small", "body")
    if stated("neutral_distance", "body") and given["neutral_distance"] < min(given["body"]) / 12:
        yield beside("neutral_distance", "short", "body")
    if stated("pitch", "body") and given["pitch"] > 2 * max(given["body"]):
        yield beside("body", "small", "pitch")
    elif stated("joints", "pitch", "body") and is_array:
        across, along = (side / given["pitch"] + 1 for side in given["body"])
        if given["joints"] > 2 * across * along:  # Staggered rows hold twice as many.
            yield beside("body", "small", "joints")


def _written(inputs: Inputs, key: str) -> str:
    return str(KEYS[key].kind.written(inputs[key].value))
