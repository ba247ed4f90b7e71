"""Slips in bills, placement files and overrides. None may drop a part in silence."""

import pytest
from workbooks import workbook

from solderrel.notices import Doubt
from solderrel.readers.assembly import read_assembly

PLACED = "Designator,Mid X,Mid Y,Layer\nR1,10,10,Top\nC1,20,10,Top\n"
HEAD = "Designator,Value,Footprint,Qty\nC1,100n,0402,1\n"
R1 = "R1,1k,2512,1\n"


@pytest.fixture
def billed(write):
    return lambda bill, placed=PLACED: read_assembly(
        write("p.csv", placed), bom=write("b.csv", bill)
    )


def refs(assembly):
    return [part.ref for part in assembly.parts]


def codes(assembly, kind=object):
    return [notice.code for notice in assembly.notices if isinstance(notice, kind)]


@pytest.mark.parametrize(
    "rows",
    [
        "Note: parts marked DNP are not fitted,,,\n" + R1,
        R1 + '"Note: R9 is DNP, use R1 instead",,,\n',
        R1 + "R1 is DNP on the low-power variant only,,,\n",
        "DNP = do not populate this part,,,\n" + R1,
    ],
)
def test_a_note_unfits_nothing(rows, billed):
    assembly = billed(HEAD + rows)
    assert (refs(assembly), "ignored" in codes(assembly)) == (["C1", "R1"], True)


@pytest.mark.parametrize("rows", ["Do not fit:,,,\n" + R1, R1 + "Note: R1 is DNP.,,,\n"])
def test_a_plain_order_does(rows, billed):
    assert refs(billed(HEAD + rows)) == ["C1"]


def test_a_list_of_references_runs_on_after_a_comma(billed):
    assert refs(billed(HEAD + '"R7,",1k,2512,2\nR1,,,\n')) == ["C1", "R1"]


@pytest.mark.parametrize(
    ("heading", "cell", "fitted"),
    [
        *(("DNP", cell, True) for cell in ("n/a", "nein", "No", "ask Purchasing", "FALSCH")),
        *(("DNP", cell, False) for cell in ("x", "ja", "DNP", "TRUE")),
        ("Fitted", "nein", False),
        ("Basic,Full", "Not Fitted,Fitted", True),
        ("Value", "NA(0R)", False),
        ("Value", "10k/NC", False),
        ("Value", "0R (DNP if U2 is fitted)", True),
    ],
)
def test_what_unfits_a_part(heading, cell, fitted, write):
    text = f"Ref,Package,X,Y,{heading}\nR1,0603,1,1,{cell}\n"
    assert bool(read_assembly(write("p.csv", text)).parts) is fitted


def test_na_unfits_only_where_the_board_uses_it_so(write):
    text = "Ref,Package,X,Y,Value\nR1,0603,1,1,NA\nR2,0603,5,1,1k\n"
    unclear = read_assembly(write("p.csv", text))
    assert (refs(unclear), "may-be-unfitted" in codes(unclear)) == (["R1", "R2"], True)
    assert refs(read_assembly(write("p.csv", text + "R3,0603,9,1,NA(0R)\n"))) == ["R2"]


@pytest.mark.parametrize(
    ("rows", "name", "doubts"),
    [
        (R1, "R_2512_6332Metric", []),
        (R1, "R0402", ["bom-disagrees"]),
        (R1, "SOT-23", ["bom-disagrees"]),
        ("R1,1k,0402,1\n" + R1, "", ["bom-disagrees"]),
        (R1 + "U1,,BGA-256,1\n", "", ["not-placed"]),
        (R1 + "U1,,DIP-8,1\n", "", []),
        (R1 + "U1,DNP,BGA-256,1\n", "", []),
    ],
)
def test_a_bill_is_checked_against_the_placed_parts(rows, name, doubts, billed):
    placed = f"Designator,Footprint,Mid X,Mid Y\nR1,{name},10,10\nC1,C0402,20,10\n"
    assert codes(billed(HEAD + rows, placed), Doubt) == doubts


@pytest.mark.parametrize("setting", ['waive = "soldered by hand"', 'add = true\npackage = "0603"'])
def test_an_assembly_file_settles_an_unplaced_part(setting, billed, write):
    billed(HEAD + R1 + "R2,1k,0603,1\n")
    text = f'[board]\nfile = "p.csv"\nbom = "b.csv"\n[[part]]\nref = "R2"\n{setting}'
    assert codes(read_assembly(write("a.toml", text)), Doubt) == []


def test_a_part_that_the_bill_lacks_is_not_sent_for_a_bill(billed):
    [skipped] = billed(HEAD).skipped
    assert "absent from the bill" in skipped.reason


def test_blanks_in_an_aligned_value_shift_no_cell(write):
    text = (
        "# Ref  Val        Package    PosX  PosY  Rot  Side\n"
        "C1     10u 50V    C_1210     20.0  -3.0  90   top\n"
        "R1     1R         RES 2512   34.0  -8.0  90   top\n"
    )
    parts = read_assembly(write("b.pos", text)).parts
    assert [part.inputs["package"].value for part in parts] == ["1210", "2512"]


@pytest.mark.parametrize(
    ("ref", "quantity"),
    [("R1-R20", 20), ("R1..4", 4), ("R1, R2, R7 to R9", 5), ("U1 QFN48", 1), ("BGA64-100", 1)],
)
def test_a_typed_range_counts_each_part(ref, quantity, write):
    [part] = read_assembly(write("a.toml", f'[[part]]\nref = "{ref}"\npackage = "2512"')).parts
    assert (part.inputs["quantity"].value if "quantity" in part.inputs else 1) == quantity


@pytest.mark.parametrize("answer", ['"no"', "false", '"N/A"'])
def test_no_is_no_waiver(answer, write):
    text = f'[[part]]\nref = "R1"\npackage = "2512"\nwaive = {answer}'
    assert refs(read_assembly(write("a.toml", text))) == ["R1"]


@pytest.mark.parametrize("wide", ['waive = "small ones"', "fitted = false"])
def test_a_pattern_spares_a_part_with_its_own_table(wide, kicad, write):
    kicad.board(*(kicad.chip(f"R{n}", at=f"{5 * n} 0") for n in (1, 2, 3)))
    tables = f'[[part]]\nref = "R1-R2"\nbeta = 5\n[[part]]\nref = "R*"\n{wide}'
    assembly = read_assembly(write("a.toml", f'[board]\nfile = "board.kicad_pcb"\n{tables}'))
    assert (refs(assembly), codes(assembly)) == (["R1", "R2"], ["kept-by-own-table"])


@pytest.mark.parametrize(
    ("form", "shared", "parts"),
    [("R{n}_{b}", "", 3), ("B{b}_R{n}", "", 3), ("R{n}_CH{b}", "", 6), ("R{n}_{b}", "C1", 7)],
)
def test_numbered_copies_are_a_panel_unless_they_are_channels(form, shared, parts, write):
    rows = [
        f"{form.format(n=n, b=b)},0603,{3 * n + 50 * b},{n * n}" for n in (1, 2, 3) for b in (0, 1)
    ]
    rows += [f"{shared},0603,30,30"] if shared else []
    assert len(read_assembly(write("p.csv", "\n".join(["Ref,Package,X,Y", *rows]))).parts) == parts
    text = '[board]\nfile = "p.csv"\npanel = false'
    assert len(read_assembly(write("a.toml", text)).parts) == len(rows)


@pytest.mark.parametrize(
    ("description", "number", "doubts"),
    [
        ("RES 10K 1W 2512", "", ["bom-disagrees"]),
        ("", "RC2512FK-0710KL", ["bom-disagrees"]),
        ("", "CRCW251210K0FKEG", ["bom-disagrees"]),
        ("RES 1210 OHM 1%", "ERJ-2RKF1210X", []),
        ("RES 10K 0402 (1005 Metric)", "RC0402FR-0710KL", []),
        ("", "100-2512-01", []),
    ],
)
def test_a_line_whose_part_is_of_another_size_than_its_footprint(
    description, number, doubts, billed
):
    bill = f"Designator,Description,Footprint,MPN\nC1,,0402,\nR1,{description},0402,{number}\n"
    assert codes(billed(bill), Doubt) == doubts


def test_nc_on_a_switch_may_mean_normally_closed(write):
    text = "Ref,Package,X,Y,Value\nSW1,SW_SPST_SMD,1,1,NC\nR2,0603,5,1,NC\n"
    assembly = read_assembly(write("p.csv", text))
    assert (refs(assembly), "may-be-unfitted" in codes(assembly)) == (["SW1"], True)


@pytest.mark.parametrize(
    "rows",
    [
        "DNP\nR9,1k,0402,1\n\n" + R1,
        "DNP:\nR9,1k,0402,1\nDesignator,Value,Footprint,Qty\n" + R1,
        "DNP\nR9,1k,0402,1\nTop side,,,12\n" + R1,
        "R9,DNP,0402,1\n,do not fit,,\n" + R1,
        R1 + "\nLite variant only:\nDNP: R1\n",
        "R1,1k (DNP in rev A),2512,1\n",
        "R1,1k (R9 DNP),2512,1\n",
    ],
)
def test_an_order_to_leave_off_reaches_no_further_than_it_says(rows, billed):
    assert refs(billed(HEAD + rows)) == ["C1", "R1"]


@pytest.mark.parametrize(
    ("headings", "of_c1", "of_r1", "fitted"),
    [
        ("Lite,Pro", "x,x", "DNP,x", True),
        ("Lite,Pro", "x,x", "DNP,DNP", False),
        ("Rev A,Rev B", "100n,100n", "DNP,1k", True),
        ("Qty,Qty Pro", "1,1", "0,1", True),
        ("Qty,Qty ordered", "1,1", "0,1", False),
        ("Fitted,Fitted Pro", "yes,yes", "no,yes", True),
        ("Fitted,RoHS", "yes,yes", "no,yes", False),
        ("Populate,Qty", "1,1", "0,1", False),
        ("Value,Previous value", "1n,", "1k,DNP", True),
        ("Value,Quantity (in stock)", "1n,50", "1k,0", True),
        ("Assembly,Note", "yes,", "no,hand solder after reflow", True),
        ("DNP,Description", ",", "x,pads for hand soldering", False),
    ],
)
def test_a_part_that_any_build_may_carry_is_fitted(headings, of_c1, of_r1, fitted, billed):
    bill = f"Designator,Footprint,{headings}\nC1,0402,{of_c1}\nR1,2512,{of_r1}\n"
    assert ("R1" in refs(billed(bill))) is fitted


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Size", "2512"), ("Package", "2512"), ("Value", "1k 2512"), ("Mfr Part No.", "CRCW25121K00")],
)
def test_a_second_size_anywhere_in_the_bill_is_a_doubt(heading, cell, billed):
    placed = "Designator,Footprint,Mid X,Mid Y\nR1,R0402,10,10\n"
    bill = f"Designator,Footprint,{heading}\nR1,0402,{cell}\n"
    assert codes(billed(bill, placed), Doubt) == ["bom-disagrees"]
    assert codes(billed(bill.replace("2512", "0402"), placed), Doubt) == []


def test_references_under_location_and_in_shorthand(billed):
    placed = PLACED + "C2,30,10,Top\nC3,40,10,Top\n"
    bill = 'Part,Location,Package\nGRM155,"C1,2,3",402.0\nRC2512,R1,2512.0\n'
    assert refs(billed(bill, placed)) == ["C1", "C2", "C3", "R1"]


@pytest.mark.parametrize(
    ("ref", "quantity"),
    [
        *((ref, 20) for ref in ("R20-R1", "R[1..20]", "R1 x20", "20x R1", "R1 (20 pcs)")),
        *((ref, 20) for ref in ("R1, R2, ..., R20", "RSH1-RSH20", "R1-R20 (shunts)", "R1,2,3-20")),
        *((ref, 1) for ref in ("R20-1", "BGA64-100", "U1 (QFN48)", "U1 QFN 7x7", "X20")),
    ],
)
def test_a_typed_reference_counts_all_that_it_names(ref, quantity, write):
    (part,) = read_assembly(write("a.toml", f'[[part]]\nref = "{ref}"\npackage = "2512"')).parts
    assert (part.inputs["quantity"].value if "quantity" in part.inputs else 1) == quantity


def test_a_placement_row_with_a_range_places_each(write):
    text = "Ref,Package,X,Y\nR1-R3,2512,1,1\nC1-2,0402,9,9\n"
    assert refs(read_assembly(write("p.csv", text))) == ["C1-2", "R1", "R2", "R3"]


def test_a_second_table_beside_the_first_is_a_doubt(write):
    text = "Designator,Footprint,X,Y,,Ref,Size\nC1,0402,1,1,,R1,2512\n"
    assert codes(read_assembly(write("p.csv", text)), Doubt) == ["ignored-input"]


@pytest.mark.parametrize(
    ("reason", "waived"),
    [("TBD", False), ("No - assess it", False), ("pending", False), ("no joints", True)],
)
def test_only_a_reason_waives(reason, waived, write):
    text = f'[[part]]\nref = "R1"\npackage = "2512"\nwaive = "{reason}"'
    assert bool(read_assembly(write("a.toml", text)).skipped) is waived


def test_one_workbook_may_hold_both_the_bill_and_the_placements(tmp_path):
    bill = {
        "A1": "Designator",
        "B1": "Value",
        "C1": "Footprint",
        "A2": "R1",
        "B2": "1k",
        "C2": 2512,
    }
    placed = {"A1": "Designator", "B1": "Value", "C1": "X", "D1": "Y", "A2": "R1", "C2": 1, "D2": 2}
    (path := tmp_path / "board.xlsx").write_bytes(workbook(bill, placed))
    assembly = read_assembly(path, bom=path)
    assert (refs(assembly), codes(assembly, Doubt)) == (["R1"], [])
