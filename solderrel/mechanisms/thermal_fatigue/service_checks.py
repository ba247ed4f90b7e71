"""A service that solder joints cannot be in."""

from collections.abc import Sequence

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly
from solderrel.engine.mechanism import Design
from solderrel.errors import InputError, Problem, quote
from solderrel.units import TEMPERATURE


def check_service(assembly: Assembly, designs: Sequence[Design], catalog: Catalog) -> None:
    """Refuse an assembly with no load, or one that melts a joint."""
    if not assembly.loads and not assembly.has_profile:
        is_shaken = assembly.tables.keys() & {"vibration", "shock"}
        other_way = ' For vibration and shock alone, run "solderrel vibrate".' if is_shaken else ""
        raise InputError(
            "has no load",
            "Add a [[load]], or give --env NAME, --profile FILE or --log FILE." + other_way,
            file=assembly.source,
        )
    problems: dict[object, Problem] = {}
    for design in designs:
        inputs = design.inputs
        solder = catalog.entry("solder", inputs["solder"].value)
        rise = inputs["temperature_rise"].value if "temperature_rise" in inputs else 0.0
        for load in assembly.loads:
            peak = load.hot + rise * (load.power != "off")
            if peak >= solder["melting_point"] - 1e-9:
                melting = TEMPERATURE.format(solder["melting_point"])
                cause = (
                    f"{design.ref} reaches {TEMPERATURE.format(peak)}, and {solder.name} melts at "
                    f"{melting}"
                )
                fix = "Check the temperature and its unit; reflow is no load."
                problems.setdefault(
                    (load.name, solder),
                    Problem(cause, fix, assembly.source, f"load {quote(load.name)}"),
                )
    if problems:
        raise InputError.of(problems.values())
