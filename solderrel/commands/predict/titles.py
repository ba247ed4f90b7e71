"""What a report is called."""

from collections.abc import Sequence

from solderrel.engine.prediction import Prediction

_LONGEST_RUNNING_TITLE = 60


def title(prediction: Prediction) -> str:
    return prediction.assembly.title_block.get("title", f"{topic([prediction])}: {prediction.name}")


def running_title(prediction: Prediction) -> str:
    """Return what ties each printed page to the one that is signed."""
    stated = prediction.assembly.title_block
    revision = f"revision {stated['revision']}" if "revision" in stated else ""
    named = title(prediction)[:_LONGEST_RUNNING_TITLE]
    return ", ".join(filter(None, (named, stated.get("document"), revision)))


def topic(predictions: Sequence[Prediction]) -> str:
    """Return what a report is about, which is more than joints if holes or shaking count."""
    is_wider = any(each.findings or len(each.sites) > len(each.parts) for each in predictions)
    return "Board reliability" if is_wider else "Solder-joint life"
