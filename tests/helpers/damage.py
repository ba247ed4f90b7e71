"""Seeded ways to damage a file. SOLDERREL_FUZZ=100 tries a hundred times as many."""

import copy
import os
import random
import re

from hypothesis import strategies as st

SCRAPS = [
    *"\n\r\t ,;|\"'<>/&#=[]{}()-+.%°±\0\ufeff\u202e",
    *("", "0", "-1", "1e308", "1e-320", "nan", "inf", "9" * 400, "x" * 600, "&#0;", "１２"),
]
VALUES = [
    *(None, True, 0, -1, 1.5, 1e308, -1e308, 5e-324, 10**30, float("nan"), float("inf")),
    *(
        "",
        " ",
        "x" * 600,
        "1",
        "0 mm",
        "-1 K",
        "1e300 GPa",
        "1 +- 5 mm",
        "SAC305",
        "FR-4",
        "\ud800",
    ),
    *([], {}, [[]], [{}], [1, "a"], {"value": {}}, {"value": 1}, {"a": {"b": []}}),
]


def attempts(usual):
    """Yield a source of chance for each try, so that a finding can be run again by its seed."""
    return map(random.Random, range(usual * int(os.environ.get("SOLDERREL_FUZZ", "1"))))


def damaged_text(text, chance):
    pieces = re.findall(r"\w+|\W", text)
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, other = chance.randrange(len(pieces)), chance.randrange(len(pieces))
        new = chance.choice(
            ([chance.choice(SCRAPS)], pieces[other : other + chance.choice((1, 12))])
        )
        pieces[at : at + chance.choice((0, 1, 1, 4))] = new
    return "".join(pieces)


def damaged_bytes(content, chance):
    content = bytearray(content)
    for _ in range(chance.choice((1, 2, 8))):
        content[chance.randrange(len(content))] = chance.choice((0, 255, chance.randrange(256)))
    return bytes(content[: chance.choice((None, None, None, chance.randrange(len(content))))])


def damaged_data(data, chance):
    """Return nested tables with a value removed, replaced by an odd one, or moved."""
    data = copy.deepcopy(data)
    for _ in range(chance.choice((1, 1, 2))):
        places = list(_places(data)) or [({"": 0}, "")]
        (holder, key), (source, other) = chance.choice(places), chance.choice(places)
        if chance.random() < 0.15:
            del holder[key]
        else:
            holder[key] = copy.deepcopy(chance.choice([*VALUES, *[source[other]] * 10]))
    return data


def _places(data):
    if isinstance(data, dict | list):
        for key in list(data) if isinstance(data, dict) else range(len(data)):
            yield data, key
            yield from _places(data[key])


def edits_of(junk):
    """Return the strategy for a few places in a text, each with the junk that replaces it."""
    return st.lists(st.tuples(st.integers(0, 999), st.sampled_from(junk)), min_size=1, max_size=3)
