"""The life law of ``fe``, refitted without each source in turn on the stored energies."""

from solderrel.mechanisms.thermal_fatigue.models.fe.record import source_out_predictions
from solderrel.mechanisms.thermal_fatigue.record.cross_validation import Predictor, Trial


def predictor(trial: Trial) -> Predictor:
    predicted, skipped = source_out_predictions(trial.table.tests)
    lives, reasons = {each.test.id: each for each in predicted}, {each.id: each for each in skipped}
    return lambda tests: (
        [lives[test.id] for test in tests if test.id in lives],
        [reasons[test.id] for test in tests if test.id in reasons],
    )
