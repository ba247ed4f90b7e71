"""How well parts are told apart, on KiCad's footprint library (Debian's ``kicad-footprints``).

Set KICAD_FOOTPRINTS to its folder if that is not the usual one. The truth is each footprint's own
name. The signs were developed with this library in view, so these are no blind scores.

python benchmarks/identification.py    lists every miss
"""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from harness import Figure

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.assembly import Assembly, Part
from solderrel.design.load import Load
from solderrel.mechanisms.thermal_fatigue.parts import characteristic_cycles
from solderrel.notices import Topic
from solderrel.readers.boards.assemble.parts import entry_of
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.formats.registry import read_source
from solderrel.readers.boards.formats.source import Source
from solderrel.readers.boards.identify.classify import classify
from solderrel.readers.conditions import read_test_cycle

LIBRARY = Path(os.environ.get("KICAD_FOOTPRINTS", "/usr/share/kicad/footprints"))
STANDARD = (
    # Library, names, reference letters, family
    ("Resistor_SMD", r"R_\d{4}_|R_01005|R_M[a-z]*MELF|R_MELF", "R", "chip"),
    ("Resistor_SMD", r"R_Array", "RN", "lccc"),
    ("Capacitor_SMD", r"C_\d{4}_|C_01005", "C", "chip"),
    ("Capacitor_SMD", r"CP?_Elec_\d", "C", "gull-wing"),
    ("Capacitor_Tantalum_SMD", r"CP_EIA", "C", "j-lead"),
    ("Inductor_SMD", r"L_\d{4}_|L_01005", "L", "chip"),
    ("Fuse", r"Fuse_\d{4}_", "F", "chip"),
    ("LED_SMD", r"LED_\d{4}_", "D", "led"),
    ("Diode_SMD", r"D_SM[ABC](_Hand\w+)?$", "D", "j-lead"),
    ("Diode_SMD", r"D_SOD-[13]23(_Hand\w+)?$", "D", "gull-wing"),
    ("Diode_SMD", r"D_SOD-(123F|128|323F|523|923)", "D", "qfn"),
    ("Crystal", r"Crystal_SMD_\d{4}-[24]Pin_[1-7]\.", "Y", "lccc"),
    ("Package_TO_SOT_SMD", r"T?SOT-(23|143|223|3[2456]3)(?!\d|W)", "Q", "gull-wing"),
    ("Package_TO_SOT_SMD", r"SOT-(89|5[56]3|66[356]|723)|LFPAK|TDSON|TO-2(52|63)", "Q", "qfn"),
    ("Package_SO", r"(SOIC|SO|[A-Z]{0,3}SOP)-", "U", "gull-wing"),
    ("Package_QFP", r".*QFP", "U", "gull-wing"),
    ("Package_DFN_QFN", r".*(QFN|DFN)", "U", "qfn"),
    ("Package_SON", r".*SON", "U", "qfn"),
    ("Package_CSP", r".*LFCSP", "U", "qfn"),
    ("Package_CSP", r".*WLCSP", "U", "wlcsp"),
    ("Package_LGA", r".*LGA", "U", "lga"),
    ("Package_LCC", r"PLCC-\d+$", "U", "j-lead"),
    ("Package_SO_J-Lead", r".*SOJ", "U", "j-lead"),
    ("Package_BGA", r"([A-Z]{0,2}F|U)?BGA-", "U", "plastic-bga"),
    ("Package_BGA", r".*DSBGA|.*WLP", "U", "wlcsp"),
)


class Sample(NamedTuple):
    footprint: Footprint
    family: str


def samples() -> Iterator[Sample]:
    for library, names, letters, family in STANDARD:
        for path in sorted((LIBRARY / f"{library}.pretty").glob("*.kicad_mod")):
            if re.match(names, path.stem):
                board = b'(kicad_pcb (version 20211014) (layers (0 "F.Cu" signal)) %s)'
                [footprint] = read_source(Source.of(board % path.read_bytes(), path)).footprints
                yield Sample(replace(footprint, ref=f"{letters}1"), family)


def unnamed(footprint: Footprint) -> Footprint:
    """Keep the reference, the pads and the drawing, and no other word."""
    return replace(footprint, name="X", value="", description="", fields=(), model="")


def placed_only(footprint: Footprint) -> Footprint:
    """Keep what a placement file has: the reference and the footprint's name."""
    return Footprint(footprint.ref, footprint.name, 0.0, 0.0)


def part_of(footprint: Footprint) -> Part | None:
    entry = entry_of(footprint.ref, footprint, classify(footprint))
    return None if entry.skip else entry.part


def outcome(footprint: Footprint, family: str) -> str:
    part = part_of(footprint)
    if part is None:
        return "unassessed"
    if part.inputs["family"].value == family:
        return "right"
    if any(reading.inputs["family"].value == family for reading in part.other_readings):
        return "offered"
    is_warned = any(notice.topic in (Topic.OPEN_KIND, Topic.STAND_IN) for notice in part.notices)
    return "warned" if is_warned else "silent"


def life_ratio(footprint: Footprint, load: Load) -> float | None:
    """Return the life from the name over that from the pads: 0 if their kinds differ."""
    drawn, named = part_of(footprint), part_of(placed_only(footprint))
    if drawn is None or named is None:
        return None
    if drawn.inputs["kind"].value != named.inputs["kind"].value:
        return 0.0
    lives = [characteristic_cycles(Assembly(""), part, [load])[0] for part in (drawn, named)]
    return float(lives[1] / lives[0])


def agrees(ratio: float) -> bool:
    return 1 / 1.25 <= ratio <= 1.25


def measure() -> list[Figure]:
    if not LIBRARY.is_dir():
        return []
    known, load = list(samples()), read_test_cycle("TC3", BUILT_IN)
    named = [outcome(*sample) for sample in known]
    blind = [outcome(unnamed(footprint), family) for footprint, family in known]
    ratios = [r for each in known if (r := life_ratio(each.footprint, load)) is not None]
    tally = ", ".join(f"{blind.count(each)} {each}" for each in sorted(set(blind)))
    share = 100 / len(known)
    return [
        Figure(
            f"{len(known):,} of KiCad's footprints",
            named.count("right") * share,
            "% in the right family",
            at_least=100,
        ),
        Figure(
            "The same, with no names",
            blind.count("silent") * share,
            f"% wrong with no warning ({tally})",
            at_most=0.5,
        ),
        Figure(
            f"The {len(ratios):,} whose name gives a size, from that alone",
            100 * sum(map(agrees, ratios)) / len(ratios),
            "% of the same kind, with a life within 25 %",
        ),
    ]


if __name__ == "__main__":
    cycle = read_test_cycle("TC3", BUILT_IN)
    for sample, truth in samples():
        for label, read in (("named", sample), ("unnamed", unnamed(sample))):
            if (result := outcome(read, truth)) != "right":
                found = part_of(read)
                print(label, result, sample.name, found and found.inputs["kind"].value)
        if (found_ratio := life_ratio(sample, cycle)) is not None and not agrees(found_ratio):
            print(f"life {found_ratio:.2f}", sample.name)
