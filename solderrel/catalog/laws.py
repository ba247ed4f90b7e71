"""The keys of each kind of named constant set, by the ``law`` that a ``[constants.NAME]`` names."""

from dataclasses import replace
from typing import Any

from solderrel import units
from solderrel.design.inputs import Input
from solderrel.design.keys import CTE, PART, YOUNG
from solderrel.design.kinds import TEXT, Choice, Flag, Kind, Name, Quantity, Whole
from solderrel.design.load import LOAD
from solderrel.design.sections import Key, Section
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.units import LENGTH, NUMBER, RATE, STRESS, TEMPERATURE_DIFFERENCE, Dimension

DUCTILITY_PACKAGES = ("ceramic", "plastic-leadless", "plastic-bga")
SURROGATE_PREDICTORS = ("pitch", "ball_diameter", "body")


@frozen
class Unit(Kind):
    """The name of a unit, such as ``psi``."""

    dimension: Dimension

    def read(self, raw: object) -> Input:
        name = super().read(raw)
        self.dimension.to_si(1.0, name.value)
        return name


@frozen
class Span(Quantity):
    """The least and the greatest value: ``"0.1..0.5 MPa"``, or ``[0.1, 0.5]`` without a unit."""

    def read(self, raw: object) -> Input:
        text = " to ".join(map(str, raw)) if isinstance(raw, list) else self._text(raw)
        low, high = units.parse_range(text, self.dimension)
        self.check(low, raw)
        self.check(high, raw)
        if low > high:
            raise InputError(f"{quote(raw)} starts above its end", "Swap the two values.")
        return Input((low, high))

    def schema(self) -> dict[str, Any]:
        return {"type": ["string", "array"]}

    def shown(self, value: Any) -> Any:
        return [self.dimension.shown(end) for end in value]

    def written(self, value: Any) -> Any:
        ends = [Quantity.written(self, end) for end in value]
        return f"{ends[0].split()[0]}..{ends[1]}" if self.unit else ends


def _number(least: float, most: float, description: str) -> Key:
    return Key(Quantity(NUMBER, least, most), description, required=True)


def _factor(description: str) -> Key:
    return _number(1e-30, 1e30, description)


def _stress(description: str) -> Key:
    return Key(Quantity(STRESS, 1e-3, 1e8), description, required=True)


_SOLDER = {"solder": Key(PART.keys["solder"].kind, "The one solder that it holds for.")}
_SCOPE = _SOLDER | {
    "family": Key(PART.keys["family"].kind, "The one family that it holds for."),
    "tests": Key(Whole(least=1, most=1_000_000), "How many tests it was fitted to."),
    "range_factors": Key(Span(NUMBER, 1e-9, 1e9), "Factors on a life that bound its range."),
}
_ENERGY_UNIT = {"energy_unit": Key(Unit(STRESS), "The law's unit of energy.", required=True)}
_LENGTH_UNIT = {"length_unit": Key(Unit(LENGTH), "The law's unit of length.", required=True)}
_ENERGY_RANGE = {"energy_range": Key(Span(STRESS, 0), "The energies that it was fitted on.")}
_LIFE_STATISTIC = {
    "single_failures": Key(Flag(), "It was fitted to single failures, not characteristic lives.")
}
_POWER = {
    "factor": _factor("A, in life = A * x^-n."),
    "exponent": _number(1e-3, 10, "n, in life = A * x^-n."),
}
_ACTIVATION = Key(
    Quantity(TEMPERATURE_DIFFERENCE, 0, 50_000),
    "Activation energy over the gas constant.",
    required=True,
)
_CREEP = {
    "solder": replace(_SOLDER["solder"], required=True),
    "rate_factor": Key(Quantity(RATE, 1e-30, 1e30), "The rate's factor.", required=True),
    "activation_temperature": _ACTIVATION,
    "temperature_range": Key(Span(units.TEMPERATURE, -270, 400), "Where it holds."),
    "cold_modulus": Key(YOUNG, "Young's modulus at the cold end of that range."),
    "hot_modulus": Key(YOUNG, "Young's modulus at its hot end."),
    "cold_cte": Key(CTE, "Thermal expansion at its cold end."),
    "hot_cte": Key(CTE, "Thermal expansion at its hot end."),
}

_KEYS = {
    "scale": {
        "model": Key(TEXT, "The model whose lives it scales.", required=True),
        "factor": Key(
            PART.keys["life_factor"].kind, "Measured over predicted life.", required=True
        ),
        "chip_type": Key(PART.keys["chip_type"].kind, "The one kind of chip that it holds for."),
        **_SCOPE,
    },
    "norris-landzberg": {
        "range_exponent": _number(0, 20, "n, on the temperature range."),
        "frequency_exponent": _number(-5, 5, "m, on the frequency."),
        "activation_temperature": replace(
            _ACTIVATION, kind=Quantity(TEMPERATURE_DIFFERENCE, -50_000, 50_000)
        ),
        "timing": Key(Choice(("cycle", "hot-dwell")), "The time whose inverse is the frequency."),
        "swing_range": Key(Span(TEMPERATURE_DIFFERENCE, 0), "The swings that it was fitted on."),
        "hot_range": Key(Span(units.TEMPERATURE, -270, 400), "The hot ends that it was fitted on."),
        **_SCOPE,
    },
    "darveaux": {
        "k1": _factor("Cycles to start a crack are k1 * energy^k2."),
        "k2": _number(-10, -1e-3, "The exponent of that law."),
        "k3": _factor("A crack grows by k3 * energy^k4 in each cycle."),
        "k4": _number(1e-3, 10, "The exponent of that law."),
        "part_factor": Key(
            Quantity(NUMBER, 0.01, 1), "A part's life over a joint's, if the law is of one joint."
        ),
        "pad_diameter_range": Key(Span(LENGTH, 0), "The pads that it was fitted on."),
        **_ENERGY_UNIT,
        **_LENGTH_UNIT,
        **_ENERGY_RANGE,
        **_LIFE_STATISTIC,
        **_SCOPE,
    },
    "surrogate": {
        "factor": _factor("Energy is this times each dimension to its exponent."),
        **{
            f"exponents.{name}": Key(Quantity(NUMBER, -20, 20), f"The exponent of {name}.")
            for name in SURROGATE_PREDICTORS
        },
        **{
            f"{name}_range": Key(Span(LENGTH, 0), f"The {name} that it was fitted on.")
            for name in SURROGATE_PREDICTORS
        },
        "ball_over_pitch_range": Key(Span(NUMBER, 0), "The ratios that it was fitted on."),
        **{
            name: replace(LOAD.keys[name], description=f"The {name} of its cycle.", required=False)
            for name in ("cold", "hot", "hot_dwell")
        },
        "cycle_time": Key(LOAD.keys["ramp"].kind, "The dwells and ramps of its cycle, together."),
        **_ENERGY_UNIT,
        **_LENGTH_UNIT,
        **_SOLDER,
    },
    "energy-power": _POWER | _ENERGY_UNIT | _ENERGY_RANGE | _LIFE_STATISTIC | _SCOPE,
    "strain-power": {
        **_POWER,
        "creep_strain_range": Key(Span(NUMBER, 0), "The strains that it was fitted on."),
        **_LIFE_STATISTIC,
        **_SCOPE,
    },
    "anand": {
        "stress_multiplier": _number(1e-3, 1e3, "xi."),
        "rate_sensitivity": _number(0.01, 1, "m."),
        "saturation_resistance": _stress("s hat."),
        "saturation_exponent": _number(0, 0.5, "n."),
        "hardening_modulus": _stress("h0."),
        "hardening_exponent": _number(1, 10, "a."),
        "initial_resistance": _stress("s0."),
        **_CREEP,
    },
    "garofalo": {
        "stress_factor_per_mpa": _number(1e-6, 100, "The factor on stress inside the sinh."),
        "stress_exponent": _number(0.5, 30, "The exponent of the sinh."),
        **_CREEP,
    },
    "silver-scaled-creep": {
        "creep": Key(Name("constants"), "The creep law at full silver.", required=True),
        "full_silver": Key(
            Quantity(units.FRACTION, 0.1, 100), "The silver at which that law holds.", required=True
        ),
        "strength_without_silver": _number(0.1, 1, "The share of its flow stress left with none."),
    },
    "engelmaier": {
        "ductility": _number(0.05, 5, "The whole coefficient 2 eps_f."),
        "exponent.base": Key(
            Quantity(NUMBER, 0.1, 2), "c0 in -c = c0 + c1 T + c2 ln(1 + t0/dwell); else tin-lead's."
        ),
        "exponent.per_kelvin": Key(Quantity(NUMBER, 0, 0.01), "c1, with T in C; else tin-lead's."),
        "exponent.per_log_dwell": Key(Quantity(NUMBER, -0.2, 0), "c2; else tin-lead's."),
        "exponent.relaxation_time": Key(Quantity(units.TIME, 0), "t0; else tin-lead's."),
        **_SOLDER,
    },
    "engelmaier-stress": {
        **{
            f"{package}.{name}": Key(
                Quantity(NUMBER, least, 5), f"{symbol} in 2 eps_f = A ln(dT) + B, for {package}."
            )
            for package in DUCTILITY_PACKAGES
            for name, symbol, least in (("slope", "A", 0.01), ("intercept", "B", -5))
        },
        "power.factor": Key(Quantity(NUMBER, 1e-3, 5), "a in 2 eps_f = a dT^b, for plastic parts."),
        "power.exponent": Key(Quantity(NUMBER, 0, 0.99), "b in that law."),
        **_SOLDER,
    },
}
LAWS = {law: Section(keys) for law, keys in _KEYS.items()}
