"""The verdict, and what stands behind it, in sentences."""

import math

from solderrel.engine.prediction import Prediction
from solderrel.render.document import Banner, Text
from solderrel.render.life_words import allowed, life_scale
from solderrel.render.uncertainty_words import demand_sentence, probability_sentence
from solderrel.render.verdict_blocks import verdict_tone
from solderrel.words import percent, rounded_percent, stated_percent

_LEAST_FAILED = 1e-4
_NEARLY_ALL = 0.99
_MOST_OF_THE_RISK = 0.9


def verdict(prediction: Prediction) -> Text:
    """Say whether the board meets its target, when it fails, and how sure that is."""
    others = (each.summary for each in prediction.findings if each is not prediction.deciding)
    sentences = [reason(prediction), *lives_sentences(prediction), *others]
    if prediction.verdict == "no-target":
        in_cycles = life_scale(prediction.assembly).unit == "cycles"
        sentences.append(f"Give {'--target-cycles' if in_cycles else '--years'} for a verdict.")
    tone = verdict_tone(prediction.verdict, prediction.certainty)
    return Text(f"{prediction.headline}: {' '.join(dict.fromkeys(sentences))}", tone)


def banner(prediction: Prediction) -> Banner:
    tone = verdict_tone(prediction.verdict, prediction.certainty)
    return Banner(prediction.headline, reason(prediction), tone)


def reason(prediction: Prediction) -> str:
    """Give the verdict's reason in one sentence, with three numbers at most."""
    if prediction.verdict == "error":
        return f"{prediction.source} could not be assessed."
    if prediction.deciding:
        return prediction.deciding.summary
    return next(iter(lives_sentences(prediction)), "No part could be assessed.")


def lives_sentences(prediction: Prediction) -> list[str]:
    """Say how many boards fail by the target, when the allowed share has, and with what chance."""
    board, target = prediction.board, prediction.assembly.target
    if board.years_to_target is None:
        return []
    scale, limit = life_scale(prediction.assembly), allowed(prediction)
    life, ends = scale.life(board.years_to_target), scale.span(board.years_to_target_range)
    is_bound = _rests_on_survival(prediction)
    at_least = (
        "at least " if is_bound and board.years_to_target * scale.per_year <= scale.longest else ""
    )
    when = f"It takes {at_least}{life} {scale.unit} for {limit} of boards to fail"
    if math.isinf(board.years_to_target):
        when, ends = f"The loads never fail {limit} of boards", life
    if not target.years or board.fraction_failed is None:
        return [f"{when}.", *([] if ends == life else [f"The 90 % range is {ends} {scale.unit}."])]
    failed = _share_of_boards(board.fraction_failed, target.max_failed.value, is_bound)
    which = "the default" if target.max_failed.origin == "default" else "a"
    sentences = [
        f"{failed} of boards fail in {scale.stated(target.years)}, against {which} target of "
        f"{limit}{_reservation(prediction)}.",
        f"{when}." if ends == life else f"{when} (90 % range: {ends}).",
    ]
    if board.probability_of_meeting_target is not None:
        sentences.append(probability_sentence(board.probability_of_meeting_target))
    if target.chance:
        sentences.append(demand_sentence(target.chance))
    return sentences


def validation_sentence(prediction: Prediction) -> str:
    """Say how much of the risk rests on parts that no test validates."""
    share = prediction.board.unvalidated_share
    if not any(site.failure_share for site in prediction.sites):
        return "The models find no damage under these loads."
    if not share:
        return "Chamber tests stand behind the parts that carry the risk."
    amount = (
        "All"
        if not any(site.validation.validated for site in prediction.sites)
        else "Nearly all"
        if share > _NEARLY_ALL
        else rounded_percent(max(share, 0.01))
    )
    return f"{amount} of the risk rests on parts that no test validates."


def _rests_on_survival(prediction: Prediction) -> bool:
    """A test with no failure gives only a least life, and such parts may carry the risk."""
    shares = (site.failure_share for site in prediction.sites if site.working.survived_cycles)
    return sum(shares) > _MOST_OF_THE_RISK


def _share_of_boards(fraction: float, allowed_fraction: float, is_bound: bool) -> str:
    if fraction < (least := min(_LEAST_FAILED, allowed_fraction / 10)):
        return f"Under {stated_percent(least)}"
    if is_bound:
        return f"Up to {percent(fraction)}"
    return f"Over {stated_percent(_NEARLY_ALL)}" if fraction > _NEARLY_ALL else percent(fraction)


def _reservation(prediction: Prediction) -> str:
    """Say why the numbers before it do not settle the verdict."""
    board, target = prediction.board, prediction.assembly.target
    if prediction.verdict == "pass" or prediction.deciding:
        return ""
    if prediction.verdict == "fail":
        is_met = (board.years_to_target or 0.0) >= (target.years or 0.0)
        return ", but not with the chance that is demanded" if is_met else ""
    if prediction.doubts:
        return ", but doubts remain"
    return ", but the uncertainty makes a miss more likely than not"
