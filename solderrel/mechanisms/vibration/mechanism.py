"""Vibration and shock as the engine sees them: a margin, and no life."""

from collections.abc import Sequence

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly
from solderrel.engine.mechanism import Finding, Mechanism
from solderrel.mechanisms.vibration.keys import TABLES, is_shaken


class VibrationAndShock(Mechanism):
    subject = "vibration and shock"
    result_key = "vibration"
    tables = TABLES

    def finding(self, assembly: Assembly, catalog: Catalog) -> Finding | None:
        if not is_shaken(assembly):
            return None
        from solderrel.mechanisms.vibration.analysis import finding_of, solve

        return finding_of(solve(assembly, catalog))

    def results(self, sites: Sequence[object]) -> None:
        """Supports with no load give nothing."""


MECHANISM = VibrationAndShock()
