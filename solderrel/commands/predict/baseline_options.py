"""The options that judge a prediction against a stored one."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.quantities import option_named
from solderrel.commands.predict.baseline import Baseline
from solderrel.design.kinds import Quantity
from solderrel.engine.prediction import Prediction
from solderrel.errors import InputError
from solderrel.units import FRACTION

DEFAULT_MARGIN = "10 %"
_PANEL = "Against an earlier revision"


@dataclass(frozen=True)
class BaselineOptions:
    baseline: Annotated[
        Path | None,
        typer.Option(
            "--baseline",
            metavar="FILE",
            help="An earlier JSON result. Exit 1 if a part got worse.",
            rich_help_panel=_PANEL,
        ),
    ] = None
    margin: Annotated[
        str | None,
        typer.Option(
            "--margin",
            metavar="SHARE",
            help=f'The share of its life that a part may lose; unstated, "{DEFAULT_MARGIN}".',
            rich_help_panel=_PANEL,
        ),
    ] = None

    @cached_property
    def _stored(self) -> tuple[list[Baseline], float] | None:
        if self.baseline is None:
            if self.margin is not None:
                raise InputError("--margin needs a baseline", "Add --baseline FILE.")
            return None
        from solderrel.commands.predict.baseline_file import read_baselines

        with option_named("--margin"):
            margin = Quantity(FRACTION, 0, 99).read(self.margin or DEFAULT_MARGIN).value
        return read_baselines(self.baseline), margin

    def check(self) -> bool:
        """Read the baseline now, so that its errors come before the work, and only once."""
        return self._stored is not None

    def compared(self, prediction: Prediction, *, alone: bool) -> Prediction:
        """Return a prediction with its comparison, if there is a baseline."""
        if self._stored is None:
            return prediction
        from solderrel.commands.predict.comparison import baseline_for, compare

        stored, margin = self._stored
        baseline = baseline_for(prediction, stored, alone=alone)
        return replace(prediction, baseline=compare(prediction, baseline, margin))
