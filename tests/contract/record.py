"""The public names, and the script that adds new ones to their record. It removes none.

python tests/contract/record.py
"""

import contextlib
import csv
import io
import json
import shlex
import tomllib
from collections.abc import Iterator
from inspect import signature
from pathlib import Path

import typer

import solderrel
from solderrel.catalog.entries import SECTIONS
from solderrel.catalog.lookup import BUILT_IN
from solderrel.cli.app import build_app, run
from solderrel.commands.schema.schemas import SCHEMAS
from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS

HERE = Path(__file__).parent
RECORD = HERE / "public-names.json"
SAMPLES = (HERE / "commands.txt").read_text(encoding="utf-8").splitlines()
CODES = tomllib.loads((HERE.parent.parent / "docs/codes.toml").read_text(encoding="utf-8"))
_NAMED_BY_DATA = ("details", "inputs", "values", "choices", "library")
"""Tables whose keys are a model's steps, or names from the user's files."""


def declared() -> dict[str, list[str]]:
    """Return the names that need no run: options, keys, codes, catalog entries and Python's."""
    functions = [name for name in solderrel.__all__ if name.islower() and name[0] != "_"]
    return {
        "python": solderrel.__all__,
        **{
            f"python {name}": list(signature(getattr(solderrel, name)).parameters)
            for name in functions
        },
        "models": list(MODELS),
        "codes": [code for meanings in CODES.values() for code in meanings],
        **dict(_options(typer.main.get_command(build_app()), "options")),
        **{f"{kind} file": list(_schema_keys(schema())) for kind, schema in SCHEMAS.items()},
        **{f"catalog {name}": [each.name for each in BUILT_IN.entries(name)] for name in SECTIONS},
    }


def output_keys(line: str) -> list[str]:
    """Return the keys in the JSON and the CSV of a command line."""
    document, table = (_output(line, each) for each in ("json", "csv"))
    headings = next(csv.reader(io.StringIO(table)))
    return [*_json_keys(json.loads(document)), *(f"csv {name}" for name in headings)]


def _output(line: str, output_format: str) -> str:
    text = io.StringIO()
    with contextlib.chdir(HERE.parent.parent), contextlib.redirect_stdout(text):
        code = run([*shlex.split(line), "--format", output_format])
    assert code in (0, 1, 3), line
    return text.getvalue()


def _options(command, name: str) -> Iterator[tuple[str, list[str]]]:
    own = [word for parameter in command.params for word in parameter.opts if word[0] == "-"]
    yield name, own
    for inner_name, inner in getattr(command, "commands", {}).items():
        yield from _options(inner, f"{name} {inner_name}")


def _schema_keys(schema: dict, prefix: str = "") -> Iterator[str]:
    yield from (f"{prefix.rstrip('.')}={word}" for word in schema.get("enum", ()))
    for name, inner in schema.get("properties", {}).items():
        if name != "value":
            yield prefix + name
            yield from _schema_keys(inner, f"{prefix}{name}.")
    # The second form of a library's value only adds its source.
    forms = [form for form in schema.get("anyOf", ()) if "value" not in form.get("required", ())]
    for inner in (schema.get("items"), schema.get("additionalProperties"), *forms):
        if isinstance(inner, dict):
            yield from _schema_keys(inner, prefix)


def _json_keys(value, prefix: str = "") -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from _json_keys(item, prefix)
    elif isinstance(value, dict):
        by_data = prefix.rstrip(".").rpartition(".")[2] in _NAMED_BY_DATA
        for name, item in value.items():
            key = prefix + ("*" if by_data else name)
            yield key
            yield from _json_keys(item, f"{key}.")


def recorded() -> dict[str, list[str]]:
    return json.loads(RECORD.read_text())


if __name__ == "__main__":
    old = recorded() if RECORD.exists() else {}
    new = declared() | {line: output_keys(line) for line in SAMPLES}
    merged = {group: sorted({*old.get(group, ()), *new.get(group, ())}) for group in old | new}
    RECORD.write_text(json.dumps(merged, indent=0) + "\n")
