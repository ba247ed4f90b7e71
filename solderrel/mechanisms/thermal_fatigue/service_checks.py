"""What is wrong with a service, and what a reader of its result must be told."""

from collections.abc import Iterator

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Part
from solderrel.design.inputs import Inputs, values_of
from solderrel.engine.prediction import LoadLife
from solderrel.errors import InputError, Problem, quote
from solderrel.notices import Notice
from solderrel.units import TEMPERATURE
from solderrel.words import count

MAX_DISTINCT_PARTS = 20_000
MAX_LIVES = 1_000_000
"""Distinct parts times loads."""


def check_size(assembly: Assembly, distinct_parts: int) -> None:
    """Refuse more work than fits in a gigabyte of memory."""
    loads = len(assembly.loads)
    if distinct_parts > MAX_DISTINCT_PARTS or distinct_parts * loads > MAX_LIVES:
        raise InputError(
            f"has {distinct_parts:,} distinct parts and {count(loads, 'load')}; "
            "the limits are "
            f"{MAX_DISTINCT_PARTS:,} distinct parts, and {MAX_LIVES:,} for parts times loads",
            "Split the file, or merge loads.",
            file=assembly.source,
        )


def check_service(
    assembly: Assembly, parts: list[Part], designs: list[Inputs], catalog: Catalog
) -> None:
    """Refuse an assembly with no load, or one that melts a joint."""
    if not assembly.loads and not assembly.has_profile:
        raise InputError(
            "has no load",
            "Add a [[load]], or give --env NAME, --profile FILE or --log FILE.",
            file=assembly.source,
        )
    problems: dict[object, Problem] = {}
    for part, inputs in zip(parts, designs, strict=True):
        solder = catalog.entry("solder", inputs["solder"].value)
        rise = inputs["temperature_rise"].value if "temperature_rise" in inputs else 0.0
        for load in assembly.loads:
            peak = load.hot + rise * (load.power != "off")
            if peak >= solder["melting_point"] - 1e-9:
                melting = TEMPERATURE.format(solder["melting_point"])
                cause = (
                    f"{part.ref} reaches {TEMPERATURE.format(peak)}, and {solder.name} melts at "
                    f"{melting}"
                )
                fix = "Check the temperature and its unit; reflow is no load."
                problems.setdefault(
                    (load.name, solder),
                    Problem(cause, fix, assembly.source, f"load {quote(load.name)}"),
                )
    if problems:
        raise InputError.of(problems.values())


def service_notices(stated: Inputs, *, used_up: bool) -> Iterator[Notice]:
    """Say where a part's fraction failed does not follow from its characteristic life alone."""
    given = values_of(stated)
    if used_up:
        yield Notice("used-up", "The one-time loads alone fail more than the target's fraction.")
    if "intrinsic_fit" in given:
        yield Notice(
            "intrinsic",
            f"Its fractions failed include its own constant {given['intrinsic_fit']:g} FIT; "
            "the years to 63.2 % are of the joints alone.",
        )
    if "redundancy.joints_needed" in given:
        yield Notice(
            "redundancy",
            f"It works while {given['redundancy.joints_needed']} of {given['redundancy.joints']} "
            "joints hold, taken as independent; the years to 63.2 % are to the first crack.",
        )
    if "redundancy.parts_needed" in given:
        yield Notice(
            "redundancy",
            f"The board needs {given['redundancy.parts_needed']} of these {given['quantity']}, "
            "taken as independent; its row is for one.",
        )


def measured_notices(stated: Inputs, loads: tuple[LoadLife, ...]) -> Iterator[Notice]:
    """Set a measured life beside the one predicted under the file's only load."""
    if "measured_cycles" in stated and len(loads) == 1:
        measured, predicted = stated["measured_cycles"].value, loads[0].characteristic_cycles
        yield Notice(
            "measured",
            f"Measured {measured:,.0f} cycles; the predicted {predicted:,.0f} is "
            f"{predicted / measured:.2f} times that.",
        )
