"""Boards of Eagle 6 to 9 and of Fusion, as their document type `eagle.dtd` describes them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from solderrel.design.board import StackLayer
from solderrel.errors import InputError, quote
from solderrel.formats.xml import parse_xml
from solderrel.readers.boards.formats import layout, properties
from solderrel.readers.boards.formats.eagle_board import packages
from solderrel.readers.boards.formats.eagle_board.packages import DesignRules, EaglePackage
from solderrel.readers.boards.formats.figures import flipped
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Footprint, Hole, Layout, Variant
from solderrel.readers.boards.formats.source import Source
from solderrel.readers.boards.formats.variants import MAX_VARIANTS
from solderrel.units import MM

_ROOT = re.compile(r"<eagle[\s>]")
_UNUSED = frozenset(
    {"text", "contactref", "dimension", "packages3d", "autorouter", "layers", "polygonpour"}
)
_BLIND_DEPTH = re.compile(r"\[\s*\d+\s*:|:\s*\d+\s*\]")
_DEFAULT_CORE = 1.5 * MM
_SAVE_AGAIN = "Save the board again from Eagle."


def recognises(source: Source) -> bool:
    return bool(_ROOT.search(source.start))


def read(source: Source) -> Layout:
    root = parse_xml(source.text, skips=_is_unused, texts=("description",), document_type="eagle")
    board = root.find("drawing/board")
    if board is None:
        raise InputError("is an Eagle schematic or library", "Give the board's .brd file.")
    stated = board.iterfind("designrules/param")
    rules = DesignRules({each.get("name", ""): each.get("value", "") for each in stated})
    copper = _copper_layers(rules)
    stack = _stack(rules, copper)
    plain = board.find("plain")
    drawn = packages.shapes_by_layer(Element("plain") if plain is None else plain)
    edges = layout.Drawing(
        packages.lines(shape for layer in packages.EDGE_LAYERS for shape in drawn[layer])
    )
    holes = list(map(packages.hole, board.iterfind("plain/hole")))
    holes += (_via(via, copper) for via in board.iterfind("signals/signal/via"))
    elements = board.findall("elements/element")
    layout.check_count(len(elements), layout.MAX_FOOTPRINTS, "elements")
    footprints, pads = [], 0
    for element, package in zip(elements, _packages(board, elements, rules), strict=True):
        placed = _placed(element, package)
        footprints.append(placed.footprint)
        holes += placed.holes
        pads += len(placed.footprint.pads or ())
        layout.check_count(pads, layout.MAX_PADS, "pads")
        layout.check_count(len(holes), layout.MAX_HOLES, "holes")
        for line in placed.edges:
            edges.add(line)
    return Layout(
        format="Eagle board",
        footprints=tuple(map(_assembled, footprints, elements)),
        thickness=sum(layer.thickness for layer in stack) or None,
        default_of="Eagle" if stack[1:] and stack[1].thickness == _DEFAULT_CORE else "",
        copper_layers=len(copper) or None,
        stack=stack,
        edges=tuple(edges.lines),
        holes=tuple(hole for hole in holes if hole.diameter > 0),
        variants=tuple(_variants(board, footprints, elements)),
        notices=() if stack else (layout.NO_THICKNESS,),
    )


def _is_unused(name: str, attributes: Mapping[str, str]) -> bool:
    """Tracks and artwork are most of a file."""
    layer = attributes.get("layer")
    is_track = name == "wire" and layer == packages.TOP
    is_artwork = name in packages.SHAPES and layer not in packages.DRAWN_LAYERS
    return name in _UNUSED or is_track or is_artwork


def _copper_layers(rules: DesignRules) -> list[int]:
    """Read a set-up such as ``[2:(1+(2*15)+16):15]``."""
    setup = _BLIND_DEPTH.sub("", rules.stated.get("layerSetup", "")[: layout.LONGEST_TEXT])
    return list(dict.fromkeys(map(int, re.findall(r"\d+", setup))))


def _stack(rules: DesignRules, copper: Sequence[int]) -> tuple[StackLayer, ...]:
    """The rules list each of the 16 layers' copper, and the insulation below it."""
    foils, gaps = rules.sizes("mtCopper"), rules.sizes("mtIsolate")
    if not copper or min(copper) < 1 or max(copper) > min(len(foils), len(gaps) + 1):
        return ()
    stack = []
    # A board with copper on one side still has its laminate.
    for layer in copper[:-1] or copper:
        stack += [StackLayer(True, foils[layer - 1]), StackLayer(False, [*gaps, *gaps][layer - 1])]
    return (*stack, StackLayer(True, foils[copper[-1] - 1])) if copper[1:] else tuple(stack)


def _via(via: Element, copper: Sequence[int]) -> Hole:
    ends = sorted(map(int, re.findall(r"\d{1,3}", via.get("extent", ""))[:2])) or [1, 999]
    reached = [number for number, layer in enumerate(copper) if ends[0] <= layer <= ends[-1]]
    span = (reached[0], reached[-1]) if 0 < len(reached) < len(copper) else None
    return packages.hole(via, plated=True)._replace(layers=span)


def _packages(
    board: Element, elements: Sequence[Element], rules: DesignRules
) -> Iterator[EaglePackage]:
    """Yield each element's package. Two libraries may share a name, and differ by their URN."""
    listed = {
        (library.get("name"), urn, package.get("name")): package
        for library in board.iterfind("libraries/library")
        for package in library.iterfind("packages/package")
        for urn in [library.get("urn")]
    }
    by_name = {(library, name): package for (library, _, name), package in listed.items()}
    known: dict[Element, EaglePackage] = {}
    for element in elements:
        library, urn, name = map(element.get, ("library", "library_urn", "package"))
        package = listed.get((library, urn, name), by_name.get((library, name)))
        try:
            if package is None:
                raise InputError(f"its package {quote(name)} is not in the file", _SAVE_AGAIN)
            if package not in known:
                known[package] = packages.read_package(package, rules)
        except InputError as error:
            raise error.at(place=f"element {quote(element.get('name'))}") from None
        yield known[package]


def _placed(element: Element, package: EaglePackage) -> EaglePackage:
    """A mirrored element is turned first and mirrored after."""
    is_mirrored = "M" in element.get("rot", "")
    flip = -1 if is_mirrored else 1
    x, y = packages.point(element)
    fields = properties.kept(
        (attribute.get("name", ""), attribute.get("value", ""))
        for attribute in element.iterfind("attribute")
        if attribute.get("value")
    )
    footprint = replace(
        flipped(package.footprint) if is_mirrored else package.footprint,
        ref=element.get("name", "")[: layout.LONGEST_TEXT],
        x=x,
        y=y,
        side="bottom" if is_mirrored else "top",
        rotation=flip * packages.turn(element),
        fields=fields,
        description=properties.joined(
            properties.description_in(fields), package.footprint.description
        ),
        part_number=properties.part_number_in(fields),
        in_bom=dict(fields).get("BOM", "").upper() != "EXCLUDE",
    )
    return EaglePackage(
        footprint,
        [
            Hole(*footprint.on_board(flip * hole.x, hole.y), *hole[2:4], ref=footprint.ref)
            for hole in package.holes
        ],
        [tuple(footprint.on_board(flip * x, y) for x, y in line) for line in package.edges],
    )


def _assembled(footprint: Footprint, element: Element, variant: Element | None = None) -> Footprint:
    stated = element.attrib if variant is None else {"value": element.get("value", "")}
    stated = stated | ({} if variant is None else variant.attrib)
    value = stated.get("value", "")[: layout.LONGEST_TEXT]
    return replace(
        footprint,
        value=value,
        not_fitted="it is marked as not populated"
        if stated.get("populate") == "no"
        else not_fitted_reason(value=value, name=footprint.name, fields=footprint.fields),
    )


def _variants(
    board: Element, footprints: Sequence[Footprint], elements: Sequence[Element]
) -> Iterator[Variant]:
    names = dict.fromkeys(each.get("name", "") for each in board.iterfind("variantdefs/variantdef"))
    layout.check_count(len(names), MAX_VARIANTS, "variants")
    for name in names:
        changed = {
            index: _assembled(footprints[index], element, variant)
            for index, element in enumerate(elements)
            for variant in element.iterfind("variant")
            if variant.get("name") == name
        }
        yield Variant(name, changed)
