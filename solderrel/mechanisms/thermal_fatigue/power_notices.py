"""What a reader must know when parts heat themselves, or when a load expects them to."""

from solderrel.design.assembly import Assembly
from solderrel.errors import quote
from solderrel.notices import Notice, Topic


def power_notices(assembly: Assembly, heated: bool) -> list[Notice]:
    """Name the loads that switch nothing, and the rises that no load switches."""
    loads = assembly.loads
    notices = [
        Notice(
            "idle-load",
            f"The load {quote(load.name)} does no damage: its ambient is steady, and "
            + (
                'it lacks power = "switched".'
                if heated
                else "no part has a temperature_rise. Give them, or add --temperature-rises."
            ),
            Topic.POWER,
        )
        for load in loads
        if not (load.swing or load.duration or (heated and load.power == "switched"))
        and load.phase in (None, len(assembly.phases) - 1)
    ]
    # A phase says how it is powered, or else the engine tells what it assumed.
    is_settled = any(phase.power or phase.log for phase in assembly.phases)
    if heated and loads and not is_settled and all(load.power != "switched" for load in loads):
        state = "stay powered" if any(load.power == "on" for load in loads) else "are never powered"
        message = (
            f"Under these loads the parts {state}, so no on/off cycle is included. "
            'Give a log with its --power, or a [[load]] with power = "switched".'
        )
        notices.append(Notice("never-switched", message, Topic.POWER))
    return notices
