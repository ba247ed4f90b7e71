"""Other people's boards, against what KiCad's own library and plain parsers read from them."""

import csv
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.commands.import_board.analysis import inventory
from solderrel.design.families import BALL_ARRAYS
from solderrel.readers.boards.assemble.reading import assembly_of
from solderrel.readers.boards.formats.registry import read_layout
from solderrel.readers.boards.identify.classify import classify

KICAD = [
    "boards/fomu-pvt.kicad_pcb",
    "boards/orangecrab-r0.2.1.kicad_pcb.gz",
    "boards/mppt-2420-lc.kicad_pcb",
    "boards/pico-ice-rev2.kicad_pcb.gz",
    "boards/bms-c1-kicad7.kicad_pcb.gz",
    "boards/bms-c1-kicad9.kicad_pcb.gz",
    "boards/glasgow-revc3.kicad_pcb.gz",
]
OTHERS = [
    "boards/ipc2581c-testcase10-assembly.xml.gz",
    "placements/kicad-orangecrab-top.pos",
    "placements/kicad-orangecrab-bottom.pos",
    "placements/altium-limesdr-mini-panel.txt",
    "placements/allegro-beaglebone-black-xy.xlsx",
    "placements/eagle-esplan-cpl.csv",
]
BOMS = {
    OTHERS[4]: "placements/beaglebone-black-bom.csv",
    OTHERS[5]: "placements/eagle-esplan-bom.csv",
}


@cache
def read(folder, name):
    layout = read_layout([folder / name], folder / BOMS[name] if name in BOMS else None)
    with (folder / "truth.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    files = (BOMS.get(name), name)
    truth = {row["quantity"]: row["value"] for f in files for row in rows if row["file"] == f}
    return layout, inventory(assembly_of(layout, folder / name, (), {}), BUILT_IN), truth


@pytest.mark.parametrize("name", KICAD + OTHERS)
def test_a_real_file_agrees_with_the_truth(name, shared):
    layout, listed, truth = read(shared / "inputs", name)
    parts = {part.ref: part for part in listed.parts}
    bottom = sum(footprint.side == "bottom" for footprint in layout.footprints)
    unfitted = {entry.ref for entry in listed.skipped if entry.kind == "not-fitted"}
    chips = {f.ref: f for f in layout.footprints if re.fullmatch(r"[RC]\d+", f.ref)}
    packages = (classify(footprint).package for footprint in chips.values())
    sizes = Counter(each.name for each in packages if each and re.fullmatch(r"\d+", each.name))
    arrays = {ref for ref, part in parts.items() if part.family in BALL_ARRAYS}
    found = {
        **dict.fromkeys(("footprints", "rows"), listed.footprints),
        **dict.fromkeys(("footprints_bottom", "rows_bottom"), bottom),
        "thickness_mm": listed.board.thickness_mm,
        "copper_layers": listed.board.copper_layers,
        "not_fitted_but_in_placement": len(unfitted),
        "bga_refs": arrays,
        "not_fitted_by_text_two_pad_chips": unfitted & chips.keys(),
    }
    for ref, part in parts.items():
        prefix = "largest_bga" if ref == truth.get("largest_bga_ref") else ref
        found[f"{prefix}_balls"] = found[f"{prefix}_perimeter_joints"] = part.joints
        found[f"{prefix}_pitch_mm"] = part.pitch_mm
        found[f"{prefix}_neutral_point_distance_mm"] = part.neutral_distance_mm
    assert sizes == {key[6:]: int(count) for key, count in truth.items() if key[:6] == "chips_"}
    for key in found.keys() & truth.keys():
        if isinstance(found[key], set):
            assert found[key] == set(truth[key].split()) - {"none"}, key
        elif truth[key] == "absent":
            assert found[key] is None, key
        else:
            assert found[key] == pytest.approx(float(truth[key]), abs=1.5e-3), key


def test_nearly_all_fitted_surface_mount_parts_are_assessed(shared):
    boards = [read(shared / "inputs", name)[1] for name in KICAD]
    assessed = sum(len(board.parts) for board in boards)
    unassessed = sum(entry.kind == "unassessed" for board in boards for entry in board.skipped)
    assert assessed / (assessed + unassessed) >= 0.95


def test_a_real_panel_is_assessed_once(shared):
    _, listed, truth = read(shared / "inputs", OTHERS[3])
    copies = [entry for entry in listed.skipped if "panel" in entry.reason]
    assert listed.footprints - len(copies) == int(truth["unique_refs"])
    assert not any("#" in part.ref for part in listed.parts)


def test_two_revisions_differ_only_by_their_real_changes(shared):
    (old, _, _), (new, _, truth) = (read(shared / "inputs", name) for name in KICAD[4:6])
    old, new = (assembly_of(layout, Path("bms"), (), {}) for layout in (old, new))
    before = {part.ref: part.inputs for part in old.parts}
    changed = {part.ref for part in new.parts if part.inputs != before.get(part.ref)}
    assert changed == {truth["diff_added"], *truth["diff_footprint_changed"].split()}
    assert before.keys() <= {part.ref for part in new.parts}
    assert old.board.inputs == new.board.inputs
