"""Volume averages of finite-element results (Yang et al. 2022, eqs 12 and 13)."""

from solderrel.arrays import Array


def volume_average(values: Array, volumes: Array) -> Array:
    """Return the mean over the last axis, the elements, each weighted by its volume [1]_.

    Holds for positive volumes. A life law takes it only over the elements that it was fitted with.

    Parameters
    ----------
    values, volumes
        Of each element: in any unit, which the mean keeps, and its volume [m³].

    References
    ----------
    .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 12.
    """
    return (values * volumes).sum(axis=-1) / volumes.sum(axis=-1)
