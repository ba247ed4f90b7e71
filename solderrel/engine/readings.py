"""Parts that the board's files leave open between kinds: would the worse reading fail?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.engine.assessment import Assessment
from solderrel.engine.mechanism import Design
from solderrel.notices import Doubt
from solderrel.words import some_of

_LEAST_SHARE = 0.05
"""Of what the worst reading adds to the board's failures; a part that adds less is not named."""


def reading_doubts(board: Assessment) -> Iterator[Doubt]:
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
    hazards = Assessment.of(service, others).distribution.group_hazard(service.horizon)[0]
    as_read = board.distribution.group_hazard(service.horizon)[0] / board.distribution.copies
    added = np.nan_to_num(hazards - as_read[[place for place, _, _ in open_sites]])
    worst: dict[str, int] = {}
    for index in np.argsort(-added, kind="stable").tolist():
        if added[index] > 0:
            worst.setdefault(others[index].ref, index)
    rest = [
        replace(design, sites=sites)
        for design in board.designs
        if (sites := tuple(site for site in design.sites if site.ref not in worst))
    ]
    if not worst or Assessment.of(service, rest + [others[i] for i in worst.values()]).meets_target:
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
