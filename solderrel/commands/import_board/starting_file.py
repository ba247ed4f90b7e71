"""The assembly file that ``import`` starts: it names the board, and suggests what to add."""

import json
import os
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from solderrel.commands.import_board.analysis import Inventory
from solderrel.design.families import AREA_ARRAYS
from solderrel.formats.toml import toml_text
from solderrel.words import printable

_MOST_DIES = 10
_BOARD_HINTS = """\
# coating = true                # also potting; underfill goes with a part

# Remove the "# " from what you need. Give the loads here, or with --env, --profile or --log.

# [target]
# years = 10
# max_failed = "1 %"

# [[load]]
# name = "daily"
# cold = "20 C"
# hot = "65 C"
# per_day = 1
"""


def starting_file(result: Inventory, folder: Path) -> str:
    """Return an assembly file that changes nothing until its comments are taken up."""
    files = [_relative(path, folder) for path in result.files]
    board: dict[str, object] = {"file": files[0] if len(files) == 1 else files}
    if bom := result.assembly.board.bom:
        board["bom"] = _relative(bom, folder)
    if result.board.variant:
        board["variant"] = result.board.variant
    head = toml_text({"name": printable(result.name), "board": board}).rstrip()
    if result.board.thickness_mm is None:
        head += '\n# thickness = "1.6 mm"          # the file gives none'
    return "\n".join([head, _BOARD_HINTS, *_suggestions(result)])


def _suggestions(result: Inventory) -> Iterator[str]:
    unassessed: dict[str, list[str]] = defaultdict(list)
    for skipped in result.skipped:
        if skipped.kind == "unassessed":
            unassessed[skipped.reason].append(skipped.ref)
    for reason, refs in unassessed.items():
        yield _commented(
            f"Not assessed: {reason}.",
            refs,
            'waive = "not modelled here"  # say how you judge it; or give package, or family '
            "and body",
        )
    arrays = [
        part for part in result.parts if part.family in AREA_ARRAYS and part.family != "wlcsp"
    ]
    for part in [part for part in arrays if not part.warnings or part.family != "lga"][:_MOST_DIES]:
        yield _commented(
            f"{part.package}: its die size is assumed, and moves its life most.",
            [part.ref],
            'die = "? x ? mm"',
        )


def _commented(remark: str, refs: list[str], setting: str) -> str:
    names = [json.dumps(printable(ref), ensure_ascii=False) for ref in refs]
    ref = names[0] if len(names) == 1 else f"[{', '.join(names)}]"
    lines = [f"## {line}" for line in textwrap.wrap(printable(remark), 90)]
    return "\n".join([*lines, "# [[part]]", f"# ref = {ref}", f"# {setting}", ""])


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On Windows, another drive.
        return path.resolve().as_posix()
