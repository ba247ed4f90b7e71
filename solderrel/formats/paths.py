"""The paths that one file gives for others."""

from pathlib import Path


def beside(folder: Path, name: str) -> Path:
    """Return a path that a file in some folder gives, even one written on Windows."""
    return folder / name.replace("\\", "/")
