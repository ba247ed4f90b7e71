"""The options that judge a prediction against a stored one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.quantities import option_named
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

    def comparer(self, *, alone: bool) -> Callable[[Prediction], Prediction]:
        """Read the baseline, and return the function that adds a comparison to a prediction."""
        if self.baseline is None:
            if self.margin is not None:
                raise InputError("--margin needs a baseline", "Add --baseline FILE.")
            return lambda prediction: prediction
        from solderrel.commands.predict.baseline_file import read_baselines
        from solderrel.commands.predict.comparison import baseline_for, compare

        with option_named("--margin"):
            margin = Quantity(FRACTION, 0, 99).read(self.margin or DEFAULT_MARGIN).value
        stored = read_baselines(self.baseline)

        def compared(prediction: Prediction) -> Prediction:
            baseline = baseline_for(prediction, stored, alone=alone)
            return replace(prediction, baseline=compare(prediction, baseline, margin))

        return compared
