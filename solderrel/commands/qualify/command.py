"""``solderrel qualify``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from solderrel.catalog.lookup import Catalog
from solderrel.cli.assembly_options import LibraryOption, LoadOptions, PartOption
from solderrel.cli.case_options import (
    CaseOptions,
    SolderOption,
    family_input,
    result_of,
    service_of,
    solder_input,
)
from solderrel.cli.exit_codes import ExitCode
from solderrel.cli.measured import option, read_option
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.commands.qualify.analysis import Question, qualify
from solderrel.commands.qualify.measures import MEASURE_UNITS
from solderrel.commands.qualify.view import report
from solderrel.design.assembly import DEFAULT_MAX_FAILED, TARGET, Assembly, Target
from solderrel.design.inputs import Input, values_of
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Choice, Quantity, Whole
from solderrel.design.overrides import with_profiles, with_solder
from solderrel.errors import InputError, quote
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import laws_for
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case
from solderrel.readers.assembly import read_assembly
from solderrel.readers.library import read_catalog
from solderrel.units import NUMBER

MAX_FAILURES = 50
_TARGETS = "Targets"
_PLAN = "Test plan"
_YEARS, _SHARE = (TARGET.keys[key].kind for key in ("years", "max_failed"))
_KINDS = {"cycles": KEYS["test.survived_cycles"].kind, "years": _YEARS, "fraction": _SHARE}
_DAYS = Quantity(NUMBER, 1, 1e5)
_EXIT_CODES = {"no": ExitCode.TARGET_MISSED, "cannot-tell": ExitCode.INCOMPLETE}
_LEAST_BETA = 1.1


def command(
    *,
    file: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="An assembly or board file, for one of its parts."),
    ] = None,
    part: PartOption = None,
    case: CaseOptions,
    solder: SolderOption = None,
    loads: LoadOptions,
    years: Annotated[str | None, option("N", "The service life to judge.", _TARGETS)] = None,
    max_failed: Annotated[
        str | None, option("SHARE", 'Of this part, in those years; unstated, "1 %".', _TARGETS)
    ] = None,
    require: Annotated[
        list[str] | None,
        option(
            "MEASURE=VALUE",
            "A target for one of the seven measures; may be repeated. In cycles: failure-free, "
            'characteristic. In years: b0.1, b1, b50, fit. As a share: "warranty=100 ppm".',
            _TARGETS,
        ),
    ] = None,
    warranty_years: Annotated[str, option("N", "For the measure warranty.", _TARGETS)] = "3",
    fit_limit: Annotated[str, option("FIT", "For the measure fit.", _TARGETS)] = "1000",
    failures: Annotated[
        str | None, option("N", "Failures to allow beside none; unstated, 1 and 2.", _PLAN)
    ] = None,
    days: Annotated[str | None, option("N", "The chamber days that you have.", _PLAN)] = None,
    library: LibraryOption = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Judge a test result against field targets, and plan the test that would meet them.

    With a result, the answer is yes (exit 0), no (exit 1) or cannot tell (exit 3). Without one,
    it gives the test life needed, and samples against cycles against days.

    Unstated, the family is plastic-bga, beta is 8 or the test's if lower, and the test's beta is
    the field's. A file gives the part, its test, the board, the loads and the target; options
    replace them.
    """
    catalog = read_catalog(library)
    share = read_option(max_failed, _SHARE, "--max-failed")
    target = Target(
        read_option(years, _YEARS, "--years"), Input(share) if share else DEFAULT_MAX_FAILED
    )
    if file:
        assembly = read_assembly(file, catalog)
        if solder:
            assembly = with_solder(assembly, solder_input(solder, catalog).value)
        subject, target = _from_file(assembly, part, case, loads, target, catalog)
    elif part:
        raise InputError("--part needs an assembly file", "Give one.")
    else:
        service = service_of(loads, catalog, target.years)
        (subject,) = case.cases([family_input(case.family)], solder, service, catalog)
    if share and not target.years:
        raise InputError("--max-failed needs a service life", "Add --years N.")
    given = values_of(subject.inputs)
    if given.get("beta", given.get("test.beta", _LEAST_BETA)) < _LEAST_BETA:
        raise InputError(
            f"a beta under {_LEAST_BETA:g} describes no wear-out", "Give a higher --beta."
        )
    allowed = read_option(failures, Whole(least=0, most=MAX_FAILURES), "--failures")
    stated: dict[str, Any] = {
        "part": f"{assembly.part(part).ref} of {file}" if file else None,
        "beta": given.get("beta"),
        "test_beta": given.get("test.beta"),
        "confidence": given.get("test.confidence"),
        "samples": given.get("test.samples"),
        "warranty_years": read_option(warranty_years, _YEARS, "--warranty-years"),
        "fit_limit": read_option(fit_limit, Quantity(NUMBER, 1e-3, 1e8), "--fit-limit"),
        "failures": None if allowed is None else tuple(sorted({0, allowed})),
        "deadline_days": read_option(days and days.removesuffix("days"), _DAYS, "--days"),
    }
    question = Question(
        subject,
        result_of(subject.inputs),
        target,
        _required(require or []),
        **{name: value for name, value in stated.items() if value is not None},
    )
    if not (question.result or target.years or question.required):
        raise InputError(
            "there is neither a test result to judge nor a target to plan for",
            "Add --years 10, or a result such as --survived-cycles 1000 --samples 32.",
        )
    result = qualify(question, laws_for(subject.method.family, subject.method.solder, catalog))
    emit(report(result), output_format, output, plot)
    raise typer.Exit(_EXIT_CODES.get(result.verdict, ExitCode.DONE))


def _from_file(
    assembly: Assembly,
    ref: str | None,
    case: CaseOptions,
    loads: LoadOptions,
    target: Target,
    catalog: Catalog,
) -> tuple[Case, Target]:
    from solderrel.mechanisms.thermal_fatigue.models.ifit.part import share_of_target

    years, chosen = target.years or assembly.target.years, assembly.part(ref)
    names = ", ".join(load.name for load in assembly.loads)
    if loads.env or loads.profile or loads.log or not assembly.loads:
        service = service_of(loads, catalog, years)
        assembly, names = with_profiles(assembly, [service]), service.name
    subject = replace(case.case_in(assembly, chosen, catalog), environment_name=names)
    if target.max_failed.origin == "user" or not years:
        return subject, replace(target, years=years)
    share, notice = share_of_target(chosen.inputs, assembly.target.max_failed)
    return replace(subject, notices=(*subject.notices, notice)), Target(years, share)


def _required(texts: list[str]) -> dict[str, float]:
    required = {}
    for text in texts:
        word, equals, value = text.partition("=")
        if not equals:
            fix = f"Write it like b1=10. The measures: {', '.join(MEASURE_UNITS)}."
            raise InputError(f"{quote(text)} has no value", fix, place="--require")
        name = read_option(word, Choice(tuple(MEASURE_UNITS)), "--require")
        if name in required:
            raise InputError(f"gives {name} twice", "Give it once.", place="--require")
        required[name] = read_option(value, _KINDS[MEASURE_UNITS[name]], f"--require {name}")
    return required
