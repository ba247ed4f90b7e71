"""A quarter of an assembly with every joint meshed, solved by CalculiX (the program `ccx`).

It takes isotropic materials, and solder that follows Norton's law. A ball array must be even,
doubly symmetric and without films; its joints and blocks have the mesh that `solderrel.fe` gives
its one full joint.
"""

import os
import re
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

from solderrel.fe.elements import gauss_positions, solder_elements
from solderrel.fe.lands.joint_mesh import land_mesh
from solderrel.fe.lands.mounted import land_averages, meshed_joints
from solderrel.fe.lands.plates import bricks_of
from solderrel.fe.mesh import Mesh, block_depths, grid_mesh, joint_mesh, pad_section
from solderrel.fe.stepping import TimeStep
from solderrel.units import MM, MPA


@dataclass(frozen=True)
class FullSolution:
    energies: dict
    """In each volume that is reported [Pa], by the ball's position or by the land."""
    steps: list
    seconds: float
    nodes: int


def solve_in_calculix(problem, resolution):
    joints = [point for point in problem.positions if min(point) > 0]
    solder = joint_mesh(problem, resolution)
    pieces = [(solder.nodes[solder.elements] + [*point, 0], None) for point in joints]
    for plate, side in ((problem.package, 1), (problem.board, -1)):
        pieces += _plate_pieces(problem, resolution, plate, side, joints)
    work, steps, seconds, nodes = _solve(problem, pieces)
    work = work.reshape(len(joints), -1, 8)
    volumes = solder_elements(solder, mean_dilatation=False).volumes
    heights = solder.nodes[solder.elements, 2].mean(axis=1)
    edge = problem.height / 2 - problem.averaging_layer
    parts = (heights > edge, heights < -edge, slice(None))
    energies = {
        point: MPA * np.array([np.average(own[part], weights=volumes[part]) for part in parts])
        for point, own in zip(joints, work, strict=True)
    }
    return FullSolution(energies, steps, seconds, nodes)


def solve_lands_in_calculix(problem, resolution, worst):
    """Mesh every land on all the lines of the grid that `solderrel.fe` has for the worst one."""
    lines, _ = meshed_joints(problem, resolution, worst)
    joints = [
        land_mesh(land, problem.standoff, lines, resolution, fine=True).mesh
        for land in problem.lands
    ]
    pieces = [(joint.nodes[joint.elements], None) for joint in joints]
    for blocks, side, face in ((problem.body, 1, 0.0), (problem.board, -1, -problem.standoff)):
        bricks = bricks_of(blocks, lines, side)
        corners = bricks.mesh.nodes[bricks.mesh.elements] + [0, 0, face]
        pieces += [(corners[bricks.blocks == n], block.material) for n, block in enumerate(blocks)]
    work, steps, seconds, nodes = _solve(problem, pieces)

    ends = np.cumsum([len(joint.elements) for joint in joints])
    energies = {}
    for land, joint, own in zip(problem.lands, joints, np.split(work, ends[:-1]), strict=True):
        volumes = solder_elements(joint, mean_dilatation=False).volumes
        weights = land_averages(land, problem.standoff, gauss_positions(joint), volumes)
        energies[land] = MPA * np.tensordot(weights, own, axes=2)
    return FullSolution(energies, steps, seconds, nodes)


def run_calculix(deck):
    """Run the lines of an input deck on one thread. Return what it printed, and its CPU seconds."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text("\n".join(deck) + "\n")
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        one_thread = os.environ | {"OMP_NUM_THREADS": "1"}
        subprocess.run(["ccx", "job"], cwd=folder, env=one_thread, capture_output=True, check=True)
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        return Path(folder, "job.dat").read_text(), seconds


def _solve(problem, pieces):
    """Return the last cycle's work at the solder's points, the steps, the time and the nodes."""
    corners = np.concatenate([piece for piece, _ in pieces]) / MM
    nodes, elements = np.unique(corners.reshape(-1, 3).round(7) + 0.0, axis=0, return_inverse=True)
    materials = [material for piece, material in pieces for _ in piece]
    mesh = Mesh(nodes, elements.reshape(-1, 8))

    results, seconds = run_calculix(_deck(problem, mesh, materials))
    times, stresses, creep = _read_results(results)

    steps = steps_at(problem.cycle, times)
    counted = np.array([step.cycle == 1 for step in steps])
    work = (stresses * np.diff(creep, axis=0, prepend=0))[counted].sum(axis=0)
    # CalculiX numbers Gauss points with x fastest, not round each face.
    return work.reshape(-1, 8)[:, [0, 1, 3, 2, 4, 5, 7, 6]], steps, seconds, len(nodes)


def _plate_pieces(problem, resolution, plate, side, joints):
    """Return element corners by material: a block on each pad, and bricks in the overhang."""
    radius, cell = plate.pad_diameter / 2, problem.cell
    thicknesses = np.array([layer.thickness for layer in plate.layers])
    z = side * (problem.height / 2 + block_depths(thicknesses, radius, resolution))
    block = pad_section(radius, cell, resolution).extruded(z)
    corners = [block.nodes[block.elements] + [*point, 0] for point in joints]

    reach = np.max(joints, axis=0) + cell / 2
    lines = [
        np.append(
            np.linspace(0, inner, round(inner / cell) * resolution.core_divisions + 1),
            inner + (size / 2 - inner) * np.array([1 / 3, 1] if size / 2 > 1.001 * inner else []),
        )
        for inner, size in zip(reach, plate.size, strict=True)
    ]
    bricks = grid_mesh(*lines, z)
    bricks = bricks.nodes[bricks.elements]
    corners = np.concatenate([*corners, bricks[(bricks.mean(axis=1)[:, :2] > reach).any(axis=1)]])

    centres = corners.mean(axis=1)
    numbers = np.searchsorted(np.cumsum(thicknesses), np.abs(centres[:, 2]) - problem.height / 2)
    found = [plate.layers[n].material_at(*at[:2]) for n, at in zip(numbers, centres, strict=True)]
    return [
        (corners[[one == material for one in found]], material)
        for material in dict.fromkeys(found)
        if material
    ]


def _corners_of(cycle):
    """Return the times and temperatures of a first heating, a dwell and one cycle."""
    ramp, hot, cold = cycle.ramp, cycle.hot, cycle.cold
    times = np.cumsum([0, ramp / 2, cycle.hot_dwell, ramp, cycle.cold_dwell, ramp, cycle.hot_dwell])
    return times, [cycle.middle, hot, hot, cold, cold, hot, hot]


def _deck(problem, mesh, materials):
    yield "*NODE, NSET=NALL"
    yield from (f"{n}, {x:.7f}, {y:.7f}, {z:.7f}" for n, (x, y, z) in enumerate(mesh.nodes, 1))
    for number, material in enumerate(dict.fromkeys(materials)):
        yield f"*ELEMENT, TYPE={'C3D8I' if material else 'C3D8'}, ELSET=E{number}"
        for element in np.flatnonzero([one == material for one in materials]):
            yield ", ".join(map(str, [element + 1, *(mesh.elements[element] + 1)]))
        yield f"*MATERIAL, NAME=M{number}"
        yield from _material_cards(material, problem)
        yield f"*SOLID SECTION, ELSET=E{number}, MATERIAL=M{number}"

    yield "*BOUNDARY"
    on_plane = mesh.nodes[:, :2] == 0
    for node, axis in product(range(len(mesh.nodes)), range(2)):
        if on_plane[node, axis]:
            yield f"{node + 1}, {axis + 1}, {axis + 1}"
    yield f"{np.flatnonzero(on_plane.all(axis=1))[0] + 1}, 3, 3"

    times, temperatures = _corners_of(problem.cycle)
    yield f"*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, {temperatures[0]:.4f}"
    yield "*AMPLITUDE, NAME=PROFILE, TIME=TOTAL TIME"
    yield from (f"{time:.4f}, {t:.4f}" for time, t in zip(times, temperatures, strict=True))
    for number, duration in enumerate(np.diff(times)):
        first, longest = (duration / 8, duration / 8) if number % 2 == 0 else (60, duration / 2)
        yield f"*STEP, INC=1000\n*VISCO, CETOL=1\n{first:.4f}, {duration:.4f}, 1e-3, {longest:.4f}"
        yield "*TEMPERATURE, AMPLITUDE=PROFILE\nNALL, 1.0\n*EL PRINT, ELSET=E0\nS, PEEQ\n*END STEP"


def _material_cards(material, problem):
    solder = problem.solder
    if material:
        modulus, poisson, cte = material.modulus, material.poisson, material.cte[0]
    else:
        modulus, poisson, cte = solder.moduli[0], solder.poisson, solder.ctes[0]
    yield f"*ELASTIC\n{modulus / MPA:.8g}, {poisson}"
    yield f"*EXPANSION, ZERO={problem.cycle.middle:.4f}\n{cte:.8g}"
    if not material:
        law = solder.creep
        factor = law.rate_factor * (law.stress_factor * MPA) ** law.stress_exponent
        yield f"*CREEP\n{factor:.8e}, {law.stress_exponent:.4f}, 0."


def _read_results(text):
    """Return the times, and von Mises stress and creep strain at each time and point."""
    _, *blocks = re.split(r" (?:stresses|equivalent plastic strain) .*time +(\S+)", text)
    tables = [np.loadtxt(block.strip().splitlines())[:, 2:] for block in blocks[1::2]]
    stress = np.array(tables[::2])
    normal = stress[..., :3] - stress[..., :3].mean(axis=-1, keepdims=True)
    mises = np.sqrt(1.5 * (normal**2).sum(axis=-1) + 3 * (stress[..., 3:] ** 2).sum(axis=-1))
    return np.array(blocks[::4], float), mises, np.array(tables[1::2])[..., 0]


def steps_at(cycle, times):
    """Return the steps that end at CalculiX's times."""
    corners, temperatures = _corners_of(cycle)
    starts = np.concatenate([[0.0], times[:-1]])
    return [
        TimeStep(
            time=time,
            temperature=float(np.interp(time, corners, temperatures)),
            cycle=int(time > corners[2] + 0.01),
            after_corner=bool(np.isclose(start, corners, atol=0.01).any()),
            ends_cycle=bool(np.isclose(time, corners[[2, -1]], atol=0.01).any()),
        )
        for start, time in zip(starts, times, strict=True)
    ]
