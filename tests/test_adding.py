"""An alloy, a kind of part, a board format, a command and an output format are each one entry.

All five go into one copy of the package, as the page on the architecture describes it.
"""

import json

import pytest

ALLOY = """
[solder.SAC307]
description = "Sn3.0Ag0.7Cu"
source = "a test's own"
evidence = "assumed"
group = "sac"
silver = "3 %"
melting_point = "217 C"
"""
KIND = """
[kind.alloy-resistor]
description = "A resistor of solid alloy"
source = "a test's own"
evidence = "assumed"
family = "chip"
chip_type = "resistor"
substrate = "manganin"
signs.roles = ["resistor"]
signs.needs = ["two-lands"]
signs.series = 'ZQX\\d'
"""
BOARD_FORMAT = """
from solderrel.readers.boards.formats.layout import Footprint, Layout

def recognises(source):
    return source.start.startswith("TINY BOARD")

def read(source):
    rows = enumerate(line.split("/") for line in source.text.splitlines()[1:])
    footprints = (
        Footprint(ref, name, 0.01 * place, 0.0, "top", 0.0, value=value)
        for place, (ref, name, value) in rows
    )
    return Layout("Tiny board", tuple(footprints))
"""
COMMAND = '''
from solderrel.cli.assembly_options import AssemblyArgument, LifeOptions
from solderrel.cli.output import FormatOption, emit
from solderrel.render.document import Report

def command(file: AssemblyArgument, options: LifeOptions, output_format: FormatOption = None):
    """List the references."""
    rows = [{"ref": part.ref} for part in options.read(file).parts]
    emit(Report("References", None, list, lambda: rows), output_format, None)
'''
OUTPUT_FORMAT = """
def render(report):
    return " ".join(row["ref"] for row in report.rows())
"""
SCRIPT = """
import contextlib, io, json
from solderrel.cli.app import run

def output(line):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert run(line.split()) == 0, line
    return out.getvalue()

print(json.dumps({
    "predict": output("predict board.tiny --env TC3 --solder Sn3.0Ag0.7Cu --format json"),
    "refs": output("refs board.tiny --env TC3 --format words"),
    "file": output("predict board.tiny --env TC3 -o ranking.words") + open("ranking.words").read(),
    "help": output("refs --help"),
}))
"""


@pytest.fixture(scope="module")
def outputs(in_a_copy):
    files = {
        "solderrel/readers/boards/formats/tiny.py": BOARD_FORMAT,
        "solderrel/commands/refs/command.py": COMMAND,
        "solderrel/render/words_format.py": OUTPUT_FORMAT,
        "board.tiny": "TINY BOARD\nR1/R_1206/10k\nR2/R_1206/ZQX1206\n",
    }
    lines = [
        ("solderrel/catalog/data/solders.toml", "\n\n", ALLOY),
        ("solderrel/catalog/data/kinds.toml", "\n\n", KIND),
        ("solderrel/readers/boards/formats/registry.py", "READERS = (", '"tiny",'),
        ("solderrel/cli/app.py", '"Inputs": (', '"refs",'),
        ("solderrel/render/registry.py", "] = {", '"words": ("words_format", (".words",)),'),
    ]
    return in_a_copy(SCRIPT, files=files, lines=lines)


@pytest.fixture(scope="module")
def parts(outputs):
    (assembly,) = json.loads(outputs["predict"])["assemblies"]
    return {part["ref"]: part for part in assembly["parts"]}


def test_a_new_board_format_is_told_by_its_content(parts):
    assert sorted(parts) == ["R1", "R2"]


def test_a_new_alloy_is_known_by_its_make_up_and_is_not_validated(parts):
    assert (parts["R1"]["solder"], parts["R1"]["validation"]["validated"]) == ("SAC307", False)


def test_a_new_kind_is_found_by_its_signs_and_sets_the_construction(parts):
    kinds = [parts[ref]["inputs"]["kind"]["value"] for ref in ("R1", "R2")]

    assert kinds == ["chip-resistor", "alloy-resistor"]
    # Manganin expands nearly as the board does.
    assert parts["R2"]["characteristic_years"] > parts["R1"]["characteristic_years"]


def test_a_new_command_takes_the_shared_options(outputs):
    assert outputs["refs"].split() == ["R1", "R2"]
    assert "--env" in outputs["help"]


def test_a_new_output_format_is_chosen_by_its_extension_and_listed(outputs):
    assert outputs["file"].split() == ["R1", "R2"]
    assert "words" in outputs["help"]
