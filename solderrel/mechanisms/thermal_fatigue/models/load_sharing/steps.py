"""The intermediate values of ``load-sharing``, for a reviewer to follow."""

import numpy as np

from solderrel.engine.lives import LoopOutline, Step
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strains import Strains
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strip import (
    YOUNG_PER_SHEAR,
    inelastic_strain,
)
from solderrel.units import EXPANSION, LENGTH, MODULUS, STIFFNESS, STRESS

_POINTS_ON_BRANCH = 25


def mechanics_steps(strains: Strains) -> list[Step]:
    return [*_part_steps(strains), *_sharing_steps(strains), *_strain_steps(strains)]


def _part_steps(strains: Strains) -> list[Step]:
    body, (inner_face, outer_face) = strains.body, strains.face_ctes
    where = " at the die" if body.has_die else ""
    rows = [
        ("critical_distance_mm", "Distance to the farthest joint", "L", strains.strip.end, LENGTH),
        ("height_mm", "Joint height", "h", strains.joint.height, LENGTH),
        (
            "mean_cte_ppm_per_k",
            f"Mean expansion{where}",
            "its layers, weighted by stiffness",
            body.inner.mean_cte,
            EXPANSION,
        ),
        (
            "face_cte_ppm_per_k",
            f"Expansion of the face{where}",
            "the mean, with the warpage that the board allows",
            inner_face,
            EXPANSION,
        ),
    ]
    if body.has_die:
        label = "Expansion of the face outside it"
        rows.append(("outer_face_cte_ppm_per_k", label, "likewise", outer_face, EXPANSION))
    return [Step(*row) for row in rows]


def _sharing_steps(strains: Strains) -> list[Step]:
    joint = strains.joint
    return [
        Step(
            "free_slip_mm",
            "Free slip at the farthest joint",
            "dT hypot(board cte - face cte, 2 ppm/K), summed to L",
            strains.free_slip,
            LENGTH,
        ),
        Step(
            "strip_stiffness_gpa",
            "Part and board, per width",
            "stretching and bending of both, in series over L",
            1 / strains.compliance,
            MODULUS,
        ),
        Step(
            "joint_stiffness_n_per_mm",
            "Elastic stiffness of one joint",
            "solder, both pads and any lead, in series",
            joint.area / strains.joint_compliance,
            STIFFNESS,
        ),
        Step(
            "flow_range_mpa",
            "Stress range for 1 % of creep",
            "S = flow stress at the hot end + at the mean",
            strains.flow,
            STRESS,
        ),
        Step(
            "shear_stress_mpa",
            "Shear stress range, worst joint",
            "t: 11 nodes share the slip with part and board",
            strains.stress,
            STRESS,
        ),
        Step(
            "stress_ratio",
            "Equivalent stress per shear",
            "f = sqrt(3 + 3 (1.36 h/d)^2)" if joint.is_free_standing else "f = sqrt(3)",
            joint.stress_ratio,
        ),
    ]


def _strain_steps(strains: Strains) -> list[Step]:
    shared, free = "eG = 0.01 (f t/S)^3", "g = slip/h, with the mean cte at any die"
    steps = []
    if strains.underfill_axial is not None:
        shared, free = (
            "eG = hypot(0.01 (f t/S)^3, eU)",
            "g: what the underfill leaves, and its lift",
        )
        formula = "eU: the creep in its lift against the solder"
        steps.append(Step("underfill_strain", "Underfill strain", formula, strains.underfill_axial))
    elif np.any(strains.joint.lead_compliance):
        free = "g = slip/(h + 200 MPa area/lead stiffness)"
    local = "eL: the creep in |solder cte - pad cte| dT"
    return [
        *steps,
        Step("global_strain", "Inelastic strain, shared load", shared, strains.shared),
        Step("local_strain", "Inelastic strain, local mismatch", local, strains.local),
        Step("free_strain", "Free shear strain", free, strains.free),
    ]


def loops(strains: Strains) -> list[LoopOutline]:
    """Sketch the worst joint's loop by Masing's rule: the model itself finds only its ranges."""
    ratio = np.asarray(strains.joint.stress_ratio)[..., None]
    stress = strains.stress[..., None] * np.linspace(0, 1, _POINTS_ON_BRANCH)
    elastic = YOUNG_PER_SHEAR * stress / strains.solder.modulus
    strain = elastic + ratio * inelastic_strain(ratio * stress, strains.flow[..., None])
    branches = (each - each[..., -1:] / 2 for each in (strain, stress))
    closed = (np.concatenate([rising, -rising], axis=-1) for rising in branches)
    return [LoopOutline("worst joint, a sketch from its ranges", *closed)]
