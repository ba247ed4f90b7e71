"""A change to a design, its board or its service, and the board after it."""

from collections.abc import Collection, Mapping
from dataclasses import field, replace
from typing import Literal, TypeAlias

from solderrel.design.assembly import Assembly, Part
from solderrel.design.board import restated
from solderrel.design.heating import SOURCES_OF_HEAT
from solderrel.design.inputs import Input, Inputs, under
from solderrel.engine.assessment import Assessment
from solderrel.engine.board_heat import SPREADING_KEYS, WORKED_OUT, with_heat, without_spread_heat
from solderrel.engine.mechanism import Design
from solderrel.engine.mission import phases_of, with_last_phase
from solderrel.engine.service import Service
from solderrel.frozen import frozen

Scope: TypeAlias = Literal["part", "board", "service"]
_OF_A_HEAT_SOURCE = ("dissipation", "quantity", "body")


@frozen
class Change:
    """One thing that a designer could change. `board_after` finds what it gains."""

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
    """What is left of every load's swing outside the box, once its hot end is lowered."""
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

    @property
    def aim(self) -> str:
        """What a plan does only once: its purpose, or else its lever."""
        return self.purpose or self.lever

    def applied_to(self, inputs: Inputs) -> Inputs:
        """Return a design's inputs after the change."""
        kept = {key: given for key, given in inputs.items() if key not in self.removed}
        if self.heat_share != 1:
            kept |= {
                key: Input(given.value * self.heat_share, given.origin)
                for key, given in kept.items()
                if key in (*SOURCES_OF_HEAT, "neighbour_rise")
            }
        return restated(kept, self.inputs)


SMALLER_SWING = Change(
    "smaller-swing",
    "Lower hot ends: swings 20 % smaller",
    scope="service",
    swing_share=0.8,
    is_advisable=False,
)


def board_after(board: Assessment, design: int, change: Change) -> Assessment:
    """Return a board after a change to one design, or to all if that is the change's scope."""
    service, designs = _service_after(board.service, change), {}
    for place in [design] if change.scope == "part" else range(len(board.designs)):
        old = board.designs[place]
        own = {key: given for key, given in change.inputs.items() if old.mechanism.takes(key)}
        designs[place] = old.changed_to(replace(change, inputs=own).applied_to(old.inputs))
    if _moves_heat(service.assembly, board.designs[design], change):
        service = _with_heat_spread(service, board.designs[design].refs, change)
        designs |= _rewarmed(dict(enumerate(board.designs)) | designs, service)
    if change.scope == "part":
        return replace(board, service=service).changed(designs)
    return Assessment.of(service, list(designs.values()))


def _service_after(service: Service, change: Change) -> Service:
    if change.heating:
        last = phases_of(service.assembly)[-1].with_heating(change.heating)
        service = Service.of(with_last_phase(service.assembly, last), service.catalog)
    if change.swing_share == 1:
        return service
    phases, lowered = service.assembly.phases, {}
    for place, load in enumerate(service.assembly.loads):
        of_box = 0.0
        if load.phase is not None and load.power == "switched":
            of_box = phases[load.phase].enclosure.rise
        lowered[place] = {"hot": load.hot - (1 - change.swing_share) * max(load.swing - of_box, 0)}
    return service.with_loads(lowered)


def _moves_heat(assembly: Assembly, design: Design, change: Change) -> bool:
    """Return whether the rises that were worked out from watts no longer hold."""
    if not assembly.has_spread_watts:
        return False
    keys = SPREADING_KEYS + (_OF_A_HEAT_SOURCE if "dissipation" in design.inputs else ())
    return bool(change.inputs.keys() & keys)


def _with_heat_spread(service: Service, refs: Collection[str], change: Change) -> Service:
    """Return the service with the watts spread again, over the board and parts as changed."""

    def changed(part: Part) -> Part:
        own = {key: change.inputs[key] for key in _OF_A_HEAT_SOURCE if key in change.inputs}
        placement = part.placement
        if "body" in own and placement and not part.footprint:
            placement = replace(placement, size=own["body"].value)
        return replace(part, inputs={**part.inputs, **own}, placement=placement)

    assembly = service.assembly
    of_board = under("board", change.applied_to(assembly.board.site_inputs))
    assembly = replace(
        assembly,
        board=replace(assembly.board, inputs=of_board),
        parts=tuple(changed(part) if part.ref in refs else part for part in assembly.parts),
    )
    return Service.of(with_heat(assembly, service.catalog), service.catalog)


def _rewarmed(designs: Mapping[int, Design], service: Service) -> dict[int, Design]:
    """Return those of some designs that are warmer or cooler in a service, as they are there."""
    sites = {
        (mechanism, site.ref): site
        for mechanism in {design.mechanism for design in designs.values()}
        for site in mechanism.sites(service.assembly, service.catalog)
    }
    found = {}
    for place, design in designs.items():
        site = sites.get((design.mechanism, design.ref), design.sites[0])
        rest = without_spread_heat(design.inputs)
        inputs = {key: site.inputs[key] for key in WORKED_OUT if key in site.inputs} | rest
        if inputs != design.inputs:
            found[place] = design.changed_to(inputs)
    return found
