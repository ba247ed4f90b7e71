"""The pieces that the reports of iFIT, accel and qualify share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from solderrel.design.heating import is_heated
from solderrel.design.inline_conditions import is_inline
from solderrel.design.inputs import Input, Inputs
from solderrel.design.load import Load
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.mission_words import phase_words
from solderrel.engine.shown import Range, shown_load
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import cycle_of, in_a_chamber
from solderrel.mechanisms.thermal_fatigue.subject import Subject
from solderrel.render.life_words import LifeScale, life_scale
from solderrel.render.load_blocks import load_words
from solderrel.units import DAY, LENGTH, MINUTE
from solderrel.words import number, percent

SAME_ASSEMBLY = (
    "Test and product must share solder, finish, lands and coating. No law has been checked "
    "against field returns."
)
_MOST_LOADS = 5


def marked(words: str, given: Input | None) -> str:
    """Add "(default)" to what the user did not state."""
    return words if given and given.origin != "default" else f"{words} (default)"


def condition_facts(label: str, name: str, loads: Sequence[Load]) -> list[tuple[str, str]]:
    """Describe a condition, with a line for each of a few loads."""
    if len(loads) > _MOST_LOADS:
        largest = max(load.swing for load in loads)
        return [(label, f"{name[:60]}: {len(loads)} kinds of cycle, of up to {largest:.3g} K")]
    if len(loads) == 1:
        return [(label, _cycle_words(loads[0], name))]
    return [(label, name), *(("", _cycle_words(load, load.name)) for load in loads)]


def case_facts(
    subject: Subject, inputs: Inputs, result: VendorTest | None
) -> list[tuple[str, str]]:
    """Say what was tested, and where it serves."""
    loads, test = subject.assembly.loads, in_a_chamber(inputs["test.condition"].value)
    own = len(loads) - len(subject.extras)
    field = condition_facts("Field", subject.environment, loads[:own])
    if subject.assembly.phases:
        sentences = phase_words(replace(subject.assembly, loads=loads[:own]))
        field = [("" if row else "Field", words) for row, words in enumerate(sentences)]
    inputs = subject.with_boards(inputs)
    boards = f"test {_board_words(inputs, 'test.board_')}; product {_board_words(inputs, 'board.')}"
    return [
        *(
            [("Tested" if subject.is_board else "Part", _part_words(subject, inputs))]
            if "family" in inputs
            else []
        ),
        *field,
        *(("Extra", _cycle_words(load, load.name)) for load in loads[own:]),
        ("Test", marked(_cycle_words(test, test.name), inputs["test.condition"])),
        *([("Result", result.summary())] if result else []),
        ("Boards", boards),
        ("Solder", marked(inputs["solder"].value, inputs["solder"])),
    ]


def law_words(law: str, subject: Subject) -> str:
    """Name what carries the test, and say if it is the default."""
    return law if subject.law else f"{law}, the part's own life model (default)"


def factor_words(cycles_factor: float, time_factor: float) -> str:
    """Say what the test is worth in the field."""
    return (
        f"one test cycle is worth {number(cycles_factor)} in the field, and one test day "
        f"{number(time_factor)} days"
    )


def field_years(subject: Subject, years: float | None) -> str:
    """Write a life in years, no further than it can be believed."""
    return LifeScale(longest=life_scale(subject.assembly).longest).life(years)


def share_range(ends: Range) -> str:
    """Write a range of fractions."""
    return f"{percent(ends.low, 2)} to {percent(ends.high, 2)}"


def once_each(messages: Iterable[str]) -> list[str]:
    """Drop repeats, and keep the order."""
    return list(dict.fromkeys(messages))


def _part_words(subject: Subject, inputs: Inputs) -> str:
    words = inputs["package" if "package" in inputs else "family"].value
    if is_heated(inputs):
        words += ", heated in service"
    if subject.is_typed:
        return marked(words, inputs["family"])
    if subject.is_board:
        return f"the whole board of {subject.assembly.source}, with {len(subject.refs):,} parts"
    return f"{subject.refs[0]} of {subject.assembly.source}: {words}"


def _cycle_words(load: Load, name: str) -> str:
    words = load_words(shown_load(load)).removeprefix(f"{load.name}: ")
    duration = float(cycle_of(load).duration)
    if abs(duration * load.per_day / DAY - 1) > 1e-3:
        words += f", {number(duration / MINUTE)} min long"
    return words if is_inline(name) else f"{name}: {words}"


def _board_words(inputs: Inputs, prefix: str) -> str:
    thickness, layers = inputs[f"{prefix}thickness"], inputs.get(f"{prefix}copper_layers")
    words = marked(LENGTH.format(thickness.value), thickness)
    return f"{words}, {layers.value} layers" if layers else words
