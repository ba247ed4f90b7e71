"""The solder constants of Goldmann's method, and the warnings that go with them."""

from collections.abc import Iterator

from solderrel.commands.c4.goldmann import balanced_radius_ratio
from solderrel.frozen import frozen
from solderrel.notices import Notice

CYCLING_HARDENING = 0.58
FRACTURE_HARDENING = 0.35
FATIGUE_EXPONENT = 1.9
USUAL_RADIUS_RATIOS = (1.0, 1.5)


@frozen
class Exponents:
    """Solder hardens as ``strain**hardening``, and lasts as ``strain**-fatigue``."""

    hardening: float
    fatigue: float
    warnings: tuple[Notice, ...]


def exponents(*, hardening: float | None, fatigue: float | None) -> Exponents:
    """Fill in Goldmann's values for whichever is not given, and say so."""
    assumed = [
        f"the {name} exponent {default}"
        for name, given, default in (
            ("hardening", hardening, CYCLING_HARDENING),
            ("fatigue", fatigue, FATIGUE_EXPONENT),
        )
        if given is None
    ]
    return Exponents(
        hardening or CYCLING_HARDENING,
        fatigue or FATIGUE_EXPONENT,
        (assumed_solder(" and ".join(assumed)),) if assumed else (),
    )


def assumed_solder(what: str) -> Notice:
    return Notice(
        "assumed-solder",
        f"Assumed {what}, as Goldmann did for 5Sn95Pb. For any other alloy, give your own.",
    )


def strength_ratio_warnings(strength_ratio: float) -> Iterator[Notice]:
    low, high = USUAL_RADIUS_RATIOS
    if not low <= balanced_radius_ratio(strength_ratio) <= high:
        yield Notice(
            "strength-ratio",
            f"A strength ratio of {strength_ratio:.3g} is outside the {low**2:g} to {high**2:g} "
            "that Goldmann saw.",
        )
