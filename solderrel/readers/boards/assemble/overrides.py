"""The assembly file's corrections to a board: ``[[part]]`` by reference, pattern or footprint."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import translate
from itertools import islice
from typing import Self

from solderrel.design.assembly import Part
from solderrel.design.families import DIE_SIZED
from solderrel.design.inputs import Inputs
from solderrel.errors import InputError, Problem, quote, suggest
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.assemble.keys import SELECTORS
from solderrel.readers.boards.assemble.parts import Entry
from solderrel.readers.boards.identify.package import Skip

MAX_PATTERNS = 500
MAX_MATCHES = 500_000
_MOST_PROBLEMS = 50
_MEASURED = ("body", "pitch", "joints", "neutral_distance", "joint.board_pad_diameter")
_MATERIAL_KEYS = {"substrate", "cte", "layers", "chip_type"}
_WILDCARD = re.compile(r"[*?\[]")


@dataclass(frozen=True)
class Override:
    """One ``[[part]]`` table. Given references and footprints, a part must match both."""

    place: str
    inputs: Inputs
    refs: tuple[str, ...] = ()
    footprints: tuple[str, ...] = ()
    waive: str = ""
    fitted: bool | None = None
    add: bool = False

    @classmethod
    def of(cls, inputs: Inputs, place: str) -> Self:
        """Part a table's selectors from the inputs that it sets."""
        chosen = {key: inputs[key].value for key in SELECTORS if key in inputs}
        return cls(
            place,
            {key: given for key, given in inputs.items() if key not in SELECTORS},
            chosen.pop("ref", ()),
            chosen.pop("footprint", ()),
            **chosen,
        )

    @property
    def describes(self) -> bool:
        return "family" in self.inputs or "package" in self.inputs

    @property
    def by_exact_ref(self) -> bool:
        return bool(self.refs) and not any(map(_WILDCARD.search, self.refs))


def apply(
    entries: Sequence[Entry], overrides: Sequence[Override]
) -> tuple[list[Entry], list[Notice]]:
    """Return the corrected entries. Exact references win over patterns, and later over earlier."""
    names = (name for override in overrides for name in override.refs + override.footprints)
    if sum(bool(_WILDCARD.search(name)) for name in names) > MAX_PATTERNS:
        raise InputError(f"has more than {MAX_PATTERNS} patterns", "List the references instead.")
    corrected = list(entries)
    index = _Index(entries)
    problems: list[Problem] = []
    notices = []
    chosen: list[tuple[Override, set[int]]] = []
    for override in sorted(overrides, key=lambda override: override.by_exact_ref):
        try:
            if override.add:
                corrected.append(index.added(override))
            else:
                chosen.append((override, index.matches(override)))
        except InputError as error:
            problems += error.at(place=override.place).problems
            if len(problems) >= _MOST_PROBLEMS:
                break
        if index.matched > MAX_MATCHES:
            cause = f"the overrides match more than {MAX_MATCHES:,} times in all"
            raise InputError(cause, "Join the tables that choose the same parts.")
    if problems:
        raise InputError.of(problems)
    for override, numbers in chosen:
        for number in numbers:
            corrected[number] = _corrected(corrected[number], override)
    for override, numbers in chosen:
        skips = [corrected[number].skip for number in sorted(numbers)]
        if override.inputs and all(skip and skip.kind != "waived" for skip in skips) and skips[0]:
            fix = "fitted = true" if skips[0].kind == "not-fitted" else "its package or family"
            message = f"{override.place} matches only skipped footprints ({skips[0].reason})."
            notices.append(Notice("override-unused", f"{message} To assess one, give {fix}."))
    return corrected, notices


class _Index:
    """Finds footprints by name, in any case. A panel's further boards cannot be chosen."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = [entry for entry in entries if not entry.is_copy]
        self.matched = 0
        self.refs: dict[str, list[int]] = defaultdict(list)
        self.footprints: dict[str, list[int]] = defaultdict(list)
        for number, entry in enumerate(entries):
            if not entry.is_copy:
                self.refs[entry.part.ref.lower()].append(number)
                name = entry.part.footprint.lower()
                for spelling in {name, name.rpartition(":")[2]}:
                    self.footprints[spelling].append(number)

    def added(self, override: Override) -> Entry:
        if len(override.refs) != 1 or override.footprints or not override.describes:
            raise InputError(
                "an added part is not described", "Give one ref, and package or family."
            )
        ref = override.refs[0]
        if ref.lower() in self.refs:
            raise InputError(f"the board already has {quote(ref)}", "Remove add, or change ref.")
        self.refs[ref.lower()] = []
        return _corrected(Entry(Part(ref, {})), override)

    def matches(self, override: Override) -> set[int]:
        if not override.refs and not override.footprints:
            raise InputError("names no part", "Give ref or footprint.")
        if problems := list(islice(self._unmatched(override), _MOST_PROBLEMS)):
            raise InputError.of(problems)
        selectors = ((override.refs, self.refs), (override.footprints, self.footprints))
        found = set.intersection(
            *(
                {number for pattern in patterns for number in _find(pattern, names)}
                for patterns, names in selectors
                if patterns
            )
        )
        if not found:
            raise InputError("no part has both that ref and that footprint", "Remove one of them.")
        self.matched += len(found)
        return found

    def _unmatched(self, override: Override) -> Iterator[Problem]:
        listing = '"solderrel import" lists them.'
        for ref in (ref for ref in override.refs if not _find(ref, self.refs)):
            fix = suggest(ref, (entry.part.ref for entry in self.entries), otherwise=listing)
            adding = (
                " For a part that the file lacks, set add = true." if override.describes else ""
            )
            yield Problem(f"ref {quote(ref)} matches nothing on the board", fix + adding)
        for name in (name for name in override.footprints if not _find(name, self.footprints)):
            names = (entry.part.footprint.rpartition(":")[2] for entry in self.entries)
            fix = suggest(name, names, otherwise=listing)
            yield Problem(f"footprint {quote(name)} matches nothing on the board", fix)


def _find(pattern: str, names: dict[str, list[int]]) -> list[int]:
    """A name that exists is meant as it stands, even one such as ``REF**``."""
    lower = pattern.lower()
    if lower in names or not _WILDCARD.search(lower):
        return names.get(lower, [])
    matcher = re.compile(translate(lower))
    return [number for name, numbers in names.items() if matcher.match(name) for number in numbers]


def _corrected(entry: Entry, override: Override) -> Entry:
    part, skip = entry.part, entry.skip
    inputs, notices = dict(part.inputs), part.notices
    stated = override.inputs
    family = stated.get("family", inputs.get("family"))
    if "package" in stated or ("family" in stated and not _same_family(inputs, stated)):
        kept = () if "package" in stated and "family" not in stated else _MEASURED
        inputs = {key: old for key, old in inputs.items() if key in kept or old.origin == "user"}
    label = "" if override.describes or "chip_type" in stated else part.label
    if override.describes or stated.keys() & _MATERIAL_KEYS:
        notices = tuple(notice for notice in notices if notice.topic is not Topic.STAND_IN)
    body_is_die = "die" in stated and family and family.value in DIE_SIZED
    if body_is_die and "body" in inputs and inputs["body"].origin != "user":
        del inputs["body"]
    if "body" in stated or "package" in stated or body_is_die:
        notices = tuple(notice for notice in notices if notice.topic is not Topic.ESTIMATED_BODY)
    part = replace(part, inputs=inputs | dict(stated), notices=notices, label=label)
    if skip and _rescues(override, skip):
        described = "family" in part.inputs or "package" in part.inputs
        skip = None if described else entry.skip_if_fitted
    if override.fitted is False:
        skip = Skip("not-fitted", "the assembly file says so")
    elif override.waive and (skip is None or skip.kind in ("unassessed", "waived")):
        skip = Skip("waived", override.waive)
    return replace(entry, part=part, skip=skip)


def _same_family(inputs: Inputs, stated: Inputs) -> bool:
    return "family" in inputs and inputs["family"].value == stated["family"].value


def _rescues(override: Override, skip: Skip) -> bool:
    """A wide pattern must not bring back test points and unfitted parts."""
    if skip.kind == "not-fitted" and override.fitted:
        return True
    if skip.kind in ("not-fitted", "waived"):
        return override.describes and override.by_exact_ref and skip.kind == "not-fitted"
    is_exact = not any(map(_WILDCARD.search, override.refs + override.footprints))
    return override.describes and (is_exact or skip.kind == "unassessed")
