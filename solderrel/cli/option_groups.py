"""Options that several commands share, declared once as the fields of a dataclass."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from typing import Any


def with_groups_expanded(command: Callable[..., None]) -> Callable[..., None]:
    """Return a command whose dataclass parameters appear as one option for each field."""

    def expanded(**options: Any) -> None:
        _call(command, options)

    # The help wraps its own lines.
    paragraphs = (inspect.getdoc(command) or "").split("\n\n")
    help_text = "\n\n".join(" ".join(each.split()) for each in paragraphs)
    return with_parameters(expanded, list(_parameters(command)), help_text)


def with_parameters(
    function: Callable[..., None], parameters: list[inspect.Parameter], help_text: str | None
) -> Callable[..., None]:
    """Declare to the command line the options of a function that takes any."""
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    function.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    function.__doc__ = help_text
    return function


def _parameters(function: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    for parameter in inspect.signature(function, eval_str=True).parameters.values():
        if _is_group(parameter):
            yield from _parameters(parameter.annotation)
        else:
            yield parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)


def _call(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    parameters = inspect.signature(function, eval_str=True).parameters
    return function(
        **{
            name: _call(parameter.annotation, options) if _is_group(parameter) else options[name]
            for name, parameter in parameters.items()
        }
    )


def _is_group(parameter: inspect.Parameter) -> bool:
    return isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)
