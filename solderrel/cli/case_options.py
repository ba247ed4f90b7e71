"""The options that describe a part, its board and its test: with a file, or in the place of one."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from solderrel.catalog.lookup import Catalog
from solderrel.cli.assembly_options import AssemblyOptions
from solderrel.cli.option_values import flag, option, option_named
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.design.assembly import Assembly, Part
from solderrel.design.families import FAMILIES
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS
from solderrel.design.overrides import added_up, with_distinct_names
from solderrel.design.vendor_test import REFERENCE_TEST, RESULT_KEYS, has_test
from solderrel.engine.board_heat import with_heat
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.subject import Subject
from solderrel.notices import Notice, Topic, apart_from
from solderrel.readers.conditions import read_condition, read_test_cycle
from solderrel.readers.unusual_values import unusual_settings
from solderrel.units import TEMPERATURE

Source: TypeAlias = Path | Assembly | None
"""A file, what was read from one, or nothing where options describe the part."""

_DEFAULT_FAMILY = Input("plastic-bga", "default")
_TYPED_REF = "U1"
_BOARD_KEYS = {"board_thickness": "board.thickness", "board_copper_layers": "board.copper_layers"}
_TEST_KEYS = {
    **{key.removeprefix("test."): key for key in (*RESULT_KEYS, "test.samples", "test.confidence")},
    "test_beta": "test.beta",
    "test_board_thickness": "test.board_thickness",
    "test_board_copper_layers": "test.board_copper_layers",
}
"""The key of the assembly file that each option stands for."""

_part_option = partial(option, panel="The part and its board")
_test_option = partial(option, panel="The test and its result")

SourceArgument = Annotated[
    Path | None,
    typer.Argument(
        metavar="FILE", help="An assembly or board file; or give --package or --family."
    ),
]
LawOption = Annotated[
    str | None,
    _test_option(
        "NAME",
        "What carries a test to the field: ifit, norris-landzberg or another law that accel lists; "
        "unstated, the part's own life model.",
    ),
]


@frozen
class CaseOptions:
    part: Annotated[
        str | None, _part_option("REF", "The part of the file that the test is of.")
    ] = None
    package: Annotated[
        str | None, _part_option("NAME", "With no file: a catalog package, such as QFN-48.")
    ] = None
    family: Annotated[
        str | None,
        _part_option(
            "NAME",
            "Or a typical part of a family, such as plastic-bga, qfn, chip or gull-wing.",
            autocompletion=lambda: list(FAMILIES),
        ),
    ] = None
    board_thickness: Annotated[str | None, _part_option("LENGTH", "Of the product's board.")] = None
    board_copper_layers: Annotated[str | None, _part_option("N", "Of the product's board.")] = None
    extra: Annotated[
        list[str] | None,
        _part_option(
            "CONDITION", 'A cycle on top of the loads, such as "43..48 C, 48/day"; may be repeated.'
        ),
    ] = None
    test: Annotated[
        str | None, _test_option("CONDITION", f"The test's cycle; unstated, {REFERENCE_TEST}.")
    ] = None
    characteristic_cycles: Annotated[
        str | None, _test_option("N", "The measured characteristic life (63.2 % failed).")
    ] = None
    first_failure_cycles: Annotated[
        str | None, _test_option("N", "Or the cycles to the first failure; needs --samples.")
    ] = None
    survived_cycles: Annotated[
        str | None, _test_option("N", "Or the cycles that every part survived; needs --samples.")
    ] = None
    samples: Annotated[str | None, _test_option("N", "Parts in the test.")] = None
    confidence: Annotated[
        str | None, _test_option("PERCENT", 'Of the bound on the life; unstated, "90 %".')
    ] = None
    test_beta: Annotated[
        str | None, _test_option("NUMBER", "Weibull shape in the test; unstated, 8.")
    ] = None
    test_board_thickness: Annotated[str | None, _test_option("LENGTH", "Of the test board.")] = None
    test_board_copper_layers: Annotated[str | None, _test_option("N", "Of the test board.")] = None

    @property
    def states_a_test(self) -> bool:
        return any(getattr(self, name) is not None for name in ("test", *_TEST_KEYS))

    def subject(
        self,
        source: Source,
        options: AssemblyOptions,
        judging: VerdictOptions | None = None,
        *,
        is_about_a_test: bool = False,
    ) -> Subject:
        """Return the file's assembly, or the part that the options describe, as they change it.

        Where the question ``is_about_a_test``, there is one even if none is stated; it needs no
        result; and unless a part is named it is of the whole board.
        """
        catalog = options.catalog
        assembly = self._read(source, options)
        assembly = judging.applied_to(assembly) if judging else assembly
        profiles = options.loads.profiles(catalog, assembly.target.years)
        names = added_up(profiles).name if profiles else _own_names(assembly)
        with option_named("--extra"):
            extras = [read_condition(text, catalog) for text in self.extra or ()]
            if any(each.phases for each in extras):
                raise InputError("has phases", "Give cycles that act throughout.")
        loads = with_distinct_names((*assembly.loads, *added_up(extras).loads))
        extra_places = range(len(assembly.loads), len(loads))
        assembly = replace(
            self._on_stated_board(assembly, catalog),
            loads=loads if extras else assembly.loads,
        )
        doubts = unusual_settings(self._stated(_BOARD_KEYS | _TEST_KEYS))
        assembly = assembly.with_notices(*added_up(extras).notices, *doubts)
        refs: tuple[str, ...] = ()
        if is_about_a_test and not self.part and len(assembly.parts) > 1:
            refs = tuple(part.ref for part in assembly.parts)
        elif is_about_a_test or self.states_a_test:
            refs = (assembly.part(self.part).ref,)
        elif self.part and source:
            fix = 'Add its result; or see one part with "solderrel explain FILE --part REF".'
            raise InputError("--part says whose test the options state, and they state none", fix)
        if refs:
            assembly = self._with_test(assembly, refs, catalog, needs_result=not is_about_a_test)
        return Subject(assembly, catalog, names, refs, extra_places, is_typed=source is None)

    def _on_stated_board(self, assembly: Assembly, catalog: Catalog) -> Assembly:
        if not (stated := self._stated(_BOARD_KEYS)):
            return assembly
        notices = assembly.notices
        if "board.thickness" in stated:
            notices = apart_from(Topic.NO_THICKNESS, notices)
        assembly = replace(assembly, board=assembly.board.with_stated(stated), notices=notices)
        if not assembly.has_spread_watts:
            return assembly
        return with_heat(assembly, catalog)

    def _read(self, source: Source, options: AssemblyOptions) -> Assembly:
        if source is not None:
            for name in ("family", "package"):
                if getattr(self, name):
                    raise InputError(
                        f"{flag(name)} cannot be used with a file", "Its parts state their own."
                    )
            return options.read(source)
        for name in ("bom", "variant"):
            if getattr(options, name):
                raise InputError(f"{flag(name)} needs a board file", "Give one.")
        if self.part and not (self.package or self.family):
            raise InputError("--part needs an assembly file", "Give one.")
        inputs = self._typed_part(options.catalog)
        name = inputs.get("package", inputs.get("family", _DEFAULT_FAMILY)).value
        part = Part(self.part or _TYPED_REF, inputs)
        assembly = options.applied_to(Assembly(name, parts=(part,)))
        if not (assembly.loads or assembly.has_profile):
            raise InputError(
                "no field condition is given",
                'Add --env installed-telecom, --env "20..65 C, 1/day", or a --profile or --log.',
            )
        return assembly

    def _typed_part(self, catalog: Catalog) -> Inputs:
        if self.package and self.family:
            raise InputError("--package and --family exclude each other", "Give one.")
        if self.package:
            with option_named("--package"):
                return {"package": Input(catalog.named_package(self.package).name)}
        if self.family is None:
            return {"family": _DEFAULT_FAMILY}
        from solderrel.mechanisms.thermal_fatigue.models.ifit.method import family_named

        with option_named("--family"):
            return {"family": Input(family_named(self.family))}

    def _with_test(
        self, assembly: Assembly, refs: tuple[str, ...], catalog: Catalog, *, needs_result: bool
    ) -> Assembly:
        """Put whatever the options state of a test in the place of what the file does."""
        stated, notices, tested = self._stated(_TEST_KEYS), assembly.notices, set(refs)
        own = assembly.part(refs[0]).inputs
        replaced: tuple[str, ...] = RESULT_KEYS if stated.keys() & RESULT_KEYS else ()
        if self.test or len(refs) > 1 or not has_test(own):
            # What the file says of one test does not hold for another.
            replaced = ("test.",)
            cycle, about = _test_cycle(self.test or REFERENCE_TEST, catalog)
            stated["test.condition"] = replace(cycle, origin="user" if self.test else "default")
            notices += about
            if not self.test and stated.keys() & RESULT_KEYS:
                message = f"The test is taken to be {REFERENCE_TEST}; see --test."
                notices += (Notice("default-test", message),)

        def changed(inputs: Inputs) -> Inputs:
            kept = {key: given for key, given in inputs.items() if not key.startswith(replaced)}
            return kept | stated

        def with_test(part: Part) -> Part:
            readings = (replace(each, inputs=changed(each.inputs)) for each in part.other_readings)
            return replace(part, inputs=changed(part.inputs), other_readings=tuple(readings))

        _check_cycle(changed(own), assembly, catalog)
        _check_result(changed(own), is_needed=needs_result)
        parts = (with_test(part) if part.ref in tested else part for part in assembly.parts)
        return replace(assembly, parts=tuple(parts), notices=notices)

    def _stated(self, keys: dict[str, str]) -> dict[str, Input]:
        stated = {}
        for name, key in keys.items():
            if (text := getattr(self, name)) is not None:
                with option_named(flag(name)):
                    stated[key] = KEYS[key].kind.read(text)
        return stated


def _own_names(assembly: Assembly) -> str:
    plain = (load.name for load in assembly.loads if load.phase is None)
    return ", ".join((*(phase.title for phase in assembly.phases), *plain))


def _test_cycle(text: str, catalog: Catalog) -> tuple[Input, tuple[Notice, ...]]:
    """Return the one cycle of ``--test``, and what the catalog says of it."""
    with option_named("--test"):
        load = read_test_cycle(text, catalog)
    entry = catalog.find("environment", text) or catalog.find("test", text)
    if entry is None:
        return Input(load), ()
    return Input(replace(load, name=entry.name)), entry.profile().notices


def _check_cycle(inputs: Inputs, assembly: Assembly, catalog: Catalog) -> None:
    cycle = inputs["test.condition"].value
    solder = inputs.get("test.solder") or inputs.get("solder", assembly.solder)
    entry = catalog.entry("solder", solder.value)
    if not cycle.swing and cycle.power != "switched":
        raise InputError("the test has no temperature swing", "Give two different temperatures.")
    if cycle.hot >= entry["melting_point"]:
        hot, melting = map(TEMPERATURE.format, (cycle.hot, entry["melting_point"]))
        raise InputError(
            f"{entry.name} melts at {melting}, and the test reaches {hot}",
            "Check the temperature and its unit.",
        )


def _check_result(inputs: Inputs, *, is_needed: bool) -> None:
    given = [flag(key.removeprefix("test.")) for key in RESULT_KEYS if key in inputs]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} exclude each other", "Give one.")
    if given and RESULT_KEYS[0] not in inputs and "test.samples" not in inputs:
        raise InputError(
            "is no characteristic life, and bounds it only if the number of parts is known",
            "Add --samples N.",
            place=given[0],
        )
    if is_needed and not given:
        raise InputError(
            "the test has no result",
            "Add --characteristic-cycles, --first-failure-cycles or --survived-cycles.",
        )
