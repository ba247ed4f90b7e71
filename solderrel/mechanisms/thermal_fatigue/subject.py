"""What a question about a test concerns: a part or a whole board, in its test and its service."""

from dataclasses import replace
from functools import cached_property

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Input, Inputs, ShownInput
from solderrel.design.keys import KEYS
from solderrel.design.overrides import with_inputs, with_settings
from solderrel.design.vendor_test import RESULT_KEYS, has_test
from solderrel.engine.mechanism import Design, designs_of
from solderrel.engine.service import Service
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.mechanism import MECHANISM
from solderrel.notices import Notice

_OF_ANY_TEST = ("test.condition", "test.beta", "test.samples", "test.confidence", *RESULT_KEYS)
_OF_THE_TEST_BOARD = ("test.board_thickness", "test.board_copper_layers", "test.board_material")


@frozen
class Subject:
    """The part or board that ``qualify``, ``accel`` or ``iFIT`` is asked about."""

    assembly: Assembly
    catalog: Catalog
    environment: str
    """A name for its loads."""
    refs: tuple[str, ...] = ()
    """The parts that the test in question is of. Several are tested together, on their board."""
    extras: range = range(0)
    """The places of the loads that were added to the environment's."""
    is_typed: bool = False
    """Whether options describe it, and no file."""
    law: str | None = None
    """The one that was asked for."""

    def by_law(self, law: str | None) -> "Subject":
        """Return the subject with its tests carried by a law that the user named, if any was."""
        if law is None:
            return self
        from solderrel.mechanisms.thermal_fatigue.acceleration_laws import law_name

        subject = self.carried_by(law_name(law, self.catalog))
        assembly = subject.assembly
        if any(has_test(part.inputs) for part in assembly.parts):
            return subject
        notice = Notice("unused-input", f"No part states a test for {subject.law} to carry.")
        return replace(subject, assembly=assembly.with_notices(notice))

    def carried_by(self, law: str) -> "Subject":
        """Return the subject with any tests carried by a law, given by its own name."""
        from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT

        assembly = with_settings(self.assembly, {"law": Input(law)})
        if law == IFIT and self.is_typed and self.refs:
            assembly = _on_reference_boards(assembly)
        return replace(self, assembly=assembly, law=law)

    def with_boards(self, inputs: Inputs) -> Inputs:
        """Return a part's inputs with the thickness that is taken for each board."""
        parts = PartBatch(inputs, self.catalog, RULES)
        thickness = parts.number("board.thickness").item()
        product = replace(parts.used["board.thickness"], value=thickness)
        same = Input(thickness, "default", "as the product's")
        return {"board.thickness": product, "test.board_thickness": same, **inputs}

    @property
    def is_board(self) -> bool:
        return len(self.refs) > 1

    @cached_property
    def service(self) -> Service:
        return Service.of(self.assembly, self.catalog)

    @cached_property
    def designs(self) -> list[Design]:
        """Those of the tested parts. The test may have no result yet."""
        refs = set(self.refs)
        return [
            replace(design, sites=sites)
            for design in designs_of(self.assembly, self.catalog, [MECHANISM])
            if (sites := tuple(site for site in design.sites if site.ref in refs))
        ]


def with_test_life(inputs: Inputs, cycles: float) -> dict[str, Input]:
    """Return a part's inputs with a characteristic life as the result of its test."""
    kept = {key: given for key, given in inputs.items() if key not in RESULT_KEYS}
    return kept | {"test.characteristic_cycles": Input(cycles)}


def as_built_in_test(inputs: Inputs, *, keep_board: bool = False) -> dict[str, Input]:
    """Return a part's inputs had its test differed from the product in the cycle alone."""
    kept = (*_OF_ANY_TEST, *(_OF_THE_TEST_BOARD if keep_board else ()))
    found = {
        key: each for key, each in inputs.items() if key in kept or not key.startswith("test.")
    }
    return found | ({"test.mirrored": inputs["mirrored"]} if "mirrored" in inputs else {})


def shown_inputs(inputs: Inputs) -> dict[str, ShownInput]:
    """Return what is stated about a part, as results give it."""
    return {key: KEYS[key].show(inputs[key]) for key in KEYS if key in inputs}


def _on_reference_boards(assembly: Assembly) -> Assembly:
    """Without a file, iFIT takes a board of no stated thickness to be its reference board."""
    from solderrel.physics.board_severity import REFERENCE_BOARD

    (part,), board = assembly.parts, assembly.board
    reference = Input(REFERENCE_BOARD.thickness, "default")
    stated = {
        "--test-board-thickness": part.inputs.get("test.board_thickness"),
        "--board-thickness": board.inputs.get("thickness"),
    }
    in_test, in_product = (given or reference for given in stated.values())
    unstated, notices = [name for name in stated if not stated[name]], assembly.notices
    if unstated and any(key in part.inputs for key in RESULT_KEYS):
        message = (
            "A thinner test board than the product's flatters a part, and 2.35 mm is only "
            f"assumed: give {' and '.join(unstated)}."
        )
        notices += (Notice("default-board", message),)
    return replace(
        assembly,
        parts=(with_inputs(part, {"test.board_thickness": in_test}),),
        board=replace(board, inputs={**board.inputs, "thickness": in_product}),
        notices=notices,
    )
