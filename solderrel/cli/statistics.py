"""Options that the commands which fit test results share."""

from typing import Annotated

import typer

from solderrel.cli.option_values import read_option
from solderrel.design.kinds import Quantity
from solderrel.units import FRACTION

ConfidenceOption = Annotated[
    str,
    typer.Option("--confidence", metavar="PERCENT", help="The confidence of the two-sided bounds."),
]
_CONFIDENCE = Quantity(FRACTION, 50, 99.99)


def confidence_level(text: str) -> float:
    return read_option(text, _CONFIDENCE, "--confidence")
