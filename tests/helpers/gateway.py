"""One small board as ODB++, Eagle and Altium files, and the archives that a job comes in.

It is 40 x 30 x 1.14 mm with four layers, one rounded corner and a round cut-out. R1 is turned, C1
is not fitted, U1 has mask-defined lands, J1 is through-hole, and Q1 is turned on the bottom.
"""

import gzip
import io
import struct
import tarfile
import zipfile
from pathlib import Path

EAGLE = Path(__file__).with_name("gateway.brd")
ODB = Path(__file__).parents[2] / "examples/gateway"
_SECTOR, _SMALL_SECTOR, _END, _FREE = 512, 64, 0xFFFFFFFE, 0xFFFFFFFF
_ORIGIN = 100.0


def odb_files():
    paths = sorted(path for path in ODB.rglob("*") if path.is_file())
    return {path.relative_to(ODB).as_posix(): path.read_text() for path in paths}


def _as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def tar(files, root="odb/"):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(root + name)
            member.size = len(_as_bytes(content))
            archive.addfile(member, io.BytesIO(_as_bytes(content)))
    return packed.getvalue()


def tgz(files, root="odb/"):
    return gzip.compress(tar(files, root), 1, mtime=0)


def zipped(files, root=""):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(root + name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def compressed(content):
    """Pack as `compress` does, up to its first full table."""
    table = {bytes([byte]): byte for byte in range(256)}
    groups, string = {9: []}, b""
    for letter in (bytes([byte]) for byte in _as_bytes(content)):
        if string + letter not in table:
            groups.setdefault(len(table).bit_length(), []).append(table[string])
            table[string + letter] = len(table) + 1
            string = b""
        string += letter
    groups.setdefault(len(table).bit_length(), []).append(table[string])
    return b"\x1f\x9d\x90" + b"".join(
        sum(code << (width * place) for place, code in enumerate(codes)).to_bytes(
            (width * len(codes) + 7) // 8, "little"
        )
        for width, codes in groups.items()
    )


def _units(millimetres):
    return round(millimetres / 25.4 * 1e7)


def _mils(millimetres):
    return f"{_units(millimetres) / 1e4}mil"


def _block(content):
    return struct.pack("<I", len(content)) + content


def _text(**stated):
    return _block("".join(f"|{key}={value}" for key, value in stated.items()).encode() + b"\0")


def _start(layer, component, x, y):
    place = _units(x + _ORIGIN), _units(y + _ORIGIN)
    return struct.pack("<B6xH4x2i", layer, component, *place)


def altium_pad(name, component, x, y, width, height, *, layer=1, shape=2, turn=0.0, **more):
    """``more`` may give a drill, plated, a mask margin, and the length of the main block."""
    main = bytearray(_start(layer, component, x, y).ljust(more.get("length", 120), b"\0"))
    main += bytes(120)
    sizes = [_units(width), _units(height)] * 3
    drill, plated = _units(more.get("drill", 0)), more.get("plated", 1)
    struct.pack_into("<7i3BdB", main, 21, *sizes, drill, *[shape] * 3, turn, plated)
    if "mask" in more:
        struct.pack_into("<i8xB", main, 90, _units(more["mask"]), 2)
    blocks = bytes([len(name)]) + name.encode(), b"\0", b"\4|&|0", b"\0", main[:-120], b""
    return b"\2" + b"".join(_block(bytes(block)) for block in blocks)


def _region(kind, layer, component, points, **stated):
    vertices = b"".join(struct.pack("<2d", *(_units(v + _ORIGIN) for v in xy)) for xy in points)
    head = struct.pack("<B6xH9x", layer, component) + _text(**stated)
    return bytes([kind]) + _block(head + struct.pack("<I", len(points)) + vertices)


def _altium_board():
    stated = {"ORIGINX": _mils(_ORIGIN), "ORIGINY": _mils(_ORIGIN)}
    for number, (x, y) in enumerate([(0, 0), (0, 30), (37, 30), (40, 27), (40, 0)]):
        stated |= {f"VX{number}": _mils(x + _ORIGIN), f"VY{number}": _mils(y + _ORIGIN)}
    centre = {"CX2": _mils(37 + _ORIGIN), "CY2": _mils(27 + _ORIGIN)}
    stated |= {"KIND2": 1, "SA2": 0, "EA2": 90, "R2": _mils(3), **centre}
    identities = {0: 0x1000001, 2: 0x1010001, 4: 0x1000002, 6: 0x100FFFF}
    for row, thickness in enumerate([0.035, 0.1, 0.035, 0.8, 0.035, 0.1, 0.035]):
        prefix = f"V9_STACK_LAYER{row}_"
        stated |= {f"{prefix}NAME": row, f"{prefix}LAYERID": identities.get(row, 0)}
        stated[prefix + ("COPTHICK" if row in identities else "DIELHEIGHT")] = _mils(thickness)
    return _text(**stated)


def altium_streams():
    """Return each storage's data."""
    parts = [
        ("R1", "CHIP_0603", 10, 5, 90, "TOP", "10k"),
        ("C1", "CHIP_0603", 14, 5, 0, "TOP", "DNP"),
        ("C2", "CHIP_0603", 18, 5, 0, "TOP", "100nF"),
        ("U1", "WLCSP-9", 30, 20, 0, "TOP", ""),
        ("J1", "HEADER_1X2", 4, 12, 0, "TOP", ""),
        ("Q1", "SOT-23", 20, 10, 90, "BOTTOM", "BC847"),
    ]
    ends = [(0, 10, 4.2, 90), (0, 10, 5.8, 90)]
    ends += [(1, 13.2, 5, 0), (1, 14.8, 5, 0), (2, 17.2, 5, 0), (2, 18.8, 5, 0)]
    pads = [
        altium_pad("12"[n % 2], part, x, y, 0.8, 0.9, turn=turn)
        for n, (part, x, y, turn) in enumerate(ends)
    ]
    pads += [
        altium_pad(f"{row}{n}", 3, 29 + n / 2, y, 0.3, 0.3, shape=1, mask=-0.025)
        for row, y in zip("ABC", (20.5, 20, 19.5), strict=True)
        for n in (1, 2, 3)
    ]
    holed = {"layer": 74, "shape": 1}
    pads += [
        altium_pad(n, 4, x, 12, 1.8, 1.8, drill=1, **holed) for n, x in (("1", 4), ("2", 6.54))
    ]
    pads += [altium_pad("0", 0xFFFF, 4, 26, 3.2, 3.2, drill=3.2, plated=0, **holed)]
    pads += [
        altium_pad(name, 5, x, y, 0.6, 0.6, layer=32)
        for name, x, y in (("1", 19, 9.05), ("2", 19, 10.95), ("3", 21, 10))
    ]
    vias = [(25, 5, 0.3, 1, 32), (27, 5, 0.3, 1, 32), (32, 20, 0.1, 1, 39), (33, 20, 0.2, 39, 2)]
    cutout = [(20 + 2 * z.real, 24 + 2 * z.imag) for z in (1j ** (n / 6) for n in range(24))]
    body = [(29.2, 19.2), (30.8, 19.2), (30.8, 20.8), (29.2, 20.8)]
    rule = f"|RULEKIND=SolderMaskExpansion|NAME=a|SCOPE1EXPRESSION=All|A=b|EXPANSION={_mils(0.05)}"
    return {
        "Board6": _altium_board(),
        "Components6": b"".join(
            _text(
                SOURCEDESIGNATOR=ref,
                UNIQUEID=ref,
                PATTERN=name,
                LAYER=layer,
                ROTATION=f" {turn:.14E}",
                X=_mils(x + _ORIGIN),
                Y=_mils(y + _ORIGIN),
            )
            for ref, name, x, y, turn, layer, _ in parts
        ),
        "PrimitiveParameters": b"".join(
            _text(PRIMITIVEID=ref, COUNT=1) + _text(NAME="Value", VALUE=value)
            for ref, *_, value in parts
        ),
        "Pads6": b"".join(pads),
        "Vias6": b"".join(
            b"\3" + _block(_start(74, 0xFFFF, x, y) + struct.pack("<4xiBB", _units(drill), *span))
            for x, y, drill, *span in vias
        ),
        "Regions6": _region(11, 74, 0xFFFF, cutout, KIND=0, ISBOARDCUTOUT="TRUE"),
        "ComponentBodies6": _region(12, 57, 3, body, KIND=0, OVERALLHEIGHT=_mils(0.6)),
        "Rules6": b"\0\0" + _block(rule.encode() + b"\0"),
    }


def altium_label(component, text, *, designator):
    record = bytearray(_start(33, component, 0, 0).ljust(232, b"\0"))
    record[41 if designator else 40] = 1
    return b"\5" + _block(bytes(record)) + _block(bytes([len(text)]) + text.encode())


def compound_file(streams):
    """Write each as ``NAME/Data``, in a compound file of version 3 ([MS-CFB]) under 64 kB."""
    sectors, table = bytearray(_SECTOR), [0xFFFFFFFD]
    small, small_table = bytearray(), []

    def stored(content, into=sectors, links=table, size=_SECTOR):
        first, count = len(links), -(-len(content) // size)
        into += content.ljust(count * size, b"\0")
        links += [*range(first + 1, first + count), _END][:count]
        return first if count else _END

    def entry(name, kind, right, child, first=0, size=0):
        wide = name.encode("utf-16-le")
        links = _FREE, right, child
        return struct.pack("<64sHBB3I36xIQ", wide, len(wide) + 2, kind, 1, *links, first, size)

    def packed(links):
        return struct.pack(f"<{len(links)}I", *links).ljust(_SECTOR, b"\xff")

    entries = []
    for number, (name, content) in enumerate(streams.items()):
        is_small = len(content) < 4096
        first = stored(content, small, small_table, _SMALL_SECTOR) if is_small else stored(content)
        right = 2 * number + 3 if number + 1 < len(streams) else _FREE
        entries += [entry(name, 1, right, 2 * number + 2)]
        entries += [entry("Data", 2, _FREE, _FREE, first, len(content))]
    root = entry("Root Entry", 5, _FREE, 1, stored(bytes(small)), len(small))
    small_links = packed(small_table)
    small_start, directory = stored(small_links), stored(root + b"".join(entries))
    sectors[:_SECTOR] = packed(table)
    counts = 1, directory, 0, 4096, small_start, -(-len(small_links) // _SECTOR), _END, 0, 0
    mark = bytes.fromhex("d0cf11e0a1b11ae1")
    header = struct.pack("<8s16x5H10x9I", mark, 62, 3, 0xFFFE, 9, 6, *counts)
    return header.ljust(_SECTOR, b"\xff") + sectors
