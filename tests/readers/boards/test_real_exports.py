"""Other people's ODB++ jobs, and Altium and Eagle boards, against independent readings of them."""

import csv
import math
import re
from collections import Counter
from functools import cache

import pytest

import solderrel
from solderrel.catalog.lookup import BUILT_IN
from solderrel.commands.import_board.analysis import inventory
from solderrel.design.families import BALL_ARRAYS
from solderrel.readers.boards.assemble.reading import assembly_of
from solderrel.readers.boards.formats.registry import read_layout
from solderrel.units import MM

JOBS = [
    "odb/allegro-beaglebone-black.tgz",
    "odb/altium25-goomba.tgz",
    "odb/fusion-powerboard.tgz",
    "odb/kicad9-pdu.tgz",
    "odb/pads-valor-sample.tgz",
    "odb/xpedition-rigidflex.tgz",
]
GOOMBA = [JOBS[1], "boards/altium-goomba.PcbDoc.gz", "boards/altium-goomba.cvg.gz"]
FEATHER = "boards/eagle9-feather-m4.brd.gz"


@cache
def _read(path):
    layout = read_layout([path])
    return layout, inventory(assembly_of(layout, path, (), {}), BUILT_IN)


@pytest.fixture
def read(shared):
    return lambda name: _read(shared / "inputs" / name)


@pytest.fixture
def truth(name, shared):
    with (shared / "inputs/odb/truth.csv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file)
        return {row["quantity"]: row["value"] for row in rows if f"odb/{row['file']}" == name}


def each_size(text):
    counts = (pair.rpartition("/")[2].split(":") for pair in text.split())
    return sorted(float(size) for size, times in counts for _ in range(int(times)))


@pytest.mark.parametrize("name", JOBS)
def test_a_job_s_bare_board_agrees_with_the_truth(name, read, truth):
    layout, listed = read(name)
    found = {
        "board_thickness_mm": listed.board.thickness_mm or 0,
        "copper_layers": listed.board.copper_layers,
        "copper_sum_mm": sum(each.thickness for each in layout.stack if each.copper) / MM,
        "dielectric_sum_mm": sum(each.thickness for each in layout.stack if not each.copper) / MM,
        "plated_slots": sum(each.count for each in listed.slots),
    }
    assert found == pytest.approx({key: float(truth[key] or 0) for key in found}, abs=6e-4)
    size = [float(side) for side in truth["outline_mm"].split("x")]
    assert listed.board.size_mm == pytest.approx(size, abs=0.006)
    for key, is_meant in {
        "plated_through_by_diameter_mm": lambda each: each.plated and each.span == "through",
        "blind_or_buried_vias": lambda each: each.plated and each.span != "through",
        "non_plated_by_diameter_mm": lambda each: not each.plated,
    }.items():
        sizes = [
            each.drill_mm for each in filter(is_meant, listed.holes) for _ in range(each.count)
        ]
        assert sorted(sizes) == pytest.approx(each_size(truth[key]), abs=0.006), key


@pytest.mark.parametrize("name", JOBS)
def test_a_job_s_parts_agree_with_the_truth(name, read, truth):
    layout, listed = read(name)
    sides = Counter(each.side for each in layout.footprints)
    assert all(sides[side] == int(truth[f"components_{side}"]) for side in ("top", "bottom"))
    unfitted = {each.ref for each in listed.skipped if each.kind == "not-fitted"}
    assert unfitted == set(truth["no_pop_refs"].split())
    parts = {part.ref: part for part in listed.parts}
    arrays = {ref for ref, part in parts.items() if part.family in BALL_ARRAYS}
    # The truth lists no array of under ten balls.
    assert {ref for ref in arrays if parts[ref].joints >= 10} == set(truth["bga_refs"].split())
    if largest := parts.get(truth["largest_bga_ref"]):
        stated = [float(truth[f"largest_bga_{key}"]) for key in ("balls", "pitch_mm", "land_mm")]
        found = [largest.joints, largest.pitch_mm, largest.pad_diameter_mm]
        assert found == pytest.approx(stated, abs=0.006)
    assert {parts[ref].part_kind for ref in truth.get("module_refs", "").split()} <= {"module"}
    # The truth counts only the chips whose names give a size.
    chips = Counter(part.package for ref, part in parts.items() if re.fullmatch(r"[RC]\d+", ref))
    named = {key[6:]: int(count) for key, count in truth.items() if re.match(r"chips_\d", key)}
    assert all(chips[size] >= count for size, count in named.items())
    assert sum(chips[size] - count for size, count in named.items()) <= int(truth["chips_unnamed"])


@pytest.mark.parametrize("name", [*JOBS, *GOOMBA[1:], FEATHER])
def test_nearly_all_surface_mount_parts_are_assessed(name, read):
    listed = read(name)[1]
    unassessed = sum(each.kind == "unassessed" for each in listed.skipped)
    assert len(listed.parts) / (len(listed.parts) + unassessed) >= 0.97


def test_a_job_compressed_afterwards_is_the_same(read):
    assert read("odb/altium25-goomba-lzw.tgz")[0] == read(JOBS[1])[0]


def lands(footprint):
    """Return each land's place from the origin, and the areas of its copper, mask and paste."""
    rows = (
        (
            x - footprint.x,
            y - footprint.y,
            *map(math.sqrt, (pad.area, math.prod(pad.mask), pad.paste or 0)),
        )
        for pad in footprint.pads
        for x, y in [footprint.on_board(pad.x, pad.y)]
        if pad.kind == "land"
    )
    return [
        value for row in sorted(rows, key=lambda row: row[0] + math.pi * row[1]) for value in row
    ]


@pytest.mark.parametrize("name", GOOMBA[1:])
def test_one_board_has_the_same_lands_holes_kinds_and_lives_in_three_formats(name, read):
    (job, from_job), (layout, listed) = read(GOOMBA[0]), read(name)
    exported = {each.ref: each for each in job.footprints}
    assert sorted(each.ref for each in layout.footprints) == sorted(exported)
    for each in layout.footprints:
        assert lands(each) == pytest.approx(lands(exported[each.ref]), abs=0.02 * MM), each.ref
    assert (listed.holes, listed.mounting_holes) == (from_job.holes, from_job.mounting_holes)
    kinds, lives = [], []
    for each in (from_job, listed):
        kinds.append({part.ref: part.part_kind for part in each.parts})
        predicted = solderrel.predict(each.assembly, env="20..65 C, 1/day").parts
        lives.append({part.ref: part.characteristic_years for part in predicted})
    assert kinds[0] == kinds[1]
    assert lives[0] == pytest.approx(lives[1], rel=0.1)


def test_the_beaglebone_s_job_agrees_with_its_placement_file(read):
    job, placed = read(JOBS[0])[0], read("placements/allegro-beaglebone-black-xy.xlsx")[0]
    rows = {each.ref: each for each in placed.footprints}
    assert {each.ref: each.side for each in job.footprints} == {
        ref: each.side for ref, each in rows.items()
    }
    moved = [
        each.ref
        for each in job.footprints
        if math.dist((each.x, each.y), (rows[each.ref].x, rows[each.ref].y)) > 0.03 * MM
    ]
    assert moved == ["C36"]


def test_the_feather_has_its_elements_and_vias(read):
    layout, listed = read(FEATHER)
    assert Counter(each.side for each in layout.footprints) == {"top": 42, "bottom": 7}
    assert sum(hole.plated and not hole.ref for hole in layout.holes) == 97
    assert listed.board.size_mm == (50.8, 22.86)


def test_allegro_s_paste_is_no_laminate_and_rigid_flex_is_said(read):
    layout, listed = read("boards/allegro-testcase11.xml.gz")
    assert listed.board.thickness_mm == pytest.approx(0.95, abs=0.005)
    assert all(layer.thickness > 0 for layer in layout.stack)
    assert "rigid-flex" in [notice.code for notice in listed.warnings]
