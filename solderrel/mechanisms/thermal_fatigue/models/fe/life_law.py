"""The life laws of ``fe`` and their records on published tests, from the files beside this."""

import tomllib
from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.field_laws import extrapolation_error
from solderrel.units import MM, MPA

Joints = Literal["balls", "lands"]
FILES: dict[Joints, Path] = {
    "balls": Path(__file__).with_name("life_law.toml"),
    "lands": Path(__file__).with_name("land_life_law.toml"),
}
REFERENCE_ENERGY, REFERENCE_CRACK, REFERENCE_SWING = 0.1 * MPA, 0.4 * MM, 165.0
_LEAST_ENERGY = 1e-12 * MPA
_UNTESTED_FAMILY = 1.5
_FITTED_EXPONENT_ERROR, _TAKEN_EXPONENT_ERROR = 0.15, 0.35
"""All assumed: a multiple of the measured error, and the error of the energy's exponent. That of
lands is taken as 1, though the tests of ball arrays give under half of that."""


@frozen
class LifeLaw:
    """The law that goes with one creep law, and the energies that it was fitted on."""

    reference_cycles: float
    energy_exponent: float
    crack_exponent: float
    swing_exponent: float
    """Life falls faster with energy from one cycle to another than from one design to another."""
    least_energy_mpa: float
    most_energy_mpa: float

    @property
    def formula(self) -> str:
        powers = {
            f"W / {REFERENCE_ENERGY / MPA:g} MPa": -self.energy_exponent,
            f"a / {REFERENCE_CRACK / MM:g} mm": self.crack_exponent,
            f"dT / {REFERENCE_SWING:g} K": -self.swing_exponent,
        }
        terms = (f"({ratio})^{exponent:g}" for ratio, exponent in powers.items() if exponent)
        return f"N = {self.reference_cycles:g} {' '.join(terms)}"

    def cycles(self, *, energy: Real, crack_length: Real, swing: Real) -> Array:
        """Return a part's characteristic life from the energy [Pa] and length [m] of its crack."""
        relative = np.maximum(energy, _LEAST_ENERGY) / REFERENCE_ENERGY
        crack = np.power(crack_length / REFERENCE_CRACK, self.crack_exponent)
        mildness = np.power(REFERENCE_SWING / swing, self.swing_exponent)
        return self.reference_cycles * relative**-self.energy_exponent * crack * mildness

    def distance(self, energy: Real) -> Array:
        """Return how far an energy lies outside those of the tests, as a logarithm."""
        megapascals = np.maximum(energy, _LEAST_ENERGY) / MPA
        nearest = np.clip(megapascals, self.least_energy_mpa, self.most_energy_mpa)
        return np.abs(np.log(megapascals / nearest))


@frozen
class CappedLaw(LifeLaw):
    """A law that never gives more than another."""

    ceiling: LifeLaw

    @property
    def formula(self) -> str:
        return f"{super().formula}, at most {self.ceiling.formula.removeprefix('N = ')}"

    def cycles(self, *, energy: Real, crack_length: Real, swing: Real) -> Array:
        most = self.ceiling.cycles(energy=energy, crack_length=crack_length, swing=swing)
        return np.minimum(
            super().cycles(energy=energy, crack_length=crack_length, swing=swing), most
        )


@frozen
class SimulatedTest:
    """What the finite elements found for one published test."""

    fingerprint: str
    """Of the geometry, materials, cycle and resolution that were solved."""
    energy_mpa: float
    crack_length_mm: float


@frozen
class LifeLawFit:
    laws: Mapping[str, LifeLaw]
    """By the name of the creep law that each was fitted with."""
    error: float
    """The deviation of ln(life) on tests whose source was left out of the fit."""
    tests_by_family: Mapping[str, int]
    simulated: Mapping[str, SimulatedTest]
    """By the test's id."""
    moulded_laws: Mapping[str, LifeLaw]
    """Life as the inverse of the energy, at the level of the moulded parts among the tests."""

    def for_moulded_lands(self) -> "LifeLawFit":
        """Return what these ball arrays tell of lands under a moulded body.

        Steady creep is a small part of the damage in so stiff a joint, so the level of ceramic
        carriers would be several times too high, and the inverse of a tiny energy higher still.
        """
        laws = {
            creep: CappedLaw(**asdict(law), ceiling=self.laws[creep])
            for creep, law in self.moulded_laws.items()
        }
        return LifeLawFit(laws, self.error, {}, {}, {})

    def deviation(self, law: LifeLaw, family: str, *, energy: Real, swing: Real) -> Array:
        """Return the deviation of ln(life): the measured one, widened away from the tests."""
        measured = self.error * (1.0 if family in self.tests_by_family else _UNTESTED_FAMILY)
        exponent = _TAKEN_EXPONENT_ERROR if law.energy_exponent == 1 else _FITTED_EXPONENT_ERROR
        beyond = np.maximum(extrapolation_error(swing), exponent * law.distance(energy))
        return np.hypot(measured, beyond)


@cache
def shipped(joints: Joints = "balls") -> LifeLawFit:
    table = tomllib.loads(FILES[joints].read_text(encoding="utf-8"))
    return LifeLawFit(
        {group: LifeLaw(**law) for group, law in table["laws"].items()},
        table["error"],
        table["tests_by_family"],
        {name: SimulatedTest(**found) for name, found in table["simulated"].items()},
        {group: LifeLaw(**law) for group, law in table.get("moulded_laws", {}).items()},
    )
