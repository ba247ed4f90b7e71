"""What a command shows, before any format is chosen.

A view builds one `Report` from a result. Every output format is a renderer of that report, so a
new command writes no renderer, and a new format knows no command. All strings are plain text.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import field, is_dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from solderrel.frozen import frozen

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

DEFAULT_TOP = 10
"""The rows that a long table shows, unless more are asked for."""
Tone: TypeAlias = Literal["plain", "quiet", "warning", "good", "bad"]


@frozen
class Heading:
    text: str
    is_minor: bool = False


@frozen
class Text:
    """A paragraph. The tones ``good`` and ``bad`` are for verdicts."""

    text: str
    tone: Tone = "plain"


@frozen
class Bullets:
    items: Sequence[str]
    tone: Tone = "plain"


@frozen
class Facts:
    """Labelled values, one to a line."""

    pairs: Sequence[tuple[str, str]]


@frozen
class Column:
    """A title may hold line breaks. Numbers are set to the right and never wrapped."""

    title: str
    numeric: bool = True


@frozen
class Row:
    """A row with a tone, and with blocks that a page shows when the row is opened."""

    cells: Sequence[str]
    tone: Tone = "plain"
    details: Sequence[Block] = ()


@frozen
class Table:
    """A column given as a bare title holds text; a row may be its bare cells."""

    columns: Sequence[Column | str]
    rows: Sequence[Row | Sequence[str]]

    @property
    def full_columns(self) -> list[Column]:
        return [
            Column(each, numeric=False) if isinstance(each, str) else each for each in self.columns
        ]

    @property
    def full_rows(self) -> list[Row]:
        return [row if isinstance(row, Row) else Row(row) for row in self.rows]


@frozen
class Plot:
    """A picture: ``draw`` adds its own axes to a panel. Its height is in inches, at 7.5 wide."""

    title: str
    draw: Callable[[SubFigure], None]
    height: float = 4.0


@frozen
class Banner:
    """A verdict in a word or a few, over the one sentence that gives its reason."""

    headline: str
    sentence: str
    tone: Tone


@frozen
class Signatures:
    """Lines to sign, each with its role and any name."""

    roles: Sequence[tuple[str, str]]


@frozen
class Sheet:
    """Blocks that print as one page, in smaller type if they must."""

    blocks: Sequence[Block]


Block: TypeAlias = Heading | Text | Bullets | Facts | Table | Plot | Banner | Signatures | Sheet


def reworded(block: Block, change: Callable[[str], str]) -> Block:
    """Return a block with all its text changed."""

    def changed(value: Any) -> Any:
        if isinstance(value, str):
            return change(value)
        if isinstance(value, list | tuple):
            return [changed(item) for item in value]
        if is_dataclass(value) and not isinstance(value, type):
            own = {name: changed(item) for name, item in vars(value).items() if name != "tone"}
            return replace(value, **own)
        return value

    return changed(block)


@frozen
class Report:
    """One result's views. Each is built only if its format is asked for."""

    title: str
    data: object
    """What JSON holds: a result dataclass or a mapping."""
    blocks: Callable[[], Iterable[Block]]
    """What a person reads, laid out for 80 columns."""
    rows: Callable[[], Iterable[Mapping[str, object]]]
    """What CSV holds: unrounded values under the names that JSON uses."""
    plots: Callable[[], Iterable[Plot]] = tuple
    """What ``--plot`` draws. A page shows them after the blocks."""
    page: Callable[[], Iterable[Block]] | None = None
    """What HTML shows, where that is more than the blocks and the plots."""
    own_formats: Mapping[str, Callable[[], str]] = field(default_factory=dict)
    """Formats that suit this result alone, such as ``toml`` or ``junit``."""
    running_title: str = ""
    """What stands at the foot of each printed page, where that is more than the title."""
