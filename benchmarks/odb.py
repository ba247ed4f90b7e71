"""An ODB++ job from its archive to the verdict, and how that grows with its parts."""

import io
import re
import tarfile
import tempfile
from pathlib import Path

from harness import ROOT, SOLDERREL, Figure, against, against_imports

XPEDITION = ROOT.parent / "shared/inputs/odb/xpedition-rigidflex.tgz"
"""Siemens's sample of 692 parts. Without it, a job of as many is made from the example."""
_PARTS = 692
_PLACED = re.compile(r"layers/(comp_\+_|d_\d|drill|.*mask|paste|sp[tb])[^/]*/(components|features)")
_X_FIELDS = {"CMP": (2,), "TOP": (2,), "P": (1,), "L": (1, 3), "OB": (1,), "OS": (1,), "OC": (1, 3)}
_MILLIMETRES_APART = 170


def repeated(files: dict[str, bytes], times: int) -> dict[str, bytes]:
    """Lay the parts, openings and holes out side by side, under new references."""
    return {
        name: _repeated_records(content.decode("latin-1"), times).encode("latin-1")
        if _PLACED.search(name)
        else content
        for name, content in files.items()
    }


def _repeated_records(text: str, times: int) -> str:
    step = _MILLIMETRES_APART / (1 if "UNITS=MM" in text else 25.4)
    lines = text.splitlines()
    records = [line for line in lines if not line.startswith(("@", "&", "$", "UNITS"))]
    for copy in range(1, times):
        for record in records:
            words = record.split(" ")
            for place in _X_FIELDS.get(words[0], ()):
                words[place] = f"{float(words[place]) + copy * step:.9f}"
            if words[0] == "CMP":
                words[6] += f"{copy:04}"
            lines.append(" ".join(words))
    return "\n".join(lines)


def _files() -> dict[str, bytes]:
    if XPEDITION.exists():
        with tarfile.open(XPEDITION) as archive:
            opened = ((member.name, archive.extractfile(member)) for member in archive)
            return {name: file.read() for name, file in opened if file}
    folder = ROOT / "examples/gateway"
    paths = (path for path in folder.rglob("*") if path.is_file())
    example = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
    return repeated(example, _PARTS // 6)


def _written(files: dict[str, bytes], path: Path) -> Path:
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


def measure() -> list[Figure]:
    def predict(job: Path) -> tuple[str | Path, ...]:
        return (*SOLDERREL, "predict", job, "--env", "20..65 C, 1/day", "--years", "10")

    name = "the Xpedition job" if XPEDITION.exists() else "a made-up job"
    files = _files()
    with tempfile.TemporaryDirectory() as folder:
        small = XPEDITION if XPEDITION.exists() else _written(files, Path(folder, "small.tgz"))
        large = _written(repeated(files, 10), Path(folder, "large.tgz"))
        run = f"`predict` on {name}, ODB++ with {_PARTS} parts"
        return [
            against_imports(run, predict(small), at_most=6),
            against(
                "The same, with ten times the parts",
                predict(large),
                predict(small),
                "as long",
                at_most=12,
            ),
        ]
