"""``load-sharing``, refitted without each source in turn."""

from solderrel.mechanisms.thermal_fatigue.models.load_sharing.fit import Fitter
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL
from solderrel.mechanisms.thermal_fatigue.record.cross_validation import Predictor, Trial


def predictor(trial: Trial) -> Predictor:
    fitter = Fitter(trial.tests_for(MODEL), trial.pairs, trial.catalog)
    return trial.predictor(fitter.model_without)
