"""The ``[report]`` table: what stands at the head of a report. It changes no result."""

import datetime

from solderrel.design.inputs import Input
from solderrel.design.kinds import TEXT, Kind
from solderrel.design.sections import Key, Section


class _Date(Kind):
    """Any text, or a date that TOML has read as one."""

    def read(self, raw: object) -> Input:
        return super().read(str(raw) if isinstance(raw, datetime.date) else raw)


REPORT = Section(
    {
        "title": Key(TEXT, "The report's title; unstated, the assembly's name."),
        "document": Key(TEXT, "The document's number."),
        "revision": Key(TEXT, "The revision of the board or of the report."),
        "customer": Key(TEXT, "Whom it is for."),
        "author": Key(TEXT, "Who prepared it."),
        "date": Key(_Date(), "Its date. Unstated, it is left blank to fill in."),
    }
)
