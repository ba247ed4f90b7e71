"""All that the files hold about one footprint, ready to be weighed and measured."""

import re
from functools import cached_property
from typing import Literal, NamedTuple

from solderrel.catalog.outlines.makers_codes import spelt_out
from solderrel.catalog.outlines.styles import Style, plain, style_in
from solderrel.frozen import frozen
from solderrel.readers.boards.formats.geometry import PadPattern, pattern_of
from solderrel.readers.boards.formats.layout import Fields, Footprint
from solderrel.readers.boards.identify.drawings import Drawn, drawn_body
from solderrel.readers.boards.identify.roles import Indication, roles_of, short_name

TextSource = Literal[
    "footprint", "bill's footprint", "value", "part number", "description", "library", "model"
]
_ADDRESS = re.compile(r"(?:https?://|www\.)\S+")
_DESCRIBING_FIELD = re.compile(r"(?:ki_|part.)?description|package|case|type", re.IGNORECASE)


def describing_fields(footprint: Footprint) -> Fields:
    """Return the only fields that bear on what a part is."""
    return tuple(field for field in footprint.fields if _DESCRIBING_FIELD.fullmatch(field[0]))


class FootprintText(NamedTuple):
    source: TextSource
    text: str
    style: Style | None
    """The standard outline that it names."""
    words: str
    """The text as patterns expect it."""


@frozen(eq=False)
class FootprintFacts:
    footprint: Footprint

    @cached_property
    def name(self) -> str:
        """The footprint's name, without its library."""
        return short_name(self.footprint)

    @cached_property
    def pattern(self) -> PadPattern | None:
        """Its lands, if the file holds pads."""
        return None if self.footprint.pads is None else pattern_of(self.footprint.pads)

    @cached_property
    def drawn(self) -> Drawn | None:
        """Its body as drawn, if a part of that size could sit on its lands."""
        return drawn_body(self.footprint, self.pattern) if self.pattern else None

    @cached_property
    def roles(self) -> dict[str, Indication]:
        return roles_of(self.footprint, self.pattern)

    @cached_property
    def role(self) -> str:
        """The likeliest of its roles."""
        return next(iter(self.roles))

    @cached_property
    def texts(self) -> list[FootprintText]:
        """Its names, the most trusted for a package first."""
        footprint = self.footprint
        fields = [text for _, text in describing_fields(footprint)]
        # A library's name covers several outlines, and a model is often borrowed.
        is_named = style_in(self.name) is not None
        billed = next((name for name, _ in footprint.billed if name != footprint.name), "")
        written: list[tuple[TextSource, str]] = [
            ("footprint", self.name),
            ("bill's footprint", billed.rpartition(":")[2]),
            ("description", " ".join(dict.fromkeys([*fields, footprint.description])).strip()),
            ("value", footprint.value),
            ("part number", footprint.part_number),
            ("library", "" if is_named else footprint.name.rpartition(":")[0]),
            ("model", "" if is_named else footprint.model),
        ]
        spelt = [
            (source, spelt_out(_ADDRESS.sub("", text), is_prose=source == "description"))
            for source, text in written
            if text
        ]
        return [FootprintText(source, text, style_in(text), plain(text)) for source, text in spelt]

    def text_of(self, source: TextSource) -> str:
        return next((each.text for each in self.texts if each.source == source), "")

    def style_of(self, kind: str) -> Style | None:
        """Return the first outline of a kind that any of its texts names."""
        styles = (each.style for each in self.texts)
        return next((style for style in styles if style and style.kind == kind), None)
