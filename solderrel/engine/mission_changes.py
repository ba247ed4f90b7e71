"""The changes to a mission's power and enclosure, which act on the whole board."""

from collections.abc import Iterator

from solderrel.design.heating import is_heated
from solderrel.design.inputs import Input
from solderrel.design.power import ALWAYS_ON
from solderrel.engine.assessment import Assessment
from solderrel.engine.changes import Change
from solderrel.engine.mission import phases_of
from solderrel.errors import quote
from solderrel.units import TEMPERATURE_DIFFERENCE


def mission_changes(board: Assessment, design: int) -> Iterator[Change]:
    """Yield those that can help one design. They change the last phase, which runs on."""
    assembly = board.service.assembly
    phase, is_warm = phases_of(assembly)[-1], is_heated(board.designs[design].inputs)
    box = phase.enclosure
    has_earlier_box = any(
        each.enclosure.rise or each.enclosure.sun_rise for each in assembly.phases[:-1]
    )
    when = f" in {quote(phase.title)}" if has_earlier_box else ""
    for lever, words, key, rise in (
        ("shade", "Shade the box: the sun's rise", "enclosure.sun_rise", box.sun_rise),
        ("vent", "Vent the box: its own rise", "enclosure.rise", box.rise),
    ):
        if rise:
            yield Change(
                lever,
                f"{words} {rise:.3g} to {TEMPERATURE_DIFFERENCE.format(rise / 2, 3)}{when}",
                scope="service",
                heating={key: Input(rise / 2)},
            )
    if not (is_warm or box.rise):
        return
    if is_warm and (assembly.heat or assembly.phases):
        yield Change(
            "half-power",
            "Halve all the watts, and so every rise" + (when and f" (the box's only{when})"),
            scope="service",
            heating={"enclosure.rise": Input(box.rise / 2)} if box.rise else {},
            heat_share=0.5,
            is_advisable=False,
        )
    last = len(assembly.phases) - 1
    if any(load.power == "switched" and load.phase == last for load in assembly.loads):
        yield Change(
            "stay-powered",
            "Keep it at full power day and night",
            scope="service",
            heating={"power": Input(ALWAYS_ON)},
            caveat="It costs energy, and the steady heat ages capacitors and other parts sooner.",
            is_advisable=False,
        )
