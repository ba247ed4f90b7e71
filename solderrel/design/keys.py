"""Every key of a part and of the board: named, bounded and described once.

Models and mechanisms own their keys, so this module alone imports from a layer above it: the two
registries, which load declarations and no physics. The layer check lists both imports.
"""

from solderrel.design.families import FAMILIES
from solderrel.design.heating import MAP_CORNERS, MAP_KEYS
from solderrel.design.kinds import TEXT, Choice, Exact, Flag, Name, Quantity, Ratio, Size, Whole
from solderrel.design.laminate import THROUGH_THICKNESS
from solderrel.design.load import Condition
from solderrel.design.position import POSITION
from solderrel.design.sections import InnerTable, InnerTables, Key, Section
from solderrel.mechanisms.registry import site_keys
from solderrel.mechanisms.thermal_fatigue.models.registry import model_keys
from solderrel.units import (
    ANGLE,
    AREA,
    CYCLES,
    DENSITY,
    EXPANSION,
    FRACTION,
    FREQUENCY,
    HEAT_TRANSFER,
    LENGTH,
    MASS,
    MODULUS,
    NUMBER,
    POWER,
    STIFFNESS,
    STRAIN,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    THERMAL_RESISTANCE,
)

MAX_LAYERS = 200
MAX_JOINTS = 100_000

CTE = Quantity(EXPANSION, -10, 400)
YOUNG = Quantity(MODULUS, 1e-4, 1300)
POISSON = Quantity(NUMBER, 0, 0.499)
MATERIAL = Name("material")
_SMALL = Quantity(LENGTH, 0.001, 10)
_THICKNESS = Quantity(LENGTH, 0.001, 30)
_BOARD_THICKNESS = Quantity(LENGTH, 0.02, 20)
_JOINT_AREA = Quantity(AREA, 1e-6, 1000)
_CYCLES = Quantity(CYCLES, 1, 1e9)
_SHAPE = Quantity(NUMBER, 0.2, 50)
_RISE = Quantity(TEMPERATURE_DIFFERENCE, 0, 250)
_JOINTS = Whole(least=1, most=MAX_JOINTS)

LAYER = Section(
    {
        "thickness": Key(Quantity(LENGTH, 1e-4, 30), "The layer's thickness.", required=True),
        "material": Key(MATERIAL, "A catalog material; the keys below override it."),
        "modulus": Key(YOUNG, "Young's modulus."),
        "poisson": Key(POISSON, "Poisson's ratio."),
        "cte": Key(CTE, "Thermal expansion."),
        "coverage": Key(Quantity(FRACTION, 1, 100), "The share of the area that it covers."),
    }
)
_LAYERS = InnerTables(LAYER, MAX_LAYERS)

_IDENTITY = {
    "kind": Key(Name("kind"), 'What the part is, such as "metal-shunt": it sets the construction.'),
    "package": Key(TEXT, 'A standard package, such as "0603" or "DPAK": it sets family and sizes.'),
    "family": Key(Choice(FAMILIES), "The package family."),
    "solder": Key(Name("solder"), "This part's solder, where it is not the assembly's."),
    "model": Key(TEXT, "The life model for this part."),
}
_BODY = {
    "body": Key(Size(least=0.1, most=300), 'Body size, such as "17 mm" or "7 x 5 mm".'),
    "pitch": Key(
        Quantity(LENGTH, 0.01, 30),
        "Distance between neighbouring joints; of a chip with no body, its width.",
    ),
    "joints": Key(_JOINTS, "Number of joints."),
    "neutral_distance": Key(
        Quantity(LENGTH, 0.02, 200), "From the centre of the joints to the farthest one."
    ),
    "die": Key(Size(least=0.05, most=150), "Die size."),
    "die_thickness": Key(_SMALL, "Die thickness."),
    "substrate": Key(MATERIAL, "Material of the substrate, or of a chip's body."),
    "substrate_thickness": Key(_THICKNESS, "Thickness of the substrate, or of a QFN's lead frame."),
    "thickness": Key(_THICKNESS, "Body thickness without joints; for an LCCC, its cavity floor."),
    "cte": Key(CTE, "Effective expansion of the whole body."),
    "modulus": Key(YOUNG, "Effective modulus of the body in tension."),
    "flexural_modulus": Key(YOUNG, "Effective modulus of the body in bending."),
    "poisson": Key(POISSON, "Poisson's ratio of the body."),
    "layers": Key(_LAYERS, "The body's layers where the die is, bottom first."),
    "outer_layers": Key(_LAYERS, "The body's layers outside the die, bottom first."),
    "chip_type": Key(Choice(("resistor", "capacitor", "inductor")), "What a chip is."),
    "sides": Key(Whole(least=1, most=4), "Sides that carry leads or lands."),
    "lead_frame": Key(MATERIAL, 'The lead frame\'s material, such as "copper" or "alloy-42".'),
    "cavity_down": Key(Flag(), "A BGA whose die hangs below a metal stiffener."),
    "exposed_pad": Key(Flag(), "A QFN whose centre pad is soldered."),
    "exposed_pad_size": Key(Size(least=0.1, most=100), "Size of that centre pad."),
    "tab": Key(
        Size(least=0.1, most=100),
        "The soldered area of a power part's metal tab, which is then the joint that is assessed.",
    ),
}
_JOINT = {
    "joint.standoff": Key(_SMALL, "The physical gap between the pads."),
    "joint.height": Key(_SMALL, "Effective joint height, used exactly as given."),
    "joint.area": Key(_JOINT_AREA, "Effective load-bearing and crack area, used exactly as given."),
    "joint.ball_diameter": Key(_SMALL, "Ball diameter before reflow."),
    "joint.pad_diameter": Key(_SMALL, "Diameter of the pad on the package."),
    "joint.board_pad_diameter": Key(_SMALL, "Diameter of the pad on the board."),
    "joint.length": Key(
        Quantity(LENGTH, 0.01, 30), "Length of a land or foot, towards the centre."
    ),
    "joint.width": Key(Quantity(LENGTH, 0.01, 50), "Width of a land or foot."),
    "joint.paste_change": Key(Quantity(FRACTION, -90, 300), "Paste volume above the usual."),
    "fillet.height": Key(_SMALL, "Side of the largest right isosceles triangle in the toe fillet."),
    "fillet.length": Key(
        _SMALL, "How far the board's land, and its solder, reach beyond the body."
    ),
    "fillet.area": Key(_JOINT_AREA, "Crack area through the toe fillet."),
    "stiffness": Key(
        Quantity(STIFFNESS, 1e-3, 1e7), "Stiffness per joint; of a leaded part, the corner lead's."
    ),
    "lead.height": Key(_SMALL, "Rise of the lead's centre line from solder to body."),
    "lead.width": Key(_SMALL, "Lead width."),
    "lead.thickness": Key(_SMALL, "Lead thickness."),
    "lead.bend_radius": Key(Quantity(LENGTH, 0, 10), "Centre-line radius of its bends."),
    "lead.foot_radius": Key(Quantity(LENGTH, 0, 10), "Centre-line radius of a J lead's foot."),
    "lead.shoulder": Key(Quantity(LENGTH, 0, 10), "Straight length where it leaves the body."),
    "lead.angle": Key(Quantity(ANGLE, 1, 90), "Angle between a gull-wing's leg and the board."),
    "lead.direction": Key(
        Quantity(ANGLE, 0, 90), "Plan angle between the corner lead and the line to the centre."
    ),
    "lead.modulus": Key(YOUNG, "Modulus of the lead."),
    "lead.cte": Key(CTE, "Expansion of the lead."),
    "local.modulus": Key(YOUNG, "Modulus of what lies right above the joint."),
    "local.thickness": Key(_THICKNESS, "Thickness of what lies right above the joint."),
    "local.cte": Key(CTE, "Expansion of what lies right above the joint."),
}
_MOUNTING = {
    "at": Key(POSITION, 'Its centre, from the board\'s lower left corner, such as "75, 50 mm".'),
    "mass": Key(Quantity(MASS, 0, 5000), "Its mass, for vibration."),
    "steinberg_constant": Key(Quantity(NUMBER, 0.2, 5), "Steinberg's C, for vibration and shock."),
    "strain_limit": Key(
        Quantity(STRAIN, 10, 20_000), "The board strain that it is known to bear in a shock."
    ),
    "mirrored": Key(Flag(), "Another part sits back to back with it."),
    "underfill": Key(Flag(or_name=True), "True, or the underfill's catalog material."),
    "underfill_modulus": Key(YOUNG, "Modulus of the underfill."),
    "underfill_cte": Key(CTE, "Expansion of the underfill."),
    "temperature_rise": Key(_RISE, "How far the powered part runs above ambient."),
    "board_rise": Key(_RISE, "How far the board under the powered part runs above ambient."),
    "dissipation": Key(
        Quantity(POWER, 0, 2000), "Its heat at full power, which also warms the board around it."
    ),
    "thermal_resistance": Key(
        Quantity(THERMAL_RESISTANCE, 0, 5000), "From its body to the board, for that heat."
    ),
    "log_column": Key(TEXT, "The column of the mission's log that holds its own temperature."),
}
_MODEL_SETTINGS = {
    "life_factor": Key(Quantity(NUMBER, 1e-3, 1e3), "Calibration factor on the model's life."),
    "critical_joints": Key(_JOINTS, "Joints that are about equally at risk."),
    **model_keys(),
}
BOARD = Section(
    {
        "material": Key(MATERIAL, "A catalog material; the keys below override it."),
        "thickness": Key(_BOARD_THICKNESS, "Board thickness."),
        "cte": Key(CTE, "In-plane expansion of the finished board."),
        "cte_x": Key(CTE, "Expansion along a part's first side."),
        "cte_y": Key(CTE, "Expansion along a part's second side."),
        "modulus": Key(YOUNG, "Modulus of the finished board in tension."),
        "flexural_modulus": Key(YOUNG, "Modulus in bending."),
        "poisson": Key(POISSON, "Poisson's ratio."),
        **THROUGH_THICKNESS,
        "copper_layers": Key(Whole(least=1, most=100), "Number of copper layers."),
        "layers": Key(_LAYERS, "The stack-up, from which expansion and stiffness follow."),
        "coating": Key(Flag(or_name=True), "True, or the name of the conformal coating."),
        "potting": Key(Flag(or_name=True), "True, or the name of the potting compound."),
        "size": Key(Size(least=3, most=2000), "A rectangular outline, where no file gives one."),
        "cooling": Key(
            Exact(HEAT_TRANSFER, 0.5, 20_000),
            "Of each face, for the parts' watts; still air has 10.",
        ),
        "thermal_map": Key(TEXT, "A table of x, y and rise, in place of the estimate from watts."),
        "thermal_map_air": Key(
            Exact(TEMPERATURE, -100, 200),
            "The air around the board, if the map holds temperatures.",
        ),
        "thermal_map_origin": Key(
            Choice(tuple(MAP_CORNERS)),
            "The corner of the board, seen from the top, at which the map starts.",
        ),
        "density": Key(Quantity(DENSITY, 500, 12_000), "Density of the bare board."),
        "mass": Key(Quantity(MASS, 0.01, 50_000), "The weighed mass, with all its parts."),
        "in_plane_shear_modulus": Key(YOUNG, "Shear modulus in its plane, which resists twist."),
        "damping": Key(Ratio(FRACTION, 0.2, 25), "Damping of its modes, as a share of critical."),
        "first_mode": Key(Quantity(FREQUENCY, 1, 50_000), "The measured first natural frequency."),
        "steinberg_span": Key(
            Quantity(LENGTH, 25, 500), "The span on which Steinberg's deflection becomes a strain."
        ),
    }
)

_OF_THE_BOARD = {f"board.{name}": key for name, key in BOARD.keys.items()}
_AS_BUILT = ("package", "solder")
DIFFERENCES = InnerTable(
    Section(
        {name: _IDENTITY[name] for name in _AS_BUILT} | _BODY | _JOINT | _MOUNTING | _OF_THE_BOARD
    )
)
_TEST = {
    "test.condition": Key(
        Condition(),
        "The tested cycle: a load of this file, a catalog name, a profile file or inline.",
    ),
    "test.characteristic_cycles": Key(_CYCLES, "The measured characteristic (63.2 %) life."),
    "test.first_failure_cycles": Key(_CYCLES, "Or the cycles to the first failure."),
    "test.survived_cycles": Key(_CYCLES, "Or the cycles that every sample survived."),
    "test.samples": Key(Whole(least=1, most=10_000_000), "Parts in the test."),
    "test.beta": Key(_SHAPE, "The test's Weibull shape."),
    "test.confidence": Key(Quantity(FRACTION, 50, 99.99), "Confidence of a bound on the life."),
    "test.board_thickness": Key(_BOARD_THICKNESS, "Thickness of the test board."),
    "test.board_copper_layers": Key(Whole(least=1, most=100), "Copper layers of the test board."),
    "test.board_material": Key(MATERIAL, "Material of the test board, if not the product's."),
    "test.solder": Key(Name("solder"), "The tested solder, if not the product's."),
    "test.mirrored": Key(Flag(), "The tested parts sat back to back."),
    "test.underfill": Key(Flag(), "The tested parts were underfilled; unstated, as the product's."),
    "test.differences": Key(
        DIFFERENCES, "Any other keys of the part or its board, as they were in the test."
    ),
    "measured_cycles": Key(
        _CYCLES, "A measured life, shown beside the prediction. It changes nothing."
    ),
}
STATISTICS = {
    "beta": Key(_SHAPE, "Weibull shape."),
    "failure_free": Key(
        Quantity(FRACTION, 0, 95),
        "Failure-free share of the characteristic life: selects the three-parameter Weibull.",
    ),
    "failure_free_beta": Key(_SHAPE, "Shape of the three-parameter Weibull."),
    "quantity": Key(Whole(least=1, most=1_000_000), "How many of this part the board carries."),
    "redundancy.parts_needed": Key(
        Whole(least=1, most=1000), "How many of that quantity must work."
    ),
    "redundancy.joints": Key(Whole(least=1, most=1000), "Critical joints that back each other up."),
    "redundancy.joints_needed": Key(Whole(least=1, most=1000), "How many of those must hold."),
    "intrinsic_fit": Key(Quantity(NUMBER, 0, 1e8), "The part's own constant failure rate, in FIT."),
}
PART = Section(_IDENTITY | _BODY | _JOINT | _MOUNTING | _MODEL_SETTINGS | _TEST | STATISTICS)
PART_COUNTS = ("quantity", "redundancy.parts_needed")
"""Those that say how many of a part the board's sum holds, and nothing of the part itself."""
PLATE_KEYS = {
    *("mass", "steinberg_constant", "strain_limit", "board.steinberg_span", "board.size"),
    *("board.density", "board.mass", "board.in_plane_shear_modulus", "board.damping"),
    *("board.first_mode", "board.cooling", *(f"board.{key}" for key in MAP_KEYS)),
}
"""Those that describe the whole board as a plate, and that no life model is expected to use."""

_DERIVED_ONLY = {
    "law": Key(TEXT, "The law that carries the part's test to the field."),
    "rows": Key(Size(NUMBER), "Rows of joints along each side of an array."),
    "fill": Key(Quantity(FRACTION), "The share of an array's sites that hold a joint."),
    "inner_distance": Key(Quantity(LENGTH), "From the centre to where the joints begin."),
    "die_distance": Key(Quantity(LENGTH), "From the centre to the die's corner."),
    "neighbour_rise": Key(_RISE, "How far the other parts' watts warm the board under it."),
    "spreading_resistance": Key(
        Quantity(THERMAL_RESISTANCE), "From the board under it to the air, for its own watts."
    ),
    "board.shear_modulus": Key(YOUNG, "The board's shear modulus through its thickness."),
}
SITE_KEYS = site_keys()
"""Those of the sites that are no parts, which each mechanism owns as a model does its keys."""
KEYS = {**PART.keys, **SITE_KEYS, **_OF_THE_BOARD, **_DERIVED_ONLY}
"""All that a model can ask for. The board's keys are there as ``board.thickness``."""
