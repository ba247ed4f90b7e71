"""The options that describe one part, its test and its service."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Annotated, Any

from solderrel.catalog.batch import Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.cli.assembly_options import LoadOptions
from solderrel.cli.measured import flag, option
from solderrel.cli.quantities import option_named
from solderrel.design.assembly import DEFAULT_SOLDER, Assembly, Part
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Choice
from solderrel.design.load import Profile
from solderrel.design.overrides import added_up
from solderrel.design.vendor_test import VendorTest
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import in_a_chamber
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import (
    DEFAULT_FAMILY,
    FAMILY_NAMES,
    REFERENCE_TEST,
    method_for,
)
from solderrel.notices import Notice
from solderrel.physics.board_severity import REFERENCE_BOARD, fr4
from solderrel.readers.conditions import read_condition, read_test_cycle

PART_PANEL = "The part and its service"
TEST_PANEL = "The test and its result"
_RESULTS = ("characteristic_cycles", "first_failure_cycles", "survived_cycles")
_RESULT_KEYS = tuple(f"test.{name}" for name in _RESULTS)
_KEYS = {
    **{name: f"test.{name}" for name in (*_RESULTS, "samples", "confidence")},
    "test_beta": "test.beta",
    "test_board_thickness": "test.board_thickness",
    "test_board_copper_layers": "test.board_copper_layers",
    "board_thickness": "board.thickness",
    "board_copper_layers": "board.copper_layers",
    "beta": "beta",
}
"""The key of the assembly file that each option stands for."""


_test_option = partial(option, panel=TEST_PANEL)
FamilyOption = Annotated[
    str | None,
    option(
        "NAME",
        "The package family, such as plastic-bga, qfn, chip or gull-wing.",
        PART_PANEL,
        autocompletion=lambda: list(FAMILY_NAMES),
    ),
]
SolderOption = Annotated[str | None, option("NAME", "The solder; unstated, SAC305.", PART_PANEL)]


@dataclass(frozen=True)
class CaseOptions:
    family: FamilyOption = None
    beta: Annotated[str | None, option("NUMBER", "Weibull shape in the field.", PART_PANEL)] = None
    board_thickness: Annotated[
        str | None, option("LENGTH", 'Of the product board; unstated, "2.35 mm".', PART_PANEL)
    ] = None
    board_copper_layers: Annotated[str | None, option("N", "Of the product board.", PART_PANEL)] = (
        None
    )
    extra: Annotated[
        list[str] | None,
        option(
            "CONDITION",
            'A cycle on top of the field\'s, such as "43..48 C, 48/day"; may be repeated.',
            PART_PANEL,
        ),
    ] = None
    test: Annotated[
        str | None, _test_option("CONDITION", f"The test's cycle; unstated, {REFERENCE_TEST}.")
    ] = None
    characteristic_cycles: Annotated[
        str | None, _test_option("N", "The measured characteristic life, eta (63.2 % failed).")
    ] = None
    first_failure_cycles: Annotated[
        str | None, _test_option("N", "Or the cycles to the first failure; needs --samples.")
    ] = None
    survived_cycles: Annotated[
        str | None, _test_option("N", "Or the cycles that every part survived; needs --samples.")
    ] = None
    samples: Annotated[str | None, _test_option("N", "Parts in the test.")] = None
    confidence: Annotated[
        str | None, _test_option("PERCENT", 'Of the one-sided bound on eta; unstated, "90 %".')
    ] = None
    test_beta: Annotated[str | None, _test_option("NUMBER", "Weibull shape in the test.")] = None
    test_board_thickness: Annotated[
        str | None, _test_option("LENGTH", 'Of the test board; unstated, "2.35 mm".')
    ] = None
    test_board_copper_layers: Annotated[str | None, _test_option("N", "Of the test board.")] = None

    def given(self) -> list[str]:
        """Return the options that were used."""
        return [flag(each.name) for each in fields(self) if getattr(self, each.name) is not None]

    def cases(
        self, families: list[Input], solder: str | None, service: Profile, catalog: Catalog
    ) -> list[Case]:
        """Return the case of each family."""
        test = test_of(self.test or REFERENCE_TEST, catalog)
        extras = self._extras(catalog)
        reference = Input(REFERENCE_BOARD.thickness, "default")
        inputs = {
            "solder": solder_input(solder, catalog),
            "test.condition": Input(test.loads[0], "user" if self.test else "default"),
            "test.board_thickness": reference,
            "board.thickness": reference,
            **self._stated(),
        }
        given = values_of(inputs)
        notices = (notice for each in (test, service, *extras) for notice in each.notices)
        shared: dict[str, Any] = {
            "test": test.loads[0],
            "environment": service.loads,
            "extra": tuple(load for extra in extras for load in extra.loads),
            "test_board": fr4(given["test.board_thickness"], given.get("test.board_copper_layers")),
            "product_board": fr4(given["board.thickness"], given.get("board.copper_layers")),
            "environment_name": service.name,
            "notices": (*notices, *_assumptions(inputs)),
        }
        return [
            Case(
                method_for(family.value, given["solder"], catalog),
                inputs=inputs | ({"family": family} if len(families) == 1 else {}),
                **shared,
            )
            for family in families
        ]

    def case_in(self, assembly: Assembly, part: Part, catalog: Catalog) -> Case:
        """Return the case of a file's part, with whatever the options state in the file's place."""
        if self.family:
            raise InputError("--family cannot be used with a file", "The part states its own.")
        from solderrel.mechanisms.thermal_fatigue.models.ifit.part import case_of
        from solderrel.mechanisms.thermal_fatigue.parts import inputs_of

        inputs, stated = inputs_of(assembly, part, catalog), self._stated()
        if self.test or "test.condition" not in inputs:
            # What the file says of one test does not hold for another.
            inputs = {key: given for key, given in inputs.items() if not key.startswith("test.")}
            test = test_of(self.test or REFERENCE_TEST, catalog)
            stated["test.condition"] = Input(test.loads[0], "user" if self.test else "default")
            notices = test.notices
        else:
            notices = ()
        if any(key in stated for key in _RESULT_KEYS):
            inputs = {key: given for key, given in inputs.items() if key not in _RESULT_KEYS}
        try:
            case = case_of(inputs | stated, assembly.loads, catalog)
        except Unassessable as reason:
            fix = '"solderrel predict" can carry a test of this part by a life model.'
            raise InputError(str(reason), fix, file=assembly.source, place=part.ref) from None
        extras = self._extras(catalog)
        notices += (*assembly.notices, *(notice for extra in extras for notice in extra.notices))
        return replace(
            case,
            extra=tuple(load for extra in extras for load in extra.loads),
            notices=(*notices, *part.notices, *case.notices),
        )

    def _extras(self, catalog: Catalog) -> list[Profile]:
        with option_named("--extra"):
            return [read_condition(text, catalog) for text in self.extra or ()]

    def _stated(self) -> dict[str, Input]:
        stated = {}
        for name, key in _KEYS.items():
            if (text := getattr(self, name)) is not None:
                with option_named(flag(name)):
                    stated[key] = KEYS[key].kind.read(text)
        return stated


def result_of(inputs: Inputs) -> VendorTest | None:
    """Return the test result that the options give, if any."""
    given = [name for name in _RESULTS if f"test.{name}" in inputs]
    if len(given) > 1:
        raise InputError(f"{' and '.join(map(flag, given))} exclude each other", "Give one.")
    if given and given != [_RESULTS[0]] and "test.samples" not in inputs:
        raise InputError(
            "is no characteristic life, and bounds it only if the number of parts is known",
            "Add --samples N.",
            place=flag(given[0]),
        )
    return VendorTest.of(inputs) if given else None


def family_input(text: str | None) -> Input:
    """Return the family of ``--family``, or the default."""
    with option_named("--family"):
        return DEFAULT_FAMILY if text is None else Choice(FAMILY_NAMES).read(text)


def solder_input(text: str | None, catalog: Catalog) -> Input:
    """Return the solder of ``--solder``, or the default."""
    with option_named("--solder"):
        return DEFAULT_SOLDER if text is None else Input(catalog.entry("solder", text).name)


def test_of(text: str, catalog: Catalog) -> Profile:
    """Return the one cycle of ``--test``, with what the catalog says of it."""
    with option_named("--test"):
        load = in_a_chamber(read_test_cycle(text, catalog))
    entry = catalog.find("environment", text) or catalog.find("test", text)
    name, notices = (entry.name, entry.profile().notices) if entry else (load.name, ())
    return Profile(name, (replace(load, name=name),), notices)


def service_of(loads: LoadOptions, catalog: Catalog, years: float | None) -> Profile:
    """Return the field's loads, which a command without a file cannot do without."""
    profiles = loads.profiles(catalog, years)
    if not profiles:
        raise InputError(
            "no field condition is given",
            'Add --env installed-telecom, --env "20..65 C, 1/day", --profile FILE or --log FILE.',
        )
    return added_up(profiles)


def _assumptions(inputs: Inputs) -> Iterator[Notice]:
    if not any(key in inputs for key in _RESULT_KEYS):
        return
    if inputs["test.condition"].origin == "default":
        yield Notice("default-test", f"The test is taken to be {REFERENCE_TEST}; see --test.")
    unstated = [
        flag(name)
        for name in ("test_board_thickness", "board_thickness")
        if inputs[_KEYS[name]].origin == "default"
    ]
    if unstated:
        yield Notice(
            "default-board",
            "A thinner test board than the product's flatters a part, and 2.35 mm is only "
            f"assumed: give {' and '.join(unstated)}.",
        )
