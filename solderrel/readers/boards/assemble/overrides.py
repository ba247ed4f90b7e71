"""The assembly file's corrections to a board: ``[[part]]`` by reference, pattern or footprint."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fnmatch import translate
from itertools import islice
from typing import Self

from solderrel.catalog import entries as catalog
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.catalog.part_kinds import as_kind, family_of
from solderrel.design.assembly import Part
from solderrel.design.families import DIE_SIZED
from solderrel.design.inputs import Input, Inputs
from solderrel.design.overrides import with_inputs
from solderrel.errors import InputError, Problem, quote, suggest
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.assemble.keys import SELECTORS
from solderrel.readers.boards.assemble.parts import BoardPart, entry_of
from solderrel.readers.boards.formats.references import several_in
from solderrel.readers.boards.identify.classify import classified_as
from solderrel.readers.boards.identify.package import Skip
from solderrel.words import some_of

MAX_PATTERNS = 500
MAX_MATCHES = 500_000
_MOST_PROBLEMS = 50
_MEASURED = ("body", "pitch", "joints", "neutral_distance", "joint.board_pad_diameter")
_MATERIAL_KEYS = {"substrate", "cte", "layers", "chip_type"}
_FOR_ANY_PART = {"mass", "at", "dissipation", "thermal_resistance"}
"""A part that is not assessed still weighs on the board, and heats it."""
_SETTLED_BY_KIND = (Topic.STAND_IN, Topic.OPEN_KIND)
_WILDCARD = re.compile(r"[*?\[]")


@frozen
class Override:
    """One ``[[part]]`` table. Given references and footprints, a part must match both."""

    place: str
    inputs: Inputs
    refs: tuple[str, ...] = ()
    footprints: tuple[str, ...] = ()
    waive: str | None = None
    """The reason; empty if the table says that the part is not waived."""
    fitted: bool | None = None
    add: bool = False
    kind: catalog.Entry | None = None

    @classmethod
    def of(cls, inputs: Inputs, place: str, known: Catalog) -> Self:
        """Part a table's selectors from the inputs that it sets."""
        chosen = {key: inputs[key].value for key in SELECTORS if key in inputs}
        return cls(
            place,
            {key: given for key, given in inputs.items() if key not in SELECTORS},
            chosen.pop("ref", ()),
            chosen.pop("footprint", ()),
            **chosen,
            kind=known.entry("kind", inputs["kind"].value) if "kind" in inputs else None,
        )

    @property
    def describes(self) -> bool:
        return bool({"kind", "family", "package"} & self.inputs.keys())

    @property
    def leaves_out(self) -> bool:
        return bool(self.waive) or self.fitted is False

    @property
    def by_exact_ref(self) -> bool:
        return bool(self.refs) and not any(map(_WILDCARD.search, self.refs))


def apply(
    entries: Sequence[BoardPart], overrides: Sequence[Override], unplaced: Collection[str] = ()
) -> tuple[list[BoardPart], list[Notice]]:
    """Return the corrected entries. Exact references win over patterns, and later over earlier.

    ``unplaced`` are references that only the bill of materials has, which may be left out.
    """
    names = (name for override in overrides for name in override.refs + override.footprints)
    if sum(bool(_WILDCARD.search(name)) for name in names) > MAX_PATTERNS:
        raise InputError(f"has more than {MAX_PATTERNS} patterns", "List the references instead.")
    corrected = list(entries)
    index = _Index(entries, unplaced)
    problems: list[Problem] = []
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
    notices = list(_correct(corrected, chosen))
    for override, numbers in chosen:
        skips = [corrected[number].skip for number in sorted(numbers)]
        sets_life = override.inputs.keys() - _FOR_ANY_PART - {"kind"}
        if sets_life and skips and skips[0] and all(s and s.kind != "waived" for s in skips):
            fix = "fitted = true" if skips[0].kind == "not-fitted" else "its package or family"
            message = f"{override.place} matches only skipped footprints ({skips[0].reason})."
            notices.append(Notice("override-unused", f"{message} To assess one, give {fix}."))
    return corrected, notices


def _correct(
    entries: list[BoardPart], chosen: Sequence[tuple[Override, set[int]]]
) -> Iterator[Notice]:
    """Apply the overrides in place. No pattern leaves out a part that its own table keeps."""
    kept = {
        number
        for override, numbers in chosen
        if override.by_exact_ref and not override.leaves_out
        for number in numbers
    }
    held_back: list[tuple[Override, int]] = []
    for override, numbers in chosen:
        for number in numbers:
            applied = override
            if override.leaves_out and not override.by_exact_ref and number in kept:
                held_back.append((override, number))
                applied = replace(override, waive=None, fitted=None)
            entries[number] = _corrected(entries[number], applied)
    spared = []
    for override, number in sorted(held_back, key=lambda each: each[1]):
        if entries[number].skip:
            entries[number] = _left_out(entries[number], override)
        else:
            spared.append(entries[number].part.ref)
    if spared:
        yield Notice(
            "kept-by-own-table",
            f"A pattern would leave out {some_of(list(dict.fromkeys(spared)))}, but a part with "
            "a table of its own is assessed. To leave it out, say so there.",
        )


class _Index:
    """Finds footprints by name, in any case. A panel's further boards cannot be chosen."""

    def __init__(self, entries: Sequence[BoardPart], unplaced: Collection[str]) -> None:
        self.unplaced = {ref.lower() for ref in unplaced}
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

    def added(self, override: Override) -> BoardPart:
        if len(override.refs) != 1 or override.footprints or not override.describes:
            raise InputError(
                "an added part is not described", "Give one ref, and its package, family or kind."
            )
        ref = override.refs[0]
        if ref.lower() in self.refs:
            raise InputError(f"the board already has {quote(ref)}", "Remove add, or change ref.")
        self.refs[ref.lower()] = []
        return _corrected(BoardPart(Part(ref, {})), override)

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
        if not found and override.footprints:
            raise InputError("no part has both that ref and that footprint", "Remove one of them.")
        self.matched += len(found)
        return found

    def _unmatched(self, override: Override) -> Iterator[Problem]:
        listing = '"solderrel import" lists them.'
        for ref in (ref for ref in override.refs if not _find(ref, self.refs)):
            if override.leaves_out and ref.lower() in self.unplaced:
                continue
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
        several = [] if lower in names else several_in(pattern)
        return [number for name in several or [lower] for number in names.get(name.lower(), [])]
    matcher = re.compile(translate(lower))
    return [number for name, numbers in names.items() if matcher.match(name) for number in numbers]


def _corrected(entry: BoardPart, override: Override) -> BoardPart:
    skip = entry.skip
    is_rescued = skip is not None and _rescues(override, skip)
    if override.kind and (skip is None or is_rescued or skip.kind in ("not-fitted", "waived")):
        entry = _of_kind(entry, override.kind)
    part = _restated(entry.part, override)
    if skip is None or is_rescued:
        is_described = "family" in part.inputs or "package" in part.inputs
        skip = None if is_described else entry.skip_if_fitted
    disagreement = "" if override.describes or "body" in override.inputs else entry.disagreement
    return _left_out(replace(entry, part=part, skip=skip, disagreement=disagreement), override)


def _left_out(entry: BoardPart, override: Override) -> BoardPart:
    if override.fitted is False:
        return replace(entry, skip=Skip("not-fitted", "the assembly file says so"))
    if override.waive and (entry.skip is None or entry.skip.kind in ("unassessed", "waived")):
        return replace(entry, skip=Skip("waived", override.waive))
    return entry


def _of_kind(entry: BoardPart, kind: catalog.Entry) -> BoardPart:
    """Return the entry as it would have been read, had its files shown that kind."""
    old = entry.part
    typed = {key: given for key, given in old.inputs.items() if given.origin == "user"}
    if entry.footprint:
        entry = entry_of(old.ref, entry.footprint, classified_as(entry.footprint, kind))
        if not entry.skip_if_fitted:
            return replace(entry, part=with_inputs(entry.part, typed))
    # The files give it no plausible size, so the table must.
    inputs = {"family": Input(family_of(kind), "file", "its kind"), **typed}
    return replace(entry, part=as_kind(replace(old, inputs=inputs, notices=()), kind))


def overridden(part: Part, stated: Inputs, known: Catalog) -> Part:
    """Return a part of a board file as it would be with these keys in a table of its own."""
    return _restated(part, Override.of(stated, "", known))


def _restated(part: Part, override: Override) -> Part:
    """Return a part with a table's inputs, less all that those outdate."""
    stated, inputs = override.inputs, dict(part.inputs)
    family = stated.get("family", inputs.get("family"))
    keeps_kind = override.kind is not None or _keeps_kind(inputs, stated)
    if "package" in stated or ("family" in stated and not _same_family(inputs, stated)):
        kept = [] if "package" in stated and "family" not in stated else [*_MEASURED]
        kept += ["kind"] if keeps_kind else []
        inputs = {key: old for key, old in inputs.items() if key in kept or old.origin == "user"}
    elif not keeps_kind and "kind" in inputs and inputs["kind"].origin != "user":
        del inputs["kind"]
    outdated: list[Topic] = []
    if override.describes or stated.keys() & _MATERIAL_KEYS:
        part = replace(part, other_readings=())
        outdated += _SETTLED_BY_KIND
    if keeps_kind and not stated.keys() & {*_MATERIAL_KEYS, "family"}:
        outdated = [topic for topic in outdated if topic is not Topic.STAND_IN]
    body_is_die = "die" in stated and family and family.value in DIE_SIZED
    if body_is_die and "body" in inputs and inputs["body"].origin != "user":
        del inputs["body"]
    if "body" in stated or "package" in stated or body_is_die:
        outdated.append(Topic.ESTIMATED_BODY)
    notices = tuple(notice for notice in part.notices if notice.topic not in outdated)
    label = "" if stated.keys() & {"package", "family", "chip_type"} else part.label
    return with_inputs(replace(part, inputs=inputs, notices=notices, label=label), dict(stated))


def _keeps_kind(inputs: Inputs, stated: Inputs) -> bool:
    """A capacitor stays one in another chip size, but not in a package of another family."""
    if "chip_type" in stated or ("family" in stated and not _same_family(inputs, stated)):
        return False
    if "package" not in stated:
        return True
    listed = BUILT_IN.find("package", stated["package"].value)
    was_chip = "family" in inputs and inputs["family"].value == "chip"
    return was_chip and listed is not None and listed["family"] == "chip"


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
