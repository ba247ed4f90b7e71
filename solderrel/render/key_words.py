"""The keys of an assembly file in words, for a reader who has no such file."""

import re

from solderrel.design.families import FAMILIES, family_words
from solderrel.design.keys import KEYS

_TERMS = {
    "at": "position",
    "beta": "Weibull shape",
    "cte": "expansion",
    "fe": "finite-element",
    "fit": "rate",
    "holes": "holes'",
    "poisson": "Poisson's ratio",
    "srs": "SRS",
    "standoff": "stand-off",
    "tg": "glass transition",
    "x": "along x",
    "y": "along y",
    "z": "through the thickness",
}
_CANDIDATE = re.compile(r"(?<![\w./-])[a-z]+(?:[._-][a-z]+)*(?![\w-]|\.\w)")
_OPTION = re.compile(r'"[^"]*"|(?<![\w-])--([a-z]+(?:-[a-z]+)*)')
"""Or a quotation, which may be a whole command line and stays as it is."""


def key_words(key: str) -> str:
    """Write ``board.cte`` as ``board expansion``."""
    return " ".join(_TERMS.get(term, term) for term in re.split(r"[._]", key))


def without_keys(text: str) -> str:
    """Return a text with each key, each option and each family's name in words."""

    def in_words(found: re.Match[str]) -> str:
        word = found[0]
        if word in FAMILIES and word != "led":
            return family_words(word)
        return (
            key_words(word)
            if word in KEYS and (word in ("cte", "beta") or not word.isalpha())
            else word
        )

    def option_words(found: re.Match[str]) -> str:
        return f"the {found[1].replace('-', ' ')}" if found[1] else found[0]

    return _CANDIDATE.sub(in_words, _OPTION.sub(option_words, text))
