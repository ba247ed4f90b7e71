"""Plates, their responses and the damage laws against Leissa, NAFEMS, Steinberg and others."""

import csv
import math
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.shaking import Pulse, parse_pulse, parse_spectrum
from solderrel.fe.board.mesher import Circle, mesh_board
from solderrel.fe.board.modes import Modes, natural_modes
from solderrel.fe.board.plate import BoardPlate, bending_rigidity
from solderrel.mechanisms.vibration import steinberg
from solderrel.mechanisms.vibration.loads import Shaking, listed_spectrum
from solderrel.mechanisms.vibration.response import Oscillators, respond
from solderrel.mechanisms.vibration.supports import Support, held_unknowns
from solderrel.units import ACCELERATION, GRAVITY, HOUR, INCH, POUND, PSI

DATA = Path(__file__).parent / "data"
EDGES = ("left", "right", "top", "bottom")


def read(name):
    with (DATA / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


@dataclass
class Solved:
    plate: BoardPlate
    modes: Modes
    thickness: float

    def frequency(self, quantity):
        elastic = self.modes.frequencies[self.modes.frequencies > 1e-3 * self.modes.frequencies[3]]
        return elastic[int(quantity.rpartition("mode ")[2]) - 1]

    def oscillators(self, count=None):
        return Oscillators(self.modes.frequencies[:count], self.modes.participations[:count], 0.02)

    def at_centre(self, field):
        mesh = self.plate.mesh
        return (mesh.at_points(mesh.nodes.max(axis=0)[None] / 2) @ field)[0]

    @property
    def deflection(self):
        return self.at_centre(self.modes.deflections)

    @property
    def strain(self):
        return self.at_centre(self.modes.curvatures[:, 0]) * self.thickness / 2

    def stress(self, axis=0):
        moments = self.plate.rigidity[axis] @ self.modes.curvatures
        return 6 * self.at_centre(moments) / self.thickness**2


def solve(ring, supports, *, thickness, modulus, poisson, areal_mass, shear=None, count=9):
    points = [each.point for each in supports if each.point]
    heads = [Circle(*each.point, each.head / 2) for each in supports if each.head]
    mesh = mesh_board([ring], circles=heads, points=points)
    shear = shear or modulus / (2 + 2 * poisson)
    plate = BoardPlate(
        mesh,
        bending_rigidity(
            thickness=thickness, modulus=modulus, poisson=poisson, shear_modulus=shear
        ),
    )
    held = held_unknowns(mesh, supports, "clamped")
    return Solved(plate, natural_modes(plate, areal_mass * mesh.node_areas, held, count), thickness)


def rectangle(width, height):
    return [(0, 0), (width, 0), (width, height), (0, height)]


def edges(kind, names=EDGES):
    return [Support(kind, edge=name) for name in names]


def pins(points):
    return [Support("pin", point) for point in points]


def scalar_response(load, oscillators, values):
    """Respond with one quantity, as a strain that is alike in all directions."""
    return respond(load, oscillators, np.array([[values, values, 0 * values]]))


@cache
def unit_plate(case):
    """A plate of unit side or radius, rigidity and mass per area."""
    square = rectangle(1, 1)
    angles = np.linspace(0, 2 * np.pi, 360, endpoint=False)
    ring, supports = {
        "square, free": (square, []),
        "square, simply supported": (square, edges("supported")),
        "square, clamped": (square, edges("clamped")),
        "square, cantilever": (square, edges("clamped", EDGES[:1])),
        "square, two opposite edges clamped, two supported": (
            square,
            edges("clamped", EDGES[:2]) + edges("supported", EDGES[2:]),
        ),
        "square, corner pins": (square, pins(square)),
        "disc, free": (np.column_stack([np.cos(angles), np.sin(angles)]), []),
    }[case]
    return solve(ring, supports, thickness=1, modulus=12 * (1 - 0.3**2), poisson=0.3, areal_mass=1)


@cache
def nafems_plate(number):
    supports = {"FV12": [], "FV16": edges("clamped", EDGES[:1]), "13": edges("supported")}[number]
    steel = {"thickness": 0.05, "modulus": 200e9, "poisson": 0.3, "areal_mass": 400}
    return solve(rectangle(10, 10), supports, **steel, count=16)


@cache
def steinberg_plate(case):
    is_figure = "Fig." in case
    width, height = (6 * INCH, 4 * INCH) if is_figure else (8 * INCH, 7 * INCH)
    corners = rectangle(width, height)
    supports = {
        "6": pins(corners),
        "7": pins([*corners, (width / 2, height / 2)]),
        "12": pins([*corners, (width / 2, 0), (width / 2, height)]),
    }.get(re.sub(r".*case (\d+).*", r"\1", case), edges("supported"))
    return solve(
        corners,
        supports,
        thickness=(0.1 if is_figure else 0.062) * INCH,
        modulus=2e6 * PSI,
        poisson=0.12,
        areal_mass=(0.5 if is_figure else 1) * POUND / (width * height),
    )


@cache
def reference_board(held):
    places = [(x, y) for x in (0.005, 0.145) for y in (0.005, 0.095)]
    supports = {
        "supported": edges("supported"),
        "pinned": pins(places),
        "screwed": [Support("screw", place, head=0.006) for place in places],
    }[held]
    laminate = {"modulus": 22e9, "poisson": 0.2, "shear": 4e9, "areal_mass": 3.2}
    return solve(rectangle(0.15, 0.1), supports, thickness=1.6e-3, **laminate, count=24)


def nafems_response(case, quantity):
    plate = nafems_plate("13")
    values = plate.deflection * 1e3 if "deflection" in quantity else plate.stress() / 1e6
    first = plate.modes.frequencies[0]
    if quantity == "first frequency":
        return first
    if case.endswith("T"):
        step = Shaking("", Pulse("rectangle", 0.25, 1 / first))
        return scalar_response(step, plate.oscillators(1), values[:1]).strain[0]
    sine = Shaking("", parse_spectrum(f"{first} Hz, 0.25 m/s2"), 1)
    amplitude = scalar_response(sine, plate.oscillators(), values).strain[0]
    return amplitude**2 if case.endswith("R") else amplitude


def reference_response(board, quantity):
    oscillators, strain = board.oscillators(), board.strain
    limit = steinberg.strain_limit(constant=1.75, length=0.01)
    gevs = Shaking("", listed_spectrum(BUILT_IN.entry("vibration", "gevs-qualification")), HOUR)
    moments = strain @ oscillators.covariances(gevs.motion) @ strain
    crossings, power = math.sqrt(moments[2] / moments[0]), steinberg.EXPONENT

    def hours(mean_power):
        rate = crossings * moments[0] ** (power / 2) * mean_power
        return (limit / steinberg.equivalent_strain(rate * HOUR)) ** power

    def under(motion, duration=1.0):
        return scalar_response(Shaking("", motion, duration), oscillators, strain)

    sweep = under(parse_spectrum("20..2000 Hz, 5 g"), 60 * math.log2(100))
    dwell = under(parse_spectrum(f"{board.modes.frequencies[0]} Hz, 1 g"))
    values = {
        "RMS centre deflection": scalar_response(gevs, oscillators, board.deflection).strain * 1e3,
        "RMS centre strain": under(gevs.motion).strain * 1e6,
        "zero crossings": crossings,
        "Dirlik": (limit / under(gevs.motion, HOUR).demand) ** power,
        "Rayleigh": hours(2 ** (power / 2) * math.gamma(1 + power / 2)),
        "three-band": hours(0.683 + 0.271 * 2**power + 0.0433 * 3**power),
        "1 g sine": dwell.strain * 1e6,
        "one pass": (sweep.demand / limit) ** power,
        "half-sine": under(parse_pulse("half-sine, 100 g, 6 ms")).strain * 1e6,
    }
    (value,) = (value for words, value in values.items() if words in quantity)
    return np.asarray(value).item()


def one_oscillator(inputs):
    is_random = "g^2/Hz" in inputs
    oscillator = Oscillators(np.array([100.0]), np.ones(1), 0.05 if is_random else 0.0)
    motion = (
        parse_spectrum("0.1..10000 Hz, 0.04 g2/Hz")
        if is_random
        else parse_pulse("half-sine, 1 g, 5 ms")
    )
    in_g = np.array([(200 * np.pi) ** 2 / GRAVITY])
    return scalar_response(Shaking("", motion, 1), oscillator, in_g).strain[0]


def steinberg_shock_frequency():
    """Turn the strain limit back into the deflection of his half sine."""
    span, thickness = 8 * INCH, 0.093 * INCH
    strain = steinberg.strain_limit(constant=1.26, length=2 * INCH, span=span)
    deflection = steinberg.SHOCK_FACTOR * strain * span**2 / (thickness / 2 * np.pi**2)
    return math.sqrt(1.6 * 100 * GRAVITY / deflection) / (2 * np.pi)


def steinberg_stress():
    plate = steinberg_plate("")
    deflection = 16 * GRAVITY / (2 * np.pi * plate.modes.frequencies[0]) ** 2
    return 3 * abs(plate.stress(axis=1)[0] / plate.deflection[0]) * deflection / PSI


def computed(case, inputs, quantity):
    source, _, detail = case.partition(" ")
    if source in ("square,", "disc,"):
        return 2 * np.pi * unit_plate(case).frequency(quantity)
    if source == "NAFEMS":
        if detail.startswith("FV"):
            return nafems_plate(detail[:4]).frequency(quantity)
        return nafems_response(case, quantity)
    if source == "reference":
        board = reference_board(case.split()[-1])
        if quantity.startswith("mode"):
            return board.frequency(quantity)
        return reference_response(board, quantity)
    if quantity.startswith("mode"):
        return steinberg_plate(case if "Fig." in case else "").frequency(quantity)
    return {
        "Steinberg section 6.7": steinberg_stress,
        "Steinberg p. 262": steinberg_shock_frequency,
        "one oscillator": lambda: one_oscillator(inputs),
        "amplitude law": lambda: steinberg.CYCLES_AT_LIMIT,
        "strain limit": lambda: 1e6 * steinberg.strain_limit(constant=1, length=INCH),
        "Dirlik": lambda: steinberg.dirlik_rate(np.array([1, 235.15, 69889.4, 2.8199e10])),
    }[case]()


@pytest.mark.parametrize(
    "row", read("vibration-checks.csv"), ids=lambda row: f"{row['case']}: {row['quantity']}"
)
def test_check_value(row):
    """Steinberg's figure is up to 7 % off, so its rows are held to the Ritz solution."""
    expected = float(row["expected"] if row["tolerance_percent"] else row["independent"])
    tolerance = float(row["tolerance_percent"] or 0.5) / 100

    value = computed(row["case"], row["inputs"], row["quantity"])

    assert value == pytest.approx(expected, rel=tolerance)


def test_each_random_profile_has_the_rms_that_its_source_prints():
    """To half of the last digit. The recalled IEC points fall 2.3 % short, and say so."""
    printed = {row["name"]: row for row in read("vibration-profiles.csv")}
    spectra = {entry.name: listed_spectrum(entry) for entry in BUILT_IN.entries("vibration")}

    assert printed.keys() == {name for name, each in spectra.items() if each.is_random}
    for name, row in printed.items():
        rms = ACCELERATION.from_si(spectra[name].rms, row["unit"])
        half_digit = 0.5 * 10.0 ** -len(row["printed_rms"].partition(".")[2])
        tolerance = 0.025 * rms if name.startswith("iec") else half_digit
        assert rms == pytest.approx(float(row["printed_rms"]), abs=tolerance), name
