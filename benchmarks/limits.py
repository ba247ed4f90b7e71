"""At and past the stated limits: the memory of the largest result, and the time of a refusal."""

import gzip
import zipfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from harness import IMPORTS, SOLDERREL, Figure, against_imports, cost_of, rounded
from predict import assembly

MOST_MEGABYTES = 1024
SLOWEST_REFUSAL = 12
"""Times the imports, which take a quarter of a second where 3 s is the aim."""
CYCLE = ("--env", "TC3")


def many_loads(count: int) -> str:
    return "".join(
        f'[[load]]\ncold = "{20 - n / count * 40} C"\nhot = "{40 + n / count * 50} C"\n'
        'hot_dwell = "5 min"\nper_day = 0.02\n'
        for n in range(count)
    )


def largest_result(folder: Path) -> Figure:
    file, result = folder / "largest.toml", folder / "largest.json"
    file.write_text(assembly(20_000, 0) + many_loads(50), encoding="utf-8")
    run = "The largest result: 20,000 parts under 50 loads, as JSON"
    command = (*SOLDERREL, "predict", file, "--output", result)
    return against_imports(run, command, most_megabytes=MOST_MEGABYTES)


def too_large(folder: Path) -> Iterator[tuple[str, list[str | Path]]]:
    """Yield the arguments of commands whose input is just past one limit, and within the others."""

    def saved(name: str, *pieces: tuple[str, int]) -> Path:
        # A child process starts with this one's memory counted, so nothing is held whole.
        opened = gzip.open if name.endswith(".gz") else open
        with opened(folder / name, "wt", encoding="utf-8") as file:
            for text, times in pieces:
                if "{n}" in text:
                    file.writelines(text.replace("{n}", str(n + 1)) for n in range(times))
                else:
                    file.writelines(text * min(1000, times - n) for n in range(0, times, 1000))
        return folder / name

    def zipped(name: str, member: str, content: Path) -> Path:
        with zipfile.ZipFile(folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(content, member)
            if name.endswith(".xlsx"):
                archive.writestr("xl/workbook.xml", '<sheet name="a"/>')
        return folder / name

    chip = '[[part]]\nref = "R{n}"\npackage = "0603"\n'
    one = saved("one.toml", (chip, 1))
    yield "parts", ["predict", saved("a.toml", (chip, 100_001)), *CYCLE]
    yield "distinct parts", ["predict", saved("b.toml", (assembly(20_001, 1), 1))]
    yield "many distinct parts", ["predict", saved("q.toml", (assembly(100_000, 1), 1))]
    lives = saved("c.toml", (assembly(20_000, 0) + many_loads(51), 1))
    yield "parts times loads", ["predict", lives]
    load = '[[load]]\ncold = "0 C"\nhot = "60 C"\nper_day = 1e-4\n'
    yield "loads", ["predict", saved("d.toml", (chip, 1), (load, 250_000))]
    layers = (chip + "layers = [", 1), ('{material="copper",thickness="1 um"},', 400_000), ("]", 1)
    yield "layers", ["predict", saved("e.toml", *layers), *CYCLE]
    yield "nested TOML", ["predict", saved("f.toml", ("a = ", 1), ("[", 1_000_000))]
    yield "nested baseline", ["predict", one, *CYCLE, "--baseline", saved("g.json", ("[", 10**6))]
    yield (
        "rows of a log",
        ["profile", saved("h.csv", ("t (s),T (C)\n", 1), ("{n},2\n", 20_000_001))],
    )
    packed = saved("i.csv.gz", ("t (s),T (C)\n", 1), ("1,20.00000000000000000\n", 47_000_000))
    yield "gzipped log", ["profile", packed]
    yield "rows of a table", ["fit", saved("j.csv", ("cycles\n", 1), ("{n}\n", 1_000_001))]
    wide = ("cycles,a,b,c,d,e,f\n", 1), ("{n},1,1,1,1,1,1\n", 900_000)
    yield "cells of a table", ["fit", saved("k.csv", *wide)]
    yield "distinct lives", ["fit", saved("l.csv", ("cycles\n", 1), ("{n}\n", 999_000))]
    cells = ("<sheetData>", 1), ("<row><c/><c/><c/></row>", 1_000_001)
    yield "cells of a workbook", ["profile", zipped("m.xlsx", "xl/s.xml", saved("m.xml", *cells))]
    placed = ("Ref,Val,Package,PosX,PosY,Rot,Side\n", 1), ("R{n},1k,0603,{n},1,0,top\n", 800_000)
    yield "placements", ["import", saved("n.csv", *placed)]
    pad = "(pad 1 smd rect (at 0 0) (size 1 1) (layers F.Cu))"
    for name, pads, footprints in (("footprints", 2, 50_001), ("pads", 1000, 501)):
        footprint = f'(footprint "R" (layer F.Cu) (at 1 1) {pad * pads})\n'
        board = ("(kicad_pcb (version 20221018)", 1), (footprint, footprints), (")", 1)
        yield name, ["import", saved(f"{name}.kicad_pcb", *board)]
    tracks = ("(kicad_pcb (version 20221018)", 1), ("(a (b 1 2 3 4 5 6 7))", 1_000_000), (")", 1)
    yield "items of a board", ["import", saved("o.kicad_pcb", *tracks)]
    elements = ('<IPC-2581 revision="C">', 1), ("<a/>", 8_000_001), ("</IPC-2581>", 1)
    yield "elements of XML", ["import", saved("p.xml", *elements)]


def slowest_refusal(folder: Path) -> Figure:
    refusals = []
    for what, arguments in too_large(folder):
        cost, imports = cost_of([*SOLDERREL, *arguments], codes=[2]), cost_of(IMPORTS).seconds
        if "limit" not in cost.messages:
            raise RuntimeError(f"{what}: no limit is named: {cost.messages}")
        refusals.append((what, cost, imports))
    imports = median(seconds for *_, seconds in refusals)
    what, cost, _ = max(refusals, key=lambda refusal: refusal[1].seconds)
    return Figure(
        f"The slowest of {len(refusals)} refusals of a file past a limit: {what}",
        cost.seconds / imports,
        f"times the imports ({rounded(imports)} s)",
        at_most=SLOWEST_REFUSAL,
        seconds=cost.seconds,
        megabytes=cost.megabytes,
    )


def measure() -> list[Figure]:
    with TemporaryDirectory() as name:
        return [largest_result(Path(name)), slowest_refusal(Path(name))]
