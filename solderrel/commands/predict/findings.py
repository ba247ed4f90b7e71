"""The mechanisms that give a margin, within a prediction. Each one's own command shows it."""

from collections.abc import Iterator
from importlib import import_module
from types import ModuleType

from solderrel.commands.predict.background import Background
from solderrel.engine.mechanism import Finding
from solderrel.engine.prediction import Prediction
from solderrel.render.document import Block, Heading, Plot


def finding_blocks(prediction: Prediction) -> Iterator[Block]:
    """Yield a section of a few lines for each."""
    for finding, view in _with_views(prediction):
        yield Heading(finding.subject.capitalize())
        yield from view.brief_section(finding.result)


def finding_sections(background: Background) -> Iterator[Block]:
    """Yield each in full, with its pictures and what to change."""
    for finding, view in _with_views(background.prediction):
        yield Heading(finding.subject.capitalize())
        yield from view.full_section(finding.result, background.changes(finding))


def finding_loads(prediction: Prediction) -> Iterator[str]:
    for finding, view in _with_views(prediction):
        yield view.loads_sentence(finding.result)


def finding_plots(prediction: Prediction) -> Iterator[Plot]:
    for finding, view in _with_views(prediction):
        yield from view.plots(finding.result)


def _with_views(prediction: Prediction) -> Iterator[tuple[Finding, ModuleType]]:
    for finding in prediction.findings:
        if finding.command:
            yield finding, import_module(f"solderrel.commands.{finding.command}.view")
