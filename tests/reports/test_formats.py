import csv
import html
import io
import json
import sys
from xml.etree import ElementTree

import pytest

from solderrel.render import json_format
from solderrel.render.document import Report
from solderrel.render.key_words import without_keys
from solderrel.version import FORMAT, __version__
from solderrel.words import number, percent

TEXTS = ["<b>U1", "=1+1", "[red]", "$a$b", "a|b"]


@pytest.fixture
def marked_up(carrier):
    """An assembly whose references, name and load all look like markup."""
    parts = "".join(
        f'\n[[part]]\nref = "{text}"\npackage = "0603"\nbeta = {place + 2}\n'
        for place, text in enumerate(TEXTS)
    )
    return carrier(("Line card", "</title><script>[/red]"), ('"daily"', '"<i>$x$"'), more=parts)


def test_users_text_stays_text_in_the_terminal_and_in_json(run, marked_up):
    shown = run("predict", marked_up).out
    assert all(text in shown for text in [*TEXTS, "</title><script>[/red]"])
    (result,) = run("predict", marked_up, "--format", "json").json["assemblies"]
    assert {part["ref"] for part in result["parts"]} == {"U1", *TEXTS}


def test_a_spreadsheet_finds_no_formula_in_csv(run, marked_up):
    rows = csv.DictReader(io.StringIO(run("predict", marked_up, "--format", "csv").out))
    assert {row["ref"] for row in rows} == {"U1", "<b>U1", "'=1+1", "[red]", "$a$b", "a|b"}


def test_users_text_stays_text_in_html_and_its_plots(run, marked_up):
    page = run("predict", marked_up, "--format", "html").out
    assert all(html.escape(text) in page for text in TEXTS)
    assert ("<b>" in page, "<i>" in page, page.count("<script>")) == (False, False, 1)
    assert "&lt;i&gt;$x$</text>" in page


def test_users_text_stays_text_in_markdown_and_junit(run, marked_up):
    markdown = run("predict", marked_up, "--format", "markdown").out
    assert all(text in markdown for text in (r"\<b\>U1", r"\[red\]", r"a\|b", r"\$a\$b"))
    suites = ElementTree.fromstring(run("predict", marked_up, "--format", "junit").out)
    assert {case.get("name") for case in suites.iter("testcase")} >= set(TEXTS)


@pytest.mark.parametrize("output_format", ["table", "csv", "markdown", "junit"])
def test_no_control_character_gets_through(run, carrier, output_format):
    file = carrier(('"U1"', json.dumps("U\x1b[2J\x07\u202e1")))
    shown = run("predict", file, "--format", output_format).out
    assert "U [2J  1" in shown.replace("\\[2J ", "[2J  ")


@pytest.mark.parametrize("name", ["result.json", "result.html", "plot.svg", "plot.png", "plot.pdf"])
def test_the_same_input_gives_the_same_bytes(run, carrier, tmp_path, name):
    option, contents = "--plot" if name.startswith("plot") else "--output", []
    for _ in range(2):
        run("predict", carrier(), option, tmp_path / name)
        contents.append((tmp_path / name).read_bytes())
    assert contents[0] == contents[1]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (number(1094.2), "1,090"),
        (number(9.996), "10.0"),
        (number(float("inf")), "-"),
        (percent(3e-9), "<0.0001 %"),
        (percent(0.586), "58.6 %"),
    ],
)
def test_numbers_are_rounded_for_people(written, expected):
    assert written == expected


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
@pytest.mark.parametrize("name", ["板 😀.toml", "caf\udce9.toml"])
def test_json_is_ascii_whatever_a_file_is_named(run, carrier, name):
    result = run("predict", carrier(name=name), "--format", "json")
    assert result.out.isascii()
    assert result.json["assemblies"][0]["source"].endswith(name)


def test_json_in_pieces_is_the_json_of_the_whole():
    parts = [{"ref": f"R{n}\n", "loads": [n, 1.5], "none": {}} for n in range(250)]
    data = {"assemblies": [{"parts": parts, "empty": [], "name": "Särkkä"}] * 2, "x": [[1], []]}
    pieces = list(json_format.pieces(Report(title="", data=data, blocks=list, rows=list)))
    whole = json.dumps({"format": FORMAT, "version": __version__, **data}, indent=2)
    assert "".join(pieces) == whole + "\n"
    assert max(map(len, pieces)) < len(whole) / 4


def test_a_report_puts_options_in_words_but_leaves_a_quoted_command_whole():
    text = 'Give --sun-rise, or run "solderrel import BOARD --output a.toml".'
    assert without_keys(text) == text.replace("--sun-rise", "the sun rise")
