"""The probability of meeting a target, and the input most worth finding out, in words."""

from solderrel.engine.spreads import IfTested, Unknown
from solderrel.render.life_words import LifeScale
from solderrel.words import rounded_percent, some_of, stated_percent, trimmed


def chance_words(probability: float) -> str:
    """Give a probability no more exactly than its sampling and its tails allow.

    It is rounded down, so that one which falls just short of a verdict's bound never reads as it.
    """
    whole = int(100 * probability + 1e-9)
    words = "over 99" if probability > 0.99 else "under 1" if probability < 0.01 else str(whole)
    return f"{words} %"


def probability_sentence(probability: float) -> str:
    """Say how likely a board is to meet its target."""
    return f"The chance that the board meets its target is {chance_words(probability)}."


def demand_sentence(chance: float) -> str:
    return f"A chance of {stated_percent(chance)} is demanded."


def if_tested_sentence(worth: IfTested, scale: LifeScale) -> str:
    """Say what a chamber test of a part would buy."""
    return (
        f"A chamber test of {some_of(worth.refs, 2)} would set its life, and narrow its range of "
        f"{scale.span(worth.years_to_target_range)} {scale.unit}. If it bore out the prediction, "
        f"the range would be {scale.span(worth.tested_years_to_target_range)}."
    )


def unknown_name(unknown: Unknown) -> str:
    """Name an input with its parts: ``die of U1``, ``board.cte``."""
    if unknown.load:
        return f"{unknown.key} ({unknown.load})"
    return f"{unknown.key} of {some_of(unknown.refs, 1)}" if unknown.refs else unknown.key


def unknown_sentence(unknown: Unknown) -> str:
    """Say what to find out, and why."""
    subject = f"the {unknown.description}"
    if unknown.refs:
        subject += f" of {some_of(unknown.refs, 2)}"
    elif unknown.key.startswith("board."):
        subject = f"the board's {unknown.description}"
    unit = f" {unknown.unit}" if unknown.unit else ""
    ends = f"{unknown.low:.3g} to {unknown.high:.3g}{unit}"
    assumed = f" (assumed {unknown.value:.3g}{unit})" if unknown.origin == "assumed" else ""
    narrows = f" Knowing it would narrow the range by {rounded_percent(unknown.range_narrowing)}."
    return (
        f"Worth finding out: {subject}{assumed}. Values from {ends} would multiply the life by "
        f"between {trimmed(unknown.life_factor_low, 2)} and {trimmed(unknown.life_factor_high, 2)}."
        f"{narrows if unknown.range_narrowing else ''}"
    )
