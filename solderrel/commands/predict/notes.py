"""What a reader of a prediction must be told beside its numbers."""

from collections.abc import Sequence

from solderrel.commands.predict.verdict_words import validation_sentence
from solderrel.design.families import family_words
from solderrel.engine.prediction import Prediction
from solderrel.notices import Doubt, Notice, Topic, is_particular
from solderrel.render.life_words import alike, life_scale
from solderrel.render.uncertainty_words import if_tested_sentence, unknown_sentence
from solderrel.words import count, some_of

_OF_WHAT_A_PART_IS = (
    Topic.STAND_IN,
    Topic.OPEN_KIND,
    Topic.ESTIMATED_BODY,
    Topic.NOT_COVERED,
    Topic.RECALLED,
)
"""A real board has dozens. They matter for the few parts that decide its life."""
_DECIDING_SHARE, _MOST_DECIDING = 0.2, 3
_MOST_UNKNOWNS = 2
_MOUNTING_KEYS = ("underfill", "coating", "potting")


def notes(prediction: Prediction) -> list[str]:
    """Return each warning once, with the parts that it concerns."""
    return [text for text, _ in _sorted_out(prediction)]


def all_notes(prediction: Prediction) -> list[str]:
    """Return the warnings, the caveats of every run, and what is most worth finding out."""
    unknowns = map(unknown_sentence, prediction.unknowns[:_MOST_UNKNOWNS])
    worth, scale = prediction.if_tested, life_scale(prediction.assembly)
    tested = [if_tested_sentence(worth, scale)] if worth else []
    return [*notes(prediction), *standing_notes([prediction]), *unknowns, *tested]


def brief_notes(prediction: Prediction) -> list[str]:
    """Return what is particular to this run, then one line that stands for the rest."""
    shown = [text for text, matters in _sorted_out(prediction) if matters]
    if prediction.certainty == "marginal":
        shown += map(unknown_sentence, prediction.unknowns[:1])
    if not prediction.sites:
        return shown
    return [*shown, f"{validation_sentence(prediction)} For more, add --verbose."]


def _sorted_out(prediction: Prediction) -> list[tuple[str, bool]]:
    """Return each warning's text, and whether it is particular to this run."""
    concerned: dict[Notice, list[str]] = {}
    of_mechanisms: dict[object, set[str]] = {}
    for part in prediction.sites:
        of_mechanisms.setdefault(part.design.mechanism, set()).add(part.ref)
        for warning in _remarks(part.warnings):
            concerned.setdefault(warning, []).append(part.ref)
    deciding = {
        part.ref
        for rank, group in enumerate(alike(prediction.sites))
        if (rank < _MOST_DECIDING and prediction.misses_alone(group[0]))
        or sum(each.failure_share for each in group) >= _DECIDING_SHARE
        for part in group
    }
    found = [(each.message, is_particular(each)) for each in _remarks(prediction.warnings)]
    for warning, names in concerned.items():
        whose = "" if set(names) in of_mechanisms.values() else f"{some_of(names, 3)}: "
        is_minor = warning.topic in _OF_WHAT_A_PART_IS and deciding.isdisjoint(names)
        found.append((whose + warning.message, is_particular(warning) and not is_minor))
    return found


def _remarks(notices: Sequence[Notice]) -> list[Notice]:
    """Doubts are listed on their own."""
    return [notice for notice in notices if not isinstance(notice, Doubt)]


def standing_notes(predictions: Sequence[Prediction]) -> list[str]:
    """Say once what stands behind the lives, and what they leave out."""
    parts = [part for prediction in predictions for part in prediction.sites]
    if not parts:
        return []
    by = " by {}" if len({part.model for part in parts}) > 1 else ""
    checked = {
        f"{family_words(part.family)}{by.format(part.model)} "
        f"({count(part.validation.tests, 'test')})"
        for part in parts
        if part.validation.validated and not part.is_anchored
    }
    unchecked = {family_words(part.family) for part in parts if not part.validation.validated}
    sentences = [f"Validated in chamber tests: {', '.join(sorted(checked))}."] if checked else []
    if unchecked:
        sentences.append(
            f"Not validated as described here: {', '.join(sorted(unchecked))}; anchor these on a "
            "vendor's test."
        )
    if simulated := {
        family_words(part.family)
        for part in parts
        if part.validation.checked_against_finite_elements
    }:
        sentences.append(f"Trends checked against finite elements: {', '.join(sorted(simulated))}.")
    sentences.append("No field life has been checked against returns.")
    undeclared = undeclared_mountings(predictions)
    left_out = (
        f"Not declared, so not included: {', '.join(undeclared)}. Each can change life severalfold."
    )
    return [" ".join(sentences), *([left_out] if undeclared else [])]


def undeclared_mountings(predictions: Sequence[Prediction]) -> list[str]:
    """Return what may hold a board's parts, of which its files say nothing."""
    stated = (part.working.stated for each in predictions for part in each.sites)
    declared = {key.removeprefix("board.") for inputs in stated for key in inputs}
    return [key for key in _MOUNTING_KEYS if key not in declared]
