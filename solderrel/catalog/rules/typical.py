"""What a kind of part is like at its size, from the typical parts that its entry lists."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from solderrel.catalog.batch import PartBatch, Rule, assumed, size
from solderrel.catalog.entries import TYPICAL, Entry
from solderrel.catalog.part_kinds import family_of, typical_sizes
from solderrel.design.inputs import Input

_SHARES_OF_BODY = ("die", "tab")


def kind_of(parts: PartBatch) -> Entry | None:
    """Return the parts' kind, unless another family was stated, which has its own rules."""
    if not parts.given("kind"):
        return None
    kind = parts.catalog.entry("kind", parts.value("kind"))
    return kind if family_of(kind) == parts.family else None


def has_typical(parts: PartBatch, key: str) -> bool:
    """Return whether the parts' kind gives a key."""
    kind = kind_of(parts)
    return kind is not None and key in typical_sizes(kind)


def has_tab(parts: PartBatch) -> bool:
    """Return whether one large land is the joint that is assessed."""
    return parts.family == "qfn" and (parts.given("tab") or has_typical(parts, "tab"))


def typical(parts: PartBatch, key: str) -> Input:
    """Interpolate on the body's longer side. A die and a tab keep their share of the body."""
    kind = kind_of(parts)
    assert kind is not None
    columns, note = typical_sizes(kind), f"typical of the kind {kind.name} at this size"
    first, second = parts.sides("body")
    between = partial(np.interp, np.maximum(first, second), columns["body"][:, 0])
    if key not in _SHARES_OF_BODY:
        return assumed(between(columns[key]), note)
    along, across = map(between, (columns[key] / columns["body"]).T)
    is_first = first >= second
    shares = np.where(is_first, along, across), np.where(is_first, across, along)
    return assumed(size(shares[0] * first, shares[1] * second), note)


def with_typical(rules: Mapping[str, Rule]) -> dict[str, Rule]:
    """Return the rules, each giving way to what a part's kind lists."""

    def rule(key: str, parts: PartBatch) -> Input:
        if has_typical(parts, key) and not (key == "thickness" and parts.given("layers")):
            return typical(parts, key)
        if key not in rules:
            parts.refuse(f"needs {key}")
        return rules[key](parts)

    return {**rules, **{key: partial(rule, key) for key in TYPICAL.keys if key != "body"}}
