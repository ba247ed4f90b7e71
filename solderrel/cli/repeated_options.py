"""An option that takes one value but is given several: the earlier ones are never lost unsaid."""

from collections.abc import Iterator, Sequence
from typing import Any

from typer.core import TyperCommand, TyperOption

from solderrel.cli.streams import say
from solderrel.errors import InputError, quote

_HOLD_DATA = ("FILE", "CONDITION")
_OUTPUTS = ("--output", "--plot", "--vtu")


class Command(TyperCommand):
    """A later setting overrides an earlier one, as scripts expect; a second input is refused."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        for option in () if ctx.resilient_parsing else self.params:
            if isinstance(option, TyperOption) and not (option.multiple or option.is_flag):
                _check(option, list(_values(option.opts, args)))
        return super().parse_args(ctx, args)


def _values(names: Sequence[str], words: Sequence[str]) -> Iterator[str]:
    for word, following in zip(words, [*words[1:], ""], strict=False):
        name, joined, value = word.partition("=")
        if name in names:
            yield value if joined else following


def _check(option: TyperOption, values: list[str]) -> None:
    if len(set(values)) < 2:
        return
    name = option.opts[0]
    if option.metavar in _HOLD_DATA and name not in _OUTPUTS:
        raise InputError(
            f"{name} is given more than once, but takes one {option.metavar.lower()}",
            "Join them into one, or run the command once for each.",
        )
    say(f"warning: {name} is given more than once; only the last, {quote(values[-1])}, is used.")
