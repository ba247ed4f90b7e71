"""A command's options as the keywords of a Python function, read by the command's own parser."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import is_dataclass, replace
from os import PathLike
from typing import Any, Generic, TypeVar

import typer

from solderrel.cli.option_groups import with_groups_expanded
from solderrel.cli.sheet_option import with_sheet_option
from solderrel.errors import InputError, Problem, as_refusal
from solderrel.formats.sheet_choice import sheet_choice

Question = TypeVar("Question")
Result = TypeVar("Result")


class Keywords(Generic[Question]):
    """The options of one group, such as the ``Question`` of a command."""

    def __init__(self, group: type[Question]) -> None:
        self._group = group

    def parameters(self) -> Iterator[inspect.Parameter]:
        """Yield a keyword for each option, with its default."""
        for parameter in inspect.signature(self._command(lambda _: None)).parameters.values():
            yield parameter.replace(annotation=inspect.Parameter.empty)

    def call(self, work: Callable[[Question], Result], keywords: Mapping[str, Any]) -> Result:
        """Read some keywords, and do some work with them. Errors name keywords, not options."""
        results: list[Result] = []
        app = typer.Typer(add_completion=False)
        app.command()(self._command(lambda question: results.append(work(question))))
        command = typer.main.get_command(app)
        options = {str(option.name): option for option in command.params}
        words = [word for name, value in keywords.items() for word in _words(options[name], value)]
        try:
            command.invoke(command.make_context("solderrel", words))
        except typer.BadParameter as error:
            name = str(error.param.name) if error.param else ""
            raise InputError(error.message or "is missing", place=name) from None
        except Exception as error:
            if refusal := as_refusal(error):
                names = {option.opts[0]: name for name, option in options.items()}
                raise InputError.of(_renamed(each, names) for each in refusal.problems) from None
            raise
        return results[0]

    def _command(self, work: Callable[[Question], object]) -> Callable[..., None]:
        def command(question: Question) -> None:
            work(question)
            sheet_choice().check_found()

        command.__annotations__["question"] = self._group
        return with_sheet_option(with_groups_expanded(command))


def listed(given: object) -> list[Any]:
    """Return what may be none, one or several as a list."""
    if isinstance(given, Iterable) and not isinstance(given, str | PathLike):
        return list(given)
    return [] if given is None else [given]


def _words(option: Any, value: object) -> list[str]:
    if isinstance(value, Mapping):
        raise InputError("takes text, not a dictionary", place=option.name)
    if is_dataclass(value):
        raise InputError("takes text or a file's name, not a result", place=option.name)
    if option.is_flag:
        if isinstance(value, str):
            raise InputError("takes True or False, not text", place=option.name)
        return option.opts[:1] if value else option.secondary_opts[:1]
    values = listed(value)
    if len(values) > 1 and not option.multiple:
        raise InputError(f"takes one value, not {len(values)}", place=option.name)
    return [f"{option.opts[0]}={_text(each)}" for each in values]


def _text(value: object) -> str:
    return value.__fspath__() if isinstance(value, PathLike) else str(value)


def _renamed(problem: Problem, names: Mapping[str, str]) -> Problem:
    def renamed(text: str) -> str:
        # A quotation may be a whole command line, or the user's own text.
        return re.sub(r'"[^"]*"|--[a-z][a-z-]*', lambda found: names.get(found[0], found[0]), text)

    return replace(
        problem,
        cause=renamed(problem.cause),
        fix=renamed(problem.fix),
        place=renamed(problem.place),
    )
