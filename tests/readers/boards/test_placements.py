import pytest

from solderrel.readers.boards.formats.bom import read_bom
from solderrel.readers.boards.formats.registry import read_layout

SAME_TWO_PARTS = {
    "kicad.pos": """## Unit = mm, Angle = deg.
# Ref  Val  Package  PosX  PosY  Rot  Side
R1  1k  R_0603_1608Metric  25.4000  12.7000  90.0000  top
C1  1u  C_0402_1005Metric  -27.9400  12.7000  0.0000  bottom
## End
""",
    "kicad.csv": """Ref,Val,Package,PosX,PosY,Rot,Side
"R1","1k","R_0603_1608Metric",25.4,12.7,90,top
"C1","1u","C_0402_1005Metric",27.94,12.7,0,bottom
""",
    "altium.txt": """Altium Designer Pick and Place Locations
Units used: mil

Designator Comment Layer Footprint Center-X(mil) Center-Y(mil) Rotation Description
R1 "1k, 1%" TopLayer RESC1608X55N 1000 500 90 ""
C1 1u BottomLayer CAPC1005X55N 1100 500 0 "A capacitor"
""",
    "aligned.txt": """Units used: mm
Designator Comment     Layer       Footprint Center-X(mm) Center-Y(mm) Description
R1         "0.06" 1k"  TopLayer    0603      25,4000      12,7000      "0.06", thick film"
C1                     BottomLayer 0402      27,9400      12,7000      ""
""",
    "protel.txt": """\
Designator Footprint   Mid X   Mid Y  Ref X  Ref Y  Pad X  Pad Y TB Rotation Comment

R1         RES 0603  1000mil  500mil   0mil   0mil   0mil   0mil  T    90.00 1k 1% thin film
C1         0402      1100mil  500mil   0mil   0mil   0mil   0mil  B     0.00
""",
    "diptrace.csv": "RefDes,Name,X (mm),Y (mm),Side\nR1,RES_0603,25.4,12.7,Top\n"
    "C1,CAP_0402,27.94,12.7,Bottom\n",
    "pads.csv": "RefDes,PartDecal,Layer,Orient.,X,Y,SMD\nR1,0603,Top,90,1000,500,Yes\n"
    "C1,0402,Bottom,0,1100,500,Yes\n",
    "protel.csv": """"Designator","Footprint","Mid X","Mid Y","Ref X","Ref Y","Layer","Rotation"
"R1","0603","1000mil","500mil","0mil","0mil","T","90"
"C1","0402","1100mil","500mil","0mil","0mil","B","0"
""",
    "report.csv": """Component Report
REFDES;COMP_PACKAGE;SYM_X;SYM_Y;SYM_ROTATE;SYM_MIRROR
R1;603;1000,0;500,0;90;NO
C1;402;1100,0;500,0;0;YES
""",
    "place_txt.txt": """VERSION = 2.0
UUNITS = MILS
# refdes ! symbol_x ! symbol_y ! rotation ! mirror ! symbol_name ! embedded_layer
R1 ! 1000.00 ! 500.00 ! 90 ! ! SMR0603 !
C1 ! 1100.00 ! 500.00 ! 0 ! m ! SMC0402 !
""",
    "old_place.txt": "UUNITS = INCHES\nR1  1.0  0.5  90    R0603\nC1  1.1  0.5  0  m C0402\n",
}


@pytest.mark.parametrize("name", SAME_TWO_PARTS)
def test_every_dialect_gives_the_same_board(name, write, imported):
    path = write(name, SAME_TWO_PARTS[name])
    board = imported(path)
    assert [(part["ref"], part["package"], part["side"]) for part in board["parts"]] == [
        ("C1", "0402", "bottom"),
        ("R1", "0603", "top"),
    ]
    assert "placement-only" in board["codes"]
    places = [at for part in read_layout([path]).footprints for at in (part.x, part.y)]
    assert places == pytest.approx([0.0254, 0.0127, 0.02794, 0.0127])


def test_a_file_for_each_side(write, imported, run):
    top = write("a.mnt", "R1 10.00  5.00  90 10k 1% R0603\nR2 12.00 5.00 0 R0805\n")
    bottom = write("a.mnb", "C1 10.00  5.00   0 DNP C0402\nC2 12.00 5.00 0 1u C0402\n")
    assert "one-side" in imported(top)["codes"]
    board = imported(top, bottom)
    assert [part["side"] for part in board["parts"]] == ["bottom", "top", "top"]
    assert board["by_ref"]["C1"]["kind"] == "not-fitted"
    assert "one-side" not in board["codes"]
    assert "Give each side once" in run("import", top, top).text


@pytest.mark.parametrize(
    ("ref", "name", "expected"),
    [
        ("U1", "QFN-48-1EP_7x7mm_P0.5mm_EP5.6x5.6mm", ("qfn", 48, 0.5, [7, 7])),
        ("U1", "QFN50P700X700X100-49N", ("qfn", 48, 0.5, [7, 7])),
        ("U1", "BGA256C100P16X16_1700X1700X155", ("plastic-bga", 256, 1, [17, 17])),
        ("U1", "BGA153_P14_P5_11P5X13", ("plastic-bga", 153, 0.5, [13, 11.5])),
        ("U1", "LQFP-64_L10.0-W10.0-P0.50-LS12.0-BL", ("gull-wing", 64, 0.5, [10, 10])),
        ("U1", "10M08SAU169C8G", ("plastic-bga", 169, 0.8, None)),
        ("U1", "XC7A35T-1CSG324C", ("plastic-bga", 324, 0.8, None)),
        ("Q1", "SOT23", ("gull-wing", 3, 0.95, [2.9, 1.3])),
        ("Q1", "SOT95P240X130-3N", ("gull-wing", 3, 0.95, [2.9, 1.3])),
        ("U1", "DFN2020-6", ("qfn", 6, None, [2, 2])),
        ("RN1", "R_Array_Convex_4x0402", ("lccc", 8, 0.5, [2, 1])),
        ("Y1", "OSC_EPSON_SG-8018_3.2x2.5mm", ("lccc", None, None, [3.2, 2.5])),
        ("R1", "RES0603_0805", ("chip", 2, None, [2, 1.25])),
        ("Y1", "XTAL150SMD_3225", ("lccc", None, None, [3.2, 2.5])),
    ],
)
def test_packages_from_names(ref, name, expected, write, imported):
    [part] = imported(write("p.csv", f"Ref,Package,X,Y\n{ref},{name},1,1\n"))["parts"]
    assert (part["family"], part["joints"], part["pitch_mm"], part["body_mm"]) == expected


@pytest.mark.parametrize("name", ["ABC1206XY", "QFN", ""])
def test_a_name_that_tells_no_package_is_not_guessed_at(name, write, imported):
    [entry] = imported(write("p.csv", f"Ref,Package,X,Y\nU1,{name},1,1\n"))["skipped"]
    assert entry["kind"] == "unassessed"


BOM = """Qty,Reference,Footprint,Description
3,"R1-R3",R0603,Resistor
,,,A second source
2,C1 C2,C0402,Capacitor
0,C3,C0402,
1,U9,SOIC-8,
1,,,Box
,DO NOT INSTALL THE PARTS BELOW,,
,"R3, C2",,
,"THESE ARE NOT USED: R1",,
"""


def test_a_crystal_with_no_name_is_unassessed(write, imported):
    assert imported(write("p.csv", "Ref,X,Y\nY1,1,1\n"))["by_ref"]["Y1"]["kind"] == "unassessed"


def test_a_bill_of_materials_supplies_packages_and_unfitted_parts(write, imported):
    refs = ["R1", "R2", "R3", "C1", "C2", "C3", "C4"]
    rows = "".join(f"{ref}, {n}.5,1,Top\n" for n, ref in enumerate(refs))
    placed = write("cpl.csv", "Designator,Mid X,Mid Y,Layer\n" + rows)
    board = imported(placed, "--bom", write("bom.csv", BOM))
    assert {
        ref: entry.get("kind") or entry["package"] for ref, entry in board["by_ref"].items()
    } == {
        **{"R1": "0603", "R2": "0603", "C1": "0402", "C4": "unassessed"},
        **dict.fromkeys(("R3", "C2", "C3"), "not-fitted"),
    }
    assert any(
        "not placed" in note["message"] and "U9" in note["message"] for note in board["warnings"]
    )


def test_an_unfitted_row_does_not_mark_the_rows_below_it(write):
    bill = read_bom(write("bom.csv", "Designator,Value\nR1,DNP\nR2,1k\nDNP: R3,\nR4,2k\n"))
    assert [n for n in range(1, 5) if bill.lines_of(f"R{n}")[0].not_fitted] == [1, 3]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BOM, "board.bom"),
        ("Ref,X,Y,Side\nR1,1,2,middle\n", "line 2"),
        ("Ref,X,Y\nR1,1,2\nR2,one,2\n", "line 3"),
    ],
)
def test_a_bad_placement_file_is_an_input_error(text, cause, write, run):
    result = run("import", write("p.csv", text))
    assert (result.code, cause in result.text) == (2, True)


def test_a_package_of_unknown_size_says_so_and_takes_none_from_the_catalog(write, imported):
    [part] = imported(write("p.csv", "Ref,Package,X,Y\nU1,QFN-48,1,1\n"))["parts"]
    assert part["body_mm"] is None
    assert [warning["code"] for warning in part["warnings"]] == ["estimated-body"]


def test_a_spreadsheet_s_total_is_no_part(write, imported):
    board = imported(write("p.csv", "Ref,Package,X,Y,Side\nR1,0603,1,1,top\nTotal,,1,1,\n"))
    assert board["footprints"] == 1


@pytest.mark.parametrize(
    ("ref", "name", "family", "joints", "longest_mm"),
    [
        ("U1", "FBGA484", "plastic-bga", 484, None),
        ("U1", "Xilinx_FHG1761", "flip-chip-bga", 1761, None),
        ("U1", "SO16W", "gull-wing", 16, 10.16),
        ("TR1", "SOT23", "gull-wing", 3, 2.9),
        ("RN1", "0603X4", "lccc", 8, 3.2),
        ("R1", "RP0402X4", "lccc", 8, 2.0),
        ("R1", "RESMELF3514N", "chip", 2, 3.5),
        ("L1", "INDP7366X300N", "chip", 2, 7.3),
        ("C1", "CASE-A_3216", "j-lead", 2, 3.2),
        ("C1", "TANT_1206", "j-lead", 2, 3.2),
        ("Q1", "TO228P991X239-3N", "qfn", 3, 6.5),
        ("L1", "IHLP-2525CZ", "j-lead", 2, 6.35),
        ("C1", "SMC_B", "j-lead", 2, 3.5),
        ("C1", "CAP-SMD_L7.3-W4.3-R-RD", "j-lead", 2, 7.3),
        ("C1", "CAP_8X10", "gull-wing", 2, 8.3),
        ("C1", "CAPAE660X610N", "gull-wing", 2, 6.6),
        ("D1", "LED3535", "led", 2, 3.5),
    ],
)
def test_names_that_resemble_another_package(
    ref, name, family, joints, longest_mm, write, imported
):
    [part] = imported(write("p.csv", f"Ref,Package,X,Y\n{ref},{name},1,1\n"))["parts"]
    assert (part["family"], part["joints"]) == (family, joints)
    assert max(part["body_mm"] or [None]) == longest_mm


def test_numbers_in_a_name_that_are_no_chip_size(write, imported):
    rows = "D1,D_DO-201_P12.70mm,1,1\nL1,MWSA0603,5,1\nY1,Crystal_HC49-U_Vertical,9,1\n"
    board = imported(write("p.csv", "Ref,Package,X,Y\n" + rows))
    kinds = [entry["kind"] for entry in board["skipped"]]
    assert kinds == ["through-hole", "through-hole"]
    assert [(part["part_kind"], part["body_mm"]) for part in board["parts"]] == [
        ("moulded-inductor", None)
    ]


def test_a_description_tells_inches_from_millimetres(write, imported):
    rows = "C1,CAPC0603_M,1,1,100n 0603\nC2,CAPC0603_M,5,1,100n 0201\n"
    board = imported(write("p.csv", "Ref,Package,X,Y,Description\n" + rows))
    assert [part["package"] for part in board["parts"]] == ["0603", "0201"]


def test_a_non_polar_capacitor_is_fitted(write, imported):
    rows = "C1,C1210,1,1,10uF NP\nR1,R0603,5,1,10k NP\n"
    board = imported(write("p.csv", "Ref,Package,X,Y,Value\n" + rows))
    assert [part["ref"] for part in board["parts"]] == ["C1"]


AWKWARD = {
    "altium.csv": '"Designator","Layer","Footprint","Center-X(mm)","Center-Y(mm)","Description"\n'
    '"R1","TopLayer","0603","1.0","2.0","0.063" L, 0.031" W"\n'
    '"C1","BottomLayer","0805","9.0","2.0","0.079", thick"\n',
    "kicad.pos": "## Unit = mm\n# Ref  Val  Package  PosX  PosY  Rot  Side\n"
    "C1  1u  C_0805_2012Metric  9.0  2.0  0.0  bottom\nR1      R_0603_1608Metric  1.0  2.0  "
    "0.0  top\n",
    "easyeda.csv": "Designator\tFootprint\tMid X\tMid Y\tRef X\tRef Y\tPad X\tPad Y\tLayer\n"
    "R1\tR0603\t1\t2\t1\t2\t1\t2\tT\nC1\tC0805\t9\t2\t9\t2\t9\t2\tB\n",
    "eagle.txt": "Partlist\n\nPart  Value  Package  Library  Position (mm)  Orientation\n\n"
    "C1  1u 25V  C0805  rcl  (9 2)  MR90\nR1     R0603  rcl  (1 2)  R0\n",
}


@pytest.mark.parametrize("name", AWKWARD)
def test_quotes_blanks_and_empty_values_shift_no_cell(name, write, imported):
    parts = imported(write(name, AWKWARD[name]))["parts"]
    assert [(part["package"], part["side"]) for part in parts] == [
        ("0805", "bottom"),
        ("0603", "top"),
    ]


def test_a_panels_copies_are_not_called_waived(write, run):
    rows = (f"R{n},0603,{n * 3 + 50 * board},{n * n}\n" for n in (1, 2, 3) for board in (0, 1))
    table = run("import", write("p.csv", "Ref,Package,X,Y\n" + "".join(rows))).text
    assert "3 to assess, 3 panel copies" in table
    assert "waived" not in table
