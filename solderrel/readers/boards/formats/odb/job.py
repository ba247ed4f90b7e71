"""An ODB++ job's files, and the syntax that they share.

From the ODB++ specification B.04 (Valor, 2001), and from exports for what later versions added.
"""

import re
from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import NamedTuple

from solderrel.errors import InputError, located, quote
from solderrel.formats.file_trees import FileTree
from solderrel.frozen import frozen
from solderrel.readers.boards.formats import layout
from solderrel.units import INCH, MM
from solderrel.words import some_of

MAX_ARCHIVE_NESTING = 2
MAX_LINES = 5_000_000
EXPORT_AGAIN = "Export the job again."
_MATRIX = "matrix/matrix"
_MOST_INNER_ARCHIVES = 20
_ARCHIVE_SUFFIXES = (".tgz", ".tar", ".tar.gz", ".tar.z", ".zip", ".odb")
_UNIT = re.compile(r"\n(?:UNITS *= *|U +)(\w+)")
_INDENT = re.compile(r"\n +")
_UNITS = {"MM": MM, "INCH": INCH}
_BLOCK = re.compile(r"^([\w-]+)\s? *\{([^{}]*)\}", re.MULTILINE)
_NAMES = re.compile(r"\n([@&])(\d{1,9}) +([^\n]*)")


class File(NamedTuple):
    """One file's text, which starts with a line end, and its unit of length in metres."""

    text: str
    scale: float

    def __bool__(self) -> bool:
        return bool(self.text)

    def length(self, text: str) -> float:
        return layout.length(text, self.scale)

    def settings(self) -> dict[str, str]:
        """Return the lines of the form ``name = value``."""
        return _settings(self.text)

    def blocks(self, kind: str) -> list[dict[str, str]]:
        """Return the settings of each block such as ``LAYER { ... }``."""
        found = _BLOCK.finditer(self.text)
        return [_settings(block[2]) for block in found if block[1].upper() == kind]


def _with_plain_lines(text: str) -> str:
    """Start each line after a line feed with no indent, and part its fields by blanks."""
    text = "\n" + text.replace("\r", "" if "\n" in text else "\n").replace("\t", " ")
    return _INDENT.sub("\n", text) if "\n " in text else text


def _settings(text: str) -> dict[str, str]:
    pairs = (line.partition("=") for line in text.split("\n"))
    return {name.strip().lower(): value.strip() for name, equals, value in pairs if equals}


class Attributes:
    """Reads the ``0=1,2`` after a record, by the names and texts that head its own file."""

    def __init__(self, file: File) -> None:
        found = _NAMES.findall(file.text)
        self.names = {number: text.strip() for kind, number, text in found if kind == "@"}
        self.texts = {number: text.strip() for kind, number, text in found if kind == "&"}
        self.known: dict[str, dict[str, str]] = {}

    def of(self, record: str) -> dict[str, str]:
        """A flag has the value "1"."""
        listed = (*record.split(";", 2), "")[1]
        if listed not in self.known:
            pairs = (item.partition("=") for item in listed.split(","))
            self.known[listed] = {
                self.names[number.strip()]: value.strip() or "1"
                for number, _, value in pairs
                if number.strip() in self.names
            }
        return self.known[listed]


@frozen
class Job:
    tree: FileTree
    root: str
    unstated_unit: float = INCH

    def has(self, name: str) -> bool:
        return self.root + name in self.tree.members

    def file(self, name: str) -> File:
        """Return a file of the job, which is empty if it is absent."""
        if not self.has(name):
            return File("", self.unstated_unit)
        content = self.tree.read(self.root + name)
        with self.reading(name):
            layout.check_count(content.count(b"\n") or content.count(b"\r"), MAX_LINES, "lines")
            try:
                text = content.decode("utf-8-sig")
            except UnicodeDecodeError:
                text = content.decode("cp1252", errors="replace")
            text = _with_plain_lines(text)
            unit = _UNIT.search(text)
            if unit and unit[1].upper() not in _UNITS:
                raise InputError(f"{quote(unit[1])} is not a known unit", EXPORT_AGAIN)
        return File(text, _UNITS[unit[1].upper()] if unit else self.unstated_unit)

    def reading(self, name: str) -> AbstractContextManager[None]:
        """Name the file in any error that the block raises."""
        return located(place=name[-120:])


def find_job(tree: FileTree) -> Job | None:
    """Return the one job among the files, or in an archive among them."""
    jobs = _jobs(tree, MAX_ARCHIVE_NESTING)
    if len(jobs) > 1:
        names = some_of([quote(name or ".") for name in sorted(jobs)], 4)
        raise InputError(f"holds several ODB++ jobs: {names}", "Give one of them alone.")
    return next(iter(jobs.values()), None)


def _jobs(tree: FileTree, nesting: int) -> Mapping[str, Job]:
    roots = [
        name.removesuffix(_MATRIX) for name in tree.members if f"/{name}".endswith(f"/{_MATRIX}")
    ]
    # A job may keep a copy of the one that it was made from among its own files.
    outermost = min(roots, key=len, default="")
    if all(root.startswith(outermost) for root in roots):
        roots = roots and [outermost]
    if roots or nesting == 1:
        return {root: Job(tree, root) for root in roots}
    return {
        f"{name}/{root}": job
        for name in archives_in(tree)[:_MOST_INNER_ARCHIVES]
        if (inner := tree.inner(name))
        for root, job in _jobs(inner, nesting - 1).items()
    }


def archives_in(tree: FileTree) -> list[str]:
    return sorted(name for name in tree.members if name.endswith(_ARCHIVE_SUFFIXES))


def fields(record: str, count: int) -> list[str]:
    """Split a record that must have that many fields before its attributes."""
    found = record.partition(";")[0].split()
    if len(found) < count:
        raise InputError(f"the record {quote(record)} is incomplete", EXPORT_AGAIN)
    return found
