"""One part's inputs and steps, as ``explain`` and the HTML report show them."""

import textwrap
from collections.abc import Callable, Iterator, Sequence

from solderrel.commands.explain.analysis import ModelCard, ShownWorking
from solderrel.design.inputs import Input
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Quantity, Size, Whole
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.render.document import Block, Column, Facts, Row, Table, Text
from solderrel.render.life_words import allowed, span, years
from solderrel.words import as_text, count, number, percent, stated_years

ORIGINS = (
    "Origins: user, typed by you; file, read from the board; catalog; derived, computed from "
    "other inputs; default, assumed."
)
_LIFE = "Characteristic (63.2 %) life of the part, N"
_DIGITS = 4
_STEP_WIDTH = 70
_VALUE_WIDTH = 12


def worst_loads(part: PartPrediction, most: int) -> list[int]:
    """Return the positions of the loads that damage a part most, worst first."""
    return sorted(range(len(part.loads)), key=lambda load: -part.loads[load].damage_share)[:most]


def model_facts(model: ModelCard, part: PartPrediction | None = None) -> Facts:
    """Name a model's source, and say how far it was checked, for one part if given."""
    pairs = [
        ("Model", f"{model.name}: {model.title}"),
        ("Source", model.source),
        ("Checked on", model.validated_range),
        ("Range from", model.range_basis),
    ]
    return Facts([*pairs, ("This part", validation_words(part))] if part else pairs)


def validation_words(part: PartPrediction) -> str:
    """Say whether measured lives stand behind this kind of part."""
    checked = part.validation
    words = f"validated on {count(checked.tests, 'test')}" if checked.validated else "not validated"
    return f"{words}; {checked.note}" if checked.note else words


def inputs_table(part: PartPrediction, named: Callable[[str], str] = str) -> Table:
    """List every input that bears on the result, the assumed ones marked."""
    rows = [
        Row(
            [named(key), value_words(key, given), given.origin, given.note],
            "warning" if given.origin == "default" else "plain",
        )
        for key, given in part.working.used.items()
    ]
    return Table(["Input", "Value", "Origin", "Source or rule"], rows)


def steps_table(working: ShownWorking, loads: Sequence[int]) -> Table:
    """List a model's steps, with a column for each of some loads."""
    width = _STEP_WIDTH - _VALUE_WIDTH * len(loads)
    rows = [
        [
            "\n  ".join([step.label, *textwrap.wrap(step.formula, width)]),
            *(number(step.values[load], _DIGITS) for load in loads),
            step.unit or "",
        ]
        for step in working.steps
    ]
    lives = [number(working.loads[load].characteristic_cycles, _DIGITS) for load in loads]
    names = [Column(_heading(working.loads[load].name)) for load in loads]
    last = [_LIFE, *lives, "cycles"]
    has_life = any(row[1:-1] == lives for row in rows)
    return Table(["Step", *names, "Unit"], rows if has_life else [*rows, last])


def wide_steps_table(working: ShownWorking, load: int) -> Table:
    """List a model's steps under one load, where there is room for a column of formulas."""
    rows = [
        [step.label, step.formula, number(step.values[load], _DIGITS), step.unit or ""]
        for step in working.steps
    ]
    life = number(working.loads[load].characteristic_cycles, _DIGITS)
    if not any(row[2] == life for row in rows):
        rows.append([_LIFE, "", life, "cycles"])
    return Table(["Step", "Rule", Column("Value"), "Unit"], rows)


def miner_sum(working: ShownWorking, loads: Sequence[int]) -> Iterator[Block]:
    """List the terms of Miner's sum for some loads."""
    rows = []
    for load in (working.loads[position] for position in loads):
        cycles, damage, when = (
            (load.cycles_per_year, load.damage_per_year, "a year")
            if load.cycles_per_year
            else (load.cycles_once, load.damage_once, "once")
        )
        values = (cycles, load.characteristic_cycles, damage)
        cells = [number(value, _DIGITS) for value in values]
        rows.append([load.name, when, *cells, percent(load.damage_share)])
    titles = ("Cycles, n", "Life, N", "Damage, n/N", "Share")
    yield Table(["Load", "Comes", *map(Column, titles)], rows)
    if hidden := len(working.loads) - len(loads):
        yield Text(f"The sum includes {count(hidden, 'lighter load')}; JSON lists all.", "quiet")


def service_table(prediction: Prediction, part: PartPrediction, working: ShownWorking) -> Table:
    """List the steps from damage to years and to the fraction failed."""
    stated, service = part.working.stated, prediction.assembly.target.years
    start = "D0 + " if working.damage_once else ""
    damage = f"{start}d t"
    last = prediction.phases[-1] if len(prediction.phases) > 1 else None
    if last:
        damage = f"D1 + d (t - {last.start_years:g})"
    worn = f"({damage} - r)/(1 - r)" if "failure_free" in stated else damage
    law = f"F(t) = 1 - exp(-({worn})^{part.beta:g})"
    if "redundancy.joints" in stated:
        law += ", then the redundancy of its joints"
    if "intrinsic_fit" in stated:
        law += ", with its constant rate"
    steps = [("Damage a year, d", "sum of n/N", number(working.damage_per_year, _DIGITS))]
    if last:
        before = number(working.damage_before_last_phase, _DIGITS)
        steps = [
            (f"Damage as {last.name} begins, D1", "earlier phases: n/N x years", before),
            (f"Damage a year in {last.name}, d", *steps[0][1:]),
        ]
    elif working.damage_once:
        steps.append(("Initial damage, D0", "sum of n/N", number(working.damage_once, _DIGITS)))
    low, high = part.range_factors.low, part.range_factors.high
    steps += [
        ("Years to 63.2 % failed", f"{damage} = 1", years(part.characteristic_years, _DIGITS)),
        (f"Years to {allowed(prediction)} failed", law, years(part.years_to_target, _DIGITS)),
        ("Its range", f"N x {low:.3g} to N x {high:.3g}", span(part.years_to_target_range)),
    ]
    if service:
        steps.append((f"Failed at {stated_years(service)}", "F(t)", percent(part.fraction_failed)))
    return Table(["Of one part", "Rule", Column("Value")], steps)


def value_words(key: str, given: Input) -> str:
    """Write an input with its unit, and any tolerance."""
    kind = KEYS[key].kind
    if not isinstance(kind, Quantity) or isinstance(kind, Whole):
        return as_text(kind.written(given.value))
    sides = dict.fromkeys(given.value if isinstance(kind, Size) else [given.value])
    text = " x ".join(f"{float(f'{kind.dimension.shown(side):.4g}'):.12g}" for side in sides)
    limits = " to ".join(f"{kind.dimension.shown(end):.4g}" for end in given.limits or ())
    return f"{text} {kind.unit or ''}".rstrip() + (f" ({limits})" if limits else "")


def _heading(name: str) -> str:
    return "\n".join(textwrap.wrap(name, _VALUE_WIDTH - 2, max_lines=4, placeholder=".."))
