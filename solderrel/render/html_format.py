"""A report as one HTML file that needs no network."""

import base64
import hashlib
import re
from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from itertools import count
from pathlib import Path

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from solderrel.formats.inputs import checksums
from solderrel.render.document import Plot, Report
from solderrel.render.plots.style import image
from solderrel.render.sheet_scale import sheet_scale
from solderrel.version import __version__
from solderrel.words import printable

_LEAST_ROWS_FILTERED = 9
_NEEDLESS_IN_A_PAGE = re.compile(r' xmlns(?::\w+)?="[^"]*"|(?<=<g) id="[^"]*"|(?<=\n) +')


def render(report: Report) -> str:
    style, script, template = (
        files(__package__).joinpath("page", name).read_text("utf-8")
        for name in ("page.css", "page.js", "page.html")
    )
    figures = count()
    inputs = checksums()
    without_folders = _shortener(list(inputs))
    as_shown = cache(lambda text: without_folders(printable(text)))
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: as_shown(value) if type(value) is str else value,
    )
    return environment.from_string(template).render(
        title=report.title,
        running_title=_css_string(without_folders(report.running_title or report.title)),
        blocks=report.page() if report.page else [*report.blocks(), *report.plots()],
        kind_of=lambda block: type(block).__name__,
        svg=lambda plot: _inline_svg(plot, next(figures)),
        sheet_scale=sheet_scale,
        least_rows_filtered=_LEAST_ROWS_FILTERED,
        style=Markup(style),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=__version__,
        checksums=inputs,
    )


def _shortener(paths: Sequence[str]) -> Callable[[str], str]:
    """A page is handed to others, so it names each file by no more than tells it from the rest."""
    pieces = [Path(path).parts for path in paths]

    def shortest(own: tuple[str, ...]) -> str:
        endings = (own[-length:] for length in range(1, len(own)))
        alone = (end for end in endings if sum(each[-len(end) :] == end for each in pieces) == 1)
        return Path(*next(alone, own)).as_posix()

    names = dict(zip(paths, map(shortest, pieces), strict=True))
    pattern = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)")
    return lambda text: pattern.sub(lambda found: names[found[0]], text)


def _css_string(text: str) -> Markup:
    """Write any text as a string that cannot end early, nor end the style sheet."""
    escaped = re.sub(r"[^A-Za-z0-9 ]", lambda found: f"\\{ord(found[0]):06x} ", printable(text))
    return Markup(f'"{escaped}"')


def _inline_svg(plot: Plot, position: int) -> Markup:
    # Each figure has a salt of its own, as the names of clip paths are shared by the whole page.
    text = image([plot], "svg", salt=f"figure {position}").decode()
    return Markup(_NEEDLESS_IN_A_PAGE.sub("", text[text.index("<svg") :]))
