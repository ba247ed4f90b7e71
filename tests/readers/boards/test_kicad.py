import math
import zipfile

import pytest

from solderrel.readers.boards.assemble.reading import read_board
from solderrel.readers.boards.formats.registry import read_layout

STACK = """(general (thickness {total})) (setup (stackup
  (layer "F.Mask" (type "Top Solder Mask") (thickness 0.01))
  (layer "F.Cu" (type "copper") (thickness 0.07))
  (layer "dielectric 1" (type "core") (thickness 0.5 locked) (material "{material}")
    addsublayer (thickness 0.4))
  (layer "B.Cu" (type "copper") (thickness 0.035))))"""


@pytest.mark.parametrize(
    "reference", ['(fp_text reference "R41" (at 0 -2))', '(property "Reference" "R41" (at 0 -2))']
)
def test_both_spellings_of_a_reference_name_the_part(reference, kicad, imported):
    pads = " ".join(kicad.pair(2.9, 1.1, 1.7))
    board = imported(
        kicad.board(f'(footprint "R_1206_3216Metric" (layer "F.Cu") (at 12 8) {reference} {pads})')
    )
    [part] = board["parts"]
    assert (part["ref"], part["package"], part["joints"]) == ("R41", "1206", 2)
    assert (part["pitch_mm"], part["neutral_distance_mm"]) == pytest.approx((2.9, 1.45))
    assert board["board"]["thickness_mm"] == 1.2


def test_kicad_5_has_modules_bare_words_and_renamed_layers(kicad, imported):
    pads = " ".join(kicad.pair(1.6, 0.8, 0.9, layers="Under B.Paste"))
    board = imported(
        kicad.board(
            f"(module R_0603_1608 (layer Under) (at 1 2) (fp_text reference C1) {pads})",
            head="(general (thickness 1.6)) (layers (0 Over signal) (31 Under signal) (35 X user))",
        )
    )
    part = board["by_ref"]["C1"]
    assert (part["side"], part["package"], part["chip_type"]) == ("bottom", "0603", "capacitor")
    assert board["board"]["copper_layers"] == 2
    assert board["codes"] == ["default-thickness"]


def test_a_pad_s_angle_includes_its_footprint_s(kicad):
    pad = '(pad "1" smd rect (at 2 0 90) (size 3 1) (layers "F.Cu"))'
    [footprint] = read_layout(
        [kicad.board(kicad.footprint("U1", "x", [pad], at="10 20 90"))]
    ).footprints
    [land] = footprint.pads
    assert (land.width, land.height) == pytest.approx((3e-3, 1e-3))
    assert footprint.on_board(land.x, land.y) == pytest.approx((10e-3, -18e-3))


@pytest.mark.parametrize(
    "arc",
    ["(start 0 0) (end 10 0) (angle 90)", "(start 10 0) (mid 7.0711 7.0711) (end 0 10)"],
)
def test_both_forms_of_an_arc_give_the_same_quarter_circle(arc, kicad):
    [edge] = read_layout([kicad.board(kicad.chip("R1"), f"(gr_arc {arc} (layer Edge.Cuts))")]).edges
    assert all(math.hypot(x, y) == pytest.approx(0.01, rel=1e-3) for x, y in edge)
    assert all(x > -1e-5 and y < 1e-5 for x, y in edge)
    assert edge[-1] == pytest.approx((0, -0.01), abs=1e-5)


def test_the_stack_up_is_read_bottom_first_with_sublayers(kicad):
    path = kicad.board(kicad.chip("R1"), head=STACK.format(total=1.015, material="Rogers RO4350B"))
    layers = [dict(layer) for layer in read_board([path]).board.inputs["layers"].value]
    assert [layer["material"].value for layer in layers] == ["copper", "RO4350B", "copper"]
    assert [layer["thickness"].value for layer in layers] == pytest.approx([35e-6, 9e-4, 70e-6])


@pytest.mark.parametrize(
    ("total", "material", "code"), [(2.4, "FR4", "stack-up"), (1.0, "Unheard", "laminate")]
)
def test_a_doubtful_stack_up_is_reported(total, material, code, kicad, imported):
    path = kicad.board(kicad.chip("R1"), head=STACK.format(total=total, material=material))
    assert imported(path)["codes"] == [code]


@pytest.mark.parametrize(
    ("mark", "fitted"),
    [
        ("(attr smd dnp)", False),
        ('(property "Value" "10k DNI")', False),
        ('(property "Value" "NC")', False),
        ('(property "MPN" "DNP")', False),
        ('(property "DNP" "x")', False),
        ('(property "Populate" "no")', False),
        ('(property "DNP" "")', True),
        ('(property "DNP" "no")', True),
        ('(property "Value" "10 NF")', True),
        ('(property "Value" "ADNP100")', True),
        ('(property "Note" "R2 is DNP in one variant")', True),
    ],
)
def test_the_marks_of_an_unfitted_part(mark, fitted, kicad, imported):
    entry = imported(kicad.board(kicad.chip("R1", more=mark)))["by_ref"]["R1"]
    assert entry.get("kind") == (None if fitted else "not-fitted")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(kicad_pcb (version 1))", "holds no footprints"),
        ("(kicad_pcb (footprint x (at 1 nan) (fp_text reference R7)))", "footprint R7"),
        ("(kicad_pcb (general (thickness 1600)) (footprint x))", "thickness"),
        ("(kicad_sch (version 1))", "Give the project's .kicad_pcb"),
    ],
)
def test_a_bad_board_is_an_input_error(text, cause, write, run):
    result = run("import", write("bad.kicad_pcb", text))
    assert result.code == 2
    assert "bad.kicad_pcb" in result.err.replace("\n", "")
    assert cause in result.text


def test_the_bracket_that_some_releases_leave_out_of_a_teardrop(kicad, imported):
    teardrop = "(teardrops (curved_edges no)filter_ratio 0.9) (enabled yes))"
    board = imported(kicad.board(kicad.chip("R1", more=teardrop), kicad.chip("R2", at="5 0")))
    assert [part["ref"] for part in board["parts"]] == ["R1", "R2"]


def test_a_board_is_read_from_a_zip_that_holds_nothing_else(kicad, tmp_path, imported, run):
    board = kicad.board(kicad.chip("R1"))
    for name in ("a.kicad_pcb", "notes.txt"):
        with zipfile.ZipFile(tmp_path / "b.zip", "a", zipfile.ZIP_DEFLATED) as archive:
            archive.write(board, name)
        if name == "a.kicad_pcb":
            assert imported(tmp_path / "b.zip")["parts"] == imported(board)["parts"]
    assert "Unpack it" in run("import", tmp_path / "b.zip").text


def test_a_locked_text_is_read_past_its_flag(kicad, imported):
    texts = '(fp_text reference locked "{}" (at 0 0)) (fp_text value {} (at 0 0) hide)'
    pads = " ".join(kicad.pair(1.6, 0.8, 0.9))
    footprints = (
        f'(footprint "C_0603" locked (layer "F.Cu") (at {x} 0) {texts.format(ref, value)} {pads})'
        for x, ref, value in ((0, "C1", '"locked"'), (5, "C2", 'locked "DNP"'))
    )
    board = imported(kicad.board(*footprints))["by_ref"]
    assert (board["C1"]["chip_type"], board["C2"]["kind"]) == ("capacitor", "not-fitted")


def test_a_metal_core_under_a_thin_dielectric_is_a_layer_of_its_own(kicad):
    head = """(general (thickness 1.535)) (setup (stackup
      (layer "F.Cu" (type "copper") (thickness 0.035))
      (layer "dielectric 1" (type "core") (thickness 0.1) (material "FR4")
        addsublayer (thickness 1.4) (material "Al"))))"""
    layers = read_board([kicad.board(kicad.chip("R1"), head=head)]).board.inputs["layers"].value
    assert [dict(layer)["material"].value for layer in layers] == ["aluminium", "FR-4", "copper"]


@pytest.mark.parametrize(
    ("shape", "diameter"),
    [
        ("roundrect (size 0.4 0.4) (roundrect_rratio 0.5)", 0.4),
        (
            "custom (size 0.1 0.1) (options (anchor circle)) "
            "(primitives (gr_circle (center 0 0) (end 0.2 0) (width 0) (fill yes)))",
            0.4,
        ),
        ('circle (size 0.6 0.6) (padstack (layer "B.Cu" (shape circle) (size 0.4 0.4)))', 0.4),
        ("circle (size 0.45 0.45) (solder_mask_margin -0.05)", 0.35),
    ],
)
def test_a_ball_s_land_is_what_its_shape_and_mask_leave(shape, diameter, kicad, imported):
    pads = [
        f'(pad "{row}{n}" smd {shape} (at {n} {y}) (layers B.Cu B.Mask B.Paste))'
        for y, row in enumerate("ABC")
        for n in (1, 2, 3)
    ]
    part = imported(kicad.board(kicad.footprint("U1", "a:U", pads, layer="B.Cu")))["by_ref"]["U1"]
    assert (part["part_kind"], part["pad_diameter_mm"]) == ("plastic-bga", diameter)


def test_a_transform_places_a_footprint_and_a_newer_file_is_said(kicad, imported):
    path = kicad.board(kicad.chip("R1", at="7 3 90"))
    placed = read_layout([path]).footprints
    text = path.read_text().replace("(at 7 3 90)", "(transform (translate 7 3) (rotate 90))")
    path.write_text(text.replace("20240108", "20270101"))
    assert read_layout([path]).footprints == placed
    assert imported(path)["codes"] == ["newer-format"]


def test_a_variant_fits_a_part_and_changes_a_value(kicad, imported):
    fitted = '(attr smd dnp) (variant (name "Full") (dnp no))'
    left_off = '(variant (name "full") (field (name "Value") (value "DNP")))'
    path = kicad.board(kicad.chip("R1", more=fitted), kicad.chip("R2", at="5 0", more=left_off))
    default = imported(path)
    assert [part["ref"] for part in default["parts"]] == ["R2"]
    assert "leaves out R1" in default["warnings"][0]["message"]
    assert [part["ref"] for part in imported(path, "--variant", "Full")["parts"]] == ["R1"]


def test_an_outline_inside_a_footprint_and_every_kind_of_hole_are_kept(kicad, imported):
    edge = "(fp_rect (start -5 -5) (end 45 25) (layer Edge.Cuts))"
    drilled = [
        "(pad 1 thru_hole oval (at 0 0) (size 2 3) (drill oval 1 2) (layers *.Cu))",
        '(pad "" np_thru_hole circle (at 9 0) (size 1 1) (drill 1) (layers *.Cu))',
    ]
    layers = "(layers (0 F.Cu signal) (4 In1.Cu signal) (6 In2.Cu signal) (2 B.Cu signal))"
    via = "(via blind (at 1 1) (drill 0.1) (layers F.Cu In1.Cu))"
    data = imported(kicad.board(kicad.footprint("J1", "a:J", drilled, more=edge), via, head=layers))
    assert data["board"]["size_mm"] == [50, 30]
    assert [list(each.values()) for each in data["holes"] + data["slots"]] == [
        [0.1, 1, True, "blind"],
        [1, 1, False, "through"],
        [1, 1, True, "through"],
    ]
