"""What a report and its pictures show beyond a prediction's own result."""

from __future__ import annotations

from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING

from solderrel.engine.mechanism import Finding
from solderrel.engine.prediction import PartPrediction, Prediction

if TYPE_CHECKING:
    from solderrel.commands.advise.result import Advice
    from solderrel.commands.explain.analysis import ModelCard, ShownWorking
    from solderrel.engine.counting.log_profile import LogProfile
    from solderrel.engine.outlook import Outlook


class Background:
    """Each piece is worked out, and its code loaded, only for a format that shows it."""

    def __init__(self, prediction: Prediction) -> None:
        self.prediction = prediction

    @cached_property
    def advice(self) -> Advice | None:
        """None with no part, or with a model that is too slow to run for every change."""
        from solderrel.commands.advise.analysis import advise

        sites = self.prediction.sites
        if not sites or any(site.design.is_slow for site in sites):
            return None
        return advise(self.prediction, tries_clear_parts=False)

    @cached_property
    def outlook(self) -> Outlook | None:
        from solderrel.engine.outlook import outlook

        return outlook(self.prediction)

    @cached_property
    def history(self) -> LogProfile | None:
        from solderrel.commands.profile.history import weakest_history

        return weakest_history(self.prediction)

    def working(self, site: PartPrediction) -> ShownWorking:
        from solderrel.commands.explain.analysis import working_of

        return working_of(self.prediction, site)

    def model(self, site: PartPrediction) -> ModelCard:
        from solderrel.commands.explain.analysis import model_card

        return model_card(site)

    def changes(self, finding: Finding) -> object:
        """Return what would raise a finding's margin, as its own command works that out."""
        analysis = import_module(f"solderrel.commands.{finding.command}.analysis")
        return analysis.changes_for(finding.result)
