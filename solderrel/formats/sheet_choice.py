"""The sheets that the user has asked for, which hold for every workbook that a command reads."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from solderrel.errors import InputError, quote, suggest

ALL = "all"


@dataclass
class SheetChoice:
    wanted: Sequence[str] = ()
    seen: list[str] = field(default_factory=list)
    """The sheets of the workbooks read so far."""

    @property
    def is_all(self) -> bool:
        return ALL in map(str.casefold, self.wanted)

    def among(self, names: Sequence[str]) -> list[str]:
        """Return those of a workbook's sheets that are wanted, in the order asked for."""
        self.seen += names
        return list(dict.fromkeys(name for each in self.wanted for name in _named(each, names)))

    def check_found(self) -> None:
        """Refuse a sheet that is in none of the workbooks read so far."""
        for name in self.wanted:
            if not _named(name, self.seen):
                fix = suggest(name, self.seen) if self.seen else "No input is a workbook."
                raise InputError(f"there is no sheet {quote(name)}", fix, place="--sheet")


_choice: ContextVar[SheetChoice | None] = ContextVar("sheets_wanted", default=None)


@contextmanager
def choosing_sheets(names: Sequence[str]) -> Iterator[None]:
    """Read these sheets, or `ALL`, of whichever workbook has them, inside the block."""
    token = _choice.set(SheetChoice(names))
    try:
        yield
    finally:
        _choice.reset(token)


def sheet_choice() -> SheetChoice:
    """Return the choice that holds now."""
    return _choice.get() or SheetChoice()


def _named(wanted: str, names: Sequence[str]) -> list[str]:
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    return alike or (list(names) if wanted.casefold() == ALL else [])
