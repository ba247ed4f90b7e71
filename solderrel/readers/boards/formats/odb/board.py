"""An ODB++ job as one board."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from solderrel.design.board import StackLayer
from solderrel.errors import InputError, quote
from solderrel.notices import Notice
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.layout import Footprint, Layout, Variant
from solderrel.readers.boards.formats.odb.components import (
    NOT_POPULATED,
    OdbComponent,
    read_components,
    variant_names,
)
from solderrel.readers.boards.formats.odb.features import contours
from solderrel.readers.boards.formats.odb.job import EXPORT_AGAIN, File, Job
from solderrel.readers.boards.formats.odb.layers import Layers, board_layers
from solderrel.readers.boards.formats.odb.packages import OdbPackage, read_packages
from solderrel.readers.boards.formats.odb.steps import SIDES, board_step
from solderrel.readers.boards.formats.openings import with_board_layers
from solderrel.readers.boards.formats.source import Source
from solderrel.readers.boards.formats.variants import MAX_VARIANTS
from solderrel.units import INCH, MM
from solderrel.words import some_of

_BY_KICAD = re.compile(r"\nHDR +KiCad", re.IGNORECASE)
_CONNECTED = re.compile(r"\nSNT TOP ([TB]) (\d{1,9})")
_UNPOPULATED_IN_BILL = re.compile(r"\nREF (\S+)(?:\n(?!REF |NO_POP )[^\n]++){0,20}+\nNO_POP 1")
_BASE_VARIANT = "[No_Variations]"
"""Altium's name for the assembly that no variant changes."""
_WIDEST_USUAL_LAND = 4 * MM
_MOST_MISPLACED = 0.1


def recognises(source: Source) -> bool:
    return source.job is not None


def read(source: Source) -> Layout:
    assert source.job
    matrix = source.job.file("matrix/matrix")
    step, notes = board_step(source.job, matrix)
    job, data, packages = _packages(source.job, step.folder)
    components = _components(job, step.folder, packages)
    _check_complete(components, data)
    notes += _misplaced(components)
    with job.reading("matrix/matrix"):
        layers = Layers(job, step.folder, board_layers(matrix))
    holes, stack = layers.holes(), layers.stack()
    footprints = with_board_layers((each.footprint for each in components), layers.coats(), holes)
    footprints = _under_own_bill(footprints, job, step.folder)
    names = _variant_names(job, components)
    thickness = _thickness(job, step.folder, stack)
    with job.reading(name := f"{step.folder}/profile"):
        profile = job.file(name)
        edges = contours(map(str.strip, profile.text.split("\n")), profile)
    base = _variant(_BASE_VARIANT, footprints, components) if _BASE_VARIANT in names else None
    return Layout(
        format="ODB++",
        footprints=tuple(base.footprints.values()) if base else footprints,
        thickness=thickness,
        flex=layers.has_flex,
        copper_layers=len(layers.copper) or None,
        stack=stack,
        edges=tuple(edges),
        holes=holes,
        variants=tuple(
            _variant(name, footprints, components) for name in names if name != _BASE_VARIANT
        ),
        notices=(*notes, *([] if thickness else [layout.NO_THICKNESS])),
    )


def _packages(job: Job, step: str) -> tuple[Job, File, list[OdbPackage]]:
    """A file with no unit is in inches, unless the job says otherwise and the lands agree."""
    with job.reading(name := f"{step}/eda/data"):
        data = job.file(name)
        packages = read_packages(data, by_kicad=bool(_BY_KICAD.search(data.text)))
        if not any(package.pins for package in packages):
            raise InputError(
                "is missing, or holds no packages with pins",
                "Export the job again with its netlist (EDA data), or give a placement file.",
            )
    sides = [min(pad.width, pad.height) for each in packages for *_, pad in each.pins if pad]
    is_too_large = sides and median(sides) > _WIDEST_USUAL_LAND
    if is_too_large and job.unstated_unit == INCH and job.file("misc/info").scale == MM:
        return _packages(replace(job, unstated_unit=MM), step)
    return job, data, packages


def _components(job: Job, step: str, packages: Sequence[OdbPackage]) -> list[OdbComponent]:
    components, pads = [], 0
    for layer, side in SIDES.items():
        with job.reading(name := f"{step}/layers/{layer}/components"):
            for component in read_components(job.file(name), side, packages):
                components.append(component)
                pads += len(component.footprint.pads or ())
                layout.check_count(pads, layout.MAX_PADS, "pads")
    return components


def _check_complete(components: Sequence[OdbComponent], data: File) -> None:
    """The netlist counts the components of each side, and so shows if some were lost."""
    placed = Counter(each.footprint.side for each in components)
    for letter, number in set(_CONNECTED.findall(data.text)):
        side: layout.Side = "top" if letter == "T" else "bottom"
        if int(number) >= placed[side]:
            raise InputError(
                f"its netlist connects more components on the {side} than the {placed[side]} "
                "that it places, so a file is missing or cut short",
                "Export the job again, with both component layers.",
            )


def _misplaced(components: Sequence[OdbComponent]) -> list[Notice]:
    refs = [each.footprint.ref for each in components if not each.pins_agree]
    cause = f"pins of {some_of(refs, 4)} are not where their packages put them"
    if len(refs) > _MOST_MISPLACED * len(components):
        raise InputError(
            f"the {cause}, so the job's units or angles are not understood",
            f"{EXPORT_AGAIN} If that fails, export IPC-2581.",
        )
    return (
        [Notice("odb-pins", f"The {cause}. Their places on the board were used.")] if refs else []
    )


def _under_own_bill(footprints: Sequence[Footprint], job: Job, step: str) -> tuple[Footprint, ...]:
    """Leave off what the bill of materials that the step names marks as not populated."""
    name = job.file(f"{step}/stephdr").settings().get("affecting_bom", "").lower()
    left_off = set(_UNPOPULATED_IN_BILL.findall(job.file(f"{step}/boms/{name}/bom").text))
    return tuple(
        replace(each, not_fitted=NOT_POPULATED) if each.ref in left_off else each
        for each in footprints
    )


def _thickness(job: Job, step: str, stack: Sequence[StackLayer]) -> float | None:
    for name in ("misc/attrlist", f"{step}/attrlist"):
        with job.reading(name):
            file = job.file(name)
            if thickness := file.length(file.settings().get(".board_thickness") or "0"):
                return thickness
    dielectrics = [layer.thickness for layer in stack if not layer.copper]
    return sum(layer.thickness for layer in stack) if dielectrics and all(dielectrics) else None


def _variant_names(job: Job, components: Sequence[OdbComponent]) -> list[str]:
    """Where no component names a variant, all are the same assembly."""
    used = dict.fromkeys(name for each in components for name in each.variants or ())
    listed = variant_names(job.file("misc/attrlist").settings().get(".variant_list", ""))
    names = list(dict.fromkeys((*used, *(name for name in listed if name != _BASE_VARIANT))))
    layout.check_count(len(names), MAX_VARIANTS, "variants")
    return names if used else []


def _variant(
    name: str, footprints: Sequence[Footprint], components: Sequence[OdbComponent]
) -> Variant:
    def assembled() -> Iterator[Footprint]:
        for footprint, component in zip(footprints, components, strict=True):
            if component.variants is None or name in component.variants:
                yield footprint
            else:
                yield replace(footprint, not_fitted=f"it is not in the variant {quote(name)}")

    return Variant(name, dict(enumerate(assembled())))
