"""The pieces that the reports of iFIT, accel and qualify share."""

from collections.abc import Iterable, Iterator, Sequence

from solderrel.design.inputs import Input
from solderrel.design.load import Load, is_inline
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.shown import Range, shown_load
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import cycle_of, ductility_words
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case, Chain
from solderrel.physics.board_severity import Laminate
from solderrel.render.document import Block, Column, Heading, Table, Text, Tone
from solderrel.render.life_words import years
from solderrel.render.load_blocks import load_words
from solderrel.units import DAY, LENGTH, MINUTE
from solderrel.words import number, percent

ACCURACY = (
    "Source: Särkkä 2008. The model behind it gave 0.73 to 1.69 times the measured life in four "
    "tin-lead tests, up to 8 times in FIT. It has never been checked against field returns."
)
SAME_ASSEMBLY = (
    "Test and product must share solder, finish and land pattern. Coating, potting, underfill "
    "and mirrored mounting count only if the test had them; each can change life severalfold."
)
RANGE_BASIS = (
    "A range is meant to hold 90 %, from an assumed error in carrying a test to the field."
)
_MOST_LOADS = 5
_TONES: dict[str, Tone] = {
    **dict.fromkeys(("pass", "yes"), "good"),
    **dict.fromkeys(("fail", "no"), "bad"),
    **dict.fromkeys(("incomplete", "cannot-tell"), "warning"),
}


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


def case_facts(case: Case, result: VendorTest | None) -> list[tuple[str, str]]:
    """Say what was tested, and where it serves."""
    inputs = case.inputs
    test = marked(_cycle_words(case.test, case.test.name), inputs["test.condition"])
    boards = (
        f"test {_board_words(case, 'test.board_', case.test_board)}; "
        f"product {_board_words(case, 'board.', case.product_board)}"
    )
    pairs = [
        *condition_facts("Field", case.environment_name, case.environment),
        *(("Extra", _cycle_words(load, load.name)) for load in case.extra),
        ("Test", test),
        *([("Result", result.summary)] if result else []),
        ("Boards", boards),
        ("Solder", marked(case.method.solder.name, inputs["solder"])),
    ]
    if "family" in inputs:
        family, category = case.method.family, case.method.category.name
        words = family if family == category else f"{family}, in the category {category}"
        pairs.append(("Family", marked(words, inputs["family"])))
    return pairs


def chain_blocks(chain: Chain, test_cycles: float, life: float) -> Iterator[Block]:
    """Show each step from the test life to the field life, then each load's share."""
    steps = [
        ("  Characteristic life in the test", test_cycles, "cycles"),
        ("x Severity of the test's cycle against TC3", chain.test_cycle_severity, ""),
        ("x Severity of the test board against 2.35 mm", chain.test_board_severity, ""),
        ("= Life in that reference test", chain.reference_cycles, "cycles"),
        ("  The same at 45 K once a day about 45 C", chain.reference_years, "years"),
        ("x Environment factor", chain.environment_factor, ""),
        ("x Design factor, for extra cycles", chain.design_factor, ""),
        ("x Product board factor", chain.board_factor, ""),
        ("= Characteristic life in the field", life, "years"),
    ]
    yield Heading("From test to field")
    yield Table(
        ["Step", Column("Value"), ""],
        [(label, number(value, 4), unit) for label, value, unit in steps],
    )
    if len(chain.loads) > 1:
        worst = sorted(chain.loads, key=lambda load: -load.damage_share)[:_MOST_LOADS]
        yield Table(
            [
                "Load",
                Column("Cycles to\n63.2 %"),
                Column("Years\nalone"),
                Column("Share of\ndamage"),
            ],
            [
                (
                    load.name,
                    number(load.characteristic_cycles),
                    years(load.characteristic_years),
                    percent(load.damage_share),
                )
                for load in worst
            ],
        )


def acceleration_words(case: Case, chain: Chain) -> str:
    """Give the whole factor, with its model and constants."""
    kind = case.method.kind
    return (
        f"{number(chain.cycles_factor)} in cycles, {number(chain.time_factor)} in time; by "
        f"Engelmaier's stress-dependent model, {ductility_words(kind.ductility)}"
    )


def share_range(ends: Range) -> str:
    """Write a range of fractions."""
    return f"{percent(ends.low, 2)} to {percent(ends.high, 2)}"


def verdict_text(verdict: str, sentences: Iterable[str]) -> Text:
    """Return a verdict in capitals and in its tone, with its reasons."""
    words = f"{verdict.upper().replace('-', ' ')}: {' '.join(sentences)}"
    return Text(words, _TONES.get(verdict, "plain"))


def once_each(messages: Iterable[str]) -> list[str]:
    """Drop repeats, and keep the order."""
    return list(dict.fromkeys(messages))


def _cycle_words(load: Load, name: str) -> str:
    words = load_words(shown_load(load)).removeprefix(f"{load.name}: ")
    duration = float(cycle_of(load).duration)
    if abs(duration * load.per_day / DAY - 1) > 1e-3:
        words += f", {number(duration / MINUTE)} min long"
    return words if is_inline(name) else f"{name}: {words}"


def _board_words(case: Case, prefix: str, board: Laminate) -> str:
    words = marked(LENGTH.format(board.thickness), case.inputs[f"{prefix}thickness"])
    layers = case.inputs.get(f"{prefix}copper_layers")
    return f"{words}, {layers.value} layers" if layers else words
