import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strip import (
    Cubic,
    bonded_slip_share,
    creeping_height,
    glued_share,
    graded_nodes,
    nodes_with_pad,
    shared_stress,
    shear_modulus_under_pad,
)
from solderrel.physics.layer_stack import Layer


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


@given(decades(-16, -10), decades(-34, -22), decades(-10, -3))
def test_a_cubic_is_inverted(linear, cubic, value):
    law = Cubic(linear, cubic)
    assert law(law.inverse(value)) == pytest.approx(value, rel=1e-9)


@given(decades(-8, -5), decades(-15, -11), decades(-32, -24), decades(-7, -2), st.booleans())
def test_the_stresses_satisfy_the_dense_equations(compliance, linear, cubic, mismatch, has_filler):
    places, widths = graded_nodes(start=np.array(2e-3), end=np.array(0.02), crowded=np.array(8e-3))
    slip = Cubic(linear, cubic)
    force = Cubic(0.2 * widths, has_filler * 1e12 * cubic * widths)
    stress = shared_stress(
        free_slip=mismatch * places, compliance=compliance * places, slip=slip, force=force
    )
    moved = compliance * np.minimum.outer(places, places) @ force(stress) + slip(stress)
    assert moved == pytest.approx(mismatch * places, rel=1e-8)


def test_an_elastic_strip_gives_volkersens_solution():
    length, compliance, bond, mismatch = 0.01, 1e-7, 1e-12, 1e-3
    places = np.linspace(0, length, 801)
    widths = np.gradient(places) * np.r_[0.5, np.ones(799), 0.5]
    stress = shared_stress(
        free_slip=mismatch * places,
        compliance=compliance * places,
        slip=Cubic(bond, 1e-50),
        force=Cubic(widths, 0.0),
    )
    rate = np.sqrt(compliance / bond)
    exact = mismatch * np.sinh(rate * places) / (rate * bond * np.cosh(rate * length))
    assert stress == pytest.approx(exact, rel=1e-4, abs=1e-3)
    share = bonded_slip_share(length=length, compliance=compliance, bond=bond, foundation=0.0)
    assert share == pytest.approx(stress[-1] * bond / (mismatch * length), rel=1e-4)


def test_nodes_cover_their_strip():
    start, end = np.array(3.0), np.array(9.0)
    _, widths = graded_nodes(start=start, end=end, crowded=np.array(20.0))
    assert widths.sum() == pytest.approx(6.0)
    places, widths, on_land = nodes_with_pad(pad=np.array(2.0), start=start, end=end)
    assert (widths[on_land].sum(), widths[~on_land].sum()) == pytest.approx((6.0, 2.0))
    assert places[on_land] == pytest.approx([4, 6, 8])


@pytest.mark.parametrize("reach", [0.1, 1.0, 5.0])
def test_a_glued_plate_takes_the_mean_of_its_shear_lag_profile(reach):
    mean, _ = quad(lambda x: 1 - np.cosh(reach * x) / np.cosh(reach), 0, 1)
    assert glued_share(length=reach * 2e-3, lag=2e-3) == pytest.approx(mean)


@pytest.mark.parametrize(("height", "tolerance"), [(0.05, 1e-4), (0.5, 0.04), (0.8, 0.13)])
def test_creeping_height_follows_the_sections_of_a_ball(height, tolerance):
    exact, _ = quad(lambda z: (1 + height**2 - 4 * z**2) ** -3, -height / 2, height / 2)
    assert creeping_height(height=height, diameter=1.0) == pytest.approx(exact, rel=tolerance)


def test_a_pad_feels_a_thin_film_as_a_spring_and_a_thick_one_as_a_half_space():
    def slip_per_stress(thickness):
        layers = [Layer(thickness, 0, 0, 0, 1e9), Layer(1e-3, 0, 0, 0, 1e20)]
        return 0.43 * np.pi / 4 * 3e-4 / shear_modulus_under_pad(layers, 3e-4)

    assert slip_per_stress(1e-7) == pytest.approx(1e-7 / 1e9, rel=1e-3, abs=0)
    assert slip_per_stress(0.01) == pytest.approx(0.43 * np.pi / 4 * 3e-4 / 1e9, rel=1e-9, abs=0)
