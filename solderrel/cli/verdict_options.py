"""The options that say how strictly a board is judged."""

from dataclasses import replace
from functools import cached_property
from typing import Annotated

import typer

from solderrel.catalog.lookup import BUILT_IN
from solderrel.cli.option_values import flag, option
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Inputs
from solderrel.design.overrides import with_settings
from solderrel.frozen import frozen
from solderrel.readers.settings import read_settings
from solderrel.readers.unusual_values import unusual_settings

_PANEL = "Verdict"


@frozen
class VerdictOptions:
    chance: Annotated[
        str | None,
        option("SHARE", 'Fail unless the target is met with this chance, such as "90 %".', _PANEL),
    ] = None
    conservative: Annotated[
        bool,
        typer.Option(
            "--conservative",
            help='Judge on the low end of the range: --chance "95 %".',
            rich_help_panel=_PANEL,
        ),
    ] = False
    accept: Annotated[
        list[str] | None, option("CODE", "Overrule a doubt; may be repeated.", _PANEL)
    ] = None
    beta: Annotated[
        str | None,
        option("NUMBER", "Every part's Weibull shape in the field; unstated, 4.", _PANEL),
    ] = None

    @cached_property
    def _settings(self) -> Inputs:
        typed = {name: getattr(self, name) for name in ("chance", "conservative", "accept", "beta")}
        return read_settings(BUILT_IN, flag, **typed)

    def check(self) -> Inputs:
        """Raise the options' own errors now, so that a batch does not repeat them for each file."""
        return self._settings

    def applied_to(self, assembly: Assembly) -> Assembly:
        """Change an assembly's target and scatter as the options say."""
        notices = (*assembly.notices, *unusual_settings(self._settings))
        return with_settings(replace(assembly, notices=notices), self._settings)
