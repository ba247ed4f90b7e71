"""The README's picture of a report. It stores the words that it shows, so as not to go stale."""

import contextlib
import io
import re
import shlex
import shutil
import tempfile
from pathlib import Path

from PIL import Image, ImageOps, PngImagePlugin

from solderrel.cli.app import run

ROOT = Path(__file__).parent.parent
PICTURE = ROOT / "docs/report.png"
_PRINTED_WIDTH = 673
"""Of A4 within its margins, in CSS pixels."""
_MARGIN, _GAP = 40, 16


def report() -> str:
    """Return the HTML report of the README's first command."""
    (command,) = re.findall(
        r"generated: solderrel (.*) -->", (ROOT / "README.md").read_text("utf-8")
    )
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(ROOT),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        file = Path(folder, "report.html")
        run([*shlex.split(command), "--output", str(file)])
        return file.read_text("utf-8")


def is_stale(html: str) -> bool:
    with Image.open(PICTURE) as picture:
        return picture.info.get("Description") != _words(html)


def retake(html: str) -> None:
    """Set the first two printed pages side by side. It needs Chromium."""
    pages = _first_pages(html)
    width, height = pages[0].width + 2 * _MARGIN, max(each.height for each in pages) + 2 * _MARGIN
    picture = Image.new("RGB", (2 * (width + 2) + _GAP, height + 2), "white")
    for place, page in enumerate(pages):
        sheet = Image.new("RGB", (width, height), "white")
        sheet.paste(page, (_MARGIN, _MARGIN))
        picture.paste(ImageOps.expand(sheet, 1, "silver"), (place * (width + 2 + _GAP), 0))
    stored = PngImagePlugin.PngInfo()
    stored.add_itxt("Description", _words(html))
    picture.save(PICTURE, pnginfo=stored, optimize=True)


def _words(html: str) -> str:
    """Return the text that comes before the first drawing."""
    shown = html[html.index("<main>") : html.index("<figure")]
    return " ".join(re.sub(r"<[^>]*>", " ", shown).split())


def _first_pages(html: str) -> list[Image.Image]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(
            viewport={"width": _PRINTED_WIDTH, "height": 2400}, device_scale_factor=1.2
        )
        page.emulate_media(media="print")
        page.set_content(html)
        last_blocks = page.locator(".signatures"), page.locator("figure").nth(1)
        boxes = (block.bounding_box() for block in last_blocks)
        first, second = (box["y"] + box["height"] + 2 for box in boxes if box)
        shots = [
            page.screenshot(clip={"x": 0, "y": top, "width": _PRINTED_WIDTH, "height": end - top})
            for top, end in ((0, first), (first, second))
        ]
    return [Image.open(io.BytesIO(shot)) for shot in shots]
