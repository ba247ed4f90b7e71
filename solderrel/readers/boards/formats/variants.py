"""Choosing one of the ways in which a layout may be assembled."""

from collections.abc import Iterable
from dataclasses import replace

from solderrel.errors import InputError, quote, suggest
from solderrel.notices import Notice
from solderrel.readers.boards.formats.layout import Footprint, Layout, Variant
from solderrel.words import count, some_of

MAX_VARIANTS = 100
_DEFAULT = "default"


def with_variant(layout: Layout, name: str | None) -> Layout:
    """Return the layout as that variant is assembled. With no name, say which there are."""
    if name is None:
        if not layout.variants:
            return layout
        return replace(layout, notices=(*layout.notices, Notice("variants", _unchosen(layout))))
    variant = _named(layout, name)
    footprints = (variant.footprints.get(*each) for each in enumerate(layout.footprints))
    message = f"The board is assembled as the variant {quote(variant.name)}."
    return replace(
        layout,
        footprints=tuple(footprints),
        variant=variant.name,
        notices=(*layout.notices, Notice("variant", message)),
    )


def _named(layout: Layout, name: str) -> Variant:
    if not layout.variants:
        raise InputError(
            f"defines no variants, so not {quote(name)}",
            "Leave the variant out, and give that variant's own export or bill of materials.",
        )
    choices = (*layout.variants, Variant(_DEFAULT, {}))
    matches = [each for each in choices if each.name == name] or [
        each for each in choices if each.name.casefold() == name.strip().casefold()
    ]
    if not matches:
        fix = suggest(name, (each.name for each in choices))
        raise InputError(f"has no variant {quote(name)}", fix)
    return matches[0]


def _unchosen(layout: Layout) -> str:
    names = some_of([quote(variant.name) for variant in layout.variants], 12)
    changes = [change for variant in layout.variants for change in variant.footprints.items()]
    added = _refs(
        footprint
        for index, footprint in changes
        if layout.footprints[index].not_fitted and not footprint.not_fitted
    )
    effect = f" It leaves out {added}, which a variant fits." if added else ""
    return (
        f"The file has {count(len(layout.variants), 'variant')}: {names}. None is chosen, so this "
        f"is the default assembly.{effect} Choose with --variant or board.variant."
    )


def _refs(footprints: Iterable[Footprint]) -> str:
    refs = list(dict.fromkeys(footprint.ref for footprint in footprints))
    return some_of(refs, 6) if refs else ""
