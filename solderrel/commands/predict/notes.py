"""What a reader of a prediction must be told beside its numbers."""

from collections.abc import Sequence

from solderrel.engine.prediction import Prediction
from solderrel.notices import Doubt, Notice, Topic
from solderrel.words import count, some_of

_MOST_STAND_INS_IN_BRIEF = 2
_MOUNTING_KEYS = ("underfill", "coating", "potting")


def notes(prediction: Prediction, *, brief: bool = False) -> list[str]:
    """Return each warning once, with the parts that it concerns.

    In brief, only the worst parts say which stand-in they are modelled by.
    """
    concerned: dict[Notice, list[str]] = {}
    for part in prediction.sites:
        for warning in _remarks(part.warnings):
            concerned.setdefault(warning, []).append(part.ref)
    stand_ins = [warning for warning in concerned if warning.topic is Topic.STAND_IN]
    if brief and len(stand_ins) > _MOST_STAND_INS_IN_BRIEF + 1:
        others = [
            ref for each in stand_ins[_MOST_STAND_INS_IN_BRIEF:] for ref in concerned.pop(each)
        ]
        concerned[Notice("stand-in", "Also modelled by a stand-in; explain says which.")] = others
    of_parts = [
        warning.message
        if len(names) == len(prediction.sites)
        else f"{some_of(names, 3)}: {warning.message}"
        for warning, names in concerned.items()
    ]
    return [*(warning.message for warning in _remarks(prediction.warnings)), *of_parts]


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
        f"{part.family}{by.format(part.model)} ({count(part.validation.tests, 'test')})"
        for part in parts
        if part.validation.validated and not part.is_anchored
    }
    unchecked = {part.family for part in parts if not part.validation.validated}
    sentences = [f"Validated in chamber tests: {', '.join(sorted(checked))}."] if checked else []
    if unchecked:
        sentences.append(
            f"Not validated as described here: {', '.join(sorted(unchecked))}; anchor these on a "
            "vendor's test."
        )
    sentences.append("No field life has been checked against returns.")
    declared = {key.removeprefix("board.") for part in parts for key in part.working.stated}
    undeclared = [key for key in _MOUNTING_KEYS if key not in declared]
    left_out = (
        f"Not declared, so not included: {', '.join(undeclared)}. Each can change life severalfold."
    )
    return [" ".join(sentences), *([left_out] if undeclared else [])]
