"""Refit ``load-sharing`` to the published tests, and rewrite its file of constants."""

from dataclasses import asdict

import tomli_w

from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import FILE
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.fit import Fitter
from solderrel.readers.measured.lives import read_measured_lives
from solderrel.readers.measured.pairs import read_published_pairs

HEAD = """\
# Fitted to catalog/data/measured-lives.csv and measured-pairs.csv by scripts/refit_load_sharing.py.
# The record is of those tests, each predicted with its source left out of the fit.

"""


def rounded(value: object) -> object:
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [rounded(item) for item in value]
    return float(f"{value:.3g}") if isinstance(value, float) else value


if __name__ == "__main__":
    fit = Fitter(read_measured_lives().tests, read_published_pairs()).fit()
    text = HEAD + tomli_w.dumps({key: rounded(table) for key, table in asdict(fit).items()})
    FILE.write_text(text, encoding="utf-8")
    print(text)
