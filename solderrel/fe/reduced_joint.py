"""A joint in a few dozen displacement modes, with its creep sampled at about a hundred points.

The first six modes answer the six motions of the clamps, so their amplitudes are those motions.
The others leave the clamps at rest: elastic responses, then the principal components of what
those miss in a set of creeping snapshots. Joints under different stacks, such as under the die
and beside it, share the modes and points and differ in their blocks.
"""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse
from scipy.optimize import nnls

from solderrel.arrays import Array, Indices
from solderrel.fe.integration import Increment, Tangent
from solderrel.fe.joint import MeshedJoint
from solderrel.fe.plates import ElasticStructure
from solderrel.fe.problem import BallProblem, Resolution
from solderrel.fe.stepping import at_rest, equilibrate
from solderrel.frozen import frozen

_CREEPING_SHEAR = 0.03
"""Solder that creeps through a ramp is about this share as stiff in shear as elastic solder."""


@frozen
class ReducedJoint:
    strains: Array
    """Deviatoric strain per mode: point, 5, mode."""
    volumes: Array
    averages: Array
    """The points' weights in the package layer, the board layer and the whole joint."""
    bulk_stiffness: Array
    swelling_force: Array
    block_stiffness: Array
    """For each kind of joint."""
    block_forces: Array
    """For each kind: per kelvin, and per strain of the package and of the board."""


@frozen
class _Snapshot:
    displacement: Array
    motion: Array
    stress: Array
    work: Array


def reduce_joint(
    problem: BallProblem,
    resolution: Resolution,
    joints: Sequence[MeshedJoint],
    kinds: Indices,
    structure: ElasticStructure,
    weights: Array,
) -> ReducedJoint:
    """Train the modes on the loads that this array will put on its joints."""
    joint = joints[0]
    shear = problem.solder.shear_modulus(problem.cycle.middle)
    elastic = Tangent.elastic(shear, joint.volumes.shape)
    soft = Tangent.elastic(_CREEPING_SHEAR * shear, joint.volumes.shape)
    energy = joint.stiffness(elastic)
    soft_responses = [_linear_responses(one, soft) for one in joints]
    motion_modes = soft_responses[0][:, :6]
    inner = _linear_responses(joint, elastic)
    inner[:, :6] -= motion_modes
    inner = _principal_modes(_normalised(inner, energy), energy)

    cell = joint.clamp_motions.T @ (joint.blocks @ (joint.clamp_motions - motion_modes))
    likely = _likely_motions(structure, cell, weights)
    stretches = structure.strains(structure.forces(likely, 1.0), 1.0)
    snapshots = [
        _snapshot(
            problem, joints[kinds[site]], soft_responses[kinds[site]], motion, stretches[site], heat
        )
        for site, motion, heat in _training_loads(problem, resolution, likely, cell)
    ]
    missed = np.array([shot.displacement - motion_modes @ shot.motion for shot in snapshots]).T
    missed = _normalised(missed, energy)
    missed -= inner @ (inner.T @ (energy @ missed))
    trained = _principal_modes(missed, energy)[:, : resolution.trained_modes]
    modes = np.hstack([motion_modes, inner, trained])

    strains = joint.elements.deviatoric @ modes[joint.mesh.unknowns][:, None]
    strains = strains.reshape(-1, 5, modes.shape[1])
    points, volumes = _sample_points(joint, strains, snapshots, resolution.sample_points)
    averages = joint.members.reshape(3, -1)[:, points] * volumes
    averages /= np.tensordot(joint.members, joint.volumes, axes=2)[:, None]

    against_clamp = modes.copy()
    against_clamp[:, :6] -= joint.clamp_motions
    block_forces = np.array([(one.blocks @ against_clamp).T for one in joints])
    return ReducedJoint(
        strains[points],
        volumes,
        averages,
        modes.T @ (joint.elements.bulk_stiffness @ modes),
        modes.T @ joint.elements.swelling_force,
        block_forces @ against_clamp,
        block_forces @ np.array([one.pad_motions for one in joints]),
    )


def _linear_responses(joint: MeshedJoint, tangent: Tangent) -> Array:
    """Return responses to six motions, warm blocks, swelling solder and each plate's stretch."""
    pads = joint.pad_motions
    stretches = pads[:, [1, 4]] + pads[:, [2, 5]]
    swelling = joint.solder.bulk_modulus(joint.start_temperature) * joint.elements.swelling_force
    moved = joint.blocks @ np.column_stack([joint.clamp_motions, pads[:, 0]])
    return joint.factorise(tangent)(np.column_stack([moved, swelling, joint.blocks @ stretches]))


def _likely_motions(structure: ElasticStructure, cell: Array, weights: Array) -> Array:
    """Return each joint's motion per kelvin if all were linear springs of stiffness ``cell``."""
    matrix = structure.stiffness.copy()
    sites = np.arange(len(weights))
    matrix.reshape(len(sites), 6, -1, 6)[sites, :, sites] += weights[:, None, None] * cell
    factor = linalg.cho_factor(matrix.T, overwrite_a=True, check_finite=False)
    return linalg.cho_solve(factor, structure.stiffness @ structure.free_motion).reshape(-1, 6)


def _training_loads(
    problem: BallProblem, resolution: Resolution, likely: Array, cell: Array
) -> list[tuple[int, Array, float]]:
    """Return a joint, a motion and a share of the swing for each snapshot, favouring the worst."""
    height, cycle = problem.height, problem.cycle
    # Each motion is measured by the shift in x that would store the same energy.
    lengths = np.sqrt(cell.diagonal() / cell[0, 0])
    sizes = np.sqrt(np.abs(np.einsum("ja,ab,jb->j", likely, cell, likely)) / cell[0, 0])
    ranking = np.argsort(-sizes, kind="stable")
    largest = np.clip(sizes.max() * (cycle.hot - cycle.cold), 0.002 * height, 0.03 * height)

    loads = []
    for rank, size, heat, *noise in _spread_evenly(resolution.snapshots, 8):
        site = int(ranking[int(rank**3 * len(ranking))])
        direction = -likely[site] / (sizes[site] or 1.0)
        direction = direction + 0.3 * np.append(2 * np.array(noise) - 1, 0.0) / lengths
        loads.append((site, largest * 0.1**size * direction, 0.25 + 0.75 * heat))
    return loads


def _spread_evenly(count: int, dimensions: int) -> Array:
    """Return points that fill the unit cube evenly: multiples of the primes' square roots."""
    primes = np.array([2, 3, 5, 7, 11, 13, 17, 19][:dimensions])
    return np.outer(np.arange(1, count + 1), np.sqrt(primes)) % 1


def _snapshot(
    problem: BallProblem,
    joint: MeshedJoint,
    soft_responses: Array,
    motion: Array,
    strains_per_kelvin: Array,
    heat: float,
) -> _Snapshot:
    """Return one long step that cools by half the swing, creeping at some temperature in it."""
    cycle, start = problem.cycle, problem.start_temperature
    cooled = start - (cycle.hot - cycle.cold) / 2
    joint.load(cooled, motion, strains_per_kelvin * (cooled - start))
    swelling = problem.solder.thermal_strain(start=start, end=cooled)
    guess = soft_responses[:, :8] @ np.append(motion, [cooled - start, swelling])
    rest = at_rest(joint, start)
    increment = Increment(
        creep=rest.creep,
        resistance=rest.resistance,
        temperature=cycle.cold + heat * (cycle.hot - cycle.cold),
        duration=cycle.ramp / 2,
        flow_time=cycle.ramp / 2,
    )
    displacement, response = equilibrate(joint, guess, increment, tolerance=0.1)
    work = np.einsum("...i,...i", response.stress, joint.strain(displacement))
    return _Snapshot(displacement, motion, response.stress.reshape(-1, 5), work.ravel())


def _normalised(vectors: Array, energy: sparse.csr_array) -> Array:
    sizes = np.sqrt(np.einsum("um,um->m", vectors, energy @ vectors))
    return vectors[:, sizes > 0] / sizes[sizes > 0]


def _principal_modes(vectors: Array, energy: sparse.csr_array) -> Array:
    """Return modes of unit energy that span the vectors, the most telling first."""
    return vectors @ _whitening(vectors.T @ (energy @ vectors))


def _whitening(products: Array) -> Array:
    values, directions = np.linalg.eigh(products)
    telling = values > 1e-8 * values[-1]
    return (directions[:, telling] / np.sqrt(values[telling]))[:, ::-1]


def _sample_points(
    joint: MeshedJoint, strains: Array, snapshots: Sequence[_Snapshot], count: int
) -> tuple[Indices, Array]:
    """Return Gauss points and weights that reproduce the integrals which the array will need.

    Those are the snapshots' forces on the modes, the elastic stiffness, the volume, and the
    snapshots' work in each layer (empirical cubature, Hernández et al. 2017).
    """
    volumes = joint.volumes.ravel()
    weighted = (strains * np.sqrt(volumes)[:, None, None]).reshape(-1, strains.shape[2])
    scale = 1 / np.linalg.norm(weighted, axis=0)
    unit = strains @ (scale[:, None] * _whitening(weighted.T @ weighted * np.outer(scale, scale)))
    stresses = np.stack([shot.stress for shot in snapshots], axis=1)
    stresses /= np.sqrt(np.einsum("p,psi,psi->s", volumes, stresses, stresses))[:, None]
    work = np.stack([shot.work for shot in snapshots], axis=1)
    in_layers = np.hstack([work * member.reshape(-1, 1) for member in joint.members[:2]])
    integrands = np.column_stack(
        [
            (stresses @ unit).reshape(len(volumes), -1),
            0.3 * (unit.mT @ unit)[:, *np.triu_indices(unit.shape[2])],
            0.3 * in_layers / (volumes @ in_layers),
            np.full(len(volumes), 3 / volumes.sum()),
        ]
    )
    return _greedy_cubature(integrands, volumes, count)


def _greedy_cubature(integrands: Array, volumes: Array, count: int) -> tuple[Indices, Array]:
    """Add the point that best matches what is still missing, and keep the weights positive."""
    lengths = np.linalg.norm(integrands, axis=1)
    integrands /= lengths[:, None]
    target = (volumes * lengths) @ integrands
    single = integrands.astype(np.float32)
    chosen, weights = np.zeros(0, np.intp), np.zeros(0)
    missing = target
    for _ in range(3 * count):
        match = single @ missing.astype(np.float32)
        match[chosen] = -np.inf
        chosen = np.append(chosen, match.argmax())
        rows = integrands[chosen]
        root = linalg.cholesky(rows @ rows.T + 1e-12 * np.eye(len(rows)))
        weights, _ = nnls(root, linalg.solve_triangular(root, rows @ target, trans="T"))
        missing = target - weights @ rows
        chosen, weights = chosen[weights > 0], weights[weights > 0]
        if len(chosen) >= min(count, len(volumes)):
            break
    return chosen, weights / lengths[chosen]
