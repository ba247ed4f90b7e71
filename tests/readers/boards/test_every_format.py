"""One board of known dimensions gives the same facts from ODB++, Eagle and Altium files."""

import math

import gateway
import numpy as np
import pytest

from solderrel.fe.board.rings import ring_area
from solderrel.readers.boards.assemble.reading import read_board
from solderrel.readers.boards.formats.registry import read_layout
from solderrel.units import MM


@pytest.fixture(params=["odb", "eagle", "altium"])
def board(request, tmp_path):
    """The name tells nothing of the format."""
    contents = {
        "odb": lambda: gateway.tgz(gateway.odb_files()),
        "eagle": gateway.EAGLE.read_bytes,
        "altium": lambda: gateway.compound_file(gateway.altium_streams()),
    }
    (tmp_path / "board").write_bytes(contents[request.param]())
    return tmp_path / "board"


def millimetres(*lengths):
    return tuple(round(length / MM, 3) for length in lengths)


def test_lands_lie_where_they_were_drawn(board):
    found = {each.ref: each for each in read_layout([board]).footprints}
    places = {
        ref: [millimetres(*each.on_board(pad.x, pad.y)) for pad in each.pads]
        for ref, each in found.items()
    }
    assert places["R1"] == [(10, 4.2), (10, 5.8)]
    assert places["Q1"] == [(19, 9.05), (19, 10.95), (21, 10)]
    assert [ref for ref, each in found.items() if each.side == "bottom"] == ["Q1"]
    for pad in found["R1"].pads:
        assert millimetres(pad.width, pad.height, *pad.mask) == (0.8, 0.9, 0.9, 1.0)
        assert pad.paste == pytest.approx(0.72 * MM**2, rel=1e-3)
    assert [(pad.kind, *millimetres(pad.drill)) for pad in found["J1"].pads] == [("hole", 1)] * 2
    assert found["R1"].value == "10k"


def test_the_bare_board_has_its_outline_layers_and_holes(board):
    found = read_board([board]).board
    # Chords of 15 degrees leave 1.1 % of a circle out.
    corner = 3**2 * (1 - math.pi / 4)
    assert ring_area(np.array(found.shape.boundary)) / MM**2 == pytest.approx(
        1200 - corner, abs=0.1
    )
    (cutout,) = found.shape.cutouts
    assert ring_area(np.array(cutout)) / MM**2 == pytest.approx(math.pi * 2**2, rel=0.012)
    layers = millimetres(*(layer.thickness for layer in found.stack))
    assert layers == (0.035, 0.1, 0.035, 0.8, 0.035, 0.1, 0.035)
    assert [millimetres(*hole[:3]) for hole in found.mounting_holes] == [(4, 26, 3.2)]
    lengths = {hole.span: millimetres(hole.length(1.14 * MM))[0] for hole in found.drills}
    assert lengths == {"through": 1.14, "micro": 0.17, "buried": 0.87}


def test_import_lists_the_parts_and_holes(board, imported):
    data = imported(board)
    assert {part["ref"]: part["part_kind"] for part in data["parts"]} == {
        "C2": "ceramic-capacitor",
        "Q1": "small-outline",
        "R1": "chip-resistor",
        "U1": "wlcsp",
    }
    assert {each["ref"]: each["kind"] for each in data["skipped"]} == {
        "C1": "not-fitted",
        "J1": "through-hole",
    }
    balls = data["by_ref"]["U1"]
    assert (balls["pad_diameter_mm"], balls["body_mm"]) == (0.25, [1.6, 1.6])
    assert balls["evidence"]
    assert data["board"]["thickness_mm"] == pytest.approx(1.14, abs=1e-4)
    assert (data["board"]["copper_layers"], data["board"]["size_mm"]) == (4, [40, 30])
    assert data["holes"] == [
        {"drill_mm": 0.3, "count": 2, "plated": True, "span": "through"},
        {"drill_mm": 1.0, "count": 2, "plated": True, "span": "through"},
        {"drill_mm": 0.2, "count": 1, "plated": True, "span": "buried"},
        {"drill_mm": 0.1, "count": 1, "plated": True, "span": "micro"},
        {"drill_mm": 3.2, "count": 1, "plated": False, "span": "through"},
    ]


@pytest.mark.parametrize("file", [gateway.ODB, gateway.EAGLE])
def test_variants_are_named_and_one_can_be_chosen(file, imported):
    unchosen = imported(file)
    assert sorted(unchosen["board"]["variants"]) == ["Basic", "Full"]
    assert "variants" in unchosen["codes"]
    assert imported(file, "--variant", "basic")["by_ref"]["C2"]["kind"] == "not-fitted"
    full = imported(file, "--variant", "Full")
    assert ("family" in full["by_ref"]["C2"], full["board"]["variant"]) == (True, "Full")


def test_a_variant_holds_through_an_assembly_file_and_python(run, imported, tmp_path):
    import solderrel

    started = tmp_path / "assembly.toml"
    assert run("import", gateway.ODB, "--variant", "Basic", "--output", started).code == 0
    assert imported(started)["by_ref"]["C2"]["kind"] == "not-fitted"
    assert "family" in imported(started, "--variant", "Full")["by_ref"]["C2"]
    refused = run("predict", started, "--env", "TC3", "--variant", "Ful")
    assert (refused.code, 'Did you mean "Full"' in refused.text) == (2, True)
    (tmp_path / "bom.csv").write_text("Designator,Value\nR1,DNP\n")
    loaded = solderrel.load_assembly(gateway.ODB, variant="Basic")
    result = solderrel.predict(loaded, env="TC3", bom=tmp_path / "bom.csv")
    assert {part.ref for part in result.parts} == {"Q1", "U1"}


def test_the_picture_names_parts_and_holes(run, tmp_path):
    assert run("import", gateway.ODB, "--plot", tmp_path / "board.svg").code == 0
    picture = (tmp_path / "board.svg").read_text()
    assert all(f">{text}<" in picture for text in ("U1", "Q1", "mounting hole", "not fitted"))
