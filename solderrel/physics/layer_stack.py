"""Bonded layers that stretch and bend together (Clech 1996, eqs 31 to 36, and plate theory)."""

from collections.abc import Sequence

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen


@frozen
class Layer:
    """One layer: thickness [m], modulus [Pa], Poisson's ratio and expansion [1/K].

    ``shear_modulus`` [Pa] is through the thickness; ``role`` says what the layer is.
    """

    thickness: Real
    modulus: Real
    poisson: Real
    cte: Real
    shear_modulus: Real = 0.0
    role: str = ""

    @property
    def biaxial_modulus(self) -> Real:
        """The modulus [Pa] under equal strain in both directions."""
        return self.modulus / (1 - self.poisson)


@frozen
class EquivalentPlate:
    """A free stack under equal strain in both directions. Heights are from its bottom face."""

    thickness: Array
    poisson: Array
    membrane_stiffness: Array
    """S, the sum of biaxial modulus times thickness [N/m]."""
    neutral_height: Array
    rigidity: Array
    """D, about the neutral plane [N m]."""
    unbonded_rigidity: Array
    """The sum of each layer's own rigidity, which is what eq 35 prints [N m]."""
    mean_cte: Array
    curvature: Array
    """Per kelvin; positive when the top expands more [1/(m K)]."""

    @property
    def bottom_cte(self) -> Array:
        """Expansion [1/K] of the bottom face, with bending. It may lie outside the layers' own."""
        return self.mean_cte - self.curvature * self.neutral_height

    @property
    def modulus(self) -> Array:
        """Young's modulus [Pa] of the uniform plate that stretches alike (eq 34)."""
        return self.membrane_stiffness * (1 - self.poisson) / self.thickness

    def flexural_modulus(self, *, bonded: bool) -> Array:
        """Return Young's modulus [Pa] of the uniform plate that bends alike.

        Holds for bonded layers if ``bonded``; the printed form [1]_ is of layers that slide.

        References
        ----------
        .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eq 35.
        """
        rigidity = self.rigidity if bonded else self.unbonded_rigidity
        return 12 * rigidity * (1 - self.poisson) / self.thickness**3


def mid_heights(layers: Sequence[Layer]) -> list[Real]:
    """Return the height [m] of each layer's middle above the bottom face.

    Derived here. Holds for layers that are listed bottom first.
    """
    heights: list[Real] = []
    bottom: Real = 0.0
    for layer in layers:
        heights.append(bottom + layer.thickness / 2)
        bottom = bottom + layer.thickness
    return heights


def bond(layers: Sequence[Layer]) -> EquivalentPlate:
    """Return the plate that layers make, listed bottom first, with no net force or moment.

    The paper [1]_ defines the expansion without a formula; this is classical plate theory. Holds
    for thin, elastic, isotropic layers at one temperature, away from their edges.

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 31 and 33 to 35.
    """
    weights = [layer.biaxial_modulus * layer.thickness for layer in layers]
    heights = mid_heights(layers)
    thickness = _total([layer.thickness for layer in layers])
    stiffness = _total(weights)
    neutral = _weighted(weights, heights) / stiffness
    arms = [height - neutral for height in heights]
    unbonded = _weighted(weights, [layer.thickness**2 / 12 for layer in layers])
    rigidity = unbonded + _weighted(weights, [arm**2 for arm in arms])
    moment = _weighted(weights, [layer.cte * arm for layer, arm in zip(layers, arms, strict=True)])
    return EquivalentPlate(
        thickness=thickness,
        poisson=_total([layer.poisson * layer.thickness for layer in layers]) / thickness,
        membrane_stiffness=stiffness,
        neutral_height=neutral,
        rigidity=rigidity,
        unbonded_rigidity=unbonded,
        mean_cte=_weighted(weights, [layer.cte for layer in layers]) / stiffness,
        curvature=moment / rigidity,
    )


def side_by_side(layers: Sequence[Layer]) -> Layer:
    """Return the one layer that stretches like several that are pulled in one direction [1]_.

    Holds for elastic layers that are kept from bending.

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 32 and 36.
    """
    thickness = _total([layer.thickness for layer in layers])
    weights = [layer.modulus * layer.thickness for layer in layers]
    stiffness = _total(weights)
    return Layer(
        thickness=thickness,
        modulus=stiffness / thickness,
        poisson=_total([layer.poisson * layer.thickness for layer in layers]) / thickness,
        cte=_weighted(weights, [layer.cte for layer in layers]) / stiffness,
    )


def isotropic_shear_modulus(*, modulus: Real, poisson: Real) -> Array:
    """Return the shear modulus [Pa].

    Derived here, by Hooke's law. Holds for an isotropic solid, so not through a woven laminate.

    Parameters
    ----------
    modulus, poisson
        Young's modulus [Pa], and Poisson's ratio [-].
    """
    return np.divide(modulus, 2 * (1 + poisson))


def directional_cte(*, cte_x: Real, cte_y: Real, x: Real, y: Real) -> Array:
    """Return a board's expansion [1/K] along a direction in its plane.

    Derived here. Holds for an orthotropic board whose axes are x and y.

    Parameters
    ----------
    cte_x, cte_y
        Expansion along its axes. [1/K]
    x, y
        The direction, as the joint's offset from the part's centre. [m]
    """
    return (cte_x * np.square(x) + cte_y * np.square(y)) / (np.square(x) + np.square(y))


def _total(terms: Sequence[Real]) -> Array:
    return np.asarray(sum(terms[1:], start=terms[0]), float)


def _weighted(weights: Sequence[Real], values: Sequence[Real]) -> Array:
    return _total([weight * value for weight, value in zip(weights, values, strict=True)])
