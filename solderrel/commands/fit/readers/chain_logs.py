"""Logs of daisy chains: resistance readings, long or wide, and an event detector's trips."""

import re

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.commands.fit import daisy_chains
from solderrel.commands.fit.daisy_chains import ChainLog
from solderrel.commands.fit.life_test import LifeTest
from solderrel.commands.fit.readers.columns import (
    Columns,
    Given,
    end_of_test,
    rows_by_label,
    unlisted_survivors,
)
from solderrel.errors import InputError, located, quote
from solderrel.formats.headings import plain
from solderrel.formats.numerals import is_number
from solderrel.physics.daisy_chain import SHORTEST_EVENT
from solderrel.units import TEMPERATURE

MAX_CHAINS = 10_000
_OPEN_WORDS = ("open", "ol", "ovld", "overload", "over", "overrange", "overflow", "inf", "infinity")
_OHMS = re.compile(r"(m|M|k|K|(?i:milli|kilo|mega))? ?(?i:ohms?|ω)")
_UNIT_IN_BRACKETS = re.compile(rf"\s*[(\[]{_OHMS.pattern}[)\]]")
_OHM_PREFIXES = {"m": 1e-3, "milli": 1e-3, "k": 1e3, "kilo": 1e3, "M": 1e6, "mega": 1e6}
_SECONDS = {"ns": 1e-9, "us": 1e-6, "μs": 1e-6, "ms": 1e-3, "s": 1.0}
_CHAIN_HEADING = re.compile(
    r"(?i)ohms?\b|ω|resist|^(?:daisy|chain|channel|ch|net|dc|dut|unit|sample|[ru])[ _#-]*\d"
)


def chain_columns(columns: Columns) -> list[int]:
    """Return the spare columns whose headings name a chain or a resistance."""
    return [each for each in columns.spare if _CHAIN_HEADING.search(columns.table.header[each])]


def refuse_rescaled(columns: Columns, candidates: list[int]) -> None:
    """Refuse readings that were stretched to run from exactly 0 to exactly 100, or to 1."""
    rescaled = []
    for column in candidates:
        cells = columns.table.texts(column)
        if len(set(cells)) > 4 and all(map(is_number, cells)):
            values = columns.table.numbers(column, small=True)
            if values.min() == 0 and values.max() in (1, 100):
                rescaled.append(f"{columns.name(column)} runs from exactly 0 to {values.max():g}")
    if rescaled:
        raise InputError(
            f"holds neither lives nor resistances in ohms: {', '.join(rescaled[:4])}. Readings "
            "scaled to their own range have lost the true rise in resistance, so the 20 % rule "
            "would report a false failure",
            "Export the raw readings, under the headings chain, cycle and resistance.",
        )


def read_resistance_log(columns: Columns, given: Given) -> LifeTest:
    refuse_rescaled(columns, columns.roles["resistance"])
    cycles = _cycles(columns)
    readings = {column: _ohms(columns, column) for column in columns.roles["resistance"]}
    criteria = given.criteria
    if not any(np.any(ohms < criteria.open_ohms) for ohms in readings.values()):
        if "chain" in columns and len(readings) == 1 and given.survived_cycles is not None:
            return read_event_log(columns, given)
        raise InputError(
            f"has no reading below {criteria.open_ohms:g} ohm, the level of an open chain",
            'Give the unit in the heading, like "resistance (mohm)", or raise --open-ohms; for a '
            "list of events, add --samples and --survived-cycles.",
        )
    layout = "resistance log"
    given.refuse(
        f"a {layout}", "samples", "survived_cycles", "read_out_every", "failed_mark", "mode"
    )
    temperatures = _temperatures(columns)
    logs = []
    for group, chain, rows in _chains(columns, cycles, len(readings)):
        for column, ohms in readings.items():
            read = rows[~np.isnan(ohms[rows])]
            heading = _UNIT_IN_BRACKETS.sub("", columns.table.header[column]) or columns.name(
                column
            )
            name = chain if chain and len(readings) == 1 else f"{chain} {heading}".strip()
            if read.size:
                at = None if temperatures is None else temperatures[read]
                logs.append(ChainLog(name, group, cycles[read], ohms[read], at))
    chains = [daisy_chains.life_from_readings(log, criteria) for log in logs]
    groups = {
        group: daisy_chains.life_data([chains[each] for each in members])
        for group, members in rows_by_label([chain.group for chain in chains]).items()
    }
    by_dwell = ", in each dwell apart" if temperatures is not None else ""
    return LifeTest(
        str(columns.table.path),
        groups,
        f"{layout}{columns.describe('cycles', 'chain', 'temperature', 'group')}",
        columns.unit,
        f"{criteria.event_text}, or {criteria.drift_text}{by_dwell}; whichever is earlier",
        tuple(chains),
        tuple(daisy_chains.chain_warnings(chains, logs)),
    )


def read_event_log(columns: Columns, given: Given) -> LifeTest:
    given.refuse("an event log", "read_out_every", "failed_mark", "mode")
    if given.samples is None or given.survived_cycles is None:
        raise InputError(
            "names chains more than once, so it is an event log; that shows neither the chains "
            "without events nor the end of the test",
            "Add --samples with the number of chains, and --survived-cycles with the last cycle. "
            "If each row is a life, add --column chain=",
        )
    cycles = _cycles(columns)
    last_cycle = end_of_test(given, float(cycles.max()))
    counted = _durations(columns) >= SHORTEST_EVENT * (1 - 1e-9)
    if "resistance" in columns:
        counted &= ~(_ohms(columns, columns["resistance"]) < given.criteria.open_ohms)
    repeats = np.ones(len(cycles), int)
    if "count" in columns:
        repeats = np.minimum(columns.counts("count"), 100).astype(int)
    chains = [
        daisy_chains.life_from_events(
            chain, group, np.repeat(cycles[rows], (counted * repeats)[rows]), last_cycle=last_cycle
        )
        for group, chain, rows in _chains(columns, cycles)
    ]
    groups = {
        group: daisy_chains.life_data(
            [chains[each] for each in members],
            unlisted=round(unlisted_survivors(given.samples, len(members), group)),
            last_cycle=last_cycle,
        )
        for group, members in rows_by_label([chain.group for chain in chains]).items()
    }
    return LifeTest(
        str(columns.table.path),
        groups,
        f"event log{columns.describe('cycles', 'chain', 'count', 'duration', 'group')}; "
        f"the rest of {given.samples} chains had no event",
        columns.unit,
        given.criteria.event_text,
        tuple(chains),
        tuple(daisy_chains.chain_warnings(chains)),
    )


def _cycles(columns: Columns) -> Array:
    cycles = columns.times(columns["cycles"])
    columns.check(np.isnan(cycles), columns["cycles"], "", "Give every reading its cycle.")
    return cycles


def _chains(columns: Columns, cycles: Array, per_row: int = 1) -> list[tuple[str, str, Indices]]:
    """Return each chain's group, name and rows, which must be in the order of their cycles."""
    names = np.array(columns.labels("chain") if "chain" in columns else [""] * len(cycles))
    chains = [
        (group, str(name), members[rows])
        for group, members in columns.groups().items()
        for name, rows in rows_by_label(names[members].tolist()).items()
    ]
    if len(chains) * per_row > MAX_CHAINS:
        raise InputError(f"has more than {MAX_CHAINS:,} chains", "Check the chain column.")
    backwards = np.zeros(len(cycles), bool)
    for _, _, rows in chains:
        backwards[rows[1:]] = np.diff(cycles[rows]) < 0
    columns.check(
        backwards,
        columns["cycles"],
        "is earlier than the chain's reading before it",
        "Sort the log by cycle. If several columns name a chain, give each as "
        "--column chain=HEADING.",
    )
    return chains


def _ohms(columns: Columns, column: int) -> Array:
    """Return readings in ohms: infinite where open or over range, and NaN where not taken."""
    table = columns.table
    cells = table.texts(column)
    words = {cell for cell in set(cells) if plain(cell) in _OPEN_WORDS or cell[:1] in (">", "∞")}
    bare = ["" if cell in words else cell for cell in cells]
    values = table.parse_numbers(bare, column, blanks=True, small=True)
    columns.check(values < 0, column, "is a negative resistance", "Mend or remove the reading.")
    unit = _OHMS.fullmatch(table.unit(column)) or _OHMS.search(table.header[column][-8:])
    if not unit and table.unit(column) in ("%", "V", "mV", "ppm"):
        raise InputError(
            f"{columns.name(column)} is not in ohms", "Export the resistances themselves."
        )
    prefix = unit[1] if unit and unit[1] else ""
    scale = _OHM_PREFIXES.get(prefix) or _OHM_PREFIXES.get(prefix.lower(), 1.0)
    ohms = np.where([cell in words for cell in cells], np.inf, values * scale)
    read = np.flatnonzero(~np.isnan(ohms))
    if read.size and ohms[read[0]] == 0:
        raise table.error(
            int(read[0]),
            column,
            "starts at zero, so it is a change or a scaled value and no resistance",
            "Export the resistances themselves, in ohms.",
        )
    return ohms


def _temperatures(columns: Columns) -> Array | None:
    if "temperature" not in columns:
        return None
    column = columns["temperature"]
    with located(place=f"column {columns.name(column)}"):
        values = columns.table.numbers(column, small=True)
        return TEMPERATURE.to_si(values, columns.table.unit(column))


def _durations(columns: Columns) -> Array:
    if "duration" not in columns:
        return np.full(len(columns.table.rows), np.inf)
    column = columns["duration"]
    unit = columns.table.unit(column)
    if unit.casefold() not in _SECONDS:
        raise InputError(
            f"{columns.name(column)} has no known unit of time",
            f"Head it {quote('duration (us)')}, or leave it out with --column duration=",
        )
    return columns.table.numbers(column, small=True) * _SECONDS[unit.casefold()]
