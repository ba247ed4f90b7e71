"""Keys that several models declare."""

from solderrel.design.kinds import TEXT, Quantity, Texts
from solderrel.design.sections import Key
from solderrel.units import NUMBER, STRESS

NAMED_CONSTANTS = {"constants": Key(Texts(), "One or more named sets of constants for the model.")}
OWN_FE_RESULTS = {
    "fe.energy": Key(
        Quantity(STRESS, 1e-6, 1000),
        "Inelastic energy density per cycle, from your own finite elements.",
    ),
    "fe.creep_strain": Key(
        Quantity(NUMBER, 1e-7, 100), "Equivalent creep strain per cycle, from the same."
    ),
    "fe.load": Key(TEXT, "The load that those values hold for."),
}
