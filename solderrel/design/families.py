"""The package families, and the groups of them that share rules."""

BALL_ARRAYS = (
    "plastic-bga",
    "flip-chip-bga",
    "tape-bga",
    "ceramic-bga",
    "micro-bga",
    "wlcsp",
    "flip-chip",
)
AREA_ARRAYS = (*BALL_ARRAYS, "column-array", "lga")
TWO_TERMINAL = ("chip", "led")
LEADED = ("gull-wing", "j-lead")
FAMILIES = (*AREA_ARRAYS, "qfn", "lccc", *TWO_TERMINAL, *LEADED)

DIE_SIZED = ("micro-bga", "wlcsp", "flip-chip")
"""The body is the die."""


_WORDS = {
    "plastic-bga": "plastic BGA",
    "flip-chip-bga": "flip-chip BGA",
    "tape-bga": "tape BGA",
    "ceramic-bga": "ceramic BGA",
    "micro-bga": "micro-BGA",
    "wlcsp": "WLCSP",
    "column-array": "column array",
    "lga": "LGA",
    "qfn": "QFN",
    "lccc": "leadless ceramic",
    "led": "LED",
    "j-lead": "J-lead",
    "plated-hole": "plated holes",
}


def family_words(family: str) -> str:
    """Name a family as an engineer says it."""
    return _WORDS.get(family, family)


def chip_words(package: str, chip_type: str) -> str:
    """Name a chip by its type, with its size if that is a standard one: ``2512 resistor``."""
    return f"{package} {chip_type}" if package.isdigit() else chip_type
