"""Every public physics function states its units, its range and its source."""

import ast
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[2] / "solderrel"
FILES = [
    *sorted(PACKAGE.glob("physics/*.py")),
    PACKAGE / "commands/c4/goldmann.py",
    PACKAGE / "commands/c4/torque_test.py",
    PACKAGE / "mechanisms/plated_holes/barrel.py",
    PACKAGE / "mechanisms/vibration/steinberg.py",
    PACKAGE / "mechanisms/thermal_fatigue/models/load_sharing/strip.py",
]
NUMERIC = re.compile(r"\b(Real|Array|ArrayLike|float|int)\b")
UNIT = r"\[[^\]]+\](?!_)"


def public_functions(scope):
    for node in scope.body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and not node.name.startswith("_"):
            yield from public_functions(node) if isinstance(node, ast.ClassDef) else [node]


def omissions(function):
    text = ast.get_docstring(function) or ""
    if any(ast.unparse(each) == "property" for each in function.decorator_list):
        if not re.search(UNIT, text):
            yield "the unit of a property"
        return
    if not re.search(r"\bHolds\b", text):
        yield 'a sentence on its range, which starts "Holds"'
    cited = "[1]_" in text and "References\n----------\n.. [1] " in text
    if not cited and not re.search(r"(Derived|Assumed)\shere", text):
        yield 'a cited reference, or else "Derived here" or "Assumed here"'
    listed = re.findall(r"^([\w, ]+)\n((?:    .*\n?)+)", text.partition("Parameters")[2], re.M)
    described = {name: words for names, words in listed for name in names.split(", ")}
    arguments = {each.arg: each for each in (*function.args.args, *function.args.kwonlyargs)}
    yield from (
        f"the argument {name} that it lists" for name in described.keys() - arguments.keys()
    )
    for name, argument in arguments.items():
        has_unit = re.search(UNIT, described.get(name, "")) or re.search(
            rf"``{name}`` {UNIT}", text
        )
        if (
            argument.annotation
            and NUMERIC.search(ast.unparse(argument.annotation))
            and not has_unit
        ):
            yield f"the unit of {name}"


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_functions_state_their_units_range_and_source(path):
    functions = public_functions(ast.parse(path.read_text(encoding="utf-8")))

    assert [f"{each.name} lacks {what}" for each in functions for what in omissions(each)] == []


def test_a_bare_docstring_is_caught():
    (function,) = public_functions(ast.parse('def life(swing: Real):\n    """Return it."""'))

    assert len(list(omissions(function))) == 3
