import pytest

from solderrel.errors import InputError
from solderrel.readers.assembly import read_assembly

STACK = """(general (thickness 1.07)) (setup (stackup
  (layer "F.Cu" (type "copper") (thickness 0.07)) (layer "d" (type "core") (thickness 1))))"""


@pytest.fixture
def read(kicad, write):
    kicad.board(
        kicad.chip("R1"),
        kicad.chip("R12"),
        kicad.chip("R13", more="(attr dnp)"),
        kicad.footprint("U1", "Lib:BGA-36", kicad.grid(6, 0.8, 0.4), (6, 6)),
        kicad.footprint("J1", "Plug", kicad.rows(3, 2, 6, 2, 1), (5, 7)),
        kicad.footprint("TP1", "TestPoint", kicad.pair(2, 1, 1)),
        head=STACK,
    )
    return lambda text: read_assembly(write("a.toml", f'[board]\nfile = "board.kicad_pcb"\n{text}'))


def values(assembly, key):
    return {part.ref: part.inputs[key].value for part in assembly.parts if key in part.inputs}


def kinds(assembly):
    return {skipped.ref: skipped.kind for skipped in assembly.skipped}


def test_an_override_adds_to_what_the_file_gives(read):
    inputs = read('[[part]]\nref = "u1"\ndie = "3 mm"').part("U1").inputs
    assert (inputs["die"].origin, inputs["joints"].origin) == ("user", "file")
    assert inputs["joints"].value == 36


@pytest.mark.parametrize(
    ("selector", "refs"),
    [
        ('ref = "R1"', {"R1"}),
        ('ref = "R1*"', {"R1", "R12"}),
        ('ref = ["R12", "U?"]', {"R12", "U1"}),
        ('footprint = "BGA-36"', {"U1"}),
        ('footprint = "Lib:R_0603*"\nref = "*2"', {"R12"}),
    ],
)
def test_selectors(selector, refs, read):
    assert values(read(f"[[part]]\n{selector}\nbeta = 6"), "beta").keys() == refs


def test_an_exact_reference_wins_over_a_later_pattern(read):
    assembly = read('[[part]]\nref = "R1"\nbeta = 6\n[[part]]\nref = "R*"\nbeta = 3')
    assert values(assembly, "beta") == {"R1": 6, "R12": 3}


def test_every_override_that_matches_nothing_is_an_error(read):
    with pytest.raises(InputError) as raised:
        read('[[part]]\nref = ["R1", "U11"]\nbeta = 6\n[[part]]\nfootprint = "QFN*"\nbeta = 6')
    assert len(raised.value.problems) == 2
    assert 'Did you mean "U1"' in str(raised.value)
    assert all(problem.file.endswith("a.toml") for problem in raised.value.problems)


def test_a_waiver_keeps_its_reason(read):
    assembly = read('[[part]]\nref = ["J1", "R1*"]\nwaive = "tested"')
    assert kinds(assembly) == {"R13": "not-fitted", "TP1": "no-joint"} | dict.fromkeys(
        ("J1", "R1", "R12"), "waived"
    )
    assert assembly.skipped[0].reason == "tested"


def test_a_family_brings_back_a_footprint_with_its_measurements(read):
    assembly = read('[[part]]\nref = "J1"\nfamily = "gull-wing"')
    assert values(assembly, "joints")["J1"] == 6
    assert values(assembly, "pitch")["J1"] == pytest.approx(2e-3)


def test_a_pattern_brings_back_neither_test_points_nor_unfitted_parts(read):
    assembly = read('[[part]]\nref = "*"\npackage = "0805"')
    assert kinds(assembly) == {"R13": "not-fitted", "TP1": "no-joint"}
    assert values(assembly, "body") == {}


def test_fitted_overrules_the_file(read):
    assembly = read('[[part]]\nref = "R13"\nfitted = true\n[[part]]\nref = "R1"\nfitted = false')
    assert values(assembly, "family").keys() == {"J1", "R12", "R13", "U1"}


def test_an_override_of_a_skipped_footprint_is_not_silent(read):
    assert "override-unused" in [n.code for n in read('[[part]]\nref = "R13"\nbeta = 6').notices]


def test_a_part_is_added_only_when_asked(read):
    assert read('[[part]]\nref = "U9"\npackage = "QFN-32"\nadd = true').part("U9")
    with pytest.raises(InputError, match="add = true"):
        read('[[part]]\nref = "U9"\npackage = "QFN-32"')
    with pytest.raises(InputError, match="already has"):
        read('[[part]]\nref = "U1"\npackage = "QFN-32"\nadd = true')


def test_an_override_is_checked_against_the_file(read):
    with pytest.raises(InputError, match="die is larger than body"):
        read('[[part]]\nref = "U1"\ndie = "9 mm"')


def test_the_user_s_board_replaces_the_file_s_stack_up(read):
    assert "layers" in read("").board.inputs
    assert read('thickness = "2.4 mm"').board.inputs.keys() == {"thickness"}
    laminate = dict(read('material = "RO4350B"').board.inputs["layers"].value[0])
    assert laminate["material"].value == "RO4350B"
