"""From a group's inputs and a cycle to the strain in its barrels."""

from typing import NamedTuple

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch
from solderrel.mechanisms.plated_holes import barrel
from solderrel.units import ZERO_CELSIUS

ROOM = ZERO_CELSIUS + 25


class BarrelStrains(NamedTuple):
    mismatch: Array
    spring: Array
    barrel: Array


def strains_of(holes: PartBatch, cold: Real, hot: Real) -> BarrelStrains:
    """Return the strains between two temperatures of the board."""
    drill, plating = holes.number("holes.drill"), holes.number("holes.plating")
    holes.refuse_where(2 * plating >= drill, "its plating would fill it; check holes.plating")
    mismatch = barrel.free_mismatch(
        cold=cold,
        hot=hot,
        cte_below=holes.number("board.cte_z"),
        cte_above=holes.number("board.cte_z_above_tg"),
        tg=holes.number("board.tg"),
    )
    spring = barrel.laminate_spring(
        length=holes.number("holes.length"),
        drill=drill,
        plating=plating,
        modulus=holes.number("board.modulus_z"),
    )
    return BarrelStrains(mismatch, spring, barrel.barrel_strain(mismatch=mismatch, spring=spring))


def reflow_strain(holes: PartBatch) -> Array:
    """Return the barrel's strain in one pass of reflow."""
    return strains_of(holes, ROOM, holes.number("holes.reflow_peak")).barrel


def life_at(holes: PartBatch, strain: Real, quality: Real) -> Array:
    """Return the mean cycles of a barrel at some strain."""
    effective = barrel.effective_strain(strain=strain, quality=quality)
    return barrel.mean_life(strain=effective, ductility=holes.number("holes.ductility"))
