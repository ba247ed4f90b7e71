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
from scipy.optimize import least_squares

from solderrel.mechanisms.thermal_fatigue.models.load_sharing import lands
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import shipped
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strains import strains_of
from solderrel.units import MM

HEAD = """\
# Fitted to the finite elements of benchmarks/land-grid.csv by benchmarks/land_correction.py.
# The factor on life is the scale, times each measure (kept from least to most) to its exponent.
# In tin-lead, all of that is raised to a power.

"""
AGREEMENT = 1.3
_JOINT = ("standoff_mm", "distance_mm", "land_area_mm2", "thickness_mm")
_LAMINATE = ("board_modulus_gpa", "board_cte_ppm_per_k")
_BOARD = ("board_thickness_mm", *_LAMINATE)
_FILLET = ("land_length_mm", "crack_over_land")
_CERAMIC = ("modulus_gpa", "cte_ppm_per_k")
_DIE = ("clear_of_die", "die_thickness_mm")
_QFN = (*_JOINT, *_FILLET, *_DIE, "joints", "sides", "discrete", *_BOARD)
MEASURES = {
    "chip": (*_JOINT, *_FILLET, "fillet_length_mm", "crack_by_stiffness", *_CERAMIC, *_BOARD),
    "led": ("standoff_mm", "thickness_mm", "land_over_distance", *_BOARD),
    "lccc": (*_JOINT, *_FILLET, "joints", *_LAMINATE),
    "qfn": (*_QFN, "frame_thickness_mm", "pad_over_body"),
    "qfn-without-pad": _QFN,
    "tab": ("standoff_mm", "distance_mm", "thickness_mm", "frame_thickness_mm", *_DIE, *_BOARD),
    "lga": (*_JOINT, "die_over_body", "die_thickness_mm", *_BOARD),
}
"""A carrier has none for the board's thickness, lest a thick board be gentler in the field."""
_HELPING = ("standoff_mm", "clear_of_die")
_HARMING = ("board_thickness_mm", "board_modulus_gpa", "die_thickness_mm", "die_over_body")
"""Their exponents keep their physical sign, so that the factor reverses no trend."""
_WEIGHTS = {"reference": 100.0, "trend": 4.0, "fit": 1.0}
_FEWEST_IN_TIN_LEAD = 8
_OF_THE_WHOLE = ("scale", "tin_lead_power")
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
    """Least squares on the logarithms, with a ridge: first in SAC, then the power for tin-lead."""
    usual, names = references(), MEASURES[group]
    rows = [
        each
        for each in assessed_grid()
        if each.group == group and each.row["role"] != "check" and not each.is_matched
    ]
    measures = np.array([each.measures() for each in rows])
    terms = np.column_stack([np.ones(len(rows)), np.log(measures)])
    most = np.log(lands.most_gain(rows[0].shape))
    wanted = -np.log([each.miss(usual[each.setting], corrected=False) for each in rows])
    in_sac = np.array([not each.row["solder"] for each in rows])
    weights = np.array([_WEIGHTS[each.row["role"]] for each in rows]) * in_sac

    def errors(log_factors):
        """Where both lie beyond the largest gain, they agree as far as they can."""
        return np.where(wanted > most, np.minimum(log_factors - most, 0), log_factors - wanted)

    def residuals(values):
        return np.append(weights * errors(terms @ values), _RIDGE * values[1:])

    lowest = [-np.inf, *(0 if name in _HELPING else -np.inf for name in names)]
    highest = [np.inf, *(0 if name in _HARMING else np.inf for name in names)]
    start = np.clip(0, np.add(lowest, 0.01), np.subtract(highest, 0.01))
    found = least_squares(residuals, start, bounds=(lowest, highest)).x
    exponents = found[1:].round(2) + 0.0
    level = np.average(terms @ found - terms[:, 1:] @ exponents, weights=weights**2)
    power = 1.0
    if np.count_nonzero(~in_sac) >= _FEWEST_IN_TIN_LEAD:
        powers = np.linspace(0, 1, 101).round(2).tolist()
        power = min(powers, key=lambda each: np.sum(errors(each * terms @ found)[~in_sac] ** 2))
    return {
        "scale": _rounded(np.exp(level)),
        "tin_lead_power": power,
    } | {
        name: {"exponent": exponent, "least": _rounded(each.min()), "most": _rounded(each.max())}
        for name, exponent, each in zip(names, exponents.tolist(), measures.T, strict=True)
    }


def _rounded(value):
    return float(f"{value:.4g}")


def _toml(corrections):
    lines = []
    for group, table in corrections.items():
        lines += [f"[{group}]", *(f"{key} = {table.pop(key)}" for key in _OF_THE_WHOLE)]
        for name, power in table.items():
            lines.append(f"{name} = {{ {', '.join(tomli_w.dumps(power).splitlines())} }}")
        lines.append("")
    return "\n".join(lines)


def print_agreement():
    print("| Group | Rows | Within 30 %, before | After | Too long by more | Least ratio | Most |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for group in dict.fromkeys(each.group for each in assessed_grid()):
        for role in ("reference", "trend", "check"):
            before, after = (misses(group, role, corrected=each) for each in (False, True))
            if len(after):
                close = (np.sum(abs(np.log(each)) <= np.log(AGREEMENT)) for each in (before, after))
                cells = (
                    group,
                    f"{len(after)} {role}",
                    *close,
                    np.sum(after > AGREEMENT),
                    *(f"{f(after):.2f}" for f in (min, max)),
                )
                print("|", " | ".join(map(str, cells)), "|")


if __name__ == "__main__":
    fitted = {group: correction(group) for group in MEASURES}
    lands.FILE.write_text(HEAD + _toml(fitted), encoding="utf-8")
    lands.shipped_corrections.cache_clear()
    assessed_grid.cache_clear()
    print_agreement()
