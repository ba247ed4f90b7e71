import pytest


class KiCad:
    """Writes small boards, in millimetres."""

    def __init__(self, folder):
        self.folder = folder

    def pad(self, number, x, y, width, height, shape="rect", kind="smd", layers="F.Cu F.Paste"):
        place = f"(at {x} {y}) (size {width} {height})"
        return f'(pad "{number}" {kind} {shape} {place} (layers {layers}))'

    def pair(self, spacing, width, height, **more):
        return [self.pad(n + 1, (n - 0.5) * spacing, 0, width, height, **more) for n in (0, 1)]

    def grid(self, side, pitch, size, shape="circle", **more):
        offsets = [(n - (side - 1) / 2) * pitch for n in range(side)]
        return [
            self.pad(f"{'ABCDEFGHJKLMNPRT'[row]}{column + 1}", x, y, size, size, shape, **more)
            for row, y in enumerate(offsets)
            for column, x in enumerate(offsets)
        ]

    def rows(self, each, pitch, spacing, length, width, sides=2):
        offsets = [(n - (each - 1) / 2) * pitch for n in range(each)]
        ends = (-spacing / 2, spacing / 2)
        places = [(end, along, length, width) for end in ends for along in offsets]
        places += [(along, end, width, length) for end in ends for along in offsets] * (sides == 4)
        return [self.pad(n + 1, *place) for n, place in enumerate(places)]

    def footprint(self, ref, name, pads, body=None, at="0 0", layer="F.Cu", more=""):
        x, y = (side / 2 for side in body or (0, 0))
        outline = f'(fp_rect (start {-x} {-y}) (end {x} {y}) (layer "F.Fab"))' if body else ""
        return (
            f'(footprint "{name}" (layer "{layer}") (at {at}) (property "Reference" "{ref}") '
            f"{more} {outline} {' '.join(pads)})"
        )

    def chip(self, ref, **more):
        return self.footprint(ref, "Lib:R_0603_1608Metric", self.pair(1.6, 0.8, 0.9), **more)

    def board(self, *footprints, head="(general (thickness 1.2))"):
        path = self.folder / "board.kicad_pcb"
        path.write_text(f"(kicad_pcb (version 20240108) {head}\n" + "\n".join(footprints) + ")")
        return path


@pytest.fixture
def kicad(tmp_path):
    return KiCad(tmp_path)


@pytest.fixture
def imported(run):
    """Return the JSON of ``import``, with parts and skipped footprints by reference."""

    def read(*arguments):
        result = run("import", *arguments, "--format", "json")
        assert result.code == 0, result.text
        data = result.json
        data["by_ref"] = {entry["ref"]: entry for entry in data["parts"] + data["skipped"]}
        assert len(data["by_ref"]) == len(data["parts"] + data["skipped"]) == data["footprints"]
        data["codes"] = [warning["code"] for warning in data["warnings"]]
        return data

    return read
