"""Quantities as people write them, to and from the SI values used inside."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import field
from functools import lru_cache
from typing import TypeVar

from solderrel.arrays import Array
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen

MM = 1e-3
MICRON = 1e-6
INCH = 0.0254
MIL = INCH / 1000
GRAVITY = 9.80665
GRAM = 1e-3
POUND = 453.59237 * GRAM
GRAM_FORCE = 9.80665e-3
POUND_FORCE = 453.59237 * GRAM_FORCE
PSI = POUND_FORCE / INCH**2
MPA = 1e6
GPA = 1e9
PPM = 1e-6
MICROSTRAIN = 1e-6
ZERO_CELSIUS = 273.15
MINUTE = 60.0
HOUR = 3600.0
DAY = 24 * HOUR
DAYS_PER_YEAR = 365
YEAR = DAYS_PER_YEAR * DAY
FIT = 1 / (1e9 * HOUR)
"""One failure in 1e9 hours, as a rate per second."""

_Value = TypeVar("_Value", float, Array)


@frozen(eq=False)
class Dimension:
    """A kind of quantity: the unit it is shown in, and the units it may be written in."""

    name: str
    unit: str
    scales: Mapping[str, float]
    zeros: Mapping[str, float] = field(default_factory=dict)

    def to_si(self, value: _Value, unit: str = "") -> _Value:
        """Convert from ``unit``, by default the one this dimension is shown in."""
        key = self._key(unit)
        return value * self.scales[key] + self.zeros.get(key, 0.0)

    def from_si(self, value: _Value, unit: str = "") -> _Value:
        """Convert to ``unit``, by default the one this dimension is shown in."""
        key = self._key(unit)
        return (value - self.zeros.get(key, 0.0)) / self.scales[key]

    def shown(self, value: float) -> float:
        """Convert to the shown unit, without the last-digit noise of a round trip."""
        return float(
            f"{round(self.from_si(value), 10) if self.zeros else self.from_si(value):.13g}"
        )

    def format(self, value: float, digits: int = 4) -> str:
        """Write an SI value as text that `parse` reads back, such as ``1.6 mm``."""
        return f"{float(f'{self.shown(value):.{digits}g}'):.12g} {self.unit}".rstrip()

    def _key(self, unit: str) -> str:
        key = _plain_unit(unit or self.unit)
        if key not in self.scales:
            raise InputError(
                f"{quote(unit)} is not a unit of {self.name}",
                f"Use a unit such as {self.unit}." if self.unit else "Give a plain number.",
            )
        return key


def _spelt(table: Mapping[str, float]) -> dict[str, float]:
    return {word: scale for words, scale in table.items() for word in words.split()}


_LENGTHS = _spelt(
    {
        "m metre metres meter meters": 1.0,
        "cm": 1e-2,
        "mm millimetre millimetres millimeter millimeters": MM,
        "um micron microns micrometre micrometres micrometer micrometers": MICRON,
        "nm": 1e-9,
        'in inch inches "': INCH,
        "mil mils thou": MIL,
    }
)
_DEGREES = _spelt({"k kelvin c celsius": 1.0, "f fahrenheit": 5 / 9})
_FAHRENHEIT_ZERO = ZERO_CELSIUS - 32 * 5 / 9

LENGTH = Dimension("length", "mm", _LENGTHS)
AREA = Dimension("area", "mm2", {f"{unit}2": scale**2 for unit, scale in _LENGTHS.items()})
VOLUME = Dimension("volume", "mm3", {f"{unit}3": scale**3 for unit, scale in _LENGTHS.items()})
_STRESSES = _spelt(
    {
        "pa n/m2 j/m3": 1.0,
        "kpa": 1e3,
        "mpa n/mm2 mj/mm3 mj/m3": MPA,
        "gpa": GPA,
        "psi lbf/in2": PSI,
        "ksi kpsi": 1e3 * PSI,
        "mpsi msi": 1e6 * PSI,
        "gf/mil2": GRAM_FORCE / MIL**2,
    }
)
STRESS = Dimension("stress or energy density", "MPa", _STRESSES)
MODULUS = Dimension("modulus", "GPa", _STRESSES)
FORCE = Dimension(
    "force", "N", {"n": 1.0, "gf": GRAM_FORCE, "kgf": 1e3 * GRAM_FORCE, "lbf": POUND_FORCE}
)
STIFFNESS = Dimension(
    "stiffness",
    "N/mm",
    _spelt({"n/m": 1.0, "n/mm kn/m": 1e3, "lbf/in lb/in": POUND_FORCE / INCH}),
)
EXPANSION = Dimension(
    "thermal expansion",
    "ppm/K",
    {
        f"{strain}/{degree}": size / _DEGREES[degree]
        for strain, size in {"ppm": PPM, "um/m": PPM, "uin/in": PPM, "1": 1.0, "": 1.0}.items()
        for degree in "kcf"
    },
)
TEMPERATURE = Dimension(
    "temperature",
    "C",
    _DEGREES,
    _spelt({"c celsius": ZERO_CELSIUS, "f fahrenheit": _FAHRENHEIT_ZERO}),
)
TEMPERATURE_DIFFERENCE = Dimension("temperature difference", "K", _DEGREES)
TIME = Dimension(
    "time",
    "min",
    _spelt(
        {
            "us": 1e-6,
            "ms": 1e-3,
            "s sec secs second seconds": 1.0,
            "min mins minute minutes": MINUTE,
            "h hr hrs hour hours": HOUR,
            "d day days": DAY,
            "week weeks": 7 * DAY,
            "month months": YEAR / 12,
            "y yr yrs year years": YEAR,
        }
    ),
)
RATE = Dimension(
    "rate", "/s", _spelt({"/s 1/s": 1.0, "/min 1/min": 1 / MINUTE, "/h 1/h": 1 / HOUR})
)
MASS = Dimension(
    "mass",
    "g",
    _spelt({"g gram grams": GRAM, "mg": 1e-6, "kg": 1.0, "oz": POUND / 16, "lb lbs": POUND}),
)
DENSITY = Dimension(
    "density",
    "kg/m3",
    _spelt({"kg/m3": 1.0, "g/cm3 g/cc g/ml mg/mm3": 1e3, "lb/in3": POUND / INCH**3}),
)
FREQUENCY = Dimension("frequency", "Hz", {"hz": 1.0, "khz": 1e3})
ACCELERATION = Dimension("acceleration", "g", _spelt({"g gn gpeak gpk": GRAVITY, "m/s2": 1.0}))
SPECTRAL_DENSITY = Dimension(
    "spectral density",
    "g2/Hz",
    _spelt({"g2/hz gn2/hz grms2/hz": GRAVITY**2, "(m/s2)2/hz m2/s4/hz m2/s3": 1.0}),
)
STRAIN = Dimension(
    "strain", "microstrain", _spelt({"microstrain ue uε ustrain um/m ppm": MICROSTRAIN, "%": 1e-2})
)
POWER = Dimension("power", "W", _spelt({"w watt watts": 1.0, "mw": 1e-3, "kw": 1e3}))
THERMAL_RESISTANCE = Dimension("thermal resistance", "K/W", _spelt({"k/w c/w": 1.0}))
CONDUCTIVITY = Dimension(
    "thermal conductivity", "W/mK", _spelt({"w/mk w/(mk) w/m/k w/m·k w/(m·k) w/m-k w/(m*k)": 1.0})
)
HEAT_TRANSFER = Dimension(
    "heat transfer",
    "W/m2K",
    _spelt({"w/m2k w/(m2k) w/m2/k w/m2·k w/(m2·k) w/m2-k w/(m2*k) w/m2c w/(m2c)": 1.0}),
)
FRACTION = Dimension("fraction", "%", _spelt({"% percent": 1e-2, "ppm": PPM}))
ANGLE = Dimension("angle", "deg", _spelt({"deg degree degrees °": math.pi / 180, "rad": 1.0}))
NUMBER = Dimension("a plain number", "", {"": 1.0})
YEARS = Dimension(
    "years", "", {"": 1.0} | _spelt({"y yr yrs year years": 1.0, "month months": 1 / 12})
)
CYCLES = Dimension("cycles", "", {"": 1.0} | _spelt({"cycle cycles": 1.0}))

_NUMERAL = r"[-+]?(?:\d+(?: \d{3}(?!\d))*(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMERAL})\s*(.*)", re.DOTALL)
_RANGE_MARK = re.compile(r"\.{2,3}|\sto\s")
_TOLERANCE_MARK = re.compile(r"±|\+/?-")
_SIZE_MARK = re.compile(r"[xX×*]")
_LONGEST = 200


def parse(text: str, dimension: Dimension) -> float:
    """Return the SI value of a quantity such as ``1.6 mm`` or ``-40 °C``."""
    return _parse_alike([_tidy(text)], dimension)[0]


def parse_range(text: str, dimension: Dimension) -> tuple[float, float]:
    """Return both ends of ``-40..125 C`` or ``1 mm to 2 mm``, in the order written."""
    ends = _RANGE_MARK.split(_tidy(text))
    if len(ends) != 2:
        example = f"1..2 {dimension.unit}".rstrip()
        raise InputError(f"{quote(text)} is not a range", f'Write it like "{example}".')
    first, last = _parse_alike(ends, dimension)
    return first, last


def parse_size(text: str) -> tuple[float, ...]:
    """Return the one or two sides of ``17 mm`` or ``7 x 5 mm``."""
    sides = _SIZE_MARK.split(_tidy(text))
    if len(sides) > 2:
        raise InputError(f"{quote(text)} has more than two sides", 'Write it like "7 x 5 mm".')
    return tuple(_parse_alike(sides, LENGTH))


def parse_uncertain(text: str, dimension: Dimension) -> tuple[float, tuple[float, float] | None]:
    """Return a value and its limits from ``1.6 +- 0.1 mm``, ``1.6 mm ± 10 %`` or ``14..18 ppm/K``.

    A range stands for its middle, and a plain quantity has no limits.
    """
    text = _tidy(text)
    if _RANGE_MARK.search(text):
        low, high = sorted(parse_range(text, dimension))
        return (low + high) / 2, (low, high)
    nominal, *tolerances = _TOLERANCE_MARK.split(text, maxsplit=1)
    if not tolerances:
        return parse(text, dimension), None
    amount, unit = _split(tolerances[0])
    if unit == "%" and dimension is not FRACTION:
        if dimension.zeros:
            raise InputError("a temperature has no percentage", 'Write it like "65 C +- 5 K".')
        value = parse(nominal, dimension)
        width = abs(value * amount / 100)
    else:
        number, nominal_unit = _split(nominal)
        value = parse(f"{number!r} {nominal_unit or unit}", dimension)
        difference = TEMPERATURE_DIFFERENCE if dimension is TEMPERATURE else dimension
        width = abs(difference.to_si(amount, unit or nominal_unit))
    return value, (value - width, value + width)


def parse_number(text: str) -> float:
    """Read a number with a decimal point or comma; refuse one that could be either."""
    digits = _tidy(text).replace(" ", "")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(
            f"the comma in {quote(text)} may mark thousands or decimals",
            f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}.",
        )
    grouped = re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits)
    try:
        number = float(digits.replace(",", "" if grouped else "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{quote(text)} is not a finite number", "Write it like 1.6 or 37e6.")
    return number


def may_mark_thousands(text: str) -> bool:
    """Tell whether a count such as ``1.000`` or ``2.555`` may have a point between thousands."""
    return bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text.strip()))


def _parse_alike(texts: list[str], dimension: Dimension) -> list[float]:
    """Parse quantities of which only the last need carry the unit."""
    pairs = [_split(text) for text in texts]
    last_number, last_unit = pairs[-1]
    if not last_unit and dimension.unit:
        as_share = dimension is FRACTION and 0 < last_number < 1
        meant = 100 * last_number if as_share else last_number
        raise InputError(
            f"{last_number:g} has no unit", f'Write it like "{meant:g} {dimension.unit}".'
        )
    return [dimension.to_si(number, unit or last_unit) for number, unit in pairs]


def _split(text: str) -> tuple[float, str]:
    match = _QUANTITY.fullmatch(text.strip())
    if not match:
        raise InputError(
            f"{quote(text.strip())} does not start with a number",
            'Write a number and its unit, like "1.6 mm" or "65 C".',
        )
    return parse_number(match[1]), match[2]


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        raise InputError(f"{quote(text)} is too long for a quantity", "Give a number and a unit.")
    if text.isascii():
        return text.strip()
    # NFKC would turn the ordinal sign, often typed for a degree, into a letter.
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    return re.sub("[−–‐‑]", "-", text).strip()


@lru_cache(maxsize=256)
def _plain_unit(unit: str) -> str:
    plain = re.sub(r"[\s^]", "", _tidy(unit).lower()).replace("μ", "u")
    return re.sub(r"(?:°|degrees?|deg\.?)(?=[cfk])", "", plain)
