import math

import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.readers.boards.assemble.reading import read_board


@pytest.fixture
def one(kicad, imported):
    def classified(ref, name, pads, body=None, **more):
        return imported(kicad.board(kicad.footprint(ref, name, pads, body, **more)))["by_ref"][ref]

    return classified


def codes(part):
    return [warning["code"] for warning in part["warnings"]]


def test_a_ball_array_is_measured_from_its_pads_whatever_its_name(kicad, one):
    balls = kicad.grid(6, 0.8, 0.4, layers="F.Cu")
    without_corners = [pad for n, pad in enumerate(balls) if n not in (0, 5, 30, 35)]
    part = one("U1", "Mystery_7x7", without_corners)
    assert (part["family"], part["joints"], part["pitch_mm"]) == ("plastic-bga", 32, 0.8)
    assert part["neutral_distance_mm"] == pytest.approx(math.hypot(2.0, 1.2), abs=1e-3)
    assert part["pad_diameter_mm"] == pytest.approx(0.4)
    assert (part["body_source"], codes(part)) == ("pads", ["estimated-body"])


@pytest.mark.parametrize(
    ("name", "pitch", "family"),
    [("XY-123", 0.4, "wlcsp"), ("ucBGA-25", 0.4, "plastic-bga"), ("FCBGA-25", 1, "flip-chip-bga")],
)
def test_a_name_settles_what_lies_above_the_balls(name, pitch, family, kicad, one):
    assert one("U1", name, kicad.grid(5, pitch, pitch / 2))["family"] == family


def test_vias_paste_and_the_exposed_pad_are_not_joints(kicad, one):
    extras = [
        kicad.pad(17, 0, 0, 1.7, 1.7, layers="F.Cu"),
        kicad.pad(17, 0, 0, 1.5, 1.5, layers="B.Cu"),
        kicad.pad(17, 0.4, 0.4, 0.5, 0.5, "circle", "thru_hole", "*.Cu"),
        kicad.pad("", -0.4, 0.4, 0.6, 0.6, layers="F.Paste"),
    ]
    part = one("U1", "ABC123", kicad.rows(4, 0.5, 2.9, 0.8, 0.25, sides=4) + extras, (3, 3))
    assert (part["family"], part["joints"], part["pitch_mm"]) == ("qfn", 16, 0.5)
    assert (part["body_mm"], part["body_source"]) == ([3, 3], "outline")


@pytest.mark.parametrize(
    ("ref", "name", "pads", "body", "family"),
    [
        ("U1", "ABC123", (4, 1.27, 5.4, 1.5, 0.6), (3.9, 4.9), "gull-wing"),
        ("U1", "ABC123", (4, 1.27, 5.4, 0.8, 0.6), (6, 5), "qfn"),
        ("U1", "PLCC-20", (5, 1.27, 8, 1.8, 0.6, 4), (9, 9), "j-lead"),
        ("U1", "Radio", (12, 1.27, 17, 2, 0.9), (18, 25), "lga"),
        ("U1", "USB3300_QFN32", (8, 0.5, 4.9, 0.8, 0.25, 4), (5, 5), "qfn"),
        ("Y1", "ABM8", (2, 1.7, 2.2, 1.4, 1.2), (3.2, 2.5), "lccc"),
        ("RN1", "EXB28", (4, 0.5, 1, 0.5, 0.3), (1, 2), "lccc"),
        ("D1", "LED_RGB", (2, 0.7, 0.7, 0.4, 0.4), (1, 1), "led"),
    ],
)
def test_parts_with_joints_along_their_edges(ref, name, pads, body, family, kicad, one):
    assert one(ref, name, kicad.rows(*pads), body)["family"] == family


@pytest.mark.parametrize(
    ("ref", "name", "pads", "expected", "stands_in"),
    [
        ("C1", "C_0201_0603Metric", (0.64, 0.46, 0.4), ("chip", "0201", "capacitor"), False),
        ("R1", "R0603", (0.64, 0.46, 0.4), ("chip", "0201", "resistor"), False),
        ("R1", "Maker_CRE2512", (5.9, 1.2, 3.3), ("chip", "2512", "resistor"), True),
        ("R1", "Mine", (1.9, 1, 1.4), ("chip", "0805", "resistor"), False),
        ("FB1", "R_0603", (1.6, 0.8, 0.9), ("chip", "0603", "inductor"), False),
        ("F1", "R_1206", (2.9, 1.1, 1.7), ("chip", "1206", "resistor"), True),
        ("D1", "LED_0603", (1.6, 0.8, 0.9), ("led", "0603", None), True),
        ("C1", "CP_EIA-3216-18", (2.7, 1.4, 1.3), ("j-lead", "tantalum", None), True),
        ("C1", "CP_Elec_6.3x5.9", (5.6, 3.5, 1.6), ("gull-wing", "electrolytic", None), True),
        ("D1", "D_SMA", (4, 2.5, 1.8), ("j-lead", "SMA", None), True),
        ("D1", "D_SOD-123", (3.3, 0.9, 1.2), ("gull-wing", "SOD-123", None), False),
        ("D1", "D_SOD-123F", (2.8, 1.1, 1.1), ("qfn", "SOD-123F", None), True),
        ("L1", "IHLP", (11, 3, 5), ("j-lead", "power inductor", None), True),
    ],
)
def test_parts_with_two_terminals(ref, name, pads, expected, stands_in, kicad, one):
    part = one(ref, name, kicad.pair(*pads))
    assert (part["family"], part["package"], part["chip_type"]) == expected
    assert ("stand-in" in codes(part)) == stands_in


@pytest.mark.parametrize(
    ("ref", "name", "pad", "kind"),
    [
        ("JP1", "SolderJumper-2", {"layers": "F.Cu"}, "no-joint"),
        ("NT1", "Mine", {"layers": "F.Cu"}, "no-joint"),
        ("TP1", "TestPoint_2Pads", {}, "no-joint"),
        ("J1", "Fingers", {"kind": "connect", "layers": "F.Cu"}, "no-joint"),
        ("R1", "R_0603", {"layers": "F.Cu"}, None),
        ("R1", "Axial", {"kind": "thru_hole", "layers": "*.Cu"}, "through-hole"),
        ("J1", "Tag-Connect_TC2030", {}, "no-joint"),
    ],
)
def test_what_only_looks_like_a_chip(ref, name, pad, kind, kicad, one):
    assert one(ref, name, kicad.pair(1.6, 0.8, 0.9, **pad)).get("kind") == kind


def test_a_header_with_lands_around_its_holes_is_through_hole(kicad, one):
    holes = kicad.pair(2.54, 1.7, 1.7, kind="thru_hole", layers="*.Cu")
    assert one("J1", "Edge", holes + kicad.pair(2.54, 2, 1.5))["kind"] == "through-hole"


def test_repeated_references_stay_separate_and_are_numbered_by_position(kicad, imported):
    board = imported(kicad.board(kicad.chip("R7", at="9 0", layer="B.Cu"), kicad.chip("R7")))
    assert [(part["ref"], part["side"]) for part in board["parts"]] == [
        ("R7", "top"),
        ("R7#2", "bottom"),
    ]


@pytest.mark.parametrize("turned", [False, True])
def test_one_board_of_a_panel_is_assessed(turned, kicad, imported):
    places = {"R1": (2, 3), "R2": (7, 4), "R3": (12, 9), "R4": (4, 8)}
    first = [kicad.chip(ref, at=f"{x} {y}") for ref, (x, y) in places.items()]
    second = [
        kicad.chip(ref, at=f"{60 - x} {12 - y} 180" if turned else f"{x + 30} {y}")
        for ref, (x, y) in places.items()
    ]
    board = imported(kicad.board(*second, *first))
    assert [part["ref"] for part in board["parts"]] == list(places)
    assert {entry["kind"] for entry in board["skipped"]} == {"waived"}
    assert board["codes"] == ["panel"]


def test_repeats_that_are_not_copies_make_no_panel(kicad, imported):
    chips = [kicad.chip(f"R{n % 4}", at=f"{n * n} {n}") for n in range(8)]
    assert len(imported(kicad.board(*chips))["parts"]) == 8


def test_packages_back_to_back_are_mirrored(kicad, imported):
    balls = kicad.grid(8, 0.8, 0.4)
    board = imported(
        kicad.board(
            kicad.footprint("U1", "BGA", balls),
            kicad.footprint("U2", "BGA", balls, at="1 0 90", layer="B.Cu"),
            kicad.footprint("U3", "BGA", balls, at="20 0"),
            kicad.footprint("U4", "BGA", balls, at="26 0", layer="B.Cu"),
            kicad.chip("C1", at="20 0", layer="B.Cu"),
        )
    )
    assert [part["ref"] for part in board["parts"] if part["mirrored"]] == ["U1", "U2"]


def test_an_outline_longer_than_the_lands_is_no_chip_s_body(kicad, one):
    assert one("R1", "RESC1106X84N", kicad.pair(1.0, 0.7, 0.7), body=(2, 1))["package"] == "0402"


def test_a_part_number_tells_a_flip_chip_from_a_plain_ball_array(kicad, one):
    value = '(property "Value" "XCZU4CG-1SFVC784E")'
    assert one("U1", "BGA", kicad.grid(6, 0.8, 0.4), more=value)["family"] == "flip-chip-bga"


@pytest.mark.parametrize(
    ("name", "base", "label"),
    [("LED_0805_2012Metric", "laminate", "0805 LED"), ("LED_Luxeon_Z", None, "LED")],
)
def test_only_an_indicator_led_is_on_laminate(name, base, label, kicad):
    footprint = kicad.footprint("D1", name, kicad.pair(1.9, 1.0, 1.4), body=(2.4, 2.4))
    [part] = read_board([kicad.board(footprint)]).parts
    substrate = BUILT_IN.described(part.inputs).get("substrate")
    assert (substrate and substrate.value, part.label) == (base, label)


def test_a_header_is_placed_by_its_middle_and_not_by_its_first_pin(kicad):
    pins = [kicad.pad(n + 1, 2 * n, 0, 1.5, 1.5, kind="thru_hole") for n in range(5)]
    [header] = read_board([kicad.board(kicad.footprint("J1", "Pins", pins, at="10 0"))]).skipped
    assert (header.placement.x, *header.placement.size) == pytest.approx((0.014, 0.0095, 0.0015))


@pytest.mark.parametrize(
    ("setting", "mirrored"), [('waive = "why"', True), ("fitted = false", False)]
)
def test_a_waived_package_still_mirrors_its_partner(setting, mirrored, kicad, write, imported):
    balls = kicad.grid(8, 0.8, 0.4)
    kicad.board(*(kicad.footprint(f"U{n}", "BGA", balls, layer=f"{'FB'[n]}.Cu") for n in (0, 1)))
    file = write("a.toml", f'[board]\nfile = "board.kicad_pcb"\n[[part]]\nref = "U1"\n{setting}')
    assert imported(file)["by_ref"]["U0"]["mirrored"] is mirrored
