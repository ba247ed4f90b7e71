"""A service that solder joints cannot be in."""

from collections.abc import Sequence

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Inputs
from solderrel.engine.heating import rise_of
from solderrel.engine.mechanism import Design
from solderrel.errors import InputError, Problem, quote
from solderrel.units import POWER, TEMPERATURE

_REFLOW = "Check the temperature and its unit; reflow is no load."


def check_service(assembly: Assembly, designs: Sequence[Design], catalog: Catalog) -> None:
    """Refuse an assembly with no load, or one that melts a joint."""
    if not assembly.loads and not (assembly.has_profile or assembly.phases):
        is_shaken = assembly.tables.keys() & {"vibration", "shock"}
        other_way = ' For vibration and shock alone, run "solderrel vibrate".' if is_shaken else ""
        raise InputError(
            "has no load",
            "Add a [[load]] or a [[phase]], or give --env NAME, --profile FILE or --log FILE."
            + other_way,
            file=assembly.source,
        )
    problems: dict[object, Problem] = {}
    rises = {design: rise_of(design.inputs, catalog) for design in designs}
    for design in sorted(designs, key=lambda design: -rises[design]):
        solder = catalog.entry("solder", design.inputs["solder"].value)
        melting = solder["melting_point"]
        for load in assembly.loads:
            peak = load.hot + rises[design] * (load.power != "off")
            if peak >= melting - 1e-9:
                cause = (
                    f"{design.ref} reaches {TEMPERATURE.format(peak)}, and {solder.name} melts at "
                    f"{TEMPERATURE.format(melting)}"
                )
                fix = _fix(design.inputs) if load.hot < melting else _REFLOW
                problems.setdefault(
                    (load.phase if load.duration else load.name, solder),
                    Problem(cause, fix, assembly.source, f"load {quote(load.name)}"),
                )
    if problems:
        raise InputError.of(problems.values())


def _fix(inputs: Inputs) -> str:
    if "temperature_rise" in inputs or "dissipation" not in inputs:
        return _REFLOW
    return (
        f"Check its dissipation of {POWER.format(inputs['dissipation'].value)} and its "
        "thermal_resistance. The estimate knows no heat sink or fan: with one, state board.cooling "
        "or the rises."
    )
