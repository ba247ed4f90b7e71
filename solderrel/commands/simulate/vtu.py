"""The worst joint as a VTK unstructured grid, in millimetres."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np
from numpy.typing import NDArray

from solderrel.fe.last_cycle import Replay
from solderrel.units import MM, MPA

_HEXAHEDRON = 12


def joint_as_vtu(replay: Replay) -> str:
    nodes, elements = replay.mesh.nodes, replay.mesh.elements
    root = Element("VTKFile", type="UnstructuredGrid", version="1.0", byte_order="LittleEndian")
    counts = {"NumberOfPoints": str(len(nodes)), "NumberOfCells": str(len(elements))}
    piece = SubElement(SubElement(root, "UnstructuredGrid"), "Piece", counts)
    _add(SubElement(piece, "Points"), "position_mm", nodes / MM).set("NumberOfComponents", "3")
    cells = SubElement(piece, "Cells")
    _add(cells, "connectivity", elements)
    _add(cells, "offsets", 8 * np.arange(1, len(elements) + 1))
    _add(cells, "types", np.full(len(elements), _HEXAHEDRON)).set("type", "UInt8")
    fields = SubElement(piece, "CellData", Scalars="energy_mpa")
    _add(fields, "energy_mpa", replay.element_energies / MPA)
    _add(fields, "creep_strain", replay.element_creep_strains)
    indent(root)
    return f'<?xml version="1.0"?>\n{tostring(root, encoding="unicode")}\n'


def _add(parent: Element, name: str, values: NDArray[np.number]) -> Element:
    kind = "Float64" if values.dtype.kind == "f" else "Int64"
    array = SubElement(parent, "DataArray", type=kind, Name=name, format="ascii")
    array.text = " ".join(f"{value:.7g}" for value in values.ravel().tolist())
    return array
