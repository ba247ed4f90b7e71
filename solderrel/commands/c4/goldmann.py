"""Relative life and best shape of a controlled-collapse joint.

Equation numbers are those of L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969). Solder hardens as
``stress = A * strain**hardening``, and life goes as ``strain**-fatigue``. ``strength_ratio`` is
K, the shear strength of the chip interface over that of the substrate interface.
"""

import math

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.physics.joint_shape import segment_height, segment_volume
from solderrel.roots import increasing_root

_LOG_SEARCH_SPAN = 40.0


@frozen(kw_only=True)
class Pads:
    """The radii of a joint's two pads, and the height of a land that the solder wraps [m]."""

    chip_radius: Real
    land_radius: Real
    land_height: float = 0.0

    @property
    def land_volume(self) -> Real:
        """The volume [m³] that a raised land takes from the joint."""
        return np.pi * self.land_radius**2 * self.land_height

    def volume(self, height: Real) -> Array:
        """Return the solder volume [m³] of a joint [1]_.

        Holds under a light chip, for a land up to a third of the whole height.

        Parameters
        ----------
        height
            Of the joint, above the land. [m]

        References
        ----------
        .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eqs 5 and 6.
        """
        whole = segment_volume(
            height + self.land_height, top_radius=self.chip_radius, bottom_radius=self.land_radius
        )
        return whole - self.land_volume

    def height(self, volume: Real) -> Array:
        """Return the joint's height [m] above the land [1]_.

        Holds where `volume` does, whose inverse it is.

        Parameters
        ----------
        volume
            Of the solder. [m³]

        References
        ----------
        .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eqs 5 and 6.
        """
        whole = segment_height(
            volume + self.land_volume, top_radius=self.chip_radius, bottom_radius=self.land_radius
        )
        return whole - self.land_height


def compliance(*, height: Real, volume: Real, hardening: float) -> Array:
    """Return ``h**(1 + hardening) / V``, by which a joint's shear force is divided [1]_.

    Holds for mainly plastic shear between a rigid chip and substrate; least well for fat joints.

    Parameters
    ----------
    height, volume, hardening
        Of the joint [m], of its solder [m³], and the exponent, above 0 and at most 1 [-].

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq A7.
    """
    return np.power(height, 1 + hardening) / volume


def merit(pads: Pads, *, volume: Real, strength_ratio: float, hardening: float) -> Array:
    """Return G [1]_: the weaker interface's squared radius times the joint's `compliance`.

    Holds where that does, and only as a ratio between designs of one solder and process.

    Parameters
    ----------
    volume
        Of the solder. [m³]
    strength_ratio, hardening
        K, and the hardening exponent. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 2.
    """
    weaker = np.minimum(pads.chip_radius**2, pads.land_radius**2 / strength_ratio)
    return weaker * compliance(height=pads.height(volume), volume=volume, hardening=hardening)


def life_ratio(
    *,
    merit_ratio: Real,
    slip_ratio: Real = 1.0,
    hardening: float,
    fatigue: float,
    crack_hardening: float | None = None,
) -> Array:
    """Return one design's life over another's [-], by [1]_.

    Holds for one solder, process and thermal cycle, with no underfill. Two lives checked it.

    Parameters
    ----------
    merit_ratio, slip_ratio
        Their ratios of `merit`, and of the free slip. [-]
    hardening, fatigue, crack_hardening
        The exponents; the last is that of the solder at the crack, if it is more brittle. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 2.
    """
    strength_over_stress = merit_ratio / np.power(slip_ratio, hardening)
    return np.power(strength_over_stress, fatigue / (crack_hardening or hardening))


def balanced_radius_ratio(strength_ratio: float) -> float:
    """Return land radius over chip pad radius [-] when both sides are equally strong [1]_.

    Holds where joints crack at their interfaces. The paper finds 1 to 1.5.

    Parameters
    ----------
    strength_ratio
        K. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 7.
    """
    return math.sqrt(strength_ratio)


def best_land_radius(
    *, chip_radius: float, volume: float, strength_ratio: float, hardening: float
) -> float:
    """Return the land radius [m] of longest life for a fixed volume.

    It is the balanced one [1]_, unless the joint is so flat that a smaller land gains more by
    height than it loses by area: the two cancel where ``h² + r1² = hardening * r0²``. Holds for a
    land of no height.

    Parameters
    ----------
    chip_radius, volume
        Of the chip's pad [m], and of the solder [m³].
    strength_ratio, hardening
        K, and the hardening exponent. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 7.
    """

    def loss_by_height(land_radius: Array) -> Array:
        height = Pads(chip_radius=chip_radius, land_radius=land_radius).height(volume)
        return hardening * land_radius**2 - chip_radius**2 - height**2

    balanced = chip_radius * balanced_radius_ratio(strength_ratio)
    return float(increasing_root(loss_by_height, 0.0, balanced))


def best_height(pads: Pads, hardening: float) -> float | None:
    """Return the height [m] of greatest `compliance` [1]_.

    Holds where that does. A land that is too high for its joint leaves no optimum.

    Parameters
    ----------
    hardening
        The exponent, above 0 and at most 1. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 10 and its footnote.
    """
    heights = _stationary_heights(pads, hardening)
    return heights[-1] if heights else None


def volume_window(
    pads: Pads, *, retained: float, hardening: float, fatigue: float
) -> tuple[float | None, float]:
    """Return the least and most volume [m³] that keep a share of the best life [1]_.

    Holds for pads that have a `best_height`. On a raised land, less solder may never cost that much
    life; there is then no least volume.

    Parameters
    ----------
    retained, hardening, fatigue
        The share, between 0 and 1, and the two exponents. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eqs 14 and 15.
    """
    *dips, best = _stationary_heights(pads, hardening)

    def log_compliance(log_height: Array) -> Array:
        height = best * np.exp(log_height)
        return np.log(compliance(height=height, volume=pads.volume(height), hardening=hardening))

    limit = log_compliance(np.zeros(())) + math.log(retained) * hardening / fatigue
    lowest = math.log(dips[-1] / best) if dips else -_LOG_SEARCH_SPAN
    low = increasing_root(lambda trial: log_compliance(trial) - limit, lowest, 0.0)
    high = increasing_root(lambda trial: limit - log_compliance(trial), 0.0, _LOG_SEARCH_SPAN)
    least, most = (float(pads.volume(best * np.exp(end))) for end in (low, high))
    return (least if low > lowest else None), most


def design_hardening(plastic: float) -> float:
    """Return the exponent [-] to design for, which loses as much life at either extreme [1]_.

    Holds where the true one may lie anywhere from the plastic one to 1, the elastic one.

    Parameters
    ----------
    plastic
        The hardening exponent of fully plastic solder, above 0 and at most 1. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 16.
    """
    if plastic == 1:
        return 1.0
    log_square = ((2 - plastic) * math.log(2 - plastic) + plastic * math.log(plastic)) / (
        1 - plastic
    )
    return 2 - math.exp(log_square / 2)


def retained_at_extremes(*, hardening: float, fatigue: float) -> float:
    """Return the share [-] of the best life that is left at either extreme [1]_.

    Holds for a joint that was sized with `design_hardening`.

    Parameters
    ----------
    hardening, fatigue
        That design exponent, and the fatigue exponent. [-]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eqs 14 and 16.
    """
    return (hardening * (2 - hardening)) ** (fatigue / 2)


def _stationary_heights(pads: Pads, hardening: float) -> list[float]:
    """Return the heights [m] of real joints at which compliance is level, lowest first."""
    scale = float(pads.chip_radius)
    land, step = float(pads.land_radius) / scale, pads.land_height / scale
    roots = np.roots(
        [
            (2 - hardening) / 3,
            -step,
            -hardening * (land**2 + 1),
            -step * (1 - (2 * hardening + 1) * land**2),
        ]
    )
    heights = sorted(scale * (float(root.real) - step) for root in roots if root.imag == 0)
    return [height for height in heights if height > 0 and pads.volume(height) > 0]
