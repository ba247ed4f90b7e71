"""Help pages that show what to type, not Python's types."""

from typing import Any

import typer
from typer.core import TyperGroup

from solderrel.cli.repeated_options import Command


def with_plain_help(app: typer.Typer) -> typer.Typer:
    """Give a group of commands, and all within it, plain help pages and the check of repeats."""
    app.info.cls = _Group
    for command in app.registered_commands:
        command.cls = _Command
    for group in app.registered_groups:
        if group.typer_instance:
            with_plain_help(group.typer_instance)
    return app


def _hide_types(parameters: list[Any]) -> None:
    for parameter in parameters:
        is_bare = parameter.param_type_name == "argument" or parameter.is_flag
        shown = "" if is_bare else parameter.metavar or "VALUE"
        parameter.display_type_rich = lambda ctx, shown=shown: shown
        parameter._get_number_range_help_str = lambda: None


class _Command(Command):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (each for each in self.params if each.param_type_name == "argument")
        return [
            "[OPTIONS]",
            *(f"{each.metavar}" if each.required else f"[{each.metavar}]" for each in arguments),
        ]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _hide_types(self.get_params(ctx))
        super().format_help(ctx, formatter)


class _Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _hide_types(self.get_params(ctx))
        super().format_help(ctx, formatter)
