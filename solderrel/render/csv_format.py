"""A report as CSV."""

import csv
import io

from solderrel.render.document import Report
from solderrel.render.json_format import plain
from solderrel.words import printable

_FORMULA_STARTS = ("=", "+", "-", "@")


def render(report: Report) -> str:
    rows = [{key: _cell(value) for key, value in plain(row).items()} for row in report.rows()]
    names = list(dict.fromkeys(name for row in rows for name in row))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, names))
    writer.writerows([row.get(name) for name in names] for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    if not isinstance(value, str):
        return value
    text = printable(value)
    # A spreadsheet would run such text as a formula; the apostrophe keeps it text.
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
