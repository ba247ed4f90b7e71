"""The loads that ``[[vibration]]`` and ``[[shock]]`` tables stand for."""

import re
from pathlib import Path

from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.design.inputs import Inputs, values_of
from solderrel.design.shaking import Pulse, Spectrum, parse_pulse, parse_spectrum
from solderrel.errors import InputError, located, quote
from solderrel.formats.paths import beside
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic

_FILE_NAME = re.compile(r"(?i).*\.(csv|tsv|txt|dat|psd|xlsx?|xlsm|ods|gz)")
_HAS_QUANTITY = re.compile(r"(?i)\d\s*k?hz\b|[,;]")


@frozen
class Shaking:
    """One load."""

    name: str
    motion: Spectrum | Pulse
    duration: float = 0.0
    """Of a spectrum, in all. [s]"""
    notices: tuple[Notice, ...] = ()

    @property
    def is_shock(self) -> bool:
        return isinstance(self.motion, Pulse)

    @property
    def kind(self) -> str:
        if isinstance(self.motion, Pulse):
            return "shock"
        return "random" if self.motion.is_random else "sine" if self.motion.is_dwell else "sweep"

    @property
    def top_frequency(self) -> float:
        """The highest that it holds much of. [Hz]"""
        motion = self.motion
        return 1 / motion.duration if isinstance(motion, Pulse) else motion.frequencies[-1]


def vibration_of(table: Inputs, catalog: Catalog, folder: Path) -> Shaking:
    """Return the load of a ``[[vibration]]`` table, whose file lies in ``folder``."""
    stated = values_of(table)
    text, unit, entry = stated["profile"], stated.get("unit", ""), None
    is_file = bool(_FILE_NAME.fullmatch(text))
    if "column" in stated and not is_file:
        raise InputError("a column is for a profile in a file", "Remove it.")
    if is_file:
        from solderrel.mechanisms.vibration.spectrum_file import read_spectrum

        path = beside(folder, text)
        spectrum, notices = read_spectrum(path, unit=unit, column=stated.get("column", ""))
        name = path.name
    elif _HAS_QUANTITY.search(text):
        spectrum, notices = parse_spectrum(text, unit), ()
        name = " to ".join(dict.fromkeys(f"{spectrum.frequencies[end]:g}" for end in (0, -1)))
        name += " Hz"
    else:
        entry = catalog.entry("vibration", text)
        if unit:
            raise InputError(f"{entry.name} has its own unit", "Remove the one that you gave.")
        spectrum, notices, name = listed_spectrum(entry), _if_recalled(entry), entry.name
    if "duration" not in stated:
        raise InputError(
            f"{quote(name)} has no duration",
            f'Say how long it acts, such as "10 min". {entry.about["note"] if entry else ""}',
        )
    if table["duration"].limits:
        raise InputError(f"the duration of {quote(name)} is a range", "Give the longest.")
    return Shaking(stated.get("name", name), spectrum, stated["duration"], notices)


def listed_spectrum(entry: Entry) -> Spectrum:
    """Return the spectrum of a catalog entry."""
    with located(file=entry.library, place=entry.place):
        return parse_spectrum(entry["profile"], values_of(entry.inputs).get("unit", ""))


def shock_of(table: Inputs, catalog: Catalog) -> Shaking:
    """Return the load of a ``[[shock]]`` table."""
    stated = values_of(table)
    text = stated["pulse"]
    if re.search(r"[,;]|\d ?[mu]s\b", text):
        pulse = parse_pulse(text)
        return Shaking(stated.get("name", str(pulse)), pulse)
    entry = catalog.entry("shock", text)
    name = stated.get("name", entry.name)
    return Shaking(name, parse_pulse(entry["pulse"]), notices=_if_recalled(entry))


def _if_recalled(entry: Entry) -> tuple[Notice, ...]:
    message = f"{entry.name} is from {entry.citation()}. Check it against the standard."
    return (Notice("recalled", message, Topic.RECALLED),) if entry.is_recalled() else ()
