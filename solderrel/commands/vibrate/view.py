"""The views of a board's vibration and shock, on their own and within a prediction."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TypeAlias

from solderrel.commands.vibrate.analysis import VibrationResult
from solderrel.commands.vibrate.plots import plots
from solderrel.design.families import family_words
from solderrel.design.position import POSITION
from solderrel.mechanisms.vibration.margins import UNDECIDED
from solderrel.mechanisms.vibration.result import (
    PartMargin,
    Remedy,
    ShownShaking,
    ShownSupport,
    Vibration,
)
from solderrel.render.document import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Report,
    Row,
    Table,
    Text,
    Tone,
)
from solderrel.render.json_format import plain
from solderrel.render.verdict_blocks import doubt_blocks, verdict_tone
from solderrel.units import DAY, HOUR, MICROSTRAIN, MINUTE, YEAR
from solderrel.words import count, number, plural, some_of, trimmed

_Fact: TypeAlias = tuple[str, str]

_PARTS_IN_BRIEF = 3
_PARTS_IN_REPORT = 20
_LISTED_MODES = 5
_LISTED_MASSES = 5
_TIME_UNITS = {"years": YEAR, "days": DAY, "h": HOUR, "min": MINUTE, "s": 1.0, "ms": 1e-3}
_BOARD_WORDS = {
    "thickness": "{} thick",
    "flexural_modulus": "{} in bending",
    "density": "{}",
    "damping": "damping {}",
}
_ASSUMED = {"default": " (assumed)"}
_LONGEST_REF = 8
_LIMITS = (
    "A margin is the strain that Steinberg's rule allows, over that under the part; no test has "
    "checked it. Only shaking normal to the board is covered, with no housing. Places run from "
    "the lower left corner."
)


def report(result: VibrationResult, top: int) -> Report:
    return Report(
        title=f"{result.name}: vibration and shock",
        data=result,
        blocks=lambda: _blocks(result, top),
        rows=lambda: _rows(result),
        plots=lambda: plots(result, result.changes),
    )


def brief_section(result: Vibration) -> Iterator[Block]:
    """Yield what the terminal shows of it in a prediction."""
    yield Facts([*_load_facts(result), _support_fact(result), *_mass_facts(result)])
    if result.parts:
        yield _parts_table(result, result.parts[:_PARTS_IN_BRIEF])
    yield Text('"solderrel vibrate" gives the modes, every part, and what to change.', "quiet")


def full_section(result: Vibration, changes: Sequence[Remedy]) -> Iterator[Block]:
    """Yield what the report of a prediction shows of it."""
    yield from _margin_blocks(result, _PARTS_IN_REPORT)
    yield from _remedy_blocks(result, changes)
    yield from plots(result, changes)


def loads_sentence(result: Vibration) -> str:
    """Return what the first page of that report says of its loads."""
    return f"{'; '.join(map(_load, result.loads))}."


def _margin_blocks(result: Vibration, top: int) -> Iterator[Block]:
    """Yield how the board is held and loaded, and its weakest parts."""
    yield Facts(list(_facts(result)))
    if result.parts:
        yield _parts_table(result, result.parts[: top or None])
        hidden = len(result.parts[top:]) if top else 0
        more = f"Not listed: {count(hidden, 'part')} with more margin. " if hidden else ""
        yield Text(more + _LIMITS, "quiet")


def _remedy_blocks(result: Vibration, changes: Sequence[Remedy]) -> Iterator[Block]:
    if not changes:
        return
    outcomes = [
        ("None", result.modes_hz[0], result.margin, result.parts[0].ref),
        *((_change(each), each.first_mode_hz, each.margin, each.weakest) for each in changes),
    ]
    yield Heading("What to change")
    yield Table(
        ["Change, each run on its own", Column("Mode 1,\nHz"), Column("Least\nmargin"), "At"],
        [[change, number(mode), number(margin), ref] for change, mode, margin, ref in outcomes],
    )
    if any(each.change == "screw" for each in changes):
        yield Text("The place for a screw takes no account of tracks.", "quiet")
        if "pinned" not in result.study.structure.mountings:
            yield Text(
                "As it is, the board is solved only as clamped. With one more screw it is solved "
                "as pinned too, so the margin may fall.",
                "quiet",
            )


def _blocks(result: VibrationResult, top: int) -> Iterator[Block]:
    yield Heading(f"{result.name}: vibration and shock")
    yield from _margin_blocks(result, top)
    yield from _remedy_blocks(result, result.changes)
    judged = {*result.doubts, *result.accepted_doubts}
    if notes := [each.message for each in result.warnings if each not in judged]:
        yield Heading("Notes")
        yield Bullets(notes, "warning")
    yield from doubt_blocks(result.doubts, result.accepted_doubts)
    yield Text(result.headline, verdict_tone(result.verdict))


def _facts(result: Vibration) -> Iterator[_Fact]:
    yield from _load_facts(result)
    yield _board_fact(result)
    yield _support_fact(result)
    yield from _mass_facts(result)
    yield from _mode_facts(result)


def _load_facts(result: Vibration) -> Iterator[_Fact]:
    for row, load in enumerate(result.loads):
        place = f"{row + 1}. " if len(result.loads) > 1 else ""
        yield "" if row else "Loads", place + _load(load)


def _board_fact(result: Vibration) -> _Fact:
    width, height = POSITION.shown(result.study.structure.rings[0].max(axis=0))
    properties = [
        words.format(f"{trimmed(given.value, 3)} {given.unit}") + _ASSUMED.get(given.origin, "")
        for key, words in _BOARD_WORDS.items()
        if (given := result.board[key])
    ]
    return "Board", ", ".join([f"{trimmed(width, 4)} x {trimmed(height, 4)} mm", *properties])


def _support_fact(result: Vibration) -> _Fact:
    groups = groupby(result.supports, lambda each: each.edge or (each.kind, each.origin == "file"))
    return "Supports", ". ".join(_supports(list(alike)) for _, alike in groups)


def _mass_facts(result: Vibration) -> Iterator[_Fact]:
    weighed = ", as weighed" if "mass" in result.board else ""
    of_parts = sum(part.mass_g for part in result.masses)
    yield "Mass", f"{number(result.mass_g)} g{weighed}, of which the parts are {number(of_parts)} g"
    if guessed := [part for part in result.masses if part.guessed][:_LISTED_MASSES]:
        heaviest = ", ".join(f"{part.ref} {number(part.mass_g, 2)} g" for part in guessed)
        yield "", f"Heaviest guesses: {heaviest}"


def _mode_facts(result: Vibration) -> Iterator[_Fact]:
    def listed(modes: Sequence[float]) -> str:
        return f"{'; '.join(map(number, modes[:_LISTED_MODES]))} Hz"

    clamped = " with the screws clamped" if result.study.structure.has_screws else ""
    yield "Modes", listed(result.modes_hz) + clamped
    if result.pinned_modes_hz:
        yield "", f"{listed(result.pinned_modes_hz)} with them pinned"


def _load(load: ShownShaking) -> str:
    level, duration = trimmed(load.level_g, 3), _time(load.duration_s)
    if load.band_hz is None:
        is_spelt_out = load.name.endswith(f"g, {duration}")
        return load.name if is_spelt_out else f"{load.name}: shock of {level} g for {duration}"
    band = " to ".join(dict.fromkeys(f"{end:g}" for end in load.band_hz)) + " Hz"
    measure = "RMS" if load.kind == "random" else "peak"
    told = [load.kind, f"{level} g {measure}", *([] if band == load.name else [band]), duration]
    return f"{load.name}: {', '.join(told)}"


def _time(seconds: float) -> str:
    unit = next((unit for unit, size in _TIME_UNITS.items() if seconds >= 2 * size), "ms")
    return f"{trimmed(seconds / _TIME_UNITS[unit], 4)} {unit}"


def _supports(alike: Sequence[ShownSupport]) -> str:
    first = alike[0]
    if first.edge:
        return f"{first.edge.capitalize()} edge {first.kind}"
    places = "; ".join(
        f"{each.ref} at {_place(each.x_mm, each.y_mm)}"
        if each.ref and len(each.ref) <= _LONGEST_REF
        else f"at {_place(each.x_mm, each.y_mm)}"
        for each in alike
    )
    where = " in the mounting holes" if first.origin == "file" else ""
    return f"{plural(len(alike), first.kind).capitalize()}{where}: {places}"


def _place(x_mm: float | None, y_mm: float | None) -> str:
    return f"{round(x_mm or 0, 1):g}, {round(y_mm or 0, 1):g} mm"


def _parts_table(result: Vibration, parts: Sequence[PartMargin]) -> Table:
    extras = {"Worst load": len(result.loads) > 1, "Screws": result.pinned_modes_hz is not None}
    rows = []
    for part in parts:
        place, worst = min(enumerate(part.loads), key=lambda each: each[1].margin)
        kind = result.loads[place].kind
        measure = "RMS" if kind == "random" else "peak"
        told = {"Worst load": f"{place + 1}. {kind}", "Screws": part.screws or ""}
        cells = [
            part.ref,
            family_words(part.kind),
            f"{part.x_mm:.0f}, {part.y_mm:.0f}",
            f"{number(worst.strain / MICROSTRAIN)} {measure}",
            number(part.margin),
            *(told[title] for title, is_shown in extras.items() if is_shown),
        ]
        rows.append(Row(cells, _tone(part.margin)))
    numbers = map(Column, ("At, mm", "Strain, µε", "Margin"))
    return Table(["Part", "Kind", *numbers, *filter(extras.get, extras)], rows)


def _tone(margin: float) -> Tone:
    low, high = UNDECIDED
    return "bad" if margin < low else "warning" if margin <= high else "plain"


def _change(remedy: Remedy) -> str:
    if remedy.change == "thickness":
        return f"Make the board {remedy.thickness_mm:.3g} mm thick"
    moved = f", and move {some_of(remedy.in_the_way, 4)}" if remedy.in_the_way else ""
    return f"Add a screw at {_place(remedy.x_mm, remedy.y_mm)}{moved}"


def _rows(result: Vibration) -> Iterator[dict[str, object]]:
    """Yield a row for each part and load; with no margins, for each mode."""
    for part in result.parts:
        head = {key: value for key, value in plain(part).items() if key != "loads"}
        for load in part.loads:
            yield head | {"load": load.name, "strain": load.strain, "load_margin": load.margin}
    if not result.parts:
        for screws, modes in (("clamped", result.modes_hz), ("pinned", result.pinned_modes_hz)):
            for mode, frequency in enumerate(modes or (), 1):
                how = screws if result.study.structure.has_screws else None
                yield {"screws": how, "mode": mode, "frequency_hz": frequency}
