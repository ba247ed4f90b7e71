"""The options that judge a prediction against a stored one."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, get_args

import typer

from solderrel.cli.option_values import option, option_named, read_option
from solderrel.commands.predict.baseline import Baseline
from solderrel.design.kinds import Choice, Quantity
from solderrel.engine.prediction import Gate, Prediction
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.units import FRACTION

DEFAULT_MARGIN = "10 %"
_PANEL = "Against an earlier revision"


@frozen
class BaselineOptions:
    baseline: Annotated[
        Path | None,
        typer.Option(
            "--baseline",
            metavar="FILE",
            help="An earlier result, as JSON or --format baseline. Exit 1 if this one is worse.",
            rich_help_panel=_PANEL,
        ),
    ] = None
    margin: Annotated[
        str | None,
        typer.Option(
            "--margin",
            metavar="SHARE",
            help=f'The share of life that may be lost; unstated, "{DEFAULT_MARGIN}".',
            rich_help_panel=_PANEL,
        ),
    ] = None
    gate: Annotated[
        str | None,
        option("WHOSE", 'Whose life is held to that: "board", or unstated each "part".', _PANEL),
    ] = None

    @cached_property
    def _stored(self) -> tuple[list[Baseline], float, Gate] | None:
        if self.baseline is None:
            if self.margin is not None or self.gate is not None:
                given = "--margin" if self.margin else "--gate"
                raise InputError(f"{given} needs a baseline", "Add --baseline FILE.")
            return None
        from solderrel.commands.predict.baseline_file import read_baselines

        with option_named("--margin"):
            margin = Quantity(FRACTION, 0, 99).read(self.margin or DEFAULT_MARGIN).value
        gate = read_option(self.gate or "part", Choice(get_args(Gate)), "--gate")
        return read_baselines(self.baseline), margin, gate

    def check(self) -> bool:
        """Read the baseline now, so that its errors come before the work, and only once."""
        return self._stored is not None

    def compared(self, prediction: Prediction, *, alone: bool) -> Prediction:
        """Return a prediction with its comparison, if there is a baseline."""
        if self._stored is None:
            return prediction
        from solderrel.commands.predict.comparison import baseline_for, compare

        stored, margin, gate = self._stored
        baseline = baseline_for(prediction, stored, alone=alone)
        return replace(prediction, baseline=compare(prediction, baseline, margin, gate))
