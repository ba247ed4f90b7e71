"""Assemblies that the finite-element tests and benchmarks share. Arguments are in millimetres."""

from dataclasses import replace

import numpy as np

from solderrel.fe.materials import CreepingSolder, Elastic
from solderrel.fe.problem import (
    BallProblem,
    Film,
    LayeredPlate,
    PlateLayer,
    Region,
    Resolution,
    Trapezoid,
)
from solderrel.physics.creep import AnandConstants, GarofaloConstants
from solderrel.physics.joint_shape import ball_volume, segment_height
from solderrel.units import GPA, MM, MPA, PPM, ZERO_CELSIUS


def isotropic(gigapascals, poisson, ppm):
    return Elastic.isotropic(modulus=gigapascals * GPA, poisson=poisson, cte=ppm * PPM)


def cycle(cold, hot, ramp, dwell):
    """Degrees Celsius and seconds."""
    cold, hot = cold + ZERO_CELSIUS, hot + ZERO_CELSIUS
    return Trapezoid(cold=cold, hot=hot, ramp=ramp, hot_dwell=dwell, cold_dwell=dwell)


def layer(thickness, *regions):
    """Each region is a material and its side, or its two sides."""
    return PlateLayer(
        thickness * MM,
        tuple(Region(material, tuple(np.broadcast_to(size, 2) * MM)) for material, size in regions),
    )


def grid(columns, rows, pitch, keep=lambda x, y: True):
    """``keep`` is given a joint's distances from the centre, in pitches."""
    across, up = (np.arange(count) - (count - 1) / 2 for count in (columns, rows))
    return tuple((x * pitch * MM, y * pitch * MM) for x in across for y in up if keep(x, y))


def height(ball, top_pad, bottom_pad):
    radii = {"top_radius": top_pad * MM / 2, "bottom_radius": bottom_pad * MM / 2}
    return float(segment_height(ball_volume(ball * MM), **radii))


# Yang et al. (2022), tables 2 and 3. The board's shear modulus is assumed.
CERAMIC = isotropic(380, 0.25, 7.8)
YANG_BOARD = Elastic(
    modulus=27924 * MPA,
    poisson=0.11,
    modulus_z=12204 * MPA,
    poisson_z=0.39,
    shear_modulus_z=5500 * MPA,
    cte=(16 * PPM, 16 * PPM, 84 * PPM),
)
YANG_SOLDER = CreepingSolder(
    creep=AnandConstants(
        rate_factor=26,
        activation_temperature=5797,
        stress_multiplier=10,
        rate_sensitivity=0.256,
        saturation_resistance=83.12 * MPA,
        saturation_exponent=0.043,
        hardening_modulus=92148 * MPA,
        hardening_exponent=1.24,
        initial_resistance=37.9 * MPA,
    ),
    temperatures=(300.0,),
    moduli=(30800 * MPA,),
    ctes=(24.7 * PPM,),
    poisson=0.35,
)
YANG_CYCLE = cycle(-55, 100, 900, 900)

# Hsieh, table 2 and equation 1. The ramp is assumed.
SILICON, COPPER, PBO = isotropic(131, 0.28, 2.8), isotropic(110, 0.34, 17), isotropic(2.3, 0.3, 64)
HSIEH_SOLDER = CreepingSolder(
    creep=GarofaloConstants(
        rate_factor=1.15e6,
        stress_factor=0.0335 / MPA,
        stress_exponent=7.5,
        activation_temperature=8703.4,
    ),
    temperatures=tuple(ZERO_CELSIUS + np.array([-65, -25, 25, 75, 125])),
    moduli=tuple(MPA * np.array([46625, 43625, 39875, 36125, 32375])),
    ctes=tuple(PPM * np.array([20.196, 20.876, 21.726, 22.576, 23.426])),
    poisson=0.35,
)
HSIEH_CYCLE = cycle(-40, 125, 900, 600)

# Norton's law, 1e-11 /s at 1 MPa with exponent 5, as the low-stress end of a hyperbolic sine.
NORTON_SOLDER = replace(
    YANG_SOLDER,
    creep=GarofaloConstants(
        rate_factor=1e-11 * 1e5**5,
        stress_factor=1e-5 / MPA,
        stress_exponent=5,
        activation_temperature=0,
    ),
)
PLAIN_BOARD = isotropic(22, 0.28, 18)

LIGHT = Resolution(
    solder_rings=1,
    layer_elements=1,
    middle_elements=4,
    block_rings=2,
    block_elements=3,
    snapshots=16,
    trained_modes=10,
    sample_points=70,
    ramp_steps=6,
    dwell_steps=4,
    most_cycles=1,
)
"""Coarse enough to mesh every joint of a small array in a general-purpose program."""
AS_CALCULIX = replace(LIGHT, mean_dilatation=False, second_order=False)
"""Plain hexahedra and backward Euler, which is what CalculiX has."""


def yang(pitch=1.27, ball=0.78, rows=16, *, held=True):
    """Yang et al. give no thickness, pad or averaging volume: those here are assumed."""
    pad, body = 0.95 * ball, rows * pitch
    return BallProblem(
        positions=grid(rows, rows, pitch),
        height=height(ball, pad, pad),
        averaging_layer=0.05 * ball / 0.78 * MM,
        solder=YANG_SOLDER,
        package=LayeredPlate(pad_diameter=pad * MM, layers=(layer(2.0, (CERAMIC, body)),)),
        board=LayeredPlate(
            pad_diameter=pad * MM, layers=(layer(1.6, (YANG_BOARD, body + 10)),), held=held
        ),
        cycle=YANG_CYCLE,
    )


def hsieh(vehicle):
    """Hsieh gives no die thickness, nor the ball map of vehicle 2: those here are assumed."""
    pitch, ball, pad, rows, die = {
        1: (0.4, 0.25, 0.24, 10, 4),
        2: (0.4, 0.25, 0.24, 14, 6),
        3: (0.3, 0.18, 0.17, 12, 4),
        4: (0.3, 0.20, 0.19, 12, 4),
    }[vehicle]
    films = (Film(8.6e-6, COPPER), Film(11.5e-6, COPPER, PBO), Film(7.5e-6, PBO, PBO))
    return BallProblem(
        positions=grid(
            rows, rows, pitch, lambda x, y: vehicle != 2 or not 2 < max(abs(x), abs(y)) < 4
        ),
        height=height(ball, pad, 0.22),
        averaging_layer=0.025 * MM,
        solder=HSIEH_SOLDER,
        package=LayeredPlate(
            pad_diameter=pad * MM, layers=(layer(0.4, (SILICON, die)),), films=films
        ),
        board=LayeredPlate(
            pad_diameter=0.22 * MM,
            layers=(layer(1.0, (isotropic(22, 0.28, 18.5), 20)),),
            films=(Film(25e-6, COPPER),),
        ),
        cycle=HSIEH_CYCLE,
    )


def small_ceramic(columns=4, rows=4):
    pitch, ball = 1.27, 0.78
    pad, body = 0.8 * ball, np.array([columns, rows]) * pitch
    return BallProblem(
        positions=grid(columns, rows, pitch),
        height=height(ball, pad, pad),
        averaging_layer=0.05 * MM,
        solder=NORTON_SOLDER,
        package=LayeredPlate(pad_diameter=pad * MM, layers=(layer(1.0, (CERAMIC, body)),)),
        board=LayeredPlate(
            pad_diameter=pad * MM, layers=(layer(1.0, (PLAIN_BOARD, body + 2 * pitch)),)
        ),
        cycle=HSIEH_CYCLE,
    )


def small_plastic(*, moulded=True):
    """A 6 × 6 array whose die covers the inner 4 × 4, in mould or bare as on a flip-chip BGA."""
    pitch, ball, pad, body, die = 0.8, 0.46, 0.4, 4.8, 3.2
    mould = [(isotropic(20, 0.25, 11), body)] if moulded else []
    layers = (
        layer(0.3, (isotropic(24, 0.2, 15.5), body)),
        layer(0.3, (SILICON, die), *mould),
        *([layer(0.4, *mould)] if moulded else []),
    )
    return BallProblem(
        positions=grid(6, 6, pitch),
        height=height(ball, pad, pad),
        averaging_layer=0.025 * MM,
        solder=NORTON_SOLDER,
        package=LayeredPlate(pad_diameter=pad * MM, layers=layers),
        board=LayeredPlate(
            pad_diameter=pad * MM, layers=(layer(1.0, (PLAIN_BOARD, body + 2 * pitch)),)
        ),
        cycle=HSIEH_CYCLE,
    )
