"""A change to a design, its board or its service, and the board after it."""

from collections.abc import Mapping
from dataclasses import field, replace
from typing import Literal, TypeAlias

from solderrel.design.heating import SOURCES_OF_HEAT
from solderrel.design.inputs import Input, Inputs
from solderrel.engine.assessment import Assessment
from solderrel.engine.mission import phases_of, with_last_phase
from solderrel.engine.service import Service
from solderrel.frozen import frozen

Scope: TypeAlias = Literal["part", "board", "service"]


@frozen
class Change:
    """It does not know what it gains."""

    lever: str
    description: str
    inputs: Mapping[str, Input] = field(default_factory=dict)
    removed: tuple[str, ...] = ()
    scope: Scope = "part"
    caveat: str = ""
    side_effects: tuple[str, ...] = ()
    """The keys that it sets or removes beyond what its description says."""
    parts_for_one: int = 1
    swing_share: float = 1.0
    """What is left of every load's swing, once its hot end is lowered."""
    heating: Mapping[str, Input] = field(default_factory=dict)
    """New values of the last phase's power and enclosure."""
    heat_share: float = 1.0
    """What is left of every site's watts and rises."""
    needs: str = ""
    """An input without which a model would see only the change's side effects."""
    purpose: str = ""
    """Shared by levers that do the same thing, so that a plan takes only one of them."""
    is_advisable: bool = True
    """False for what is seldom the designer's to change."""
    why_unranked: str = ""
    """Why a model's gain from it would mislead. It is then listed with no figure."""
    is_last_resort: bool = False
    """So costly that it is offered only for a part that misses the target by itself."""

    def applied_to(self, inputs: Inputs) -> Inputs:
        """Return a design's inputs after the change."""
        kept = {key: given for key, given in inputs.items() if key not in self.removed}
        if self.heat_share != 1:
            kept |= {
                key: Input(given.value * self.heat_share, given.origin)
                for key, given in kept.items()
                if key in (*SOURCES_OF_HEAT, "neighbour_rise")
            }
        return kept | dict(self.inputs)


SMALLER_SWING = Change(
    "smaller-swing",
    "Lower hot ends: swings 20 % smaller",
    scope="service",
    swing_share=0.8,
    is_advisable=False,
)


def board_after(board: Assessment, design: int, change: Change) -> Assessment:
    """Return a board after a change to one design, or to all if that is the change's scope."""
    if change.scope == "part":
        old = board.designs[design]
        return board.changed({design: old.changed_to(change.applied_to(old.inputs))})
    service = board.service
    if change.heating:
        last = phases_of(service.assembly)[-1].with_heating(change.heating)
        service = Service.of(with_last_phase(service.assembly, last), service.catalog)
    if change.swing_share != 1:
        loads = enumerate(service.assembly.loads)
        service = service.with_loads(
            {place: {"hot": load.cold + change.swing_share * load.swing} for place, load in loads}
        )
    designs = []
    for old in board.designs:
        own = {key: given for key, given in change.inputs.items() if old.mechanism.takes(key)}
        designs.append(old.changed_to(replace(change, inputs=own).applied_to(old.inputs)))
    return Assessment.of(service, designs)
