"""A load as it is typed in one line: ``-40..125 C, 24/day, dwell 10 min``."""

import re

from solderrel import units
from solderrel.design.load import LOAD, Load, Power, make_load
from solderrel.errors import InputError, quote
from solderrel.units import DAY, TEMPERATURE, TEMPERATURE_DIFFERENCE, TIME

_DASHED_ENDS = re.compile(
    r"\s*([-+−–]?\d+(?:[.,]\d+)*(?: ?(?:[°º]|deg ?)?[CFK℃℉])?)( ?[-−–—~] ?)"
    r"([-+−–]?\d[\d.]*(?:,\d+)?(?: ?(?:[°º]|deg ?)?[CFK℃℉]\b| ?[℃℉]|(?=\s*(?:[,;]|$))))",
    re.IGNORECASE,
)
"""The two ends, and the dash between them, of ``0-60 C`` or ``-40 – 85 °C``."""


def is_inline(text: str) -> bool:
    """Tell a condition such as ``-40..125 C, 24/day`` from a name."""
    starts_so = r"\s*[-+−–]?\d[\d.,]*\s*(?:°|deg)?\s*[CFK]?\s*(\.\.|…|to\s|/)"
    return bool(re.match(starts_so, text, re.IGNORECASE) or _DASHED_ENDS.match(text))


def inline_load(text: str, power: Power = "switched", *, back_to_back: bool = False) -> Load:
    """Read ``-40..125 C, 24/day``, with optional ``dwell 10 min`` and ``ramp 20 min``.

    A ramp may be a rate, ``ramp 10 K/min``. Cycles that run ``back_to_back``, as in a chamber,
    need no frequency once dwell and ramp are stated.
    """
    ends, *terms = re.split(r";|,(?!\d)|(?<!\d),", text)
    cold, hot = _inline_ends(ends)
    table: dict[str, object] = {
        "cold": TEMPERATURE.format(cold, 13),
        "hot": TEMPERATURE.format(hot, 13),
        "power": power,
    }
    for term in terms:
        key, value = _inline_term(term.strip(), abs(hot - cold))
        if key in table:
            raise InputError(f"{quote(text)} gives {key} twice", "Give it once.")
        table[key] = value
    if back_to_back and "per_day" not in table and "ramp" in table:
        once = make_load(LOAD.read(table | {"count": 1}), name=text)
        table["per_day"] = DAY / max(once.hot_dwell + once.cold_dwell + 2 * once.ramp, 1.0)
    if "per_day" not in table:
        chamber = f' or "{ends}, dwell 10 min, ramp 10 K/min"' if back_to_back else ""
        raise InputError(
            f"{quote(text)} does not say how often", f'Write it like "{ends}, 24/day"{chamber}.'
        )
    return make_load(LOAD.read(table), name=text.strip(), fills_period=True)


def _inline_ends(ends: str) -> tuple[float, float]:
    dashed = _DASHED_ENDS.fullmatch(ends.rstrip())
    if not dashed:
        return units.parse_range(ends.replace("/", ".."), TEMPERATURE)
    first, dash, last = dashed.groups()
    cold, hot = units.parse_range(f"{first}..{last}", TEMPERATURE)
    if dash.startswith(" ") and not dash.endswith(" ") and first[0] in "-−–" and last[0].isdigit():
        raise InputError(
            f"the dash in {quote(ends)} may be a minus sign",
            f'Write "{first}..{last}" or "{first}..-{last}".',
        )
    return cold, hot


def _inline_term(term: str, swing: float) -> tuple[str, object]:
    if slope := re.fullmatch(r"ramps?\s*[=:]?(.*)/\s*([a-z]+)", term, re.IGNORECASE):
        rate_of_change = units.parse(slope[1], TEMPERATURE_DIFFERENCE) / TIME.to_si(1.0, slope[2])
        if rate_of_change <= 0:
            raise InputError(f"{quote(term)} never ends", 'Write it like "ramp 10 K/min".')
        return "ramp", TIME.format(swing / rate_of_change, 13)
    if rate := re.fullmatch(
        r"(.*?)\s*(?:cycles?)?\s*(?:/|\bper\b|\ba\b)\s*([a-z]+)", term, re.IGNORECASE
    ):
        period = TIME.to_si(1.0, rate[2])
        # A share of a cycle a day, as in 1.429, is written with any last digit but zero.
        is_open = period > DAY or (period == DAY and rate[1].endswith("0"))
        if is_open and units.may_mark_thousands(rate[1]):
            raise InputError(
                f"the point in {quote(term)} may mark thousands or decimals",
                f"Write {rate[1].replace('.', '')} or {rate[1]}0.",
            )
        return "per_day", units.parse_number(rate[1]) * DAY / period
    if timed := re.search(r"(?:(hot|cold)[ _])?(dwell|ramp)s?\s*[=:]?", term, re.IGNORECASE):
        key = "ramp" if timed[2].lower() == "ramp" else f"{(timed[1] or 'hot').lower()}_dwell"
        return key, term.replace(timed[0], "")
    raise InputError(
        f"{quote(term)} is no part of a condition",
        'Write it like "-40..125 C, 24/day, dwell 10 min".',
    )
