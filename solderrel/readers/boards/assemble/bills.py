"""Where a bill of materials and the placed parts disagree."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from solderrel.catalog.outlines.chip_sizes import codes_in, sizes_offered
from solderrel.errors import quote
from solderrel.notices import Doubt, Notice
from solderrel.readers.boards.assemble.parts import BoardPart
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.formats.references import letters
from solderrel.readers.boards.identify.classify import Verdict, classify
from solderrel.readers.boards.identify.package import Package
from solderrel.readers.boards.identify.values import value_of
from solderrel.words import some_of

_SAME_SIZE = 0.2
"""Bodies whose lengths differ by less than this share may be one, measured in two ways."""
_SIZE_IN_PART_NUMBER = re.compile(r"^[A-Z]{1,4}-?(\d{4})")
"""As in RC2512FK. Later digits may give the value."""
_SIZE_IN_WORDS = re.compile(r"(?i)(?<![\w.-])[RC]?(\d{4})(?![\w.-]| ?(?:ohm|Ω|pF))")


def with_billed_packages(footprint: Footprint, verdict: Verdict) -> Verdict:
    """Return a verdict that also holds what the bill's lines make of the part, if they differ."""
    placed = verdict.package
    if verdict.skip or placed is None:
        return verdict
    names = [*footprint.billed, *((size, "") for size in _other_sizes(footprint, placed))]
    for name, value in names:
        by_name = classify(Footprint(footprint.ref, name, 0.0, 0.0, value=footprint.value))
        by_value = classify(replace(footprint, value=value)) if value_of(value) else verdict
        # A description is loose about outlines, but not about a chip's size.
        is_loose = len(name.split()) > 2 and placed.family != "chip"
        named = verdict if is_loose else by_name
        for billed, differs in ((named, _is_other_package), (by_value, _is_other_kind)):
            if billed.package and not billed.skip and differs(billed.package, placed):
                words = f"is {_in_words(placed)}, but the bill lists {_in_words(billed.package)}"
                others = (*verdict.others, billed.package)
                return verdict._replace(others=others, disagreement=words)
    return verdict


def _other_sizes(footprint: Footprint, placed: Package) -> Iterator[str]:
    """Yield any other size that a billed chip's part number, description or value gives."""
    if footprint.billed and placed.name.isdigit() and letters(footprint.ref)[:1] in (["R"], ["C"]):
        in_number = _SIZE_IN_PART_NUMBER.findall(footprint.part_number)
        # The bill's description stands before the footprint's own.
        in_words = list(filter(sizes_offered, _SIZE_IN_WORDS.findall(footprint.description)))
        # A value alone, such as 1210, may be a code for ohms.
        values = " ".join(value for _, value in footprint.billed if " " in value)
        for size in (*in_number, *in_words[:1], *_SIZE_IN_WORDS.findall(values)):
            if placed.name not in codes_in(size):
                yield from sizes_offered(size)


def _is_other_package(billed: Package, placed: Package) -> bool:
    if billed.name.isdigit() and placed.name.isdigit():
        return billed.name != placed.name
    body = None if placed.body_source == "pads" else placed.body
    if billed.body and body and not math.isclose(max(billed.body), max(body), rel_tol=_SAME_SIZE):
        return True
    # A chip's size code is also used for moulded cases and arrays.
    return billed.family not in (placed.family, "chip")


def _is_other_kind(billed: Package, placed: Package) -> bool:
    return billed.kind is not placed.kind


def _in_words(package: Package) -> str:
    return f"{package.name} ({package.kind.name})" if package.kind else package.name


def bill_notices(
    entries: Sequence[BoardPart], unplaced: Sequence[Footprint], settled: Collection[str]
) -> Iterator[Notice]:
    """Yield what the bill leaves in doubt. The assembly file has ``settled`` some references."""
    present = [entry for entry in entries if not entry.skip or entry.skip.kind == "unassessed"]
    if disputed := [f"{e.part.ref} {e.disagreement}" for e in present if e.disagreement]:
        yield Doubt(
            "bom-disagrees",
            f"The files disagree: {some_of(disputed, 4)}. Correct the file that is wrong, or set "
            "the part's package or kind.",
        )
    absent = [e for e in present if e.footprint and e.footprint.missing_from_bom]
    for is_skipped, outcome in ((False, "taken as fitted"), (True, "probably not fitted")):
        if refs := [entry.part.ref for entry in absent if bool(entry.skip) == is_skipped]:
            yield Notice(
                "not-in-bom",
                f"Placed but not in the bill of materials, so {outcome}: {some_of(refs, 8)}. "
                "Set fitted = false on a part that is left off.",
            )
    missing = {
        each.ref: classify(each).skip for each in unplaced if each.ref.lower() not in settled
    }
    without_lands = [ref for ref, skip in missing.items() if skip and skip.kind != "unassessed"]
    if refs := [ref for ref in missing if ref not in without_lands]:
        yield Doubt(
            "not-placed",
            f"Listed but not placed, so not assessed: {some_of(refs, 8)}. Give "
            f"the whole board, or name each in an assembly file (ref = {quote(refs[0])}) with "
            "add = true and its package, or with waive.",
        )
    if without_lands:
        message = "Listed but not placed, and by its name not surface-mounted"
        yield Notice("not-placed-in-holes", f"{message}: {some_of(without_lands, 8)}.")
