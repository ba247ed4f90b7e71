"""Carrying a life from one temperature cycle to another, without geometry (Särkkä 2008).

The thesis tabulates Engelmaier's stress-dependent model for dummy parts tuned to a test life. The
geometry cancels from those tables, which leaves the closed forms here.
"""

from typing import NamedTuple

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.physics import engelmaier
from solderrel.physics.acceleration import (
    NorrisLandzbergConstants,
    ductility_correction,
    norris_landzberg_factor,
)

_BOLTZMANN_EV = 8.617333e-5
STRESS_DEPENDENT_CONSTANTS = NorrisLandzbergConstants(1.9, 1 / 3, 0.122 / _BOLTZMANN_EV)
"""Those of eq. 35."""


class IfitCycle(NamedTuple):
    """Swing and peak [K], the dwell at one end [s] and the time that one cycle takes [s]."""

    swing: Real
    peak: Real
    dwell: Real
    duration: Real

    @property
    def exponent(self) -> Array:
        """Engelmaier's c [-]."""
        mean = self.peak - self.swing / 2
        return engelmaier.fatigue_exponent(mean_temperature=mean, dwell=self.dwell)


@frozen
class JointKind:
    """All that the chain knows of a part."""

    ductility: engelmaier.Ductility
    eta_over_median: float
    """The k that turns the model's median life into a characteristic one."""
    swing_power: float
    """The damage term goes as this power of the swing: 1 without leads, 2 with them."""


def damage_term(cycles: Real, cycle: IfitCycle, kind: JointKind) -> Array:
    """Return Engelmaier's damage term [-] for a part of a known life in a cycle.

    It inverts the life law [1]_. Holds for swings of 25 to 180 K and dwells of 3.75 to 720 min.

    Parameters
    ----------
    cycles
        The characteristic life of the whole part: no first failure, and no pass count. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eqs 10, 11 and 16.
    """
    return engelmaier.damage_for_median(
        cycles=cycles / kind.eta_over_median,
        ductility=kind.ductility.at(cycle.swing),
        exponent=cycle.exponent,
    )


def carried_cycles(cycles: Real, *, known: IfitCycle, wanted: IfitCycle, kind: JointKind) -> Array:
    """Return the characteristic life in the ``wanted`` cycle, from that in the ``known`` one.

    The two lives are not in proportion. Holds for one solder and board, without self-heating; the
    thesis [1]_ tabulates lives of 400 to 5000 reference cycles.

    Parameters
    ----------
    cycles
        The characteristic life in the known cycle. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eqs 10 to 16 and Table 24.
    """
    scale = np.power(np.divide(wanted.swing, known.swing), kind.swing_power)
    with np.errstate(divide="ignore"):
        median = engelmaier.median_cycles(
            damage=damage_term(cycles, known, kind) * scale,
            ductility=kind.ductility.at(wanted.swing),
            exponent=wanted.exponent,
        )
    return median * kind.eta_over_median


def empirical_factor(
    *, known: IfitCycle, wanted: IfitCycle, constants: NorrisLandzbergConstants
) -> Array:
    """Return the life in the ``wanted`` cycle over that in the ``known`` [-].

    Holds where the constants of Norris and Landzberg's law [1]_ do.

    References
    ----------
    .. [1] K. C. Norris and A. H. Landzberg, IBM J. Res. Dev. 13, 266 (1969).
    """
    with np.errstate(divide="ignore"):
        return norris_landzberg_factor(
            range_ratio=np.divide(wanted.swing, known.swing),
            frequency_ratio=np.divide(known.duration, wanted.duration),
            field_peak=wanted.peak,
            test_peak=known.peak,
            constants=constants,
        )


def stress_dependent_factor(
    *, known: IfitCycle, wanted: IfitCycle, ductility: engelmaier.Ductility
) -> Array:
    """Return the life in the ``wanted`` cycle over that in the ``known`` [-], by its ductility.

    Holds between chamber tests of 100 to 180 K and 30 to 60 min; the thesis [1]_ uses it for
    nothing else.

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 35.
    """
    correction = ductility_correction(
        field_ductility=ductility.at(wanted.swing),
        field_exponent=wanted.exponent,
        test_ductility=ductility.at(known.swing),
        test_exponent=known.exponent,
    )
    return correction * empirical_factor(
        known=known, wanted=wanted, constants=STRESS_DEPENDENT_CONSTANTS
    )


def handbook_multiplier(swing: Real) -> Array:
    """Return RIAC's multiplier [-] on a solder joint's constant failure rate [1]_.

    Holds for comparison only: it knows no wear-out, cycle count or package.

    Parameters
    ----------
    swing
        The temperature range. [K]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 28.
    """
    return np.power(np.divide(swing, 44.0), 2.26)
