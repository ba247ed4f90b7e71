"""A prediction by every mechanism that an assembly asks for."""

from collections.abc import Sequence
from dataclasses import replace

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.assembly import Assembly
from solderrel.engine.mechanism import Design, design_named, designs_of
from solderrel.engine.predict import prediction_of
from solderrel.engine.prediction import Prediction
from solderrel.engine.service import Service
from solderrel.engine.unknowns import if_tested, unknowns
from solderrel.mechanisms.registry import idle_notices, mechanisms_for
from solderrel.notices import Topic, apart_from


def predict(
    assembly: Assembly,
    catalog: Catalog = BUILT_IN,
    *,
    all_models: bool = False,
    designs: Sequence[Design] | None = None,
) -> Prediction:
    """Assess every site, rank them, and judge the board against its target.

    A caller that already has `all_designs` gives them.
    """
    assembly = assembly.with_notices(*idle_notices(assembly))
    mechanisms = mechanisms_for(assembly)
    designs = all_designs(assembly, catalog) if designs is None else designs
    return prediction_of(Service.of(assembly, catalog), mechanisms, designs, all_models=all_models)


def predict_site(assembly: Assembly, catalog: Catalog, ref: str | None) -> Prediction:
    """Assess one site as if the board held nothing else; with no name, the only part."""
    design = design_named(all_designs(assembly, catalog), assembly, ref)
    notices = apart_from(Topic.OTHER_PARTS, assembly.notices)
    alone = replace(assembly, skipped=(), notices=notices)
    return prediction_of(Service.of(alone, catalog), [design.mechanism], [design])


def all_designs(assembly: Assembly, catalog: Catalog) -> list[Design]:
    """Return the designs of every mechanism that an assembly asks for."""
    return designs_of(assembly, catalog, mechanisms_for(assembly))


def with_unknowns(prediction: Prediction) -> Prediction:
    """Return a prediction with the inputs that are most worth finding out."""
    if not (board := prediction.assessment):
        return prediction
    ranked = tuple(unknowns(board))
    top = ranked[0] if ranked else None
    return replace(prediction, unknowns=ranked, top_unknown=top, if_tested=if_tested(board))
