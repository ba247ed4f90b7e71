"""The verdict: from lives, margins and doubts to one word that an engineer can sign."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, TypeAlias, get_args

import numpy as np

from solderrel.arrays import Array
from solderrel.design.assembly import Skipped, Target
from solderrel.engine.assessment import Assessment
from solderrel.engine.mechanism import Finding
from solderrel.engine.target import is_within
from solderrel.errors import quote
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice, Topic, doubts_among
from solderrel.roots import increasing_root
from solderrel.stats.demonstration import round_up
from solderrel.words import count, some_of

Verdict: TypeAlias = Literal["pass", "fail", "incomplete", "no-target", "error"]
Certainty: TypeAlias = Literal["clear", "marginal"]
Answer: TypeAlias = Literal["fail", "cannot-tell", "pass"]
"""What one mechanism's evidence says, before any doubt; the worst first."""

CLEAR_CHANCE = 0.8
"""A pass or a fail is clear when it has at least this chance of being right."""
_LONGEST_TEST_FACTOR = 1e6


class Dispute(Doubt):
    """Another law gives another verdict. Unlike other doubts, it stops a fail too."""


@frozen
class Judgement:
    """A verdict, with the chance and the doubts behind it."""

    verdict: Verdict
    headline: str
    """The verdict in capitals, with its scope: ``PASS, 43 parts waived``."""
    certainty: Certainty | None = None
    chance: float | None = None
    """That the lives meet the target."""
    doubts: tuple[Doubt, ...] = ()
    accepted_doubts: tuple[Doubt, ...] = ()
    notices: tuple[Notice, ...] = ()
    scope: str = ""
    """What the headline says after the verdict: ``43 parts waived``."""
    deciding: Finding | None = None
    """The finding whose answer is worse than that of the lives, if one is."""


def judge(
    board: Assessment | None,
    target: Target,
    *,
    notices: Iterable[Notice] = (),
    skipped: Sequence[Skipped] = (),
    findings: Sequence[Finding] = (),
) -> Judgement:
    """Judge a board in one case, with the margins of other mechanisms. The worst decides.

    Every `Doubt` among the ``notices`` stops a pass, unless the target accepts it.
    """
    answers = list(map(answer_of, findings))
    certainty: Certainty | None = None
    chance, misses, too_short = None, False, []
    if board and target.years:
        chance = board.uncertainty.chance(target.years).item()
        misses = not is_within(board.central_hazard, target).item()
        certainty = "clear" if (1 - chance if misses else chance) >= CLEAR_CHANCE else "marginal"
        answer = answer_of_lives(board)
        if answer != "pass":
            too_short = list(_too_short_tests(board))
        answers.append("cannot-tell" if too_short else answer)

    notices = list(notices)
    provisos = [each.proviso for each in notices if each.proviso and "fail" not in answers]
    unassessed = list(_unassessed(skipped))
    found = [*unassessed, *doubts_among(notices)]
    accepted = tuple(dict.fromkeys(each for each in found if each.code in target.accept))
    # A test that was too short cannot be accepted: it shows nothing either way.
    doubts = (*too_short, *dict.fromkeys(each for each in found if each not in accepted))
    verdict: Verdict
    if any(isinstance(each, Dispute) for each in doubts):
        verdict, word = "incomplete", "CANNOT TELL"
    elif "fail" in answers:
        is_marginal = misses and certainty == "marginal" and "fail" not in answers[:-1]
        verdict, word = "fail", "MARGINAL FAIL" if is_marginal else "FAIL"
    elif "cannot-tell" in answers:
        verdict, word = "incomplete", "CANNOT TELL"
    elif not (board or findings) or set(unassessed) & set(doubts) or (answers and doubts):
        verdict, word = "incomplete", "INCOMPLETE"
    elif board and not target.years:
        verdict, word = "no-target", "NO TARGET"
    else:
        verdict, word = "pass", "MARGINAL PASS" if certainty == "marginal" else "PASS"
    scope = ", ".join((*_scope(board, skipped, accepted), *provisos))
    return Judgement(
        verdict=verdict,
        headline=headline_of(word, scope),
        scope=scope,
        certainty=certainty,
        chance=chance,
        doubts=doubts,
        accepted_doubts=accepted,
        notices=tuple(_idle_acceptances(target, accepted, doubts)),
        deciding=_deciding(findings, answers),
    )


def headline_of(word: str, scope: str) -> str:
    """Return a verdict in capitals, followed by any limits to its scope."""
    return f"{word}, {scope}" if scope else word


def answer_of(finding: Finding) -> Answer:
    """Return what a margin says."""
    low, high = finding.undecided
    return "pass" if finding.margin > high else "cannot-tell" if finding.margin >= low else "fail"


def _deciding(findings: Sequence[Finding], answers: Sequence[Answer]) -> Finding | None:
    """``answers`` are those of the findings, then any of the lives."""
    worst = min(answers, key=get_args(Answer).index, default="pass")
    if worst in answers[len(findings) :] or not findings:
        return None
    return findings[answers.index(worst)]


def answer_of_lives(board: Assessment) -> Answer:
    """Return what the lives of a board in one case say of its target."""
    target = board.service.target
    if board.meets_target.item():
        return "pass"
    is_only_unlikely = is_within(board.central_hazard, target).item() and target.chance is None
    return "cannot-tell" if is_only_unlikely else "fail"


def _too_short_tests(board: Assessment) -> Iterator[Doubt]:
    """Yield a doubt if the board would not fail but for lives that are only lower bounds."""
    survived = [board.working(place).survived_cycles for place in range(len(board.designs))]
    bounded = np.array([cycles is not None for cycles in survived])
    if not bounded.any():
        return

    exponents = np.array([board.working(place).test_exponent for place in range(len(survived))])

    def longer(log_factor: Array | float) -> Assessment:
        return board.with_lives_times(np.where(bounded, np.exp(exponents * log_factor), 1.0))

    def surplus(log_factor: Array) -> Array:
        return np.log(longer(log_factor).margin[0])

    longest = np.log(_LONGEST_TEST_FACTOR)
    at_best = answer_of_lives(longer(longest))
    if at_best == "fail":
        return
    tests = [(board.designs[place].ref, cycles) for place, cycles in enumerate(survived) if cycles]
    whose = f" of {some_of([ref for ref, _ in tests])}" if len(survived) > 1 else ""
    message = f"Nothing failed in the test{whose}, so the life is only known to be at least this."
    if at_best == "pass":
        factor = float(np.exp(increasing_root(surplus, 0.0, longest)))
        needs = [
            f"{round_up(cycles * factor):,} cycles ({round_up(cycles * (factor - 1)):,} more)"
            + (f" for {ref}" if len(tests) > 1 else "")
            for ref, cycles in tests
        ]
        message += f" To show the target, the same samples must survive {some_of(needs)}."
    yield Doubt("test-too-short", message, Topic.OWN_TEST)


def _unassessed(skipped: Sequence[Skipped]) -> Iterator[Doubt]:
    if refs := [each.ref for each in skipped if each.kind == "unassessed"]:
        yield Doubt(
            "unassessed-parts",
            f"{count(len(refs), 'part')} could not be assessed: {some_of(refs, 3)}. Describe or "
            'waive each in an assembly file; "solderrel import BOARD -o FILE.toml" starts one.',
            Topic.OTHER_PARTS,
        )


def _scope(
    board: Assessment | None, skipped: Sequence[Skipped], accepted: Sequence[Doubt]
) -> Iterator[str]:
    for kind, words in (("unassessed", "not assessed"), ("waived", "waived")):
        if amount := sum(each.kind == kind and not each.is_copy for each in skipped):
            yield f"{count(amount, 'part')} {words}"
    yield from (f"{each.ref} not covered" for each in skipped if each.kind == "not-covered")
    places = range(len(board.designs)) if board else ()
    for key in dict.fromkeys(
        key for place in places if board for key in board.working(place).left_out
    ):
        yield f"{key.removeprefix('board.').replace('mirrored', 'mirrored mounting')} not included"
    if accepted:
        yield f"{count(len(accepted), 'doubt')} accepted"


def _idle_acceptances(
    target: Target, accepted: Sequence[Doubt], doubts: Sequence[Doubt]
) -> Iterator[Notice]:
    for code in target.accept:
        if any(code == each.code for each in doubts):
            yield Notice("not-accepted", f"The doubt {quote(code)} cannot be accepted.")
        elif all(code != each.code for each in accepted):
            yield Notice("not-accepted", f"No doubt {quote(code)} arose, so none is accepted.")
