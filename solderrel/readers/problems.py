"""Gathering every fault of a file, so that they are reported together."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from solderrel.design.inputs import Input
from solderrel.design.sections import Section
from solderrel.errors import InputError, Problem

MAX_PROBLEMS = 200


@dataclass
class Problems:
    file: Path
    found: list[Problem] = field(default_factory=list)

    def add(self, problems: Iterable[Problem], place: str = "") -> None:
        """Keep problems, placed within ``place`` unless they lie in another file."""
        for problem in problems:
            if not problem.file:
                within = ", ".join(piece for piece in (place, problem.place) if piece)
                problem = replace(problem, file=str(self.file), place=within)
            self.found.append(problem)
        if len(self.found) > MAX_PROBLEMS:
            self.raise_any()

    @contextmanager
    def at(self, place: str = "") -> Iterator[None]:
        """Keep an input error raised inside the block, and go on after the block."""
        try:
            yield
        except InputError as error:
            if len(self.found) > MAX_PROBLEMS:
                raise
            self.add(error.problems, place)

    def read(self, section: Section, table: object, place: str = "") -> dict[str, Input]:
        """Return a table's inputs; none if it has a fault."""
        with self.at(place):
            return section.read(table)
        return {}

    def tables(self, document: Mapping[str, Any], name: str, most: int) -> list[Any]:
        """Return the ``[[name]]`` tables of a file."""
        tables = document.get(name, [])
        if isinstance(tables, dict):
            return [tables]
        if not isinstance(tables, list):
            self.add([Problem("is not a list of tables", f"Start each with [[{name}]].")], name)
        elif len(tables) > most:
            self.add([Problem(f"there are more than {most:,}, the limit", "Split the file.")], name)
        else:
            return tables
        return []

    def raise_any(self) -> None:
        if self.found:
            raise InputError.of(self.found)
