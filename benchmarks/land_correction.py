"""Fit the correction of `load-sharing` for lands to the grid of finite elements, and score it.

python benchmarks/land_correction.py

It simulates nothing, and takes seconds. Run it after any change to the model's mechanics or
constants; then refit those constants, as the castellated carriers are among their tests.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import tomli_w
from land_grid import CHAMBER, fast_outcome, read_grid

from solderrel.mechanisms.thermal_fatigue.models.load_sharing import lands
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import shipped
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strains import strains_of
from solderrel.units import MM

HEAD = """\
# Fitted to the finite elements of benchmarks/land-grid.csv by benchmarks/land_correction.py.
# The factor on life is the scale, times each measure (kept from least to most) to its exponent.

"""
AGREEMENT = 1.3
_JOINT = ("standoff_mm", "distance_mm", "land_area_mm2", "thickness_mm")
_LAMINATE = ("board_modulus_gpa", "board_cte_ppm_per_k")
_BOARD = ("board_thickness_mm", *_LAMINATE)
_FILLET = ("land_length_mm", "crack_over_land")
_CERAMIC = ("modulus_gpa", "cte_ppm_per_k")
MEASURES = {
    "chip": (*_JOINT, *_FILLET, "fillet_length_mm", "crack_by_stiffness", *_CERAMIC, *_BOARD),
    "led": ("standoff_mm", "thickness_mm", "land_over_distance", *_BOARD),
    "lccc": (*_JOINT, *_FILLET, "joints", *_LAMINATE),
    "qfn": (*_JOINT, *_FILLET, "joints", "clear_of_die", "pad_over_body", *_BOARD),
    "qfn-without-pad": (*_JOINT, "crack_over_land", "joints", "clear_of_die", *_BOARD),
    "tab": ("standoff_mm", "distance_mm", "thickness_mm", "clear_of_die", *_BOARD),
}
"""An LGA has no correction: no powers of these follow its energy to within a factor of 2. A
carrier has none for the board's thickness, which would make a thick board gentler in the field."""
_WEIGHTS = {"reference": 100.0, "trend": 4.0, "fit": 1.0}
_RIDGE = 0.2
"""Draws towards 0 an exponent that the grid hardly fixes: a row's scatter over an exponent's."""


@dataclass(frozen=True)
class Assessed:
    """A row of the grid, by the fast model."""

    row: dict
    shape: lands.LandGeometry
    cycles: float
    factor: float

    @property
    def group(self):
        return self.shape.group

    @property
    def setting(self):
        return self.row["group"], self.row["cycle"], self.row["solder"]

    @property
    def is_matched(self):
        """A shunt expands as its board does. The model allows for 2 ppm/K all the same."""
        return self.row["kind"] == "metal-shunt"

    def measures(self):
        return [np.ravel(lands.MEASURES[name](self.shape))[0] for name in MEASURES[self.group]]

    def miss(self, reference, *, corrected=True):
        """Return its ratio of life to a reference, over that ratio by the finite elements."""

        def level(each):
            cycles = each.cycles if corrected else each.cycles / each.factor
            return cycles * float(each.row["path_energy_mpa"])

        return level(self) / level(reference)


@cache
def assessed_grid():
    rows = []
    for case in read_grid():
        outcome = fast_outcome(case.keys, case.row["cycle"])
        strains = strains_of(outcome.parts, outcome.cycles, shipped().constants.die_lag_mm * MM)
        shape = lands.LandGeometry(outcome.parts, strains.joint, strains.body, strains.strip)
        life, factor = outcome.lives.cycles.item(), strains.land.on_life.item()
        rows.append(Assessed(case.row, shape, life, factor))
    return rows


def references():
    """Return each group's usual part, by group, cycle and solder."""
    return {each.setting: each for each in assessed_grid() if each.row["role"] == "reference"}


def misses(group, role, *, corrected=True):
    """Return how far each ratio of life is off: to the usual part, or for that, to one cycle."""
    usual = references()
    first = {name: each for (name, *setting), each in usual.items() if setting == [CHAMBER, ""]}
    return np.array(
        [
            each.miss(
                first[each.row["group"]] if role == "reference" else usual[each.setting],
                corrected=corrected,
            )
            for each in assessed_grid()
            if (each.group, each.row["role"]) == (group, role)
            and not (role == "reference" and each.row["solder"])
        ]
    )


def correction(group):
    """Weighted least squares on the logarithms, with a ridge."""
    usual = references()
    rows = [
        each
        for each in assessed_grid()
        if each.group == group and each.row["role"] != "check" and not each.is_matched
    ]
    measures = np.array([each.measures() for each in rows])
    wanted = -np.log([each.miss(usual[each.setting], corrected=False) for each in rows])
    weights = np.array([_WEIGHTS[each.row["role"]] for each in rows])
    terms = np.column_stack([np.ones(len(rows)), np.log(measures)])
    ridge = _RIDGE * np.eye(terms.shape[1])[1:]
    found = np.linalg.lstsq(
        np.vstack([weights[:, None] * terms, ridge]), np.append(weights * wanted, 0 * ridge[:, 0])
    )[0]
    exponents = found[1:].round(2)
    scale = np.exp(np.average(wanted - terms[:, 1:] @ exponents, weights=weights**2))
    return {"scale": _rounded(scale)} | {
        name: {"exponent": exponent, "least": _rounded(each.min()), "most": _rounded(each.max())}
        for name, exponent, each in zip(
            MEASURES[group], exponents.tolist(), measures.T, strict=True
        )
    }


def _rounded(value):
    return float(f"{value:.4g}")


def _toml(corrections):
    lines = []
    for group, table in corrections.items():
        lines += [f"[{group}]", f"scale = {table.pop('scale')}"]
        for name, power in table.items():
            lines.append(f"{name} = {{ {', '.join(tomli_w.dumps(power).splitlines())} }}")
        lines.append("")
    return "\n".join(lines)


def print_agreement():
    print("| Group | Rows | Within 30 %, before | After | Least ratio | Most |")
    print("|---|---|--:|--:|--:|--:|")
    for group in dict.fromkeys(each.group for each in assessed_grid()):
        for role in ("reference", "trend", "check"):
            before, after = (misses(group, role, corrected=each) for each in (False, True))
            if len(after):
                close = (np.sum(abs(np.log(each)) <= np.log(AGREEMENT)) for each in (before, after))
                cells = (
                    group,
                    f"{len(after)} {role}",
                    *close,
                    *(f"{f(after):.2f}" for f in (min, max)),
                )
                print("|", " | ".join(map(str, cells)), "|")


if __name__ == "__main__":
    fitted = {group: correction(group) for group in MEASURES}
    lands.FILE.write_text(HEAD + _toml(fitted), encoding="utf-8")
    lands.shipped_corrections.cache_clear()
    assessed_grid.cache_clear()
    print_agreement()
