"""A quick, seeded form of fuzzing: a damaged file is read, or refused as bad input."""

import re
from contextlib import suppress
from pathlib import Path

import pytest
from damage import edits_of
from hypothesis import given

from solderrel.errors import InputError
from solderrel.readers.assembly import read_assembly
from solderrel.readers.boards.assemble.reading import assembly_of
from solderrel.readers.boards.formats.bom import read_bom
from solderrel.readers.boards.formats.registry import read_source
from solderrel.readers.boards.formats.source import Source

SAMPLES = [
    """(kicad_pcb (general (thickness 1)) (layers (0 F.Cu signal))
    (setup (stackup (layer a (type core) (thickness 1))))
    (gr_arc (start 0 0) (mid 1 1) (end 2 0) (layer Edge.Cuts))
    (footprint QFN-4_2x2mm (at 1 2 90) (property Reference U1)
    (fp_poly (pts (xy -1 -1) (xy 1 1)) (layer F.Fab))
    (pad 1 smd rect (at -1 0) (size 1 1) (layers F.Cu F.Paste))
    (pad 2 smd circle (at 1 0) (size 1 1) (layers F.Cu))
    (pad 3 smd custom (at 0 2) (size 1 1) (layers F.Cu)
    (primitives (gr_line (start 0 0) (end 1 1))))))""",
    """<IPC-2581><CadHeader units="INCH"/><Step><Package name="P">
    <Pin number="1"><Location x="0" y="0"/><Circle diameter="0.1"/></Pin>
    <Pin number="2"><Location x="0.2" y="0"/><RectCenter width="0.1" height="0.1"/></Pin></Package>
    <Component refDes="R1" packageRef="P"><Xform rotation="90"/><Location x="1" y="1"/></Component>
    </Step></IPC-2581>""",
    "Ref,Package,X (mm),Y (mm),Rot,Side\nU1,QFN50P400X400X100-25N,1,2,0,top\nR1,0603,3,4,0,B\n",
    "UUNITS = MILS\nR1 ! 1 ! 2 ! 90 ! m ! BGA96_P8_9X14 !\n",
    "R1 1.0 2.0 90 1k R0603\nC1 1.0 3.0 0 C0402\n",
    "Designator Footprint Center-X(mm) Center-Y(mm)\nR1         0603      1.0          2.0\n",
    "Designator Footprint Mid X Mid Y Ref X Ref Y Pad X Pad Y TB Rotation Comment\n"
    "R1 0603 1mm 2mm 1mm 2mm 1mm 2mm T 90 1k\n",
]
ASSEMBLIES = [
    '[board]\nfile = "b.csv"\n[[part]]\nref = ["U*"]\ndie = "2 mm"\nfitted = true\n',
    '[[load]]\ncold = "0 C"\nhot = "50 C"\nper_day = 1\n[[part]]\nref = "U1"\nfamily = "qfn"\n'
    'body = "5 x 4 mm"\njoints = 24\njoint = { standoff = "50 um" }\n',
]
JUNK = ["", "0", "-1", "1e300", "nan", "99", "(", ")", "()", '"', "<", ",", "\n", "é", "R1-R9"]
EDITS = edits_of(JUNK)


def damaged(text, edits):
    pieces = re.findall(r"[\w.-]+|\W", text)
    for place, junk in edits:
        pieces[place % len(pieces)] = junk
    return "".join(pieces)


@pytest.mark.parametrize("sample", range(len(SAMPLES)))
@given(edits=EDITS)
def test_a_damaged_board_has_every_footprint_accounted_for(sample, edits):
    with suppress(InputError):
        layout = read_source(Source.of(damaged(SAMPLES[sample], edits).encode(), Path("board")))
        assembly = assembly_of(layout, Path("board"), (), {})
        refs = {entry.ref for entry in assembly.parts + assembly.skipped}
        assert len(refs) == len(layout.footprints)


@given(edits=EDITS)
def test_a_damaged_bill_gives_single_references(edits, write):
    text = damaged('Qty,Designator,Value\n2,"R1, R2",1k\n,DNP: R2,\n3,C1-C3,1u\n', edits)
    with suppress(InputError):
        assert not any("," in ref or " " in ref for ref in read_bom(write("bom.csv", text)).lines)


@given(edits=EDITS)
def test_a_damaged_assembly_file_is_read_or_refused(edits, write):
    write("b.csv", SAMPLES[2])
    for text in ASSEMBLIES:
        with suppress(InputError):
            assembly = read_assembly(write("a.toml", damaged(text, edits)))
            assert assembly.parts or assembly.skipped
