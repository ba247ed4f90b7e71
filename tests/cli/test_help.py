import re

import pytest
from generate import commands

NAMES = ["", "c4", *(name for name, _ in commands())]


@pytest.mark.parametrize("name", NAMES)
def test_help_shows_what_to_type_and_no_python_types(run, name):
    shown = run(*name.split(), "--help")

    assert shown.code == 0
    assert not re.search(r"<[a-zA-Z][\w\[\] |]*>|[{}]|x>=|\bNone\b", shown.out)


def test_the_commands_to_start_with_come_first(run):
    listed = re.findall(r"^│ ([a-z]\w+) ", run("--help").out, re.MULTILINE)
    assert listed[:3] == ["predict", "advise", "import"]
