"""Tables of tests or finite-element cases, for ``calibrate``."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from solderrel import units
from solderrel.arrays import Array
from solderrel.catalog.laws import SURROGATE_PREDICTORS
from solderrel.commands.calibrate.result import Cases
from solderrel.commands.calibrate.surrogate import GEOMETRY
from solderrel.design.kinds import Quantity
from solderrel.design.load import CYCLE_TEMPERATURE
from solderrel.errors import InputError, quote, suggest
from solderrel.formats.headings import plain, spellings
from solderrel.formats.tables import read_table
from solderrel.readers.column_choices import chosen_columns, chosen_headings
from solderrel.units import LENGTH, NUMBER, STRESS, TEMPERATURE_DIFFERENCE, TIME
from solderrel.words import some_of

MAX_CASES = 10_000
MAX_DESIGNS = 200
MAX_PREDICTORS = 20

_SIZE = Quantity(LENGTH, 1e-3, 500)
_PREDICTOR = Quantity(NUMBER, 1e-15, 1e15)
QUANTITIES = {
    "cycles": Quantity(NUMBER, 1e-3, 1e12),
    "energy": Quantity(STRESS, 1e-9, 1e3),
    "creep_strain": Quantity(NUMBER, 1e-12, 1),
    **dict.fromkeys(GEOMETRY, _SIZE),
    "crack_length": Quantity(LENGTH, 0, 500),
    "cold": CYCLE_TEMPERATURE,
    "hot": CYCLE_TEMPERATURE,
    "swing": Quantity(TEMPERATURE_DIFFERENCE, 0.1, 600),
    "per_day": Quantity(NUMBER, 1e-9, 1e9),
    "period": Quantity(TIME, 1e-4, 1e7),
}
_OTHER_HEADINGS = {
    "cycles": "characteristic cycles, measured cycles, life cycles, eta, measured eta, life, nf",
    "energy": "dw, δw, delta w, energy density, strain energy density",
    "creep_strain": "strain",
    "pitch": "",
    "ball_diameter": "ball dia, ball",
    "body": "size, package size",
    "pad_diameter": "pad dia, pad",
    "crack_length": "",
    "cold": "t min, min temperature, low",
    "hot": "t max, max temperature, peak, high",
    "swing": "range, temperature range, delta t, dt, δt",
    "per_day": "cycles per day, frequency, cycles per hour",
    "period": "cycle time, cycle min",
    "group": "design, package, assembly, vehicle",
    "id": "name, case, test",
    "life_kind": "",
    "status": "",
    "family": "",
}
HEADINGS = {role: (role, *filter(None, text.split(", "))) for role, text in _OTHER_HEADINGS.items()}


class CaseTable:
    """A table whose columns have roles. A unit stands in the heading or in each cell."""

    def __init__(self, path: Path, choices: Sequence[str] = ()) -> None:
        expected = [heading for headings in HEADINGS.values() for heading in headings]
        self.table = table = read_table(path, expect=[*expected, *chosen_headings(choices)])
        if not 0 < len(table.rows) <= MAX_CASES:
            raise InputError(f"needs from 1 to {MAX_CASES:,} rows", "Give one for each test.")
        chosen = chosen_columns(table, choices, None)
        self._chosen = {role: found[-1] for role, found in chosen.items() if found}
        self.columns = dict(self._chosen)
        for role in HEADINGS:
            if role not in chosen and (column := self._find(role)) is not None:
                self.columns[role] = column
        self._used: dict[str, str] = {}

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    @property
    def likely_law(self) -> str:
        """The law that these columns can determine."""
        if "energy" in self and "cycles" not in self:
            return "surrogate"
        if "energy" in self:
            return (
                "darveaux" if "pad_diameter" in self or "crack_length" in self else "energy-power"
            )
        if "creep_strain" in self:
            return "strain-power"
        if "family" in self:
            return "scale"
        if "hot" in self:
            return "norris-landzberg"
        raise InputError(
            "has no columns that fit a law",
            "Head them energy (MPa) and cycles; or cold (C), hot (C), per_day and cycles; or as "
            "for validate. --column ROLE=HEADING names others.",
        )

    def cases(self, law: str, *, cracks: bool = False) -> Cases:
        """Return the quantities that a law is fitted to."""
        if law == "norris-landzberg":
            values = self._cycles_and_lives()
        else:
            values = {role: self._quantity(role) for role in self._roles(law, cracks)}
        grouped = "group" in self and (cracks or law == "norris-landzberg")
        groups = self._groups() if grouped else None
        single_failures = "cycles" in values and self._single_failures()
        naming = self.columns.get("id", self.columns.get("group"))
        names = [""] * len(self.table.rows) if naming is None else self.table.texts(naming)
        ids = [name or self.table.place(row) for row, name in enumerate(names)]
        for role in self._chosen.keys() - self._used.keys() - {"id", "life_kind", "status"}:
            raise InputError(f"the law {law} takes no {quote(role)}", suggest(role, self._used))
        return Cases(self.table.path, ids, values, groups, single_failures, self._read_as(naming))

    def _roles(self, law: str, cracks: bool) -> list[str]:
        if law == "surrogate":
            own = [role for role in self._chosen if role not in HEADINGS or role == "pad_diameter"]
            if len(own) > MAX_PREDICTORS:
                raise InputError(f"has over {MAX_PREDICTORS} predictors", "Leave some out.")
            return ["energy", *(role for role in SURROGATE_PREDICTORS if role in self), *own]
        if cracks:
            return [
                "energy",
                "cycles",
                "crack_length",
                *(["pad_diameter"] if "pad_diameter" in self else []),
            ]
        return {
            "darveaux": ["energy", "pad_diameter", "cycles"],
            "energy-power": ["energy", "cycles"],
            "strain-power": ["creep_strain", "cycles"],
        }[law]

    def _cycles_and_lives(self) -> dict[str, Array]:
        hot = self._quantity("hot")
        if "swing" in self and ("cold" not in self or "swing" in self._chosen):
            swing = self._quantity("swing")
        else:
            swing = hot - self._quantity("cold")
            for row in np.flatnonzero(swing <= 0)[:1]:
                raise self.table.error(row, None, "hot is not above cold", "Swap or mend them.")
        # Only ratios of frequency matter, so its unit does not.
        by_period = "period" in self and ("per_day" not in self or "period" in self._chosen)
        frequency = 1 / self._quantity("period") if by_period else self._quantity("per_day")
        return {
            "swing": swing,
            "hot": hot,
            "frequency": frequency,
            "cycles": self._quantity("cycles"),
        }

    def _find(self, role: str) -> int | None:
        """Return the column of a role, whose heading may end in a unit, like ``pitch_mm``."""
        spare = [n for n in range(len(self.table.header)) if n not in self.columns.values()]
        for alias in map(plain, HEADINGS[role]):
            found = [n for n in spare if alias in self._spellings(role, n)]
            if len({tuple(self.table.texts(column)) for column in found}) > 1:
                raise InputError(
                    f"has {len(found)} columns that may hold {role}",
                    f"Choose one, such as --column {role}={found[0] + 1}.",
                )
            if found:
                return found[0]
        return None

    def _spellings(self, role: str, column: int) -> tuple[str, ...]:
        heading = self.table.header[column]
        unit = self._heading_unit(QUANTITIES[role], column) if role in QUANTITIES else ""
        return *spellings(heading), plain(heading).removesuffix(plain(unit))

    def _heading_unit(self, kind: Quantity, column: int) -> str:
        heading = self.table.header[column]
        if not kind.unit:
            return "%" if "%" in heading else ""
        if self.table.unit(column):
            return self.table.unit(column)
        *name, last = re.split(r"[\s_,]+", heading)
        with suppress(InputError):
            kind.dimension.to_si(1.0, last)
            return last if name else ""
        return ""

    def _quantity(self, role: str) -> Array:
        table, kind = self.table, QUANTITIES.get(role, _PREDICTOR)
        if role not in self:
            example = f"{role} ({kind.unit})" if kind.unit else role
            raise InputError(
                f"has no column of {role}",
                f"Head it {quote(example)}, or name it with --column {role}=HEADING.",
            )
        column = self.columns[role]
        cells, unit = table.texts(column), self._heading_unit(kind, column)
        self._used[role] = table.header[column] or f"column {column + 1}"
        own_units = bool(kind.unit and (not unit or re.search(r"[^\d\s.]$", cells[0])))
        numbers = None if own_units else table.numbers(column, small=role != "cycles")
        values = np.empty(len(cells))
        for row, cell in enumerate(cells):
            try:
                if numbers is None:
                    values[row] = _with_own_unit(cell, role, kind)
                elif unit == "%":
                    values[row] = units.FRACTION.to_si(numbers[row])
                else:
                    values[row] = kind.dimension.to_si(numbers[row], unit)
                kind.check(values[row], cell)
            except InputError as error:
                raise error.at(place=table.place(row, column)) from None
        return values

    def _groups(self) -> list[str]:
        column = self.columns["group"]
        self._used["group"] = self.table.header[column]
        cells = self.table.texts(column)
        if "" in cells:
            raise self.table.error(cells.index(""), column, "is empty", "Name the design.")
        spelling: dict[str, str] = {}
        groups = [spelling.setdefault(cell.casefold(), cell) for cell in cells]
        if len(spelling) > MAX_DESIGNS:
            raise InputError(f"has more than {MAX_DESIGNS} designs", "Split the file.")
        return groups

    def _single_failures(self) -> bool:
        """Tell single failures from characteristic lives, and refuse anything else or a mix."""
        fix = (
            "Give each test's characteristic life, from solderrel fit, and only tests that failed."
        )
        if "status" in self:
            for row, cell in enumerate(self.table.texts(self.columns["status"])):
                if plain(cell).startswith(("surv", "susp", "cens", "pass", "nofail")):
                    raise self.table.error(row, self.columns["status"], "is no life", fix)
        if "life_kind" not in self:
            return False
        column = self.columns["life_kind"]
        kinds = [plain(cell) or "eta" for cell in self.table.texts(column)]
        for row, kind in enumerate(kinds):
            if kind not in ("eta", "single") or kind != kinds[0]:
                raise self.table.error(row, column, "must be eta in every row, or single", fix)
        return kinds[0] == "single"

    def _read_as(self, naming: int | None) -> str:
        used = ", ".join(
            heading if plain(heading).startswith(plain(role)) else f"{role} from {quote(heading)}"
            for role, heading in self._used.items()
        )
        taken = {naming, self.columns.get("life_kind"), *map(self.columns.get, self._used)}
        spare = [each for n, each in enumerate(self.table.header) if each and n not in taken]
        return used + (f"; not used: {some_of(spare)}" if spare else "")


def _with_own_unit(cell: str, role: str, kind: Quantity) -> float:
    if not re.search(r"[^\d\s.]$", cell):
        heading = quote(f"{role} ({kind.unit})")
        raise InputError(
            f"{quote(cell)} has no unit" if cell else "is empty",
            f"Put the unit in the heading, like {heading}, or in every cell.",
        )
    return units.parse(cell, kind.dimension)
