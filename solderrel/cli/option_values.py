"""Declaring options, and reading their values checked and in SI."""

from contextlib import AbstractContextManager
from typing import Any

import typer

from solderrel.design.kinds import Kind, Quantity
from solderrel.errors import InputError, located, quote


def option(metavar: str, text: str, panel: str | None = None, **more: Any) -> Any:
    """Declare an option that reaches its command as text."""
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel, **more)


def option_named(name: str) -> AbstractContextManager[None]:
    """Name the option in any input error raised inside the block."""
    return located(place=name)


def read_option(text: str | None, kind: Kind, name: str) -> Any:
    """Return an option's checked value in SI, or None if it was not given."""
    with option_named(name):
        return None if text is None else kind.read(text).value


def measured(kind: Quantity, metavar: str, text: str, panel: str | None = None) -> Any:
    """Declare an option that holds a quantity, or a list of them. A default is given as text."""

    def convert(param: typer.CallbackParam, value: Any) -> Any:
        with option_named(param.opts[0]):
            if isinstance(value, list | tuple):
                return [exact_value(each, kind) for each in value]
            return None if value is None else exact_value(value, kind)

    return option(metavar, text, panel, parser=str, callback=convert)


def exact_value(text: str, kind: Quantity) -> Any:
    """Return a quantity in SI, for a command that has no use for a tolerance."""
    given = kind.read(text)
    if given.limits:
        raise InputError(f"{quote(text)} is a range", "Give one value.")
    return given.value


def flag(name: str) -> str:
    """Return the option that a parameter stands for."""
    return f"--{name.replace('_', '-')}"
