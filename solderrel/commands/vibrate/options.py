"""The options of ``vibrate``, from the text that people type to loads, supports and inputs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solderrel.catalog.lookup import Catalog
from solderrel.cli.option_values import option_named
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import BOARD
from solderrel.design.sections import Section
from solderrel.errors import InputError
from solderrel.mechanisms.vibration.keys import (
    EDGE_KINDS,
    EDGES,
    MAX_LOADS,
    MAX_SUPPORTS,
    POINT_KINDS,
    SHOCK,
    SUPPORT,
    VIBRATION,
)
from solderrel.mechanisms.vibration.loads import Shaking, shock_of, vibration_of
from solderrel.mechanisms.vibration.supports import Support, supports_of

_KINDS = "|".join((*EDGE_KINDS, *POINT_KINDS))
_SUPPORT = re.compile(rf"(?is)(?:({_KINDS})[\s,:]+)?(?:at\s+)?(.*)")


def vibrations(
    profiles: Sequence[object],
    durations: Sequence[object],
    catalog: Catalog,
    *,
    unit: str | None,
    column: str | None,
) -> list[Shaking]:
    if not profiles and (durations or unit or column):
        raise InputError("--duration, --unit and --column describe a vibration", "Add --vibration.")
    if len(durations) not in (0, 1, len(profiles)):
        raise InputError("--duration does not pair with --vibration", "Give one, or one for each.")
    _check_count(profiles, MAX_LOADS, "--vibration")
    loads = []
    for place, profile in enumerate(profiles):
        duration = durations[place % len(durations)] if durations else None
        table = _read(VIBRATION, duration=duration, unit=unit, column=column)
        with option_named("--vibration"):
            text = str(profile) if isinstance(profile, Path) else profile
            table["profile"] = VIBRATION.keys["profile"].kind.read(text)
            loads.append(vibration_of(table, catalog, Path()))
    return loads


def shocks(pulses: Sequence[object], catalog: Catalog) -> list[Shaking]:
    _check_count(pulses, MAX_LOADS, "--shock")
    with option_named("--shock"):
        read = SHOCK.keys["pulse"].kind.read
        return [shock_of({"pulse": read(each)}, catalog) for each in pulses]


def supports(texts: Sequence[object], assembly: Assembly) -> list[Support]:
    _check_count(texts, MAX_SUPPORTS, "--support")
    with option_named("--support"):
        tables = [_support_table(str(text)) for text in texts]
        return [support for table in tables for support in supports_of(table, assembly)]


def with_board(assembly: Assembly, **typed: object) -> Assembly:
    """Return an assembly with some keys of its board set."""
    inputs = {**assembly.board.inputs, **_read(BOARD, **typed)}
    return replace(assembly, board=replace(assembly.board, inputs=inputs))


def _check_count(given: Sequence[object], most: int, option: str) -> None:
    if len(given) > most:
        raise InputError(f"is given more than {most} times", "Give fewer.", place=option)


def _read(section: Section, **typed: object) -> dict[str, Input]:
    """Return the inputs of those options that were given, each checked as the key of its name."""
    inputs = {}
    for key, text in typed.items():
        if text is not None:
            with option_named(f"--{key.replace('_', '-')}"):
                inputs[key] = section.keys[key].kind.read(text)
    return inputs


def _support_table(text: str) -> Inputs:
    match = _SUPPORT.fullmatch(text.strip())
    kind, place = match.groups() if match else (None, text)
    table: dict[str, object] = {"kind": kind} if kind else {}
    if (edge := place.lower().removesuffix(" edge")) in EDGES:
        table["edge"] = edge
    elif place.lower() in ("holes", "mounting holes"):
        table["mounting_holes"] = True
    else:
        table["at" if re.search(r"[,;]", place) else "ref"] = place
    return {name: SUPPORT.keys[name].kind.read(value) for name, value in table.items()}
