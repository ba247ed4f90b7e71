"""Where a case lies outside what the iFIT method was made for."""

from collections.abc import Iterator

import numpy as np

from solderrel.arrays import Mask, Real
from solderrel.design.load import Load
from solderrel.engine.cycles import Cycles
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import (
    SHORTEST_DWELL,
    as_laws_see,
    cycle_of,
)
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import PESSIMISTIC_BELOW, Case, Chain
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import NEAREST_CATEGORY
from solderrel.notices import Notice
from solderrel.physics.board_severity import Laminate
from solderrel.units import EXPANSION, LENGTH, MINUTE, TEMPERATURE
from solderrel.words import rounded_percent

_REFERENCE_CYCLES = (400, 5000)
_TEST_SWING = (100, 180)
_TEST_MINUTES = (30, 60)
_FIELD_MEAN_CELSIUS = (35, 55)
_FIELD_DWELL_MINUTES = (3.75, 720)
_FIELD_LARGEST_SWING = 180
_BOARD_MM = (0.8, 3.6)
_THICKNESS_RATIOS = (0, 1.2)
"""On a thinner product board, the mild power errs on the safe side."""
_BOARD_PPM = (14, 18)
_SHARE_THAT_MATTERS = 0.05


def chain_notices(case: Case, chain: Chain) -> tuple[Notice, ...]:
    """Return the warnings that belong with a result of the chain."""
    found = (
        *_of_part(case),
        *_of_test(case, chain),
        *_of_field(case, chain),
        *_of_boards(case),
    )
    return tuple(dict.fromkeys(found))


def short_dwell_notices(test: Load, service: Cycles) -> Iterator[Notice]:
    """Say that a dwell too short for any law was lengthened."""
    comes = service.per_day + service.count > 0
    if np.where(comes, service.hot_dwell, np.inf).min(initial=test.hot_dwell) < SHORTEST_DWELL:
        yield Notice(
            "short-dwell", "No law holds for dwells under 1 min; they are taken as 1 min long."
        )


def _of_part(case: Case) -> Iterator[Notice]:
    family, category = case.method.family, case.method.category
    if family in NEAREST_CATEGORY:
        yield Notice("nearest-category", f"iFIT has no {family}; it is taken as {category.name}.")
    if category.leaded:
        yield Notice(
            "no-local-mismatch",
            "Leaded lives leave out the mismatch between lead and solder: they hold for copper "
            "leads only, and are far too long for Alloy 42.",
        )


def _of_test(case: Case, chain: Chain) -> Iterator[Notice]:
    if _outside(chain.reference_cycles, _REFERENCE_CYCLES):
        yield _out_of_range(
            f"The life in the reference test, {chain.reference_cycles:,.0f} cycles,",
            "400 to 5,000",
        )
    minutes = float(cycle_of(case.test).duration) / MINUTE
    if _outside(case.test.swing, _TEST_SWING) or _outside(minutes, _TEST_MINUTES):
        yield _out_of_range(
            f"The test, {case.test.swing:.0f} K in {minutes:.0f} min,",
            "100 to 180 K in 30 to 60 min",
        )


def _of_field(case: Case, chain: Chain) -> Iterator[Notice]:
    service, ductility = case.service, case.method.kind.ductility
    shares = np.zeros(service.swing.shape)
    shares[0, service.columns_of(0)] = [life.damage_share for life in chain.loads]
    small = shares[service.swing < PESSIMISTIC_BELOW - 1e-9].sum()
    if ductility.slope and small > _SHARE_THAT_MATTERS:
        yield Notice(
            "pessimistic",
            f"Swings under {PESSIMISTIC_BELOW:g} K do {rounded_percent(small)} of the damage; "
            "iFIT's author calls it pessimistic there.",
        )
    held = shares[service.swing < ductility.least_swing].sum()
    if ductility.slope and held > _SHARE_THAT_MATTERS:
        yield Notice(
            "ductility-held",
            f"Below {ductility.least_swing:.3g} K the ductility is held constant, since the "
            "published law would give a gentler cycle a shorter life.",
        )
    unusual = shares[
        _outside(TEMPERATURE.from_si(service.mean), _FIELD_MEAN_CELSIUS)
        | _outside(as_laws_see(service).dwell / MINUTE, _FIELD_DWELL_MINUTES)
        | _outside(service.swing, (0, _FIELD_LARGEST_SWING))
    ].sum()
    if unusual > _SHARE_THAT_MATTERS:
        yield Notice(
            "outside-range",
            f"{rounded_percent(unusual)} of the damage is from cycles outside iFIT's range: "
            "means of 35 to 55 C, dwells of 3.75 to 720 min and swings up to 180 K.",
        )
    yield from short_dwell_notices(case.test, service)


def _of_boards(case: Case) -> Iterator[Notice]:
    for role, board in (("test", case.test_board), ("product", case.product_board)):
        if _is_unusual_board(board):
            thickness, cte = (
                LENGTH.format(float(board.thickness)),
                EXPANSION.format(float(board.cte), 3),
            )
            yield _out_of_range(
                f"The {role} board, {thickness} and {cte},", "0.8 to 3.6 mm and 14 to 18 ppm/K"
            )
    if _outside(case.product_board.thickness / case.test_board.thickness, _THICKNESS_RATIOS):
        tested, product = (
            LENGTH.format(float(board.thickness)) for board in (case.test_board, case.product_board)
        )
        yield Notice(
            "board-thickness",
            f"A test on {tested} is carried to {product} by a power of 1/6 of the thickness. "
            "That is the mildest published; tests of QFNs show up to 0.55.",
        )
    plastic = case.method.category.package != "ceramic"
    if plastic and _outside(case.product_board.cte / case.test_board.cte, (0.97, 1.03)):
        yield Notice(
            "board-expansion",
            "The boards differ in expansion. That matters more to a plastic part than the board "
            "factor says, since it was fitted to a ceramic one.",
        )


def _is_unusual_board(board: Laminate) -> Mask:
    return _outside(LENGTH.from_si(np.asarray(board.thickness)), _BOARD_MM) | _outside(
        EXPANSION.from_si(np.asarray(board.cte)), _BOARD_PPM
    )


def _out_of_range(subject: str, covered: str) -> Notice:
    return Notice("outside-range", f"{subject} is outside iFIT's range of {covered}.")


def _outside(value: Real, limits: tuple[float, float]) -> Mask:
    return np.less(value, limits[0] * (1 - 1e-6)) | np.greater(value, limits[1] * (1 + 1e-6))
