"""Results that ``predict`` stored as JSON."""

import json
import math
import sys
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from solderrel.commands.predict.baseline import Baseline, StoredPart
from solderrel.errors import InputError
from solderrel.formats.text import MEGABYTE, read_text
from solderrel.formats.versions import check_format

MAX_RESULT_BYTES = 250 * MEGABYTE
_FIX = 'Write one with "solderrel predict FILE --output baseline.json".'
_Years = Annotated[float | None, Field(ge=0)]


class _Stored(BaseModel):
    model_config = ConfigDict(strict=True)


class _Input(_Stored):
    value: Any
    unit: str | None = None


class _Part(_Stored):
    ref: str
    characteristic_years: _Years
    years_to_target: _Years
    inputs: dict[str, _Input] = Field(default_factory=dict)
    stated: dict[str, Any] = Field(default_factory=dict)


class _Skipped(_Stored):
    ref: str
    kind: str


class _Target(_Stored):
    max_failed: float


class _BoardResult(_Stored):
    years_to_target: _Years = None


class _Assembly(_Stored):
    name: str
    source: str
    verdict: str
    target: _Target | None = None
    board: _BoardResult | None = None
    loads: list[Any] | None = None
    loads_digest: str | None = None
    parts: list[_Part]
    skipped: list[_Skipped]
    least_margins: dict[str, Annotated[float, Field(ge=0)]]

    @model_validator(mode="before")
    @classmethod
    def _with_other_sites(cls, stored: Any) -> Any:
        """Each other mechanism has a key of its own: for sites like the parts, or for a margin."""
        if not (isinstance(stored, dict) and isinstance(stored.get("parts"), list)):
            return stored
        lists = (each for key, each in stored.items() if key != "parts" and isinstance(each, list))
        sites = [
            site
            for each in lists
            for site in each
            if isinstance(site, dict) and site.keys() >= {"ref", "characteristic_years"}
        ]
        margins = {
            key: each["margin"]
            for key, each in stored.items()
            if key != "baseline" and isinstance(each, dict) and each.get("margin") is not None
        }
        return {**stored, "parts": [*stored["parts"], *sites], "least_margins": margins}


class _Result(_Stored):
    version: str
    digits: Annotated[int | None, Field(ge=1, le=17)] = None
    assemblies: Annotated[list[_Assembly], Field(min_length=1)]


def read_baselines(path: Path) -> list[Baseline]:
    """Return each assembly of a stored result that was assessed."""
    result = _parsed(path)
    sound = [each for each in result.assemblies if each.verdict != "error"]
    if not sound:
        raise InputError("records only errors", _FIX, file=path)
    return [
        Baseline(
            file=str(path),
            version=result.version,
            name=each.name,
            source=each.source,
            max_failed=each.target.max_failed if each.target else None,
            loads=each.loads,
            parts={part.ref: _stored_part(part) for part in each.parts},
            skipped={skipped.ref: skipped.kind for skipped in each.skipped},
            board_years=_board_years(each),
            least_margins=each.least_margins,
            digits=result.digits,
            loads_digest=each.loads_digest,
        )
        for each in sound
    ]


def _board_years(assembly: _Assembly) -> float | None:
    if not (assembly.board and assembly.parts):
        return None
    return math.inf if assembly.board.years_to_target is None else assembly.board.years_to_target


def _parsed(path: Path) -> _Result:
    text = read_text(path, limit=MAX_RESULT_BYTES)
    try:
        document = json.loads(text, object_hook=_pruned)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}"
        raise InputError(f"not valid JSON ({error.msg})", _FIX, file=path, place=place) from None
    except RecursionError:
        cause = f"is nested too deeply: the limit is about {sys.getrecursionlimit():,} levels"
        raise InputError(cause, _FIX, file=path) from None
    except ValueError:
        raise InputError("is not a result of predict", _FIX, file=path) from None
    if not isinstance(document, dict) or "assemblies" not in document:
        raise InputError("is not a result of predict", _FIX, file=path)
    check_format(document.get("format"), path)
    try:
        return _Result.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"]))
        cause = f"is not as predict writes it ({fault['msg'].lower()})"
        raise InputError(cause, _FIX, file=path, place=place) from None


def _pruned(table: dict[str, Any]) -> dict[str, Any] | None:
    # A part's loads and the notes are most of a result, and no comparison needs them.
    table.pop("note", None)
    return None if "damage_share" in table else table


def _stored_part(part: _Part) -> StoredPart:
    lives = (part.characteristic_years, part.years_to_target)
    characteristic, to_target = (math.inf if life is None else life for life in lives)
    inputs = {key: (given.value, given.unit or "") for key, given in part.inputs.items()}
    inputs |= {key: (value, "") for key, value in part.stated.items()}
    return StoredPart(characteristic, to_target, inputs)
