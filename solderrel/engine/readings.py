"""What the files leave open, such as a part's kind: would another reading change the verdict?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.design.inputs import Inputs
from solderrel.engine.assessment import Assessment
from solderrel.engine.mechanism import Design
from solderrel.engine.verdict import answer_of_lives
from solderrel.frozen import frozen
from solderrel.notices import Doubt
from solderrel.words import some_of

_LEAST_SHARE = 0.05
"""Of what the worst reading adds to the board's failures; a part that adds less is not named."""


@frozen
class OpenQuestion:
    """Other inputs that some sites may have, and the doubt to raise if that decides."""

    inputs: Inputs
    doubt: Doubt


def reading_doubts(board: Assessment) -> Iterator[Doubt]:
    """Yield a doubt for whatever is left open and decides the verdict."""
    yield from _kind_doubts(board)
    if board.service.target.years:
        yield from _question_doubts(board)


def _question_doubts(board: Assessment) -> Iterator[Doubt]:
    """A test was of the product as it really is, so an anchor follows the other answer too."""
    others: dict[Doubt, dict[int, Design]] = {}
    for place, design in enumerate(board.designs):
        for question in design.mechanism.open_questions(design, board.service.catalog):
            other = replace(design, inputs={**design.inputs, **question.inputs})
            others.setdefault(question.doubt, {})[place] = other
    for doubt, designs in others.items():
        if answer_of_lives(board.changed(designs)) != answer_of_lives(board):
            yield doubt


def _kind_doubts(board: Assessment) -> Iterator[Doubt]:
    """Yield a doubt if a board that meets its target would not with each part at its worst."""
    service = board.service
    open_sites = [
        (place, site, reading)
        for place, design in enumerate(board.designs)
        for site in design.sites
        for reading in site.other_readings
        if not design.is_slow
    ]
    if not (open_sites and service.target.years and board.meets_target.item()):
        return
    others = []
    for place, site, reading in open_sites:
        design = board.designs[place]
        other = replace(site, inputs=reading.inputs)
        inputs = design.mechanism.inputs_of(service.assembly, other, service.catalog)
        others.append(Design(design.mechanism, inputs, (site,)))
    misread = Assessment.of(service, others)
    hazards = misread.distribution.group_hazard(service.horizon)[0]
    as_read = board.distribution.group_hazard(service.horizon)[0] / board.distribution.copies
    added = np.nan_to_num(hazards - as_read[[place for place, _, _ in open_sites]])
    worst: dict[str, int] = {}
    for index in np.argsort(-added, kind="stable").tolist():
        if added[index] > 0:
            worst.setdefault(others[index].ref, index)
    if not worst or _with_sites(board, misread.of_designs(list(worst.values()))).meets_target:
        return
    named = [
        f'{ref} ("{open_sites[index][2].kind}")'
        for ref, index in worst.items()
        if added[index] >= _LEAST_SHARE * added.max()
    ]
    yield Doubt(
        "uncertain-kind",
        f"The files leave open what some parts are, and the board would not pass if they were "
        f"the worse kind: {some_of(named)}. State each one's kind in an assembly file.",
    )


def _with_sites(board: Assessment, new: Assessment) -> Assessment:
    """Return the board with some sites in place of those of the same ref. No model runs again."""
    rest = board.without_sites({design.ref for design in new.designs})
    return Assessment(board.service, [*rest.designs, *new.designs], rest.damage.beside(new.damage))
