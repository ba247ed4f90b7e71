"""The manual says what the program does."""

import re
import shlex
import shutil
from pathlib import Path

import generate
import picture
import pytest

PAGES = {str(page.relative_to(generate.ROOT)): page for page in generate.pages()}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def shown_commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [line for line in lines if line.startswith("solderrel ")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.fixture
def project_copy(root, tmp_path, monkeypatch):
    for folder in ("examples", "assemblies"):
        shutil.copytree(root / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("project_copy")
@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if shown_commands(page)])
def test_the_commands_of_a_page_run(run, name):
    for line in shown_commands(PAGES[name]):
        words = shlex.split(line, comments=True)[1:]
        expanded = [
            each
            for word in words
            for each in (sorted(Path().glob(word)) if "/*" in word else [word])
        ]
        code = re.search(r"# exit (\d+)", line)
        result = run(*expanded)
        assert result.code == (int(code[1]) if code else 0), f"{line}\n{result.err}"


@pytest.mark.usefixtures("project_copy")
def test_the_python_example_runs(capsys):
    examples = blocks(PAGES[str(Path("docs/reference/python.md"))], "python")
    exec("".join(examples), {})
    assert capsys.readouterr().out.split()[1] == "R1"


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_up_to_date_and_its_links_lead_somewhere(name):
    page = PAGES[name]
    text = page.read_text(encoding="utf-8")
    assert text == generate.refreshed(page), "run python docs/generate.py"
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"


def test_the_picture_of_the_report_shows_todays_words():
    assert not picture.is_stale(picture.report()), "run python docs/generate.py"


def test_the_readme_shows_the_output_of_its_own_command_and_leads_to_every_page():
    text = PAGES["README.md"].read_text(encoding="utf-8")
    command = re.search(r"\.venv/bin/(solderrel .*)", text)[1]
    assert f"<!-- generated: {command} -->" in text
    assert [name for name in PAGES if f"({Path(name).as_posix()})" not in text] == ["README.md"]
