"""Reading a table of measured lives. A row that cannot be used is set aside with the reason."""

import math
import re
from collections import Counter
from pathlib import Path

import numpy as np

from solderrel import catalog as catalog_package
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.families import AREA_ARRAYS
from solderrel.design.inputs import Input
from solderrel.design.keys import KEYS
from solderrel.design.load import DEFAULT_RAMP_RATE, LOAD, Load
from solderrel.design.measured import (
    WEIGHT_OF_GRADE,
    MeasuredTest,
    MeasuredTests,
    SkippedTest,
)
from solderrel.design.vendor_test import DEFAULT_TEST_BETA
from solderrel.errors import InputError, located, quote
from solderrel.formats.numerals import is_number
from solderrel.formats.tables import TextTable, read_table
from solderrel.frozen import frozen
from solderrel.readers.measured import names
from solderrel.stats.weibull import eta_from_median
from solderrel.units import MINUTE

MAX_TESTS = 5000
PUBLISHED = Path(catalog_package.__file__).parent / "data" / "measured-lives.csv"

_KEY_OF_COLUMN = {
    "die_t_mm": "die_thickness",
    "substrate_t_mm": "substrate_thickness",
    "pitch_mm": "pitch",
    "io": "joints",
    "ball_dia_mm": "joint.ball_diameter",
    "pad_pkg_mm": "joint.pad_diameter",
    "pad_board_mm": "joint.board_pad_diameter",
    "standoff_mm": "joint.standoff",
    "neutral_distance_mm": "neutral_distance",
    "board_t_mm": "board.thickness",
    "board_cte_ppm_per_k": "board.cte",
    "beta": "test.beta",
}
_SIZES = {"body": ("body_x_mm", "body_y_mm"), "die": ("die_x_mm", "die_y_mm")}
_CYCLE = ("t_min_c", "t_max_c", "dwell_min", "ramp_min", "cycle_min")
_NUMBERS = (*_KEY_OF_COLUMN, *_SIZES["body"], *_SIZES["die"], *_CYCLE, "life_cycles")
_FLAGS = ("underfill", "mirrored")
_TEXTS = (
    *("id", "source", "family", "package", "substrate", "alloy_class", "alloy", "board_material"),
    *("life_kind", "quality", "notes", *_FLAGS),
)
_FOR_PEOPLE = (
    "address",
    "evidence",
    "first_failure_cycles",
    "mean_cycles",
    "n_samples",
    "n_failed",
)
COLUMNS = (*_TEXTS, *_NUMBERS, *_FOR_PEOPLE)
_BLANKS = ("", "-", "–", "—", "?", "n/a", "na", "n.a.", "nan", "none", "null", "unknown")
_LIFE_KINDS = (
    ("no_failure", r"no ?fail|surviv|censor|suspend|unfailed|bound"),
    ("first_failure", r"first"),
    ("single", r"single"),
    ("mean", r"mean|mttf|average"),
    ("median", r"median|[nbt] ?50|50 ?%"),
    ("eta", r"^$|\beta\b|η|charact|63|weibull"),
)
_LEAST_BALL_PITCH_MM = 0.35
_USUAL_DWELL = 10 * MINUTE


@frozen
class Cells:
    """One row by column name, less its blanks."""

    texts: dict[str, str]
    numbers: dict[str, float]

    def text(self, column: str) -> str:
        return self.texts.get(column, "")


def read_measured_lives(path: Path | None = None, catalog: Catalog = BUILT_IN) -> MeasuredTests:
    """Read a user's tests, or else the published ones that ship with the program."""
    table = read_table(path or PUBLISHED, expect=COLUMNS)
    for aliases in (("family", "package"), ("t_min_c",), ("t_max_c",), ("life_cycles",)):
        table.require(*aliases)
    if not 0 < len(table.rows) <= MAX_TESTS:
        raise InputError(
            f"has {len(table.rows):,} tests", f"Give 1 to {MAX_TESTS:,} rows.", file=table.path
        )
    tests, skipped = [], []
    seen: Counter[str] = Counter()
    for row, cells in enumerate(_rows(table)):
        name = cells.text("id") or table.place(row)
        seen[name] += 1
        name += f"#{seen[name]}" if seen[name] > 1 else ""
        try:
            tests.append(measured_test(name, cells, catalog))
        except InputError as error:
            skipped.append(SkippedTest(name, f"{table.place(row)}: {error}"))
    known = {table.find(column) for column in COLUMNS}
    unread = tuple(name for column, name in enumerate(table.header) if name and column not in known)
    return MeasuredTests(tuple(tests), tuple(skipped), str(path or ""), unread)


def _rows(table: TextTable) -> list[Cells]:
    rows = [Cells({}, {}) for _ in table.rows]
    for name in (*_TEXTS, *_NUMBERS):
        column = table.find(name)
        if column is None:
            continue
        texts = ["" if text.casefold() in _BLANKS else text for text in table.texts(column)]
        values = np.full(len(texts), np.nan)
        if name in _NUMBERS:
            bare = [_without_unit(text, name) for text in texts]
            values = table.parse_numbers(
                [text if is_number(text) else "" for text in bare],
                column,
                blanks=True,
                small=name not in ("life_cycles", "io", "cycle_min"),
            )
        for cells, text, value in zip(rows, texts, values.tolist(), strict=True):
            if not math.isnan(value):
                cells.numbers[name] = value
            elif text:
                cells.texts[name] = text
    return rows


def _without_unit(text: str, column: str) -> str:
    """Drop a mark of approximation, and the unit that the column's name already gives."""
    unit = column.rpartition("_")[2]
    return re.sub(rf"^[~≈]\s*|\s*°?\s*{unit}$", "", text, flags=re.IGNORECASE)


def measured_test(name: str, cells: Cells, catalog: Catalog) -> MeasuredTest:
    """Return the test in a row, or raise an error that says what it lacks."""
    for column in (column for column in _NUMBERS if column in cells.texts):
        raise InputError(
            f"{column} {quote(cells.text(column))} is not a number", "Write one number."
        )
    inputs = _inputs(cells, catalog)
    kind = _life_kind(cells.text("life_kind"))
    grade = cells.text("quality").upper()
    return MeasuredTest(
        id=name,
        source=_short_source(cells.text("source")),
        inputs=inputs,
        load=_load(cells),
        cycles=_characteristic(cells, kind),
        life_kind=kind,
        failed=kind not in ("no_failure", "first_failure"),
        grade=grade if grade in WEIGHT_OF_GRADE else "B",
    )


def _inputs(cells: Cells, catalog: Catalog) -> dict[str, Input]:
    numbers = {column: value for column, value in cells.numbers.items() if value}
    inputs = {
        key: _checked(key, column, f"{numbers[column]!r} {KEYS[key].kind.unit or ''}")
        for column, key in _KEY_OF_COLUMN.items()
        if column in numbers
    }
    for key, columns in _SIZES.items():
        if sides := [repr(numbers[column]) for column in columns if column in numbers]:
            inputs[key] = _checked(key, " by ".join(columns), " x ".join(sides) + " mm")
    inputs |= {key: _checked(key, key, cells.text(key)) for key in _FLAGS if cells.text(key)}
    body, die = (max(inputs[key].value) if key in inputs else math.nan for key in _SIZES)
    worded = names.part_keys(
        family=cells.text("family"),
        package=cells.text("package"),
        substrate=cells.text("substrate"),
        notes=cells.text("notes"),
        is_packaged=body > 1.2 * die and numbers.get("pitch_mm", 1.0) >= _LEAST_BALL_PITCH_MM,
    )
    worded |= names.board_keys(cells.text("board_material"), catalog)
    worded["solder"] = names.solder_name(
        alloy_class=cells.text("alloy_class"), alloy=cells.text("alloy"), catalog=catalog
    )
    inputs = {key: Input(value, "file") for key, value in worded.items()} | inputs
    inputs = _for_family(inputs, cells, catalog)
    return inputs if "body" in inputs else _from_package(cells, inputs, catalog) | inputs


def _for_family(inputs: dict[str, Input], cells: Cells, catalog: Catalog) -> dict[str, Input]:
    """Return the inputs with what the columns mean for parts that have no package substrate."""
    family = inputs["family"].value
    if family not in AREA_ARRAYS:
        return {key: given for key, given in inputs.items() if not key.endswith("_diameter")}
    if family not in ("wlcsp", "flip-chip"):
        return inputs
    inputs, substrate = dict(inputs), cells.text("substrate")
    thickness = inputs.pop("substrate_thickness", None)
    is_silicon = "sil" in substrate.casefold() or substrate == "Si"
    if thickness and (is_silicon or family == "flip-chip"):
        inputs.setdefault("die_thickness" if is_silicon else "board.thickness", thickness)
    if family == "flip-chip" and "die" in inputs:
        inputs.pop("body", None)
    if family == "flip-chip" and not is_silicon and not cells.text("board_material"):
        board = names.board_keys(substrate, catalog)
        inputs |= {key: Input(value, "file") for key, value in board.items()}
    return inputs


def _from_package(cells: Cells, inputs: dict[str, Input], catalog: Catalog) -> dict[str, Input]:
    """Return the dimensions of a catalog package that the row names."""
    name = cells.text("package")
    if inputs["family"].value == "chip":
        name = names.chip_size(name) or names.chip_size(cells.text("family")) or name
    package = catalog.find("package", name)
    return dict(package.inputs) if package and package["family"] == inputs["family"].value else {}


def _checked(key: str, column: str, text: str) -> Input:
    with located(place=column):
        return Input(KEYS[key].kind.read(text.strip()).value, "file")


def _load(cells: Cells) -> Load:
    """Return the cycle. Dwell and ramp fill half the period between them."""

    def read(column: str, key: str, unit: str) -> float | None:
        with located(place=column):
            value = cells.numbers.get(column)
            return None if value is None else LOAD.keys[key].kind.read(f"{value!r} {unit}").value

    cold, hot = read("t_min_c", "cold", "C"), read("t_max_c", "hot", "C")
    if cold is None or hot is None or hot <= cold:
        raise InputError("has no temperature cycle", "Give t_min_c and a higher t_max_c.")
    dwell, ramp, period = (read(column, "ramp", "min") for column in _CYCLE[2:])
    half = (period or 0.0) / 2
    if dwell is None:
        dwell = half - ramp if ramp and half > ramp else half / 2 or _USUAL_DWELL
    if not ramp:
        ramp = half - dwell if half > dwell else (hot - cold) / DEFAULT_RAMP_RATE
    return Load("test", cold, hot, dwell, dwell, ramp, count=1.0, power="off")


def _life_kind(text: str) -> str:
    words = names.plain_words(text)
    for kind, pattern in _LIFE_KINDS:
        if re.search(pattern, words):
            return kind
    listed = ", ".join(kind for kind, _ in reversed(_LIFE_KINDS))
    raise InputError(f"life_kind {quote(text)} is not known", f"Choose from: {listed}.")


def _characteristic(cells: Cells, kind: str) -> float | None:
    if "life_cycles" not in cells.numbers:
        return None
    cycles = _checked("measured_cycles", "life_cycles", repr(cells.numbers["life_cycles"])).value
    if kind not in ("mean", "median"):
        return cycles
    beta = _checked("beta", "beta", repr(cells.numbers.get("beta", DEFAULT_TEST_BETA))).value
    if kind == "mean":
        return cycles / math.gamma(1 + 1 / beta)
    return float(eta_from_median(cycles, beta=beta))


def _short_source(citation: str) -> str:
    """Return a citation up to its first comma or bracket; of a quoted test, the quoting work's."""
    return re.split(r"[,(]", citation.rpartition("quoted by")[2])[0].strip() or citation
