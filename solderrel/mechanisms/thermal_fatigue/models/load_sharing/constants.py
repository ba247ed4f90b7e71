"""The fitted constants of ``load-sharing`` and its measured errors, from the file beside this."""

import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from solderrel.frozen import frozen

FILE = Path(__file__).with_name("constants.toml")
BLIND_ERROR = 0.76
"""The rms error in ln(life) of the model's first form, on 25 tests that had no part in it."""


@frozen
class Constants:
    reference_cycles: float
    strain_exponent: float
    free_strain_exponent: float
    local_weight: float
    die_lag_mm: float
    creep_exponent: float


@frozen
class FamilyRecord:
    tests: int
    designs: int
    within_factor_2: int
    validated: bool
    """Whether sound and well described tests cover more than one design."""
    error: float
    """The deviation of ln(life) with full inputs."""
    least_distance_mm: float
    most_distance_mm: float
    """The neutral distances of the tested parts."""
    constructions: Mapping[str, Sequence[float]]
    """The least and the most of each measure of the tested parts' build."""


@frozen
class Record:
    """How the model did on tests whose source was left out of the fit."""

    tests: int
    within_factor_2: int
    error: float
    families: Mapping[str, FamilyRecord]


@frozen
class Fit:
    constants: Constants
    record: Record


@cache
def shipped() -> Fit:
    table = tomllib.loads(FILE.read_text(encoding="utf-8"))
    record = table["record"]
    families = {name: FamilyRecord(**each) for name, each in record.pop("families").items()}
    return Fit(Constants(**table["constants"]), Record(**record, families=families))
