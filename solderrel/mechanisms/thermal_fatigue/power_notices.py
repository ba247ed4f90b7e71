"""What a reader must know when parts heat themselves, or when a load expects them to."""

from collections.abc import Iterable, Sequence

from solderrel.design.inputs import Inputs
from solderrel.design.load import Load
from solderrel.errors import quote
from solderrel.notices import Notice


def power_notices(loads: Sequence[Load], designs: Iterable[Inputs]) -> list[Notice]:
    """Name the loads that switch nothing, and the rises that no load switches."""
    heated = any("temperature_rise" in each and each["temperature_rise"].value for each in designs)
    notices = [
        Notice(
            "idle-load",
            f"The load {quote(load.name)} does no damage: its ambient is steady, and "
            + (
                'it lacks power = "switched".'
                if heated
                else "no part has a temperature_rise. Give them, or add --temperature-rises."
            ),
        )
        for load in loads
        if not load.swing and not (heated and load.power == "switched")
    ]
    if heated and loads and all(load.power != "switched" for load in loads):
        state = "stay powered" if any(load.power == "on" for load in loads) else "are never powered"
        message = (
            f"Under these loads the parts {state}, so no on/off cycle is included. "
            'Add a [[load]] with power = "switched" to the assembly or profile file.'
        )
        notices.append(Notice("never-switched", message))
    return notices
