"""ODB++'s components. Each places a package, and lists where its pins then lie on the board."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from solderrel.errors import InputError, quote
from solderrel.readers.boards.formats import layout, properties
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Footprint, Mount, Point, Side
from solderrel.readers.boards.formats.odb.job import EXPORT_AGAIN, Attributes, File, fields
from solderrel.readers.boards.formats.odb.packages import OdbPackage
from solderrel.units import MM

NOT_POPULATED = "it is marked as not populated"
_PIN_TOLERANCE = 0.05 * MM
_COMPONENT = re.compile(r"\n(?=CMP )")
_PROPERTY = re.compile(r"\nPRP ++(?!Rules\.|Strategy\.)(\S++) ++'([^\n]*)'")
"""But for the settings of PADS's router."""
_PIN_PLACE = re.compile(r"\nTOP +(\d{1,9}) +(\S+) +(\S+)")
_MOUNTS: dict[str, Mount] = {"1": "surface", "2": "through-hole", "3": "press-fit"}


class OdbComponent(NamedTuple):
    footprint: Footprint
    variants: tuple[str, ...] | None
    """Those in which it is fitted; None if the file does not say."""
    pins_agree: bool
    """False if its pins are not where its package would put them."""


class _Pose(NamedTuple):
    """The package's x is multiplied by ``flip``, and then it is turned anticlockwise."""

    flip: int
    rotation: float


def read_components(
    file: File, side: Side, packages: Sequence[OdbPackage]
) -> Iterator[OdbComponent]:
    layout.check_count(file.text.count("\nCMP "), layout.MAX_FOOTPRINTS, "components")
    attributes = Attributes(file)
    for text in _COMPONENT.split(file.text)[1:]:
        record = text.partition("\n")[0]
        _, number, x, y, rotation, mirror, ref, *part = fields(record, 7)
        if not (len(number) < 10 and number.isdecimal() and int(number) < len(packages)):
            raise InputError(f"the package of {quote(ref)} is not in eda/data", EXPORT_AGAIN)
        package = packages[int(number)]
        origin = file.length(x), file.length(y)
        places = {
            int(pin): (file.length(across) - origin[0], file.length(up) - origin[1])
            for pin, across, up in _PIN_PLACE.findall(text)
        }
        if max(places, default=-1) >= len(package.pins):
            cause = (
                f"{quote(ref)} has more pins than its package in eda/data, which may be cut short"
            )
            raise InputError(cause, EXPORT_AGAIN)
        # KiCad marks a bottom part as mirrored, and has already flipped its package.
        flip = -1 if (side == "bottom") != (mirror == "M") else 1
        pose, error = _pose(package, places, _Pose(flip, -flip * layout.angle(rotation)))
        agrees = error <= _PIN_TOLERANCE
        placed = _placed(package, pose, {} if agrees else places)
        stated = attributes.of(record)
        variants = attributes.texts.get(stated.get(".comp_variant_list", ""))
        yield OdbComponent(
            replace(
                _described(placed, text, " ".join(part), stated),
                ref=ref[: layout.LONGEST_TEXT],
                x=origin[0],
                y=origin[1],
                side=side,
                height=file.length(stated.get(".comp_height", "0")) or None,
            ),
            None if variants is None else variant_names(variants),
            agrees,
        )


def variant_names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, (name.strip() for name in text.split(":"))))


def _pose(package: OdbPackage, places: dict[int, Point], usual: _Pose) -> tuple[_Pose, float]:
    """Return the pose that puts the pins nearest to their places, and by how much it misses."""

    def error(pose: _Pose) -> float:
        turn = complex(math.cos(pose.rotation), math.sin(pose.rotation))
        return max(
            (
                abs(complex(pose.flip * pin.x, pin.y) * turn - complex(*places[number]))
                for number, pin in enumerate(package.pins)
                if number in places
            ),
            default=0.0,
        )

    if (missed := error(usual)) <= _PIN_TOLERANCE:
        return usual, missed
    others = product((usual.flip, -usual.flip), (usual.rotation, -usual.rotation), (0, math.pi))
    best = min((_Pose(flip, angle + half) for flip, angle, half in others), key=error)
    return best, error(best)


def _placed(package: OdbPackage, pose: _Pose, moved: dict[int, Point]) -> Footprint:
    """Flip the package, and move any pin that is given a place of its own."""
    pads = []
    for number, (x, y, pad) in enumerate(package.pins):
        if pad and number in moved:
            across, up = layout.rotate(*moved[number], -pose.rotation)
            pads.append(pad._replace(x=across + pose.flip * (pad.x - x), y=up + pad.y - y))
        elif pad:
            pads.append(pad if pose.flip > 0 else pad._replace(x=-pad.x))
    outline = package.outline
    return Footprint(
        ref="",
        name=package.name,
        x=0.0,
        y=0.0,
        rotation=pose.rotation,
        # Pins with no outlines tell nothing of the lands.
        pads=tuple(pads)
        if not pads or any(pad.area or pad.kind == "hole" for pad in pads)
        else None,
        outline=outline and outline._replace(x=pose.flip * outline.x),
        mount=package.mount,
    )


def _described(bare: Footprint, text: str, part: str, stated: dict[str, str]) -> Footprint:
    listed = properties.kept(_PROPERTY.findall(text))
    value = properties.value_in(listed)
    device = dict(listed).get("PART_NAME", "")
    return replace(
        bare,
        # With no properties, an exporter puts the comment in the place of the part's name.
        value=value or ("" if listed else properties.joined(part)),
        description=properties.joined(properties.description_in(listed), device, part),
        part_number=properties.part_number_in(listed),
        fields=listed,
        mount=bare.mount or _MOUNTS.get(stated.get(".comp_mount_type", ""), ""),
        not_fitted=NOT_POPULATED
        if stated.get(".no_pop", "0") != "0"
        else not_fitted_reason(value=value or part, name=bare.name, fields=listed),
    )
