"""iFIT's table from a cold start, against importing the program's libraries."""

from harness import SOLDERREL, Figure, against_imports


def measure() -> list[Figure]:
    command = (*SOLDERREL, "iFIT", "--env", "installed-telecom")
    return [against_imports("`iFIT`'s table", command, at_most=1.8)]
