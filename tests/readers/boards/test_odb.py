"""ODB++: how jobs are packed, what exporters differ in, and what is refused."""

import gzip
import io
import re
import tarfile

import gateway
import pytest

from solderrel.errors import InputError
from solderrel.formats import file_trees, lzw
from solderrel.readers.boards.formats.registry import read_layout
from solderrel.units import MM

TOP = "steps/pcb/layers/comp_+_top/components"
BOTTOM = "steps/pcb/layers/comp_+_bot/components"
DATA = "steps/pcb/eda/data"
MASK = "steps/pcb/layers/mask_top/features"
DRILL = "steps/pcb/layers/drill/features"
MATRIX = "matrix/matrix"


@pytest.fixture
def files():
    return gateway.odb_files()


@pytest.fixture
def read(tmp_path):
    def layout(content, name="job"):
        (tmp_path / name).write_bytes(gateway.tar(content) if type(content) is dict else content)
        return read_layout([tmp_path / name])

    return layout


def edited(files, name, old, new):
    assert old in files[name]
    return files | {name: files[name].replace(old, new)}


def without(files, *starts):
    return {name: text for name, text in files.items() if not name.startswith(starts)}


def part(layout, ref):
    return next(each for each in layout.footprints if each.ref == ref)


def places(footprint):
    points = (footprint.on_board(pad.x, pad.y) for pad in footprint.pads)
    return [(round(x / MM, 3), round(y / MM, 3)) for x, y in points]


PACKINGS = {
    "tar": gateway.tar,
    "tgz with no root": lambda files: gateway.tgz(files, "./"),
    "tar.Z": lambda files: gateway.compressed(gateway.tar(files)),
    "zip in deep folders": lambda files: gateway.zipped(files, "Outputs/rev B/"),
    "zip from Windows": lambda files: gateway.zipped(
        {k.upper().replace("/", "\\"): v.replace("\n", "\r\n") for k, v in files.items()}
    ),
    "zip from a Mac": lambda files: gateway.zipped(
        files | {f"__MACOSX/{name}": b"\0\5" for name in files}
    ),
    "members as .Z": lambda files: gateway.tgz(
        {f"{name}.Z": gateway.compressed(text) for name, text in files.items()}
    ),
    "members as .gz": lambda files: gateway.tar(
        {f"{name}.gz": gzip.compress(text.encode()) for name, text in files.items()}
    ),
    "tgz in a zip": lambda files: gateway.zipped({"notes.pdf": "", "a.tgz": gateway.tgz(files)}),
    "with its source": lambda files: gateway.tar(files | {f"input/old/{MATRIX}": ""}),
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_every_packing_gives_what_the_folder_does(packing, files, read):
    assert read(PACKINGS[packing](files), "job.zip") == read_layout([gateway.ODB])


def test_lzw_reads_codes_packed_by_hand():
    """ "ababab" is a, b, then twice the new code 257; a clear code pads out its group of eight."""

    def group(*codes):
        return sum(code << 9 * place for place, code in enumerate(codes)).to_bytes(9, "little")

    packed = b"\x1f\x9d\x90" + group(97, 98, 257, 257, 256) + group(99, 257)[:3]
    assert lzw.uncompress(packed, limit=100) == b"abababccc"
    assert len(lzw.uncompress(gateway.compressed(bytes(200_000)), limit=1000)) < 2000


def with_member(files, **stated):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        member = tarfile.TarInfo()
        for key, value in stated.items():
            setattr(member, key, value)
        archive.addfile(member)
    return packed.getvalue()[:512] + gateway.tar(files)


def test_no_member_is_written_and_no_link_is_followed(files, read, tmp_path):
    (tmp_path / "outside").write_text(files[BOTTOM])
    read(gateway.tar(files | {"../../escaped": "x", f"{tmp_path}/escaped": "x"}, ""))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["job", "outside"]
    link = {"name": f"odb/{BOTTOM}", "type": tarfile.SYMTYPE, "linkname": "../" * 6 + "outside"}
    with pytest.raises(InputError, match="a file is missing"):
        read(with_member(without(files, BOTTOM), **link))
    for name, text in files.items():
        (path := tmp_path / "folder" / name).parent.mkdir(parents=True, exist_ok=True)
        path.symlink_to(tmp_path / "outside") if name == BOTTOM else path.write_text(text)
    with pytest.raises(InputError, match="a file is missing"):
        read_layout([tmp_path / "folder"])


REFUSED = {
    "cut short": [
        lambda files: gateway.tgz(files)[:-400],
        lambda files: gateway.tgz(files)[:-4],
        lambda files: gateway.tar(files)[:4096],
        lambda files: gateway.tar(files)[:300],
        lambda files: gateway.zipped(files)[:-400],
        lambda files: gateway.tar(edited(files, TOP, files[TOP][files[TOP].index("CMP 3") :], "")),
    ],
    "empty": [lambda _: b"", lambda _: gateway.tgz({}), lambda _: gateway.zipped({})],
    "no ODB++ job": [lambda files: gateway.tgz(without(files, MATRIX))],
    "opened 2 deep": [
        lambda files: gateway.tgz({"a.zip": gateway.zipped({"b.tgz": gateway.tgz(files)})})
    ],
    "several ODB++ jobs": [
        lambda files: gateway.tar({f"{job}/{k}": v for k, v in files.items() for job in "ab"})
    ],
    "no components": [lambda files: gateway.tgz(without(files, TOP, BOTTOM, DATA))],
    "holds no packages": [lambda files: gateway.tgz(without(files, DATA))],
    "more than 512 MB": [lambda files: with_member(files, name="large", size=2**30)],
    "more than 32 deep": [lambda files: gateway.tgz(files, "a/" * 32)],
    "is not in eda/data": [lambda files: gateway.tar(edited(files, TOP, "CMP 3", "CMP 9"))],
    "more pins than its package": [
        lambda files: gateway.tar(files | {DATA: files[DATA].rpartition("PIN")[0]})
    ],
    "units or angles": [lambda files: gateway.tar(edited(files, DATA, "UNITS=MM", ""))],
    "not a known unit": [lambda files: gateway.tar(edited(files, TOP, "UNITS=MM", "UNITS=CM"))],
}


@pytest.mark.parametrize(
    ("cause", "make"), [(cause, make) for cause, makers in REFUSED.items() for make in makers]
)
def test_a_bad_job_is_refused_with_its_cause(cause, make, files, run, tmp_path):
    (tmp_path / "job.tgz").write_bytes(make(files))
    result = run("import", tmp_path / "job.tgz")
    assert (result.code, cause in result.text, "job.tgz" in result.text) == (2, True, True)


@pytest.mark.parametrize("limit", ["MAX_MEMBERS", "MAX_UNPACKED_BYTES", "MAX_MEMBER_BYTES"])
@pytest.mark.parametrize("packing", ["tar", "zip from a Mac", "members as .Z", "tgz in a zip"])
def test_each_limit_holds_for_each_packing(limit, packing, files, read, monkeypatch):
    monkeypatch.setattr(file_trees, limit, 10)
    with pytest.raises(InputError, match="the limit"):
        read(PACKINGS[packing](files))


def messages(layout):
    return {notice.code: notice.message for notice in layout.notices}


def with_step(files, name, repeats="", components=""):
    step = {f"steps/{name}/stephdr": repeats, TOP.replace("pcb", name): components}
    return files | step | {MATRIX: f"STEP {{\nCOL=2\nNAME={name.upper()}\n}}\n{files[MATRIX]}"}


def test_a_panel_gives_one_board_and_names_its_own_components(files, read):
    repeat = "STEP-REPEAT {{\nNAME={}\nX=0\nY=0\nNX={}\nNY={}\n}}\n"
    array = with_step(files, "array", repeat.format("PCB", 2, 3), "CMP 0 1 1 0 N FID1 x\n")
    layout = read(with_step(array, "panel", 2 * repeat.format("ARRAY", 1, 1)))
    assert layout.footprints == read(files).footprints
    assert re.search("panel of 12 boards.*FID1", messages(layout)["panel"])


def test_two_boards_are_refused_but_a_copy_of_one_is_not(files, read):
    with pytest.raises(InputError, match="several boards"):
        read(with_step(files, "other", components="CMP 0 1 1 0 N R9 x\n"))
    copy = {name.replace("pcb", "edit"): text for name, text in files.items()}
    assert "odb-steps" in messages(read(with_step(files, "edit") | without(copy, MATRIX)))


def test_kicad_flips_a_bottom_package_itself_and_lists_apertures_as_pins(files, read):
    files = edited(files, BOTTOM, "20 10 270 N", "20 10 90 M")
    files = edited(files, DATA, "written for solderrel", "KiCad EDA 9.0.7")
    files[DATA] = files[DATA].replace("0 U U", "0 E S").replace("-0.95", "+0.95")
    files[DATA] = files[DATA].replace(" 0.95", " -0.95")
    files = edited(files, DATA, "# PKG 2", "PIN PAD0 S 0 0 0 U S\nSQ 0 0 0.2")
    assert places(part(read(files), "Q1")) == [(19, 9.05), (19, 10.95), (21, 10)]


@pytest.mark.parametrize("pose", ["90 N", "270 M", "90 M"])
def test_the_pins_settle_how_an_unknown_exporter_turns_a_bottom_part(pose, files, read):
    layout = read(edited(files, BOTTOM, "20 10 270 N", f"20 10 {pose}"))
    assert places(part(layout, "Q1")) == [(19, 9.05), (19, 10.95), (21, 10)]


def test_a_pin_that_was_moved_on_the_board_is_read_there(files, read):
    more = "".join(f"CMP 0 {x} 28 0 N R{x} a\n" for x in range(10, 30, 4))
    layout = read(edited(files | {TOP: files[TOP] + more}, BOTTOM, "TOP 2 21 10", "TOP 2 21.3 10"))
    assert places(part(layout, "Q1"))[2] == (21.3, 10)
    assert "Q1" in messages(layout)["odb-pins"]


def test_the_job_s_own_unit_counts_only_where_inches_are_absurd(files, read):
    stated = files | {"misc/info": "UNITS=MM\n"}
    assert read(stated).holes == read(files).holes
    bare = {name: text.replace("UNITS=MM", "") for name, text in files.items()}
    assert places(part(read(stated | bare), "R1")) == [(10, 4.2), (10, 5.8)]


@pytest.mark.parametrize(
    ("symbol", "drawn", "opening"),
    [
        ("rect35.433x39.37 I", "", (0.9, 1.0)),
        ("rect700x800xr100", "", (0.7, 0.8)),
        ("oval900x1100", "", (0.9, 1.1)),
        (
            "own",
            "UNITS=MM\nS P 0\nOB -.3 -.4 I\nOS -.3 .4\nOS .3 .4\nOS .3 -.4\nOE\nSE\n",
            (0.6, 0.8),
        ),
        ("own", "UNITS=MM\n$0 r900\n$1 own\nL 0 -.1 0 .1 0 P 0\nP 0 0 1 P 0 0\n", (0.9, 1.1)),
    ],
)
def test_symbols_give_mask_openings(symbol, drawn, opening, files, read):
    layout = read(edited(files, MASK, "rect900x1000", symbol) | {"symbols/own/features": drawn})
    for pad in part(layout, "R1").pads:
        assert pad.mask == pytest.approx([side * MM for side in opening], abs=1e-6)


def test_a_side_exported_with_no_mask_or_paste_keeps_its_parts(files, imported, tmp_path):
    files = edited(without(files, "steps/pcb/layers/mask_bottom"), DATA, "SOT-23", "OWN")
    (tmp_path / "job").write_bytes(gateway.tar(files))
    assert "family" in imported(tmp_path / "job")["by_ref"]["Q1"]


def test_slots_back_drills_and_plating_that_only_the_tools_give(files, read):
    files[DRILL] = "UNITS=MM\n$0 r600\n$1 r3200\nL 1 1 1 2 0 P 0\nP 4 26 1 P 0 0\n"
    tools = "UNITS=MM\nTOOLS {\nNUM=1\nTYPE=NON_PLATED\nFINISH_SIZE=3200\n}\n"
    files = edited(files, MATRIX, "NAME=DRILL_1_2", "NAME=DRILL_1_2\nADD_TYPE=BACKDRILL")
    slot, screw, buried = read(files | {DRILL.replace("features", "tools"): tools}).holes
    assert (slot.diameter, slot.slot_length) == pytest.approx((0.6 * MM, 1.6 * MM))
    assert (slot.plated, screw.plated, buried.layers) == (True, False, (1, 2))


def test_with_no_dielectric_rows_each_stands_on_the_copper_above(files, read):
    files = edited(without(files, "misc"), MATRIX, "TYPE=DIELECTRIC", "TYPE=DOCUMENT")
    for layer, mils in enumerate((4, 30, 4, 99), 1):
        files[f"steps/pcb/layers/l{layer}/attrlist"] += f".layer_dielectric={mils / 1000}\n"
    assert read(files).thickness == pytest.approx((38 * 0.0254 + 4 * 0.035) * MM)


def test_the_step_s_bill_and_old_altium_s_comments_leave_parts_off(files, read):
    bill = "RD_CPN\nREF C2\nCPN a\nNO_POP 0\n\nREF R1\nLNFILE 1 a\nNO_POP 1\n"
    files |= {"steps/pcb/stephdr": "AFFECTING_BOM=BOM\n", "steps/pcb/boms/bom/bom": bill}
    layout = read(edited(files, BOTTOM, "NPN\nPRP Value 'BC847'", "DNP"))
    assert [each.ref for each in layout.footprints if each.not_fitted] == ["R1", "C1", "Q1"]


def test_a_package_whose_pins_have_no_outline_is_told_by_its_name(files, imported, tmp_path):
    (tmp_path / "job").write_bytes(gateway.tar(files | {DATA: re.sub("SQ .*", "", files[DATA])}))
    assert imported(tmp_path / "job")["by_ref"]["Q1"]["package"] == "SOT-23"


@pytest.mark.parametrize(("old", "new"), [("\n", "\n  "), (" ", "\t"), ("\n", "\r")])
def test_indents_tabs_and_line_ends_change_nothing(old, new, files, read):
    changed = {name: text.replace(old, new) for name, text in files.items()}
    assert read(changed) == read(files)
