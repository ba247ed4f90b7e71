"""What only Altium's and Eagle's own files hold, and what is refused of them."""

import re
import zipfile

import gateway
import pytest

from solderrel.readers.boards.formats.registry import read_layout
from solderrel.units import MM

DOCUMENT_TYPE = '<!DOCTYPE eagle SYSTEM "eagle.dtd">'


@pytest.fixture
def altium(tmp_path):
    def written(**streams):
        content = gateway.compound_file(gateway.altium_streams() | streams)
        (tmp_path / "board.PcbDoc").write_bytes(content)
        return tmp_path / "board.PcbDoc"

    return written


@pytest.fixture
def eagle(write):
    def written(*changes):
        text = gateway.EAGLE.read_text()
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        return write("board.brd", text)

    return written


def pad(**changes):
    stated = {"name": "1", "component": 0, "x": 10, "y": 5, "width": 1, "height": 1} | changes
    return gateway.altium_pad(**stated)


@pytest.mark.parametrize(
    "record",
    [
        pad(length=106),
        pad(shape=77),
        pad(layer=200),
        pad(width=-1),
        pad(turn=float("nan")),
        pad(plated=7),
        pad(component=6),
        pad()[:-9],
        b"\x09" + pad()[1:],
        pad()[:-4] + b"\x08\0\0\0" + bytes(8),
    ],
    ids=range(10),
)
def test_a_pad_of_unknown_layout_is_refused(record, altium, run):
    assert run("import", altium(Pads6=pad())).code == 0
    result = run("import", altium(Pads6=record))
    assert (result.code, "Pads6: holds a record of unknown layout" in result.text) == (2, True)
    assert "Export ODB++" in result.text


def test_fusion_s_own_file_and_its_newer_elements_give_the_same_board(eagle, tmp_path):
    below = ('dx="0.6" dy="0.6" layer="1"', 'dx="0.6" dy="0.6" layer="16" cream="no"')
    old = eagle(below)
    text = old.read_text().replace('layer="16" cream="no"', 'layer="304" solderPaste="off"')
    text = text.replace('stop="no"', 'solderMask="off"')
    text = re.sub(r"<polygon ([^>]*)>", r"<polygonshape \1><polygonoutlinesegments>", text)
    text = text.replace("</polygon>", "</polygonoutlinesegments></polygonshape>")
    with zipfile.ZipFile(tmp_path / "board.fbrd", "w") as archive:
        archive.writestr("Manifest.dat", "")
        archive.writestr("Asset/blobs/board.brd", text)
    assert read_layout([tmp_path / "board.fbrd"]) == read_layout([old])


def test_an_eagle_board_with_no_usable_stack_up_says_so(eagle):
    board = read_layout([eagle(("[2:(1+(2*15)+16)]", "(1*64)"))])
    assert (board.thickness, board.copper_layers) == (None, 2)
    assert "default-thickness" in [notice.code for notice in board.notices]


def test_a_later_version_s_longer_pad_is_read(altium):
    longer = read_layout([altium(Pads6=pad(length=250))])
    assert longer == read_layout([altium(Pads6=pad(length=110))])


def test_a_cut_board_and_a_panel_are_refused(altium, run):
    assert "is a panel" in run("import", altium(EmbeddedBoards6=b"\1\0\0\0\0")).text
    path = altium()
    path.write_bytes(path.read_bytes()[:-1500])
    assert "cut short" in run("import", path).text


def test_the_texts_on_the_board_give_a_channel_s_designator_and_a_comment(altium):
    labels = gateway.altium_label(0, "R1_CH2", designator=True)
    labels += gateway.altium_label(2, "DNP", designator=False)
    footprints = read_layout([altium(Texts6=labels)]).footprints
    assert (footprints[0].ref, footprints[2].not_fitted) == ("R1_CH2", 'its value is "DNP"')
    assert footprints[3].height == pytest.approx(0.6 * MM, abs=1e-8)


def test_an_old_board_links_its_layers(altium):
    stated = (
        b"|LAYER1COPTHICK=1.4mil|LAYER1DIELHEIGHT=60mil|LAYER1NEXT=32|LAYER2COPTHICK=1.4mil"
        b"|LAYER32COPTHICK=1.4mil|LAYER32DIELHEIGHT=12.6mil|LAYER32NEXT=0\0"
    )
    layout = read_layout([altium(Board6=len(stated).to_bytes(4, "little") + stated)])
    assert (layout.copper_layers, layout.thickness) == (2, pytest.approx(62.8 * 0.0254 * MM))


def test_eagle_s_document_type_never_expands_an_entity(eagle, write, run):
    write("eagle.dtd", '<!ENTITY e "DNP">')
    use = ('value="10k"', 'value="&e;"')
    assert read_layout([eagle(use)]).footprints[0].value == ""
    declared = eagle(use, (DOCUMENT_TYPE, '<!DOCTYPE eagle [<!ENTITY e "DNP">]>'))
    assert "declares a document type" in run("import", declared).text


def test_a_mirrored_package_s_holes_are_mirrored_too(eagle):
    layout = read_layout([eagle(('x="4" y="12"', 'x="4" y="12" rot="MR0"'))])
    assert [hole.x / MM for hole in layout.holes if hole.ref] == pytest.approx([4, 1.46])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ([("board>", "schematic>")], "schematic or library"),
        ([('package="SOT-23"', 'package="SOT"')], 'element "Q1": its package "SOT" is not'),
        ([('dy="0.6" layer="1"', 'dy="0.6" layer="2"')], "neither the top nor the bottom"),
    ],
)
def test_an_eagle_file_that_is_not_understood_is_refused(changes, cause, eagle, run):
    result = run("import", eagle(*changes))
    assert (result.code, cause in result.text) == (2, True)


@pytest.mark.parametrize(
    ("name", "content", "fix"),
    [
        ("a.brd", b"\x10\x80\x00\x00" + bytes(range(256)), "From Allegro, export ODB++"),
        ("a.brd", b"PCBNEW-BOARD Version 1\n", "save it as .kicad_pcb"),
        ("a.PcbDoc", b"|RECORD=Board|A=b\n", "binary .PcbDoc"),
        ("a.7z", b"7z\xbc\xaf\x27\x1c\0", "Unpack it"),
    ],
)
def test_a_foreign_board_is_refused_with_what_to_give(name, content, fix, run, tmp_path):
    (tmp_path / name).write_bytes(content)
    result = run("import", tmp_path / name)
    assert (result.code, fix in result.text) == (2, True)


def test_a_part_on_an_inner_layer_keeps_its_lands(altium, imported):
    lands = pad(y=4.2, layer=2) + pad(name="2", y=5.8, layer=2)
    assert imported(altium(Pads6=lands))["by_ref"]["R1"]["package"] == "0603"
