"""Seeded fuzzing: a damaged ODB++ job, Eagle or Altium board is read, or refused as bad input."""

import re
from contextlib import suppress

import gateway
import pytest
from damage import attempts

from solderrel.errors import InputError
from solderrel.readers.boards.assemble.reading import assembly_of
from solderrel.readers.boards.formats.registry import read_layout

JUNK = [
    "",
    "0",
    "-1",
    "9",
    "99999",
    "1e300",
    "1e-300",
    "nan",
    "²",
    "\n",
    " ",
    ";",
    "{",
    '"',
    "9" * 5000,
]
EXTREMES = [b"\0", b"\xff", b"\x7f", b"\0\0\0\0", b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f"]


def miswritten(text, chance):
    pieces = re.findall(r"[\w.+-]+|\W", text)
    # In XML only the values, since a broken tag stops at the parser.
    before = ('"',) if text.startswith("<") else ("\n", " ", "=", ",", ";", "$", "@", "'")
    words = [place for place in range(1, len(pieces)) if pieces[place - 1] in before]
    words = [place for place in words if pieces[place].strip(" />")]
    for place in chance.choices(words, k=chance.randint(1, 3)):
        pieces[place] = chance.choice(chance.choice([JUNK, [pieces[n] for n in words]]))
    return "".join(pieces)


def corrupted(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 3)):
        place = chance.choice([place for place, byte in enumerate(content) if byte])
        new = chance.choice([*EXTREMES, chance.randbytes(1), chance.randbytes(8)])
        content[place : place + len(new)] = new
    return bytes(content[: chance.randrange(len(content))] if chance.random() < 0.1 else content)


def with_one(files, damage, chance):
    name = chance.choices(list(files), [len(each) ** 0.5 for each in files.values()])[0]
    return files | {name: damage(files[name], chance)}


JOB, STREAMS = gateway.odb_files(), gateway.altium_streams()
STREAMS["Texts6"] = gateway.altium_label(0, "R1", designator=True)
PACKED = {f"{name}.Z": gateway.compressed(text) for name, text in JOB.items()}
DAMAGE = {
    "odb records": lambda chance: gateway.tar(with_one(JOB, miswritten, chance)),
    "tar": lambda chance: corrupted(gateway.tar(JOB), chance),
    "tgz": lambda chance: corrupted(gateway.tgz(JOB), chance),
    "zip": lambda chance: corrupted(gateway.zipped(JOB), chance),
    "lzw": lambda chance: gateway.tar(with_one(PACKED, corrupted, chance)),
    "eagle": lambda chance: miswritten(gateway.EAGLE.read_text(), chance).encode(),
    "altium records": lambda chance: gateway.compound_file(with_one(STREAMS, corrupted, chance)),
    "compound file": lambda chance: corrupted(gateway.compound_file(STREAMS), chance),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_export_has_every_footprint_accounted_for(damage, tmp_path):
    path = tmp_path / "board"
    for seed, chance in enumerate(attempts(40)):
        path.write_bytes(DAMAGE[damage](chance))
        with suppress(InputError):
            layout = read_layout([path])
            assembly = assembly_of(layout, path, (), {})
            assert len(assembly.parts + assembly.skipped) == len(layout.footprints), seed
