"""From a file to a margin, against hand calculations and the laws that margins must follow."""

import math

import numpy as np
import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.mechanisms.vibration.analysis import solve
from solderrel.mechanisms.vibration.remedies import remedies
from solderrel.readers.assembly import read_assembly

WIDTH, HEIGHT, THICKNESS, MASS_PER_AREA = 0.15, 0.1, 1.6e-3, 3.2
LIMIT = 271.4e-6 / (1.75 * math.sqrt(10 / 25.4))
"""Steinberg's, as a strain, for a ball array of 10 mm."""


def vibration(profile, duration="1 h"):
    return f'[[vibration]]\nprofile = "{profile}"\nduration = "{duration}"'


def shock(pulse):
    return f'[[shock]]\npulse = "{pulse}"'


def codes(result):
    return {notice.code for notice in result.notices}


def first_mode():
    """Navier's, for a supported plate that is soft in shear."""
    direct, along, across = 22e9 / 0.96, (math.pi / WIDTH) ** 2, (math.pi / HEIGHT) ** 2
    moduli = direct * (along**2 + across**2) + 2 * (0.2 * direct + 2 * 4e9) * along * across
    return math.sqrt(moduli * THICKNESS**3 / 12 / MASS_PER_AREA) / (2 * math.pi)


def strain_per_g():
    """Of the first mode at rest under 1 g, across the board and averaged over the body."""
    deflection = 16 / math.pi**2 * 9.80665 / (2 * math.pi * first_mode()) ** 2
    under_body = np.sinc(0.005 / WIDTH) * np.sinc(0.005 / HEIGHT)
    return THICKNESS / 2 * (math.pi / HEIGHT) ** 2 * deflection * under_body


def test_a_random_margin_is_that_of_miles_and_steinberg_with_participation(solved):
    """After Steinberg's 2e7 cycles, the margin is the limit over three sigma."""
    seconds = 2e7 / first_mode()
    result = solved(vibration("20..900 Hz, 0.04 g2/Hz", f"{seconds:.0f} s"))

    rms = strain_per_g() * math.sqrt(math.pi / 2 * first_mode() * 25 * 0.04)
    assert result.modes_hz[0] == pytest.approx(first_mode(), rel=0.002)
    assert result.parts[0].loads[0].strain == pytest.approx(rms, rel=0.015)
    assert result.margin == pytest.approx(LIMIT / (3 * rms), rel=0.02)


def test_a_dwell_at_resonance_is_amplified_25_times(solved):
    result = solved(vibration(f"{first_mode():.2f} Hz, 2 g", f"{1.26e6 / first_mode():.0f} s"))

    assert result.parts[0].loads[0].strain == pytest.approx(50 * strain_per_g(), rel=0.01)
    assert result.margin == pytest.approx(LIMIT / (50 * strain_per_g()), rel=0.01)


def test_loads_add_by_miners_rule_and_a_shock_stands_alone(solved):
    hour, pulse = vibration("navmat-p9492"), shock("half-sine, 30 g, 6 ms")
    result = solved(hour, hour, vibration("navmat-p9492", "2 h"), pulse)

    one, _, two, shocked = result.parts[0].loads
    assert two.margin == pytest.approx(one.margin / 2 ** (1 / 6.4))
    assert result.margin == pytest.approx(one.margin / 4 ** (1 / 6.4))
    assert shocked.margin == pytest.approx(6 * LIMIT / shocked.strain, rel=1e-3)


def test_each_part_is_judged_by_the_worse_way_of_holding_the_screws(solved):
    by_screw = '[[part]]\nref = "R1"\npackage = "0603"\nat = "10, 8 mm"'
    result = solved(by_screw, vibration("gevs-qualification"), held="screws")

    assert {part.ref: part.screws for part in result.parts} == {"U1": "pinned", "R1": "clamped"}
    assert result.pinned_modes_hz[0] < result.modes_hz[0]


def test_a_weighed_mass_and_a_measured_mode_calibrate_the_plate(solved):
    heavy = solved(board='mass = "192 g"')
    assert heavy.mass_g == pytest.approx(192)
    assert heavy.modes_hz[0] == pytest.approx(first_mode() / 2, rel=0.002)

    dwell = vibration("5 Hz, 10 g")
    measured = solved(dwell, board=f'first_mode = "{first_mode() / 2:.2f} Hz"')
    assert measured.modes_hz[0] == pytest.approx(first_mode() / 2, rel=1e-4)
    assert measured.margin == pytest.approx(solved(dwell).margin / 4, rel=0.01)
    assert "first-mode" in codes(measured)


def test_a_waived_part_counts_for_its_mass_alone(solved):
    coil = '[[part]]\nref = "L1"\nat = "75, 50 mm"\nbody = "2 mm"\nmass = "1.2 g"\nwaive = "glued"'
    result = solved(coil, vibration("navmat-p9492"))

    # Rayleigh's quotient: the first mode of the 48 g board moves a quarter of its mass.
    assert result.modes_hz[0] == pytest.approx(first_mode() / math.sqrt(1 + 1.2 / 12), rel=0.004)
    assert [part.ref for part in result.parts] == ["U1"]


@pytest.mark.parametrize(
    ("held", "profile"),
    [
        ("edges", f"{0.85 * first_mode():.0f} Hz, 6 g"),
        ("edges", f"{1.08 * first_mode():.0f}..{1.12 * first_mode():.0f} Hz, 0.3 g2/Hz"),
        ("screws", "155..160 Hz, 0.5 g2/Hz"),
    ],
    ids=["a tone", "a narrow band", "a band between the pinned and the clamped mode"],
)
def test_a_pass_that_rests_on_a_missed_resonance_is_doubted(solved, held, profile):
    result = solved(vibration(profile), held=held)
    assert result.margin > 2
    assert "near-resonance" in codes(result)


def test_a_broad_spectrum_or_a_far_tone_raises_no_doubt(solved):
    result = solved(vibration("navmat-p9492", "1 min"), vibration("50 Hz, 5 g"))
    assert result.margin > 2
    assert not codes(result)


def test_a_tested_strain_limit_settles_the_doubt_of_a_high_strain(solved):
    drop = shock("half-sine, 300 g, 2 ms")
    assert "peak-strain" in codes(solved(drop))

    tested = solved(drop, part='strain_limit = "3000 microstrain"')
    assert "peak-strain" not in codes(tested)
    assert tested.margin == pytest.approx(3e-3 / tested.parts[0].loads[0].strain)


def test_a_remedy_gives_what_the_changed_board_gives(solved, card):
    load = vibration("navmat-p9492")
    result = solved(load, held="screws")
    screw, thicker = remedies(result.study)

    added = f'[[support]]\nat = "{screw.x_mm}, {screw.y_mm} mm"'
    assert solved(load, added, held="screws").margin == pytest.approx(screw.margin)
    path = card(load, held="screws")
    path.write_text(path.read_text().replace("1.6 mm", f"{thicker.thickness_mm} mm"))
    assert solve(read_assembly(path), BUILT_IN).margin == pytest.approx(thicker.margin)
    assert screw.margin > thicker.margin > result.margin


def test_a_board_too_soft_to_be_true_is_doubted(card):
    path = card('[[support]]\nedge = "left"\nkind = "clamped"', held="none")
    path.write_text(path.read_text().replace("150 x 100", "400 x 100"))

    assert "soft-board" in codes(solve(read_assembly(path), BUILT_IN))
