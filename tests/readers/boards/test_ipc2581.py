import gzip

import pytest

from solderrel.readers.boards.formats.registry import read_layout

FILE = """<?xml version="1.0"?>
<IPC-2581 revision="C" xmlns="http://webstds.ipc.org/2581">
<Content><DictionaryStandard units="MICRON">
  <EntryStandard id="ball"><Circle diameter="500"/></EntryStandard>
</DictionaryStandard></Content>
<Bom><BomItem><RefDes name="U2" populate="false"/></BomItem></Bom>
<Ecad><CadHeader units="INCH"/><CadData>
  <Layer name="L1" layerFunction="SIGNAL" side="TOP"/>
  <Layer name="D1" layerFunction="DIELCORE" side="INTERNAL"/>
  <Layer name="L2" layerFunction="PLANE" side="BOTTOM"/>
  {stackup}
  <Step name="board">
    <Package name="P" type="OTHER">{pins}</Package>
    <Package name="HEADER"><Pin number="A1" type="THRU"><Location x="0" y="0"/></Pin></Package>
    <Component refDes="U1" packageRef="P" layerRef="L2">
      <Xform rotation="90" mirror="true"/><Location x="1" y="2"/></Component>
    <Component refDes="U2" packageRef="P" layerRef="L1"><Location x="3" y="2"/></Component>
    <Component refDes="J1" packageRef="HEADER" layerRef="L1"><Location x="4" y="2"/></Component>
  </Step>
</CadData></Ecad></IPC-2581>"""
PINS = "".join(
    f'<Pin number="{row}{n}" type="SURFACE"><Location x="{0.05 * n}" y="{0.05 * m}"/>'
    '<StandardPrimitiveRef id="ball"/></Pin>'
    for m, row in enumerate("ABC")
    for n in (1, 2, 3)
)
STACKUP = """<Stackup overallThickness="0.062"><StackupGroup>
  <StackupLayer layerOrGroupRef="D1" thickness="0.059" sequence="2"/>
  <StackupLayer layerOrGroupRef="L1" thickness="0.0014" sequence="1"/>
  <StackupLayer layerOrGroupRef="L2" thickness="0.0014" sequence="3"/>
</StackupGroup></Stackup>"""


def test_components_in_inches_with_shapes_in_microns(tmp_path, imported):
    path = tmp_path / "board.xml.gz"
    path.write_bytes(gzip.compress(FILE.format(pins=PINS, stackup="").encode()))
    board = imported(path)
    part = board["by_ref"]["U1"]
    assert (part["family"], part["joints"], part["side"]) == ("plastic-bga", 9, "bottom")
    assert (part["pitch_mm"], part["pad_diameter_mm"]) == pytest.approx((1.27, 0.5))
    assert [entry["kind"] for entry in board["skipped"]] == ["through-hole", "not-fitted"]
    assert not any(board["board"].values())


def test_the_stack_up_is_put_in_sequence(write):
    layout = read_layout([write("board.xml", FILE.format(pins=PINS, stackup=STACKUP))])
    assert [layer.copper for layer in layout.stack] == [True, False, True]
    assert (layout.thickness, layout.copper_layers) == (pytest.approx(1.5748e-3), 2)


def test_a_component_is_rotated_and_then_mirrored(write):
    footprint = read_layout([write("board.xml", FILE.format(pins=PINS, stackup=""))]).footprints[0]
    [pad] = [pad for pad in footprint.pads if pad.number == "B3"]
    # (0.15, 0.05) turns to (-0.05, 0.15), and mirrors to (0.05, 0.15).
    assert footprint.on_board(pad.x, pad.y) == pytest.approx((1.05 * 0.0254, 2.15 * 0.0254))


KICAD_EXPORT = """<IPC-2581><SoftwarePackage name="KiCad"/><CadHeader units="MILLIMETER"/>
<BomItem><RefDes name="R1"/><RefDes name="R2"/><Characteristics>
  <Textual textualCharacteristicName="MPN" textualCharacteristicValue="DNP"/>
</Characteristics></BomItem>
<Step><Package name="R_0603_7">
  <Pin number="1"><Location x="-0.8" y="0"/><RectCenter width="0.8" height="0.9"/></Pin>
  <Pin number="2"><Location x="0.8" y="0"/><RectCenter width="0.8" height="0.9"/></Pin>
  <Pin number="PAD0"><Location x="0" y="2"/><Circle diameter="0.5"/></Pin></Package>
<Component refDes="C1_1" packageRef="R_0603_7"/><Component refDes="R2" packageRef="R_0603_7"/>
<Component refDes="R3" packageRef="R_0603_7" part="Lib_R_0603_DNP"/></Step></IPC-2581>"""


def test_kicad_s_export_numbers_names_lists_paste_and_shares_fields(write, imported):
    board = imported(write("board.xml", KICAD_EXPORT))
    assert [(part["ref"], part["footprint"], part["joints"]) for part in board["parts"]] == [
        ("C1", "R_0603", 2),
        ("R2", "R_0603", 2),
    ]
    assert board["by_ref"]["R3"]["kind"] == "not-fitted"
    assert "kicad-export" in board["codes"]


def board_with(write, *changes, stackup=""):
    text = FILE.format(pins=PINS, stackup=stackup)
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return write("board.xml", text)


@pytest.mark.parametrize(
    "change",
    [
        ('<Circle diameter="500"/>', '<RectRound width="400" height="400" radius="200"/>'),
        ("<StandardPrimitiveRef", '<Xform scale="0.8"/><StandardPrimitiveRef'),
    ],
)
def test_a_ball_s_land_may_be_a_rounded_square_or_scaled(change, write, imported):
    part = imported(board_with(write, change))["by_ref"]["U1"]
    assert (part["family"], part["pad_diameter_mm"]) == ("plastic-bga", 0.4)


def test_the_copper_and_its_hole_go_before_a_pin_that_is_only_the_mask_s_box(write):
    stacks = """<PadStack><LayerPad layerRef="L1"><Location x="3.05" y="2"/>
      <Circle diameter="0.01"/><PinRef componentRef="U2" pin="A1"/></LayerPad></PadStack>
      <PadStack><LayerHole diameter="0.04" platingStatus="PLATED" x="4" y="2"/></PadStack>"""
    square = ('<Circle diameter="500"/>', '<RectCenter width="500" height="500"/>')
    layout = read_layout([board_with(write, square, ("</Step>", f"{stacks}</Step>"))])
    land, pin = (footprint.pads[0] for footprint in layout.footprints[1:])
    assert (land.round, land.width, pin.drill) == (True, *map(pytest.approx, (254e-6, 1016e-6)))


@pytest.mark.parametrize(
    ("mount", "kind"), [("SOCKETED", "unassessed"), ("WIRE_BONDED", "no-joint")]
)
def test_a_part_that_is_not_soldered_gets_no_life(mount, kind, write, imported):
    path = board_with(write, ('refDes="U1"', f'refDes="U1" mountType="{mount}"'))
    assert imported(path)["by_ref"]["U1"]["kind"] == kind


def test_each_of_two_bills_is_a_variant(write, imported):
    full = '<Bom name="full"><BomItem><RefDes name="U2" populate="true"/></BomItem></Bom>'
    path = board_with(write, ("<Bom>", f'{full}<Bom name="lite">'))
    assert imported(path)["board"]["variants"] == ["full", "lite"]
    assert "family" in imported(path)["by_ref"]["U2"]
    assert imported(path, "--variant", "lite")["by_ref"]["U2"]["kind"] == "not-fitted"


def test_altium_s_unset_thickness_is_said(write, imported):
    stackup = STACKUP.replace("0.062", "0.0162").replace("0.059", "0.0126")
    (warning,) = imported(board_with(write, stackup=stackup))["warnings"]
    assert "0.41148 mm, is Altium's default" in warning["message"]
