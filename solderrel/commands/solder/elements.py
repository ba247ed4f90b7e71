"""Results of the user's own finite-element run, element by element."""

from solderrel.arrays import Array
from solderrel.frozen import frozen
from solderrel.notices import Notice


@frozen(kw_only=True)
class ElementResults:
    """Arrays have a row for the end of each cycle and a column for each element."""

    cycles: tuple[int, ...]
    volumes: Array
    """In any one unit."""
    energy: Array | None
    """Inelastic work per volume since the start [Pa]."""
    creep_strain: Array | None
    """Equivalent creep strain since the start."""
    notices: tuple[Notice, ...] = ()
