"""The pieces of a prediction that the terminal, Markdown and the HTML report share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from solderrel.design.assembly import Skipped
from solderrel.engine.mission_words import heat_words, phase_words
from solderrel.engine.prediction import ModelLife, PartPrediction, Prediction
from solderrel.render.document import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Row,
    Table,
)
from solderrel.render.life_words import (
    LONGEST_YEARS,
    LifeScale,
    allowed,
    identity,
    kind,
    life_scale,
    refs,
    years,
)
from solderrel.render.load_blocks import load_words
from solderrel.render.skip_words import skip_label, skip_tally, skip_words
from solderrel.words import MISSING, count, percent, rounded_percent, some_of

_MOST_LOADS_LISTED = 4
_LEAST_SHARE = 0.005
_ASSUMED = " (assumed)"
_IDENTITY = ("Value", "Part number")


def setting(prediction: Prediction) -> Facts:
    """Say what was assessed, under what and by what."""
    assembly = prediction.assembly
    pairs = [subject(prediction), *labelled("Source", filter(None, [assembly.citation]))]
    pairs += labelled("Loads", mission(prediction))
    if prediction.parts:
        pairs.append(("Basis", basis(prediction)))
    return Facts([*pairs, ("Parts", tally(prediction)), *labelled("Also", _others(prediction))])


def _others(prediction: Prediction) -> Iterator[str]:
    """Count the sites that are no parts."""
    refs = {part.ref for part in prediction.parts}
    amounts = Counter(site.design.mechanism for site in prediction.sites if site.ref not in refs)
    for mechanism, amount in amounts.items():
        is_chain = mechanism.counts_weakest_only and amount > 1
        weakest = "; only the weakest adds to the board's risk" if is_chain else ""
        yield f"{count(amount, 'group')} of {mechanism.subject}{weakest}"


def subject(prediction: Prediction) -> tuple[str, str]:
    """Name the file, or the part that options described."""
    return ("File", prediction.source) if prediction.source else ("Part", prediction.name)


def labelled(label: str, lines: Iterable[str]) -> list[tuple[str, str]]:
    """Return facts of several lines under one label."""
    return [("" if place else label, line) for place, line in enumerate(lines)]


def mission(prediction: Prediction) -> list[str]:
    """Say what the board goes through: a few plain loads one by one, or else the phases."""
    loads, assembly = prediction.loads, prediction.assembly
    if assembly.phases or len(loads) > _MOST_LOADS_LISTED:
        lines = phase_words(assembly)
    else:
        lines = list(map(load_words, loads))
    if len(prediction.phases) > 1:
        shares = (f"{each.name} {percent(each.damage_share, 2)}" for each in prediction.phases)
        lines.append(f"Shares of the damage: {', '.join(shares)}.")
    return [*lines, *heat_words(assembly, prediction.parts)]


def basis(prediction: Prediction) -> str:
    """Name the solder, the scatter and the model, and mark what was only assumed."""
    parts = prediction.parts
    return "; ".join(
        (
            _by_part(parts, lambda part: _stated(part, "solder", f"{part.solder} solder")),
            _by_part(parts, _distribution),
            _by_part(parts, _method),
        )
    )


def tally(prediction: Prediction) -> str:
    """Count the parts, and those that have no life."""
    skipped = [each for each in prediction.skipped if each.kind not in ("no-joint", "not-covered")]
    return ", ".join([f"{len(prediction.parts):,} assessed", *skip_tally(skipped)])


def parts_table(
    prediction: Prediction,
    groups: Sequence[Sequence[PartPrediction]],
    *,
    most_refs: int = 1,
    with_identity: bool = False,
    with_characteristic: bool = False,
    details: Callable[[Sequence[PartPrediction]], Sequence[Block]] = lambda _: (),
) -> Table:
    """Rank the parts, those that alone miss the target marked."""
    scale = life_scale(prediction.assembly)
    known = [identity(group) for group in groups] if with_identity else []
    filled = [place for place in range(2) if any(texts[place] for texts in known)]
    columns: list[Column | str] = ["Part", "Kind", *(_IDENTITY[place] for place in filled)]
    with_characteristic |= scale.unit == "cycles"
    # A terminal has room for one of the two.
    with_share = len(prediction.sites) > 1 and (with_identity or not with_characteristic)
    columns += life_columns(prediction, scale, with_characteristic)
    columns += [Column("Share\nof risk")] if with_share else []
    rows = []
    for row, group in enumerate(groups):
        part, share = group[0], sum(each.failure_share for each in group)
        cells = [refs(group, most_refs), kind(part), *(known[row][place] for place in filled)]
        cells += life_cells(part, scale, with_characteristic)
        if with_share and part.design.mechanism.counts_weakest_only and not share:
            cells.append(MISSING)
        elif with_share:
            cells.append(rounded_percent(share) if share >= _LEAST_SHARE else "<1 %")
        rows.append(Row(cells, "bad" if prediction.misses_alone(part) else "plain", details(group)))
    return Table(columns, rows)


def life_columns(
    prediction: Prediction, scale: LifeScale, with_characteristic: bool = True
) -> list[Column]:
    """Return the columns that `life_cells` fills."""
    service = prediction.assembly.target.years
    columns = [Column(scale.title("63.2 %"))] if with_characteristic else []
    columns += [Column(scale.title(allowed(prediction))), Column("Its 90 %\nrange")]
    return [*columns, Column(f"Failed in\n{scale.stated(service)}")] if service else columns


def life_cells(
    life: PartPrediction | ModelLife, scale: LifeScale, with_characteristic: bool = True
) -> list[str]:
    cells = [scale.life(life.characteristic_years)] if with_characteristic else []
    cells += [scale.life(life.years_to_target), scale.span(life.years_to_target_range)]
    return cells if life.fraction_failed is None else [*cells, percent(life.fraction_failed)]


def models_table(prediction: Prediction, groups: Sequence[Sequence[PartPrediction]]) -> Table:
    """Set the models side by side."""
    scale = life_scale(prediction.assembly)
    # Models that all say "over 100" could not be told apart.
    scale = replace(scale, longest=max(scale.longest, LONGEST_YEARS))
    rows = [
        ["" if place else refs(group), life.model, *life_cells(life, scale)]
        for group in groups
        for place, life in enumerate(group[0].models or ())
    ]
    return Table(["Part", "Model", *life_columns(prediction, scale)], rows)


def worst_load_sentence(prediction: Prediction) -> str:
    """Name the cycle that damages the worst part most, where there is a choice."""
    worst = prediction.sites[0] if prediction.sites else None
    if not (worst and worst.worst_load and len(worst.loads) > 1):
        return ""
    load = worst.worst_load
    return f"Worst cycle: {load.name} ({percent(load.damage_share, 2)} of {worst.ref}'s damage)."


def unassessed(prediction: Prediction) -> Iterator[Block]:
    """List the parts that have no life but should, those waived, and what is not covered."""
    for wanted in ("unassessed", "waived", "not-covered"):
        by_reason = skipped_by_reason(
            each for each in prediction.skipped if skip_label(each) == wanted
        )
        if by_reason:
            yield Heading(skip_words(wanted).capitalize())
            yield Bullets(
                [f"{some_of(names)}: {reason}" for (_, reason), names in by_reason.items()]
            )


def skipped_by_reason(skipped: Iterable[Skipped]) -> dict[tuple[str, str], list[str]]:
    """Group skipped references by kind and reason."""
    groups: dict[tuple[str, str], list[str]] = {}
    for each in skipped:
        groups.setdefault((skip_label(each), each.reason), []).append(each.ref)
    return groups


def _stated(part: PartPrediction, key: str, words: str) -> str:
    return words + _ASSUMED if part.working.stated[key].origin == "default" else words


def _method(part: PartPrediction) -> str:
    is_own = part.law in (None, part.model)
    return f"{part.model} model" if is_own else f"test carried by the law {part.law}"


def _distribution(part: PartPrediction) -> str:
    shape = f"Weibull shape {part.beta:g}"
    if part.failure_free_years is None:
        return _stated(part, "beta", shape)
    return f"{shape} after {years(part.failure_free_years)} failure-free years"


def _by_part(parts: Sequence[PartPrediction], describe: Callable[[PartPrediction], str]) -> str:
    """Give the most usual value, then the parts that differ."""
    groups: dict[str, list[str]] = {}
    described = [describe(part) for part in parts]
    defaults = {words.removesuffix(_ASSUMED): words for words in described if _ASSUMED in words}
    for part, words in zip(parts, described, strict=True):
        groups.setdefault(defaults.get(words, words), []).append(part.ref)
    usual, *others = sorted(groups, key=lambda words: -len(groups[words]))
    exceptions = [f"{words} for {some_of(groups[words], 3)}" for words in others]
    return f"{usual}, but {some_of(exceptions, 4)}" if exceptions else usual
