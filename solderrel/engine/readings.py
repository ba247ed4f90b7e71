"""What the files leave open, such as a part's kind: would another reading change the verdict?"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from solderrel.design.board import restated
from solderrel.design.inputs import Inputs
from solderrel.engine.assessment import Assessment
from solderrel.engine.mechanism import Design
from solderrel.engine.target import margin_of
from solderrel.engine.verdict import answer_of_lives
from solderrel.frozen import frozen
from solderrel.notices import Doubt
from solderrel.words import some_of

_LEAST_SHARE = 0.05
"""Of what the worst reading adds to the board's failures; a part that adds less is not named."""
_SETTLE_THE_KIND = {"kind", "family", "package", "chip_type"}


@frozen
class OpenQuestion:
    """Other inputs that some sites may have, and the doubt to raise if that decides."""

    inputs: Inputs
    doubt: Doubt


def reading_doubts(board: Assessment) -> Iterator[Doubt]:
    """Yield a doubt for whatever is left open and decides the verdict of a board in one case."""
    if not board.service.target.years:
        return
    if board.meets_target.item():
        yield from (doubt for doubt, other in _as_worse_kinds(board, {}) if not other.meets_target)
    for doubt, other in _as_answered_otherwise(board):
        if answer_of_lives(other) != answer_of_lives(board):
            yield doubt


def other_readings(
    board: Assessment, varied: Mapping[int, Inputs]
) -> Iterator[tuple[Doubt, Assessment]]:
    """Yield the board as it may also be, with the doubt that stands if that decides.

    ``varied`` holds the inputs in which each design, by its place, differs from its sites.
    """
    yield from _as_worse_kinds(board, varied)
    yield from _as_answered_otherwise(board)


def _as_answered_otherwise(board: Assessment) -> Iterator[tuple[Doubt, Assessment]]:
    """A test was of the product as it really is, so an anchor follows the other answer too."""
    others: dict[Doubt, dict[int, Design]] = {}
    for place, design in enumerate(board.designs):
        for question in design.mechanism.open_questions(design, board.service.catalog):
            tested = design.tested and {**design.tested, **question.inputs}
            other = replace(design, inputs={**design.inputs, **question.inputs}, tested=tested)
            others.setdefault(question.doubt, {})[place] = other
    for doubt, designs in others.items():
        yield doubt, board.changed(designs)


def _as_worse_kinds(
    board: Assessment, varied: Mapping[int, Inputs]
) -> Iterator[tuple[Doubt, Assessment]]:
    """Yield the board with each part as the kind that is worst in the case nearest its target."""
    service = board.service
    open_sites = [
        (place, site, reading)
        for place, design in enumerate(board.designs)
        for site in design.sites
        for reading in site.other_readings
        if not design.is_slow and not varied.get(place, {}).keys() & _SETTLE_THE_KIND
    ]
    if not open_sites:
        return
    others = []
    for place, site, reading in open_sites:
        mechanism = board.designs[place].mechanism
        other = replace(site, inputs=reading.inputs)
        inputs = mechanism.inputs_of(service.assembly, other, service.catalog)
        others.append(Design(mechanism, restated(inputs, varied.get(place, {})), (site,)))
    misread = Assessment.of(service, others, len(board.damage.lives))
    distances = np.abs(np.log(margin_of(board.central_hazard, service.target)))
    case = np.nan_to_num(distances, nan=np.inf).argmin()
    hazards = misread.distribution.group_hazard(service.horizon)[case]
    as_read = board.distribution.group_hazard(service.horizon)[case] / board.distribution.copies
    added = np.nan_to_num(hazards - as_read[[place for place, _, _ in open_sites]])
    worst: dict[str, int] = {}
    for index in np.argsort(-added, kind="stable").tolist():
        if added[index] > 0:
            worst.setdefault(others[index].ref, index)
    if not worst:
        return
    named = [
        f'{ref} ("{open_sites[index][2].kind}")'
        for ref, index in worst.items()
        if added[index] >= _LEAST_SHARE * added.max()
    ]
    doubt = Doubt(
        "uncertain-kind",
        f"The files leave open what some parts are, and the board would not pass if they were "
        f"the worse kind: {some_of(named)}. State each one's kind in an assembly file.",
    )
    yield doubt, _with_sites(board, misread.of_designs(list(worst.values())))


def _with_sites(board: Assessment, new: Assessment) -> Assessment:
    """Return the board with some sites in place of those of the same ref. No model runs again."""
    rest = board.without_sites({design.ref for design in new.designs})
    return Assessment(board.service, [*rest.designs, *new.designs], rest.damage.beside(new.damage))
