"""Steady creep of solder: the rate at a stress, and the stress at a rate.

Stress and strain are equivalent (von Mises) values. Both laws have the form
``rate = A * sinh(alpha * stress)**n * exp(-theta / T)``, evaluated here in logarithms.
"""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.roots import increasing_root

_LOG_TWO = np.log(2.0)
_LARGEST_EXPONENT = 700.0


@frozen(kw_only=True)
class GarofaloConstants:
    """The hyperbolic-sine law, ``rate = C1 * sinh(C2 * stress)**C3 * exp(-C4 / T)``.

    Attributes
    ----------
    rate_factor
        C1. [1/s]
    stress_factor
        C2. [1/Pa]
    stress_exponent
        C3. [-]
    activation_temperature
        C4, the activation energy over the gas constant. [K]
    """

    rate_factor: float
    stress_factor: float
    stress_exponent: float
    activation_temperature: float

    def steady_stress(self, *, rate: Real, temperature: Real) -> Array:
        """Return the stress [Pa] that drives a rate, with the rate's sign.

        Holds for steady creep [1]_, at the temperatures that the constants were fitted on.

        Parameters
        ----------
        rate, temperature
            Equivalent creep strain rate [1/s], and the temperature [K].

        References
        ----------
        .. [1] M.-C. Hsieh, "Modeling Correlation for Solder Joint Fatigue Life", eq 1.
        """
        log_sinh_stress = _log_compensated_rate(self, rate, temperature) / self.stress_exponent
        return np.sign(rate) * arcsinh_exp(log_sinh_stress) / self.stress_factor

    def steady_rate(self, *, stress: Real, temperature: Real) -> Array:
        """Return the creep rate [1/s] at a stress, with the stress's sign.

        Holds for steady creep [1]_, at the temperatures that the constants were fitted on.

        Parameters
        ----------
        stress, temperature
            Equivalent stress [Pa], and the temperature [K].

        References
        ----------
        .. [1] M.-C. Hsieh, "Modeling Correlation for Solder Joint Fatigue Life", eq 1.
        """
        log_compensated = self.stress_exponent * log_sinh(self.stress_factor * np.abs(stress))
        return np.sign(stress) * _rate(self, log_compensated, temperature)


@frozen(kw_only=True)
class AnandConstants:
    """Anand's law, whose one state variable is the resistance s (Yang et al. 2022, eqs 1 to 8).

    ``rate = A * exp(-Q/RT) * sinh(xi * stress / s)**(1/m)``, and s hardens from s0 towards
    ``s_hat * Z**n``, where ``Z = rate / A * exp(Q/RT)``.

    Attributes
    ----------
    rate_factor
        A. [1/s]
    activation_temperature
        Q/R. [K]
    stress_multiplier, rate_sensitivity
        xi and m. [-]
    saturation_resistance, saturation_exponent
        s_hat [Pa] and n [-].
    hardening_modulus, hardening_exponent
        h0 [Pa] and a [-].
    initial_resistance
        s0. [Pa]
    """

    rate_factor: float
    activation_temperature: float
    stress_multiplier: float
    rate_sensitivity: float
    saturation_resistance: float
    saturation_exponent: float
    hardening_modulus: float
    hardening_exponent: float
    initial_resistance: float

    def stress_ratio(self, *, rate: Real, temperature: Real) -> Array:
        """Return c [-], the stress over the resistance [1]_.

        Holds at the rates and temperatures that the constants were fitted on.

        Parameters
        ----------
        rate, temperature
            Equivalent inelastic strain rate [1/s], and the temperature [K].

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 2.
        """
        return self._stress_ratio(_log_compensated_rate(self, rate, temperature))

    def saturated_resistance(self, *, rate: Real, temperature: Real) -> Array:
        """Return s* [Pa], the resistance at which hardening ends [1]_.

        Holds at the rates and temperatures that the constants were fitted on.

        Parameters
        ----------
        rate, temperature
            Equivalent inelastic strain rate [1/s], and the temperature [K].

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 6.
        """
        return self._saturated_resistance(_log_compensated_rate(self, rate, temperature))

    def steady_stress(self, *, rate: Real, temperature: Real) -> Array:
        """Return the saturated stress [Pa] at a rate, with the rate's sign [1]_.

        Holds once hardening has ended, at the rates and temperatures of the fit.

        Parameters
        ----------
        rate, temperature
            Equivalent inelastic strain rate [1/s], and the temperature [K].

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 8.
        """
        return np.sign(rate) * self._steady_stress(_log_compensated_rate(self, rate, temperature))

    def steady_rate(self, *, stress: Real, temperature: Real) -> Array:
        """Return the rate [1/s] at which a stress is the saturated one [1]_, with its sign.

        Holds where `steady_stress` does, whose inverse it is.

        Parameters
        ----------
        stress, temperature
            Equivalent stress [Pa], and the temperature [K].

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 8.
        """
        size = np.abs(np.asarray(stress, float))
        log_size = np.log(np.where(size > 0, size, 1.0))
        bound = np.full(size.shape, _LARGEST_EXPONENT)
        log_compensated = increasing_root(
            lambda trial: np.log(self._steady_stress(trial)) - log_size, -bound, bound
        )
        return np.sign(stress) * _rate(self, log_compensated, temperature)

    def _stress_ratio(self, log_compensated: Array) -> Array:
        return arcsinh_exp(self.rate_sensitivity * log_compensated) / self.stress_multiplier

    def _saturated_resistance(self, log_compensated: Array) -> Array:
        return self.saturation_resistance * np.exp(self.saturation_exponent * log_compensated)

    def _steady_stress(self, log_compensated: Array) -> Array:
        return self._stress_ratio(log_compensated) * self._saturated_resistance(log_compensated)


CreepLaw = GarofaloConstants | AnandConstants


def log_sinh(value: Real) -> Array:
    """Return ``log(sinh(value))``, without overflow.

    Derived here. Holds for any ``value`` [-] from zero up.
    """
    with np.errstate(divide="ignore"):
        return value + np.log(-np.expm1(-2 * np.asarray(value, float))) - _LOG_TWO


def arcsinh_exp(value: Real) -> Array:
    """Return ``arcsinh(exp(value))``, the inverse of `log_sinh`, without overflow.

    Derived here. Holds for any ``value`` [-].
    """
    excess = np.maximum(np.subtract(value, _LARGEST_EXPONENT), 0.0)
    return np.arcsinh(np.exp(np.minimum(value, _LARGEST_EXPONENT))) + excess


def _log_compensated_rate(law: CreepLaw, rate: Real, temperature: Real) -> Array:
    """Return ln Z. A rate of zero counts as the smallest number, so that ln Z stays finite."""
    size = np.maximum(np.abs(rate), np.finfo(float).tiny)
    return np.log(size) - np.log(law.rate_factor) + law.activation_temperature / temperature


def _rate(law: CreepLaw, log_compensated: Array, temperature: Real) -> Array:
    log_rate = log_compensated + np.log(law.rate_factor) - law.activation_temperature / temperature
    return np.exp(np.minimum(log_rate, _LARGEST_EXPONENT))
