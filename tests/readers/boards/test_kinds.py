"""What a part is taken to be, on what evidence, and that a typed kind has the imported life."""

from itertools import pairwise
from pathlib import Path

import pytest

import solderrel
from solderrel.catalog.lookup import BUILT_IN
from solderrel.readers.assembly import read_assembly
from solderrel.readers.boards.assemble.reading import read_board
from solderrel.readers.boards.identify import clues
from solderrel.readers.boards.identify.signs import known_kinds
from solderrel.readers.boards.identify.values import value_of

MASKED = "F.Cu F.Paste F.Mask"
R2512, R0402 = (5.9, 1.2, 3.35), (1.0, 0.55, 0.6)


def value(text):
    return f'(property "Value" "{text}")'


def line(*points):
    ends = pairwise(points)
    return " ".join(
        f'(fp_line (start {a[0]} {a[1]}) (end {b[0]} {b[1]}) (layer "F.Fab"))' for a, b in ends
    )


def kinds(part):
    return [part.inputs["kind"].value, *(reading.kind for reading in part.other_readings)]


@pytest.fixture
def part(kicad):
    def read(ref, name, pads, body=None, more=""):
        assembly = read_assembly(kicad.board(kicad.footprint(ref, name, pads, body, more=more)))
        return (assembly.parts or assembly.skipped)[0]

    return read


@pytest.fixture
def life(run):
    def cycles(path):
        result = run("predict", path, "--env", "TC3", "--format", "json")
        return result.json["assemblies"][0]["parts"][0]["loads"][0]["characteristic_cycles"]

    return cycles


def test_every_sign_names_a_clue_or_a_kind_that_exists():
    source = Path(clues.__file__).read_text(encoding="utf-8")
    for kind, signs in known_kinds().items():
        assert all(f'"{name}"' in source for name in (*signs.clues, *signs.needs)), kind.name
        assert all(BUILT_IN.find("kind", name) for name in signs.goes_by)


@pytest.mark.parametrize(
    ("text", "amount", "unit"),
    [
        ("4k7", 4700, ""),
        ("2m", 0.002, ""),
        ("2M", 2e6, ""),
        ("R002", 0.002, "ohm"),
        ("0R005", 0.005, "ohm"),
        ("0,001R", 0.001, "ohm"),
        ("0.5 mOhm", 0.0005, "ohm"),
        ("1mΩ 3W", 0.001, "ohm"),
        ("2mR/1%", 0.002, "ohm"),
        ("0.003 1%", 0.003, ""),
        ("300µ", 0.0003, ""),
        ("8.2nH, 5%", 8.2e-9, "henry"),
        ("24MHz", 24e6, "hertz"),
    ],
)
def test_values_as_people_write_them(text, amount, unit):
    assert value_of(text) == (pytest.approx(amount), unit)


@pytest.mark.parametrize("text", ["1N4148", "2N7002", "200mA", "0.1%", "0.25W", "5.1V", "74HC00"])
def test_part_numbers_and_ratings_are_no_values(text):
    assert value_of(text) is None


@pytest.mark.parametrize(
    ("ref", "name", "pads", "text", "expected"),
    [
        ("R1", "R_2512", R2512, "2m", ["metal-shunt"]),
        ("R1", "R_2512", R2512, "R001", ["metal-shunt"]),
        ("R1", "R_2512", R2512, "WSL2512R0500FEA", ["metal-shunt"]),
        ("R1", "R_2512", R2512, "8m", ["metal-shunt", "chip-resistor"]),
        ("R1", "R_2512", R2512, "10m", ["chip-resistor", "metal-shunt"]),
        ("R1", "R_2512", R2512, "2M", ["chip-resistor"]),
        ("R1", "R_2512", R2512, "0R", ["chip-resistor"]),
        ("R1", "R_Shunt_2512", R2512, "10R", ["chip-resistor"]),
        ("R1", "R_0402", R0402, "1m", ["chip-resistor", "metal-shunt"]),
        ("MN1", "RES0402", R0402, "8.2nH", ["chip-inductor"]),
        ("R1", "R_0402", R0402, "8.2nH", ["chip-inductor", "chip-resistor"]),
        ("FB1", "R_0402", R0402, "600R", ["chip-inductor"]),
        ("R40", "1812", (4.2, 1.2, 3.4), "MF-MSMF010-2", ["polymer-fuse"]),
        ("R_C1", "R_2512", R2512, "1R", ["chip-resistor"]),
        ("LED_R1", "R_0402", R0402, "1k", ["chip-resistor"]),
        ("D_R1", "LED_Ceramic_3535", (2.8, 1.2, 2.7), "red", ["ceramic-led"]),
        ("D1", "SMBJ24A", (4, 2.4, 2.2), "", ["moulded-diode"]),
        ("C1", "C_ALU_B", (3.2, 2, 1.2), "22u", ["aluminium-can"]),
        ("C1", "Mine", (5.4, 3.5, 1.6), "100u", ["aluminium-can"]),
        ("C1", "C_1206", (2.9, 1.1, 1.8), "10u tantalum", ["tantalum"]),
    ],
)
def test_two_terminal_parts(ref, name, pads, text, expected, kicad, part):
    assert kinds(part(ref, name, kicad.pair(*pads), more=value(text))) == expected


def test_an_open_kind_is_said_and_its_reading_is_whole(kicad, part):
    shunt = part("R1", "R_2512", kicad.pair(*R2512), more=value("8m"))
    [reading] = shunt.other_readings
    assert "open-kind" in [notice.code for notice in shunt.notices]
    assert reading.inputs["package"].value == "2512"
    assert 'value "8m"' in shunt.evidence


def test_a_name_that_the_lands_deny_is_said(kicad, part):
    chip = part("R1", "R_0402", kicad.pair(*R2512))
    assert chip.inputs["package"].value == "2512"
    assert "conflicting-evidence" in [notice.code for notice in chip.notices]


def test_a_polarity_corner_and_narrow_lands_show_a_tantalum(kicad, part):
    drawn = line((-1.6, -0.4), (-1.2, -0.8), (1.6, -0.8), (1.6, 0.8), (-1.6, 0.8), (-1.6, -0.4))
    assert kinds(part("C1", "X", kicad.pair(2.7, 1.4, 1.35), more=drawn))[0] == "tantalum"


def test_drawn_leads_are_no_part_of_the_body(kicad, part):
    body = line((-2, -5), (2, -5), (2, 5), (-2, 5), (-2, -5))
    rows = [(n - 3.5) * 1.27 for n in range(8)]
    leads = [
        line((2 * side, y - 0.2), (3.1 * side, y - 0.2), (3.1 * side, y + 0.2), (2 * side, y + 0.2))
        for side in (-1, 1)
        for y in rows
    ]
    found = part("U1", "D16", kicad.rows(8, 1.27, 4.93, 1.98, 0.56), more=body + " ".join(leads))
    assert kinds(found) == ["small-outline"]
    assert found.inputs["body"].value == pytest.approx((0.010, 0.004))


def test_an_array_s_name_gives_its_body(kicad, part):
    found = part("RM1", "RA1206_(4X0603)", kicad.rows(4, 0.8, 1.6, 0.9, 0.5), (2.9, 4))
    assert kinds(found) == ["resistor-array"]
    assert found.inputs["body"].value == pytest.approx((0.0032, 0.0016))


@pytest.mark.parametrize("number", ["FID1", ""])
def test_fiducials_in_a_footprint_are_no_joints(number, kicad, part):
    mark = kicad.pad(number, 5, 5, 0.4, 0.4, "circle", layers="F.Cu F.Mask")
    found = part("U1", "BGA", [*kicad.grid(6, 0.8, 0.4, layers=MASKED), mark])
    assert found.inputs["joints"].value == 36


def test_a_module_that_plugs_in_is_a_connector(kicad, part):
    places = [(x, 0.4 * n) for x in (-17.5, -14.5, 14.5, 17.5) for n in range(20)]
    pads = [kicad.pad(n, x, y, 0.7, 0.2) for n, (x, y) in enumerate(places, 1)]
    found = part("Module1", "Compute-Module", pads)
    assert (found.kind, found.part.inputs["kind"].value) == ("unassessed", "connector")


def test_copper_under_the_mask_is_no_part(kicad):
    block = kicad.footprint("M1", "Module", kicad.grid(4, 3, 0.6, "rect", layers="F.Cu"))
    chip = kicad.footprint("R1", "R_2512", kicad.pair(*R2512, layers=MASKED), at="30 0")
    assert [each.kind for each in read_assembly(kicad.board(block, chip)).skipped] == ["no-joint"]


@pytest.mark.parametrize(
    ("ref", "name", "pads", "body", "typed"),
    [
        ("R1", "R_WSL2512", R2512, None, 'kind = "metal-shunt"\npackage = "2512"'),
        ("F1", "Polyfuse_1812", (4.2, 1.2, 3.4), None, 'kind = "polymer-fuse"\npackage = "1812"'),
        (
            "C1",
            "CP_Elec_8x10",
            (6.5, 3.5, 2.5),
            (8.3, 8.3),
            'kind = "aluminium-can"\nbody = "8.3 mm"',
        ),
        ("C1", "CP_EIA-3528", (3.1, 1.3, 2.35), None, 'kind = "tantalum"\nbody = "3.5 x 2.8 mm"'),
        ("D1", "D_SMB", (4.3, 2.5, 2.3), None, 'kind = "moulded-diode"\nbody = "4.3 x 3.6 mm"'),
    ],
)
def test_a_part_has_one_life_typed_drawn_or_placed(
    ref, name, pads, body, typed, kicad, write, life
):
    drawn = life(kicad.board(kicad.footprint(ref, name, kicad.pair(*pads), body), head=""))
    placed = life(write("p.csv", f"Ref,Package,X,Y\n{ref},{name},1,1\n"))
    assert placed == pytest.approx(drawn, rel=0.25)
    assert life(write("a.toml", f'[[part]]\nref = "{ref}"\n{typed}')) == pytest.approx(placed)


def test_a_typed_kind_reads_the_footprint_anew_and_settles_it(kicad, write):
    def read(name, table):
        kicad.board(kicad.footprint("C1", name, kicad.pair(2.7, 1.4, 1.35), (3.2, 1.6)))
        return read_assembly(write("a.toml", f'[board]\nfile = "board.kicad_pcb"\n{table}')).parts[
            0
        ]

    typed, named = read("X", '[[part]]\nref = "C1"\nkind = "tantalum"'), read("TANT", "")
    assert {k: v.value for k, v in typed.inputs.items()} == {
        k: v.value for k, v in named.inputs.items()
    }
    assert (typed.other_readings, typed.notices) == ((), named.notices)
    [reading] = read("X", '[[part]]\nref = "C1"\ntemperature_rise = "9 K"').other_readings
    assert reading.inputs["temperature_rise"].value == 9


def test_a_capacitor_stays_one_in_another_size(kicad, write):
    kicad.board(kicad.footprint("C1", "C_0402", kicad.pair(*R0402)))
    text = '[board]\nfile = "board.kicad_pcb"\n[[part]]\nref = "C1"\npackage = "1210"'
    [part] = read_assembly(write("a.toml", text)).parts
    assert BUILT_IN.described(part.inputs)["chip_type"].value == "capacitor"


def test_a_typed_kind_needs_a_size(write, run):
    result = run("predict", write("a.toml", '[[part]]\nref = "C1"\nkind = "tantalum"'))
    assert (result.code, "no size" in result.text) == (2, True)


@pytest.mark.parametrize(
    ("ref", "name", "text", "kind"),
    [
        ("J1", "Mine", "", "connector"),
        ("X3", "Maker_20329", "microUSB", "connector"),
        ("X1", "RF_Shield_Clip", "", "shield"),
        ("SW1", "Mine", "", "switch"),
        ("BT1", "Mine", "", "holder"),
        ("K1", "Mine", "", "relay"),
    ],
)
def test_a_housed_part_is_assessed_whatever_its_lands(ref, name, text, kind, kicad, part):
    pads = [*kicad.rows(3, 2, 6, 2, 1), kicad.pad("MP", 9, 1, 3, 2)]
    found = part(ref, name, pads, more=value(text))
    assert kinds(found) == [kind]
    assert "not-covered" in [notice.code for notice in found.notices]


def test_contacts_far_apart_and_a_single_land_are_assessed(kicad, part):
    assert kinds(part("BT1", "Cell", kicad.pair(80, 7, 6), (77, 21))) == ["holder"]
    assert kinds(part("P1", "Screw", [kicad.pad(1, 0, 0, 9, 9)])) == ["metal-terminal"]


def test_an_inductor_with_four_lands_is_a_choke(kicad, part):
    assert kinds(part("L1", "Mine", kicad.rows(2, 0.8, 1.7, 0.8, 0.4), (2, 1.2)))[0] == "chip-choke"
    assert kinds(part("L1", "Mine", kicad.rows(2, 3.6, 8, 2.5, 1.5), (9, 7))) == ["transformer"]


def test_a_tiny_bga_may_be_a_bare_die(kicad, part):
    assert kinds(part("U1", "BGA-9", kicad.grid(3, 0.5, 0.25))) == ["plastic-bga", "wlcsp"]


@pytest.mark.parametrize(("name", "side"), [("BGA36_9X9", 0.009), ("BGA36_6X6", 0.0056)])
def test_a_name_sizes_an_array_unless_it_counts_the_rows(name, side, kicad, part):
    found = part("U1", name, kicad.grid(6, 0.8, 0.4))
    assert found.inputs["body"].value == pytest.approx((side, side))


@pytest.mark.parametrize(
    ("board", "placements", "bill"),
    [
        (
            "boards/orangecrab-r0.2.1.kicad_pcb.gz",
            ["kicad-orangecrab-top.pos", "kicad-orangecrab-bottom.pos"],
            None,
        ),
        (
            "odb/allegro-beaglebone-black.tgz",
            ["allegro-beaglebone-black-xy.xlsx"],
            "beaglebone-black-bom.csv",
        ),
    ],
)
def test_a_real_board_is_wholly_assessed_and_alike_from_its_placements(
    board, placements, bill, shared
):
    folder = shared / "inputs/placements"
    drawn = read_board([shared / "inputs" / board])
    placed = read_board([folder / name for name in placements], bill and folder / bill)
    assert not [each.ref for each in drawn.skipped if each.kind == "unassessed"]
    found = {part.ref: kinds(part)[0] for part in placed.parts}
    both = [part for part in drawn.parts if part.ref in found]
    assert len(both) > 0.9 * len(drawn.parts)
    assert [part.ref for part in both if kinds(part)[0] != found[part.ref]] == []
    lives = [
        {part.ref: part.characteristic_years for part in result.parts}
        for result in (solderrel.predict(each, env="20..65 C, 1/day") for each in (drawn, placed))
    ]
    apart = [
        part.ref for part in both if not 0.8 <= lives[0][part.ref] / lives[1][part.ref] <= 1.25
    ]
    assert apart == []


@pytest.mark.parametrize(
    ("lands", "centre", "body", "kind"),
    [
        ((12, 0.5, 7.4, 1.5, 0.28, 4), 0, (7, 7), "qfn"),
        ((12, 0.5, 7.2, 1.3, 0.28, 4), 5.1, None, "qfn"),
        ((12, 0.5, 8.4, 1.5, 0.28, 4), 0, (7, 7), "qfp"),
        ((12, 0.5, 8.4, 1.5, 0.28, 4), 5.0, None, "qfp"),
        ((8, 1.27, 5.4, 1.5, 0.6, 2), 0, (6, 9.9), "small-outline"),
    ],
)
def test_long_lands_are_of_gull_wings_only_where_those_have_room(
    kicad, part, lands, centre, body, kind
):
    """A QFN's lands are often drawn longer for a soldering iron, and an outline round the leads."""
    pads = kicad.rows(*lands) + ([kicad.pad(49, 0, 0, centre, centre)] if centre else [])
    assert kinds(part("U1", "PKG1", pads, body))[0] == kind


def test_four_lands_and_a_frequency_are_an_oscillator(kicad, part):
    pads = kicad.rows(2, 5.08, 4.2, 2, 1.8)
    assert kinds(part("U1", "ASV", pads, (5, 7), value("ASV-50.000MHZ")))[0] == "crystal"


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        ("F1,1812,PTC 1A", "polymer-fuse"),
        ("RT1,0805,PTC 470R", "chip-resistor"),
        ("RP1,EXB-38V,10k", "resistor-array"),
        ("RA1,CAY16-F4,33R", "resistor-array"),
    ],
)
def test_a_placement_row_tells_its_kind(write, row, kind):
    (found,) = read_assembly(write("p.csv", f"Ref,Package,Value,X,Y\n{row},1,1\n")).parts
    assert kinds(found)[0] == kind
