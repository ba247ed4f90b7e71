"""The output formats. A new one is a module with ``render(report) -> str``, and a line here."""

from importlib import import_module
from pathlib import Path

from solderrel.errors import InputError, quote, suggest
from solderrel.render.document import Report

FORMATS: dict[str, tuple[str | None, tuple[str, ...]]] = {
    "table": ("terminal_format", (".txt",)),
    "json": ("json_format", (".json",)),
    "csv": ("csv_format", (".csv",)),
    "markdown": ("markdown_format", (".md",)),
    "html": ("html_format", (".html", ".htm")),
    "junit": (None, (".xml",)),
    "baseline": (None, ()),
    "toml": (None, (".toml",)),
}
"""Each with its module and its extensions. One with no module is a report's own."""
RENDERERS = {name: module for name, (module, _) in FORMATS.items() if module}
EXTENSIONS = {ending: name for name, (_, endings) in FORMATS.items() for ending in endings}


def choose_format(named: str | None, output: Path | None) -> str:
    """Return the format that was named, or else the one that the output's extension means."""
    if named:
        if named.lower() not in FORMATS:
            raise InputError(f"{quote(named)} is not a format", suggest(named, FORMATS))
        return named.lower()
    if output is None:
        return "table"
    if output.suffix.lower() not in EXTENSIONS:
        raise InputError(
            "the extension names no format",
            f"End the name in {', '.join(EXTENSIONS)}, or add --format.",
            file=output,
        )
    return EXTENSIONS[output.suffix.lower()]


def render(report: Report, output_format: str) -> str:
    """Return a report's text in one format."""
    if output_format in report.own_formats:
        return report.own_formats[output_format]()
    if output_format not in RENDERERS:
        raise InputError(
            f"this result cannot be written as {output_format}",
            f"Choose from: {', '.join([*RENDERERS, *report.own_formats])}.",
        )
    return import_module(f"{__package__}.{RENDERERS[output_format]}").render(report)
