"""A baseline to keep in version control: a line for each part, and only what a gate compares."""

import hashlib
import json
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from solderrel.commands.predict.baseline import COMPACT_DIGITS, load_numbers, rounded
from solderrel.design.inputs import ShownInput
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.render.json_format import plain
from solderrel.version import FORMAT, __version__

_DIGEST_LETTERS = 12


def compact_baseline(predictions: Sequence[Prediction]) -> str:
    """Write JSON in which a change to one part is a change to one line."""
    assemblies = ",\n".join("\n".join(_lines(each)) for each in predictions)
    head = _json({"format": FORMAT, "version": __version__, "digits": COMPACT_DIGITS})
    return f'{head[:-1]}, "assemblies": [\n{assemblies}\n]}}\n'


def loads_digest(prediction: Prediction) -> str:
    """Return a mark that changes with the loads, of which a log has hundreds."""
    loads = [load_numbers(_short(plain(load))) for load in prediction.loads]
    return hashlib.sha256(_json(loads).encode()).hexdigest()[:_DIGEST_LETTERS]


def is_kept(key: str, given: ShownInput) -> bool:
    """Return whether an input is one that says why a life changed, in a few characters."""
    return given.origin in ("user", "file") and not key.endswith("layers")


def _lines(prediction: Prediction) -> Iterator[str]:
    facts = {
        "name": prediction.name,
        "source": Path(prediction.source).as_posix(),
        "verdict": prediction.verdict,
        "target": plain(prediction.target),
        "loads_digest": loads_digest(prediction),
        "board": {"years_to_target": _short(prediction.board.years_to_target)},
    }
    for key, finding in prediction.findings_by_key.items():
        facts[key] = {"margin": _short(finding.margin)}
    yield "{"
    yield from (f"  {_json(key)}: {_json(value)}," for key, value in facts.items())
    skipped = ({"ref": each.ref, "kind": each.kind} for each in prediction.skipped)
    yield f'  "parts": {_listed(list(map(_part, prediction.sites)))},'
    yield f'  "skipped": {_listed([each for each in skipped if each["kind"] != "no-joint"])}'
    yield "}"


def _part(part: PartPrediction) -> dict[str, Any]:
    return {
        "ref": part.ref,
        "years_to_target": _short(part.years_to_target),
        "characteristic_years": _short(part.characteristic_years),
        "stated": {
            key: _short(given.value)
            for key, given in sorted(part.inputs.items())
            if is_kept(key, given)
        },
    }


def _listed(rows: list[dict[str, Any]]) -> str:
    lines = (f"\n    {_json(row)}" for row in sorted(rows, key=lambda row: row["ref"]))
    return f"[{','.join(lines)}\n  ]"


def _short(value: Any) -> Any:
    return None if value == math.inf else rounded(value, COMPACT_DIGITS)


def _json(value: object) -> str:
    return json.dumps(plain(value))
