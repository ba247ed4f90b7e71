"""One joint's solder, on lines of the grid. z is 0 at the body's underside."""

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.fe.lands.lines import SAME_LINE, Lines, thinned, within
from solderrel.fe.lands.problem import Land, LandResolution, Span
from solderrel.fe.mesh import Mesh, grid_mesh
from solderrel.frozen import frozen


@frozen
class Face:
    """Nodes that are bonded to a plate: a flat grid on lines in x, y and depth into the plate."""

    lines: tuple[Array, Array, Array]
    nodes: Indices
    """One for each crossing of the lines; -1 where another face has the node."""


@frozen
class JointMesh:
    mesh: Mesh
    on_board: list[Face]
    on_body: list[Face]


def land_mesh(
    land: Land, standoff: float, lines: Lines, resolution: LandResolution, *, fine: bool
) -> JointMesh:
    """Mesh the box around a joint, drop what is body, and press the rest down to the fillet."""

    def taken(all_lines: Array, span: Span) -> Array:
        return within(all_lines, span) if fine else thinned(all_lines, span, resolution)

    under = [taken(*pair) for pair in zip(lines.plan, (land.x, land.y), strict=True)]
    plan, wetted, fillet = list(under), np.zeros(1), land.fillet
    if fillet:
        axis, edge = fillet.axis, under[fillet.axis][-1]
        plan[axis] = np.union1d(under[axis], taken(lines.plan[axis], (edge, edge + fillet.length)))
        wetted = taken(lines.body_depths, (0.0, fillet.height))
    gap = np.linspace(-standoff, 0, (resolution.gap_elements if fine else 1) + 1)
    box = grid_mesh(plan[0], plan[1], np.append(gap, wetted[1:]))

    centres = box.nodes[box.elements].mean(axis=1)
    is_solder = (centres[:, 2] < 0) | (centres[:, :2] > [under[0][-1], under[1][-1]]).any(axis=1)
    numbering = np.full(len(box.nodes), -1)
    kept = np.unique(box.elements[is_solder])
    numbering[kept] = np.arange(len(kept))
    numbers = numbering.reshape(len(plan[0]), len(plan[1]), -1)
    mesh = box.part(is_solder)

    surface, underside = np.zeros(1), len(gap) - 1
    covered = numbers[: len(under[0]), : len(under[1]), underside:]
    on_body = [Face((under[0], under[1], surface), covered[..., :1])]
    if fillet and len(wetted) > 1:
        side = np.take(covered, [-1], axis=axis)
        side[..., 0] = -1
        under[axis] = under[axis][-1:]
        on_body.append(Face((under[0], under[1], wetted), side))
        reach = mesh.nodes[:, axis] - edge
        squeeze = (standoff + fillet.heights(reach)) / (standoff + fillet.height)
        pressed = (mesh.nodes[:, 2] + standoff) * squeeze - standoff
        mesh.nodes[:, 2] = np.where(reach > SAME_LINE, pressed, mesh.nodes[:, 2])
    return JointMesh(mesh, [Face((plan[0], plan[1], surface), numbers[..., :1])], on_body)
