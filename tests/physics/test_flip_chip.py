import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solderrel.commands.c4 import goldmann
from solderrel.commands.c4.goldmann import Pads
from solderrel.physics import joint_shape

radii = st.floats(0.3, 3)
exponents = st.floats(0.1, 1)


@given(top=radii, bottom=radii, height=st.floats(0.05, 8))
def test_the_outline_encloses_the_volume_and_sets_the_width(top, bottom, height):
    pads = {"top_radius": top, "bottom_radius": bottom}
    levels = np.linspace(0, height, 2001)

    outline = joint_shape.radius_at(levels, height=height, **pads)

    volume = np.trapezoid(np.pi * outline**2, levels)
    assert (outline[0], outline[-1]) == pytest.approx((bottom, top))
    assert joint_shape.segment_height(volume, **pads) == pytest.approx(height)
    assert joint_shape.widest_diameter(height, **pads) == pytest.approx(2 * outline.max())


@given(land=radii, volume=st.floats(0.1, 50), scale=st.floats(1e-5, 10), hardening=exponents)
def test_scaling_joint_and_chip_together_keeps_the_life(land, volume, scale, hardening):
    small, large = (
        goldmann.merit(
            Pads(chip_radius=size, land_radius=size * land),
            volume=size**3 * volume,
            strength_ratio=1.4,
            hardening=hardening,
        )
        for size in (1.0, scale)
    )

    ratio = goldmann.life_ratio(
        merit_ratio=large / small, slip_ratio=scale, hardening=hardening, fatigue=1.9
    )

    assert ratio == pytest.approx(1)


@given(volume=st.floats(0.1, 50), strength_ratio=st.floats(0.5, 4), hardening=exponents)
def test_no_land_beats_the_best_one(volume, strength_ratio, hardening):
    given_ = {"volume": volume, "strength_ratio": strength_ratio, "hardening": hardening}
    best = goldmann.best_land_radius(chip_radius=1.0, **given_)

    merits = goldmann.merit(
        Pads(chip_radius=1.0, land_radius=best * np.append(np.geomspace(0.1, 10, 200), 1)), **given_
    )

    assert merits[-1] == merits.max()


@pytest.mark.parametrize(("land", "step"), [(1.5, 0.1), (1.5, 0.3), (0.7, 0.2), (1.0, 0.2)])
def test_the_window_on_a_raised_land_ends_where_life_falls_to_its_share(land, step):
    pads = Pads(chip_radius=1.0, land_radius=land, land_height=step)
    best = pads.volume(goldmann.best_height(pads, 0.6))

    ends = goldmann.volume_window(pads, retained=0.95, hardening=0.6, fatigue=2)

    merits = goldmann.merit(pads, volume=np.array([best, *ends]), strength_ratio=1.0, hardening=0.6)
    assert ends[0] < best < ends[1]
    assert (merits[1:] / merits[0]) ** (2 / 0.6) == pytest.approx([0.95, 0.95])


def test_brittle_solder_at_the_crack_weakens_both_exponents():
    ratio = goldmann.life_ratio(
        merit_ratio=2.0, slip_ratio=3.0, hardening=0.5, fatigue=2, crack_hardening=1
    )

    assert ratio == pytest.approx(2**2 / 3)
