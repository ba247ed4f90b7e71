import hashlib
import os
import re
import shutil

import pytest

from solderrel.cli.app import run as run_command
from solderrel.design.keys import KEYS

PARTS_TABLE = "table:has(> tbody .opener):has(> thead th:has-text('Share of risk'))"


@pytest.fixture(scope="module")
def report(root, tmp_path_factory):
    file = tmp_path_factory.mktemp("report") / "report.html"
    board, log = root / "examples/sensor.kicad_pcb", root / "examples/enclosure.csv"
    run_command(["predict", str(board), "--log", str(log), "--years", "10", "--output", str(file)])
    return file


@pytest.fixture
def page():
    browser = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if browser is None:
        assert not os.environ.get("SOLDERREL_REQUIRE_BROWSER"), "no Chromium on the path"
        pytest.skip("no Chromium on the path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser).new_page()


def test_the_report_works_in_a_browser_with_no_network(report, page):
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    table = page.locator(PARTS_TABLE)

    def column(position):
        cells = f"> tbody:visible > tr:first-child > td:nth-child({position})"
        return table.locator(cells).all_text_contents()

    def years():
        return [float(text.removeprefix("over")) for text in column(4)]

    ranked = years()
    assert ranked == sorted(ranked)
    table.locator("> thead th").nth(0).click()
    assert column(1)[0].startswith("C1")
    assert years() != ranked
    table.locator("> thead th").nth(3).click()
    assert years() == ranked
    table.locator("> thead th").nth(3).click()
    assert years() == ranked[::-1]

    table.locator("xpath=..").locator("> .tools input").fill("r4")
    assert column(1) == ["R3, R4"]
    details = table.locator("> tbody:visible > .details")
    assert not details.is_visible()
    table.get_by_role("button", name="R3, R4").click()
    assert "neutral distance" in details.inner_text()
    table.locator("xpath=..").locator("> .tools input").fill("")
    assert page.get_by_role("img", name="R1: the joint's hysteresis loop").is_visible()

    assert complaints == []
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]


def test_the_verdict_comes_first_and_the_inputs_are_named_by_checksum(report, root):
    text = report.read_text(encoding="utf-8")
    order = [
        text.index(words) for words in ("of boards fail in 10 years", "<svg", "Parts, worst first")
    ]
    assert order == sorted(order)
    for name in ("sensor.kicad_pcb", "enclosure.csv"):
        assert hashlib.sha256((root / "examples" / name).read_bytes()).hexdigest() in text


SIGNED = """
[report]
title = "Sensor <b>board</b>"
revision = "C"
author = "Reliability"
date = 2026-03-02

[board]
file = "{root}/examples/sensor.kicad_pcb"

[[phase]]
name = "storage"
years = 0.01
env = "10..30 C, 1/day"

[[phase]]
name = "service"
log = "{root}/examples/enclosure.csv"
power = "07:00..19:00"

[[part]]
ref = "R1"
temperature_rise = "35 K"

[[part]]
ref = "U1"
waive = "In a socket"
"""
PRINTABLE_PIXELS = {"A4": (673, 1009), "Letter": (695, 943)}


@pytest.fixture
def signed(run, root, tmp_path):
    """Write the report for a target of some share of the board's life."""
    file = tmp_path / "signed.toml"
    file.write_text(SIGNED.format(root=root.as_posix()))
    life = run("predict", file, "--format=json").json["assemblies"][0]["board"]["years_to_target"]

    def write(share):
        run("predict", file, "--years", f"{share * life:.2g}", "-o", tmp_path / "signed.html")
        return tmp_path / "signed.html"

    return write


@pytest.mark.parametrize(("share", "word"), [(0.05, "PASS"), (1.1, "MARGINAL FAIL"), (30, "FAIL")])
def test_the_first_page_stands_alone_on_a4_and_letter(signed, page, root, share, word):
    page.goto(signed(share).as_uri())
    page.emulate_media(media="print")
    for width, height in PRINTABLE_PIXELS.values():
        page.set_viewport_size({"width": width, "height": height})
        signatures = page.locator(".signatures").bounding_box()
        assert signatures["y"] + signatures["height"] < height
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    first, _, _ = page.locator("main").inner_text().replace("\xa0", " ").partition("Approved by")
    whole = page.locator("main").text_content() + page.locator("footer").text_content()

    assert page.locator(".banner strong").inner_text() == f"{word}, 1 part waived"
    assert len(re.findall(r"\d[\d.,]*", page.locator(".banner p").inner_text())) == 3
    for words in (
        *("Sensor <b>board</b>", "Revision: C", "Author: Reliability", "Date: 2026-03-02"),
        *("storage", "enclosure.csv", "R1 by 35 K", "U1: In a socket", "vibration"),
        "of the risk rests on parts that no test validates",
    ):
        assert words.lower() in first.lower()
    assert root.as_posix() not in whole
    assert [
        key for key in KEYS if not key.isalpha() and re.search(rf"\b{re.escape(key)}\b", whole)
    ] == []


def test_a_crowded_first_page_still_ends_in_its_signatures(run, root, tmp_path, page):
    refs = ("U2", "U3", "U4", "C1", "C2", "C3", "L1", "D1")
    reason = "Agreed with the customer, since it is glued down and is not needed in service"
    waivers = [f'[[part]]\nref = "{ref}"\nwaive = "{reason} ({ref})"\n' for ref in refs]
    shocks = [f'[[shock]]\npulse = "half-sine, {peak} g, 6 ms"\n' for peak in range(500, 1300, 100)]
    file = tmp_path / "crowded.toml"
    file.write_text("\n".join([SIGNED.format(root=root.as_posix()), *waivers, *shocks]))
    run("predict", file, "--years", 10, "--holes", "-o", tmp_path / "crowded.html")
    page.goto((tmp_path / "crowded.html").as_uri())
    page.emulate_media(media="print")

    assert page.locator(".sheet").evaluate("sheet => sheet.currentCSSZoom") < 0.9
    for width, height in PRINTABLE_PIXELS.values():
        page.set_viewport_size({"width": width, "height": height})
        signatures = page.locator(".signatures").bounding_box()
        assert signatures["y"] + signatures["height"] < height


def test_each_printed_page_names_the_document_and_the_weakest_part_is_worked(signed, page):
    page.goto(signed(1.1).as_uri())
    page.emulate_media(media="print")
    foot = page.evaluate("[...document.styleSheets[0].cssRules].at(-1).cssText")

    assert "Sensor <b>board</b>, revision C" in foot
    assert page.get_by_role("heading", name="step by step: R1").is_visible()
    assert page.get_by_role("cell", name="Damage a year in service").count() == 1


def test_the_report_on_a_real_board_under_a_year_of_weather(run, shared, tmp_path):
    board = shared / "inputs/boards/glasgow-revc3.kicad_pcb.gz"
    log = shared / "inputs/logs/tmy3-greensboro.csv.gz"
    run("predict", board, "--log", log, "--years", 10, "--output", tmp_path / "report.html")
    assert 1e5 < (tmp_path / "report.html").stat().st_size < 3e6
    first, _, rest = (tmp_path / "report.html").read_text("utf-8").partition("Approved by")
    assert "open air and shade" in first
    assert "--enclosure-rise" not in rest
