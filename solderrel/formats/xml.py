"""XML to a tree, with no entity or external reference ever expanded."""

from collections.abc import Callable, Container, Mapping
from xml.etree.ElementTree import Element, SubElement
from xml.parsers import expat

from solderrel.errors import InputError

MAX_DEPTH = 64
MAX_ITEMS_KEPT = 3_000_000
"""An attribute counts as one, and an element as two."""
MAX_ELEMENTS = 8_000_000
MAX_TAG_LENGTH = 2**20
_CHUNK = 2**18
_LONGEST_TEXT = 1000
_EXPORT_LESS = "Export the assembly data alone."

Skips = Callable[[str, Mapping[str, str]], bool]


def parse_xml(
    text: str,
    *,
    skips: Skips = lambda _name, _attributes: False,
    texts: Container[str] = (),
    document_type: str = "",
) -> Element:
    """Return the root element, with attributes but without namespace prefixes.

    An element for whose name and attributes ``skips`` is true is left out with all that it holds.
    Only those named in ``texts`` keep the start of their text. Entities can be declared only in
    a document type, so that is refused, unless it is the one named and declares nothing.
    """
    parser = expat.ParserCreate()
    builder = _Builder(skips, texts, document_type)
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.StartDoctypeDeclHandler = builder.check_document_type
    if texts:
        parser.buffer_text = True
        parser.CharacterDataHandler = builder.add_text
    body = text.lstrip()
    lines_before = text.count("\n", 0, len(text) - len(body))
    try:
        untagged = 0
        for start in range(0, len(body), _CHUNK):
            chunk = body[start : start + _CHUNK]
            untagged = 0 if "<" in chunk else untagged + len(chunk)
            if untagged > MAX_TAG_LENGTH:
                cause = f"holds too long an element: the limit is {MAX_TAG_LENGTH:,} characters"
                raise InputError(cause, _EXPORT_LESS)
            parser.Parse(chunk, False)
        parser.Parse("", True)
    except InputError as error:
        raise error.at(place=f"line {lines_before + parser.CurrentLineNumber}") from None
    except expat.ExpatError as error:
        raise InputError(
            f"not valid XML ({expat.ErrorString(error.code)})",
            "Export the file again.",
            place=f"line {lines_before + error.lineno}",
        ) from None
    return builder.open[0][0]


class _Builder:
    def __init__(self, skips: Skips, texts: Container[str], document_type: str) -> None:
        self.skips = skips
        self.texts = texts
        self.document_type = document_type
        self.open = [Element("")]
        self.skipped_depth = 0
        self.seen = 0
        self.kept = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.seen += 1
        name = name.rpartition(":")[2]
        if self.skipped_depth or (self.kept and self.skips(name, attributes)):
            self.skipped_depth += 1
        else:
            self.kept += 2 + len(attributes)
            self.open.append(SubElement(self.open[-1], name, attributes))
        if len(self.open) + self.skipped_depth > MAX_DEPTH:
            cause = f"is nested too deeply: the limit is {MAX_DEPTH} levels"
            raise InputError(cause, "Export the file again.")
        if self.kept > MAX_ITEMS_KEPT or self.seen > MAX_ELEMENTS:
            raise InputError(
                f"holds too many elements: the limit is {MAX_ELEMENTS:,}, and {MAX_ITEMS_KEPT:,} "
                "items of the data that is read",
                _EXPORT_LESS,
            )

    def end(self, name: str) -> None:
        if self.skipped_depth:
            self.skipped_depth -= 1
        else:
            self.open.pop()

    def add_text(self, text: str) -> None:
        element = self.open[-1]
        if not self.skipped_depth and element.tag in self.texts:
            element.text = ((element.text or "") + text)[:_LONGEST_TEXT]

    def check_document_type(
        self, name: str, _system_id: object, _public_id: object, declares_more: int
    ) -> None:
        if name != self.document_type or declares_more:
            raise InputError(
                "declares a document type, which could pull in other files",
                "Delete the <!DOCTYPE ...> declaration.",
            )
