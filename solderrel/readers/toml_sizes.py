"""Refusing too large an assembly or profile from its text, as reading it all takes many seconds.

These counts see only what is plainly written. The exact ones come later.
"""

import re

from solderrel.design.assembly import MAX_DESIGNS, MAX_PARTS
from solderrel.design.keys import MAX_LAYERS
from solderrel.design.load import MAX_LOADS
from solderrel.errors import InputError

_PART, _LOAD = (re.compile(rf"\n[ \t]*\[\[{name}\]\]") for name in ("part", "load"))
_NO_PART_OF_A_DESIGN = re.compile(r"\n[ \t]*(?:ref|at|mass) *=.*|#.*")
_ANOTHER_TABLE = re.compile(r"\n[ \t]*\[\[?(?!part\b)[a-z]")
_LAYERS = re.compile(r"layers *= *\[[^\]]*")
_LEFT_OUT = re.compile(r"waive|fitted")


def check_table_counts(text: str) -> None:
    """Refuse too many loads, layers, parts or distinct parts."""
    _check(len(_LOAD.findall(text)), MAX_LOADS, "loads")
    stacks = (stack.count("{") for stack in _LAYERS.findall(text))
    _check(max(stacks, default=0), MAX_LAYERS, "layers in one stack")
    _check(len(_PART.findall(text)), MAX_PARTS, "parts")
    if text.count("[[part]]") > MAX_DESIGNS:
        _, *written = _PART.split(_NO_PART_OF_A_DESIGN.sub("", f"\n{text}"))
        tables = {"".join(_ANOTHER_TABLE.split(table, 1)[0].split()) for table in set(written)}
        _check(sum(not _LEFT_OUT.search(table) for table in tables), MAX_DESIGNS, "distinct parts")


def _check(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"has more than {limit:,} {things}, the limit", "Split the file.")
