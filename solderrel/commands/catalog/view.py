"""The views of the catalog."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from solderrel.catalog.entries import EVIDENCE
from solderrel.commands.catalog.analysis import ListedEntry, Listing, SourcedValue
from solderrel.design.sections import flatten
from solderrel.errors import InputError
from solderrel.formats.toml import comment_lines, toml_text
from solderrel.render.document import Block, Bullets, Facts, Heading, Report, Table, Text
from solderrel.render.json_format import plain
from solderrel.render.load_blocks import loads_table
from solderrel.words import as_text


def report(listing: Listing) -> Report:
    return Report(
        title="Catalog",
        data=listing,
        blocks=lambda: _entries(listing) if listing.named else _sections(listing),
        rows=lambda: (row for entry in listing.entries for row in _rows(entry)),
        own_formats={"toml": lambda: _profile_file(listing)},
    )


def _profile_file(listing: Listing) -> str:
    """Return a mission or a condition as a file to edit."""
    if len(listing.entries) != 1 or not listing.entries[0].loads:
        cause = "only one mission, environment or test can be written as a profile file"
        raise InputError(cause, 'Name one, as in "solderrel catalog car-cabin".')
    (entry,) = listing.entries
    source = f"From {entry.source} ({EVIDENCE[entry.evidence]}). {entry.note}"
    return comment_lines([source]) + toml_text(entry.as_profile)


def _sections(listing: Listing) -> Iterator[Block]:
    for section, entries in groupby(listing.entries, lambda entry: entry.section):
        yield Heading(section)
        yield Table(
            ["Name", "Description", "Source"],
            [[entry.name, entry.description, _evidence(entry)] for entry in entries],
        )
    yield Text('"solderrel catalog NAME" shows each value of an entry with its source.', "quiet")


def _evidence(entry: ListedEntry) -> str:
    told: list[SourcedValue | ListedEntry] = [*entry.values.values()] or [entry]
    kinds = {each.evidence for each in told}
    if all(each.verified for each in told):
        return "second-hand" if "second-hand" in kinds else "verified"
    return "in part" if any(each.verified for each in told) else " or ".join(sorted(kinds))


def _entries(listing: Listing) -> Iterator[Block]:
    for entry in listing.entries:
        yield Heading(f"{entry.name} ({entry.section})")
        pairs = [
            ("Description", entry.description),
            ("Also named", ", ".join(entry.aliases)),
            ("Source", entry.source and f"{entry.source} ({EVIDENCE[entry.evidence]})"),
            ("Note", entry.note),
        ]
        yield Facts([(label, text) for label, text in pairs if text])
        yield Table(
            ["Key", "Value", "Source, if not the above"],
            [
                [key, _in_words(key, value.written), _own_source(entry, value)]
                for key, value in entry.values.items()
            ],
        )
        if entry.phases:
            yield Bullets(entry.phases)
        yield loads_table(entry.loads)


def _in_words(key: str, written: Any) -> str:
    """Write a value. A kind's inner tables have too many keys to be read without their names."""
    if key not in ("typical", "may_be"):
        return as_text(written)
    lines = (", ".join(f"{name} {item}" for name, item in flatten(table)) for table in written)
    return "\n".join(lines)


def _own_source(entry: ListedEntry, value: SourcedValue) -> str:
    if (value.source, value.evidence) == (entry.source, entry.evidence):
        return ""
    return f"{value.source} ({EVIDENCE[value.evidence]})"


def _rows(entry: ListedEntry) -> Iterator[dict[str, object]]:
    head = {"section": entry.section, "name": entry.name}
    for key, value in entry.values.items():
        yield head | {"key": key} | plain(value)
    told = {"source": entry.source, "evidence": entry.evidence, "verified": entry.verified}
    for load in entry.loads:
        for key, item in plain(load).items():
            if key != "name":
                yield head | {"key": f"{load.name}: {key}", "value": item, "unit": None} | told
