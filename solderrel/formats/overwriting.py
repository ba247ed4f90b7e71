"""The files that no output may replace."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from solderrel.errors import InputError
from solderrel.formats.inputs import files_in_arguments, files_read
from solderrel.formats.text import encoding_of, plain_suffix
from solderrel.formats.toml import MAX_TOML_BYTES

_KEY = re.compile(r"""^[ \t]*(\[*)[ \t]*["']?([\w-]+)["']?[ \t]*(?:[=.\]])""", re.MULTILINE)
_COMMENTS = re.compile(r"(?:\s*#.*)*+\s*")
_VALUE = re.compile(r"""["“]([^"”\n]*)|['‘]([^'’\n]*)|=[ \t]*([^\s"'\[{#][^\n#]*)""")
_FILE_KEY = re.compile(
    r"^[ \t]*(?:\w+\.)?(?:file|bom|log|profile|env|condition|thermal_map)\w*(.*)", re.MULTILINE
)
_FILE_NAME = re.compile(r"""[^\s"'“”„‘’«»=:,;\[\]{}]+""")
_KINDS = (
    ("a cost study", {"option", "cost"}),
    ("an assembly file", {"part", "board", "target", "holes", "support", "vibration", "shock"}),
    ("a mission", {"phase"}),
    ("a profile", {"load"}),
    ("a library", {"material", "solder", "package", "constants", "environment", "test", "kind"}),
)
"""Each kind of TOML file, by the tables that no kind below it has."""
_ANOTHER_NAME = "Choose another name."
_SNIFFED_BYTES = 65536


def check_replaceable(path: Path, text: str) -> None:
    """Refuse to replace an input, another output, or a TOML file unlike the new text."""
    if path.exists() and not path.is_file():
        return
    arguments = files_in_arguments()
    if any(_same(path, source) for source in files_read()):
        raise InputError("is an input of this command", _ANOTHER_NAME, file=path)
    if sum(_same(path, each) for each in arguments if each.suffix or os.path.lexists(each)) > 1:
        raise InputError(
            "is named twice in this command", "Give each output its own name.", file=path
        )
    if not path.exists():
        return
    # A file that failed to load has not led to the files that it names.
    others = [each for each in (*files_read(), *arguments) if not _same(path, each)]
    for source, named in _files_named(others):
        if _same(path, named):
            raise InputError(f"is an input that {source} names", _ANOTHER_NAME, file=path)
    old = _kind(_toml_text(path))
    if old and not (_starts_like_toml(text) and old == _kind(text)):
        cause = f"is {old}, which this command would replace by another kind of file"
        raise InputError(cause, "Choose another name, or delete it first.", file=path)


def _same(first: Path, second: Path) -> bool:
    with suppress(OSError, ValueError):
        if first.exists() and second.exists():
            return first.samefile(second)
        return os.path.realpath(first) == os.path.realpath(second)
    return False


def _files_named(sources: list[Path]) -> Iterator[tuple[Path, Path]]:
    """Yield each file that a TOML file names, however broken that is, and so on from there."""
    seen = set()
    while sources:
        source = sources.pop()
        text = _toml_text(source)
        if not text or (real := os.path.realpath(source)) in seen:
            continue
        seen.add(real)
        values = {"".join(found).strip() for found in _VALUE.findall(text)}
        values |= {name for rest in _FILE_KEY.findall(text) for name in _FILE_NAME.findall(rest)}
        for value in filter(None, values):
            # A name that is not found beside its file was likely meant from the working folder.
            places = (folder / re.sub(r"\\+", "/", value) for folder in (source.parent, Path()))
            if named := next(filter(os.path.isfile, places), None):
                yield source, named
                sources.append(named)


def _toml_text(path: Path) -> str:
    """Return a file's text if it is named or starts like TOML; else nothing."""
    import gzip
    import zlib

    with suppress(OSError, ValueError, EOFError, zlib.error):
        if path.is_file():
            with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as file:
                content = file.read(_SNIFFED_BYTES)
                encoding = encoding_of(content)
                start = content.decode(encoding, errors="replace")
                if _starts_like_toml(start) or (
                    plain_suffix(path) == ".toml" and _KEY.search(start)
                ):
                    return (content + file.read(MAX_TOML_BYTES)).decode(encoding, errors="replace")
    return ""


def _starts_like_toml(text: str) -> bool:
    comments = _COMMENTS.match(text)
    return bool(
        comments and re.match(r"\[\[?[\w.\"-]+\]|[\w-]+ *= *[\d\"'\[{]", text[comments.end() :])
    )


def _kind(text: str) -> str | None:
    if not text or not (keys := _KEY.findall(text)):
        return None
    tables = {name for bracket, name in keys if bracket}
    if not tables:  # Tables may be written inline.
        tables = {name for _, name in keys} - {"solder"}
    return next((kind for kind, telling in _KINDS if tables & telling), "a TOML file")
