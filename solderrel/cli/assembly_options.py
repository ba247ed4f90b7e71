"""The options of every command that takes an assembly, and reading one under them."""

from dataclasses import field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.cli import log_options
from solderrel.cli.heating_options import HeatingOptions
from solderrel.cli.option_values import flag, option, option_named
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Input, value_or
from solderrel.design.load import Profile
from solderrel.design.overrides import added_up, with_cycles_as_years, with_profiles, with_settings
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS
from solderrel.readers.assembly import is_board_file, read_assembly
from solderrel.readers.conditions import CONDITION_SECTIONS, read_condition, read_profile
from solderrel.readers.library import read_catalog
from solderrel.readers.mission import with_heating
from solderrel.readers.part_channels import with_part_channels
from solderrel.readers.settings import read_settings
from solderrel.readers.unusual_values import unusual_target

if TYPE_CHECKING:
    from solderrel.engine.counting.log_profile import LogProfile

_LOADS = "Loads, in place of the file's own"
_ASSEMBLY = "Assembly and target"


_assembly_option = partial(option, panel=_ASSEMBLY)
_load_option = partial(option, panel=_LOADS)


def _condition_names() -> list[str]:
    return [entry.name for section in CONDITION_SECTIONS for entry in BUILT_IN.entries(section)]


AssemblyArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="An assembly or board file.")
]
VARIANT_HELP = "Which of a board file's variants is assembled."
PartOption = Annotated[
    str | None, typer.Option("--part", metavar="REF", help="The part, where there are several.")
]
LibraryOption = Annotated[
    list[Path] | None,
    typer.Option("--library", metavar="FILE", help="Your own catalog entries; may be repeated."),
]


def assembly_of(
    source: Path | Assembly, catalog: Catalog, bom: Path | None, variant: str | None
) -> Assembly:
    """Read a file. What Python has loaded is read again only to take a bill or a variant."""
    if not isinstance(source, Assembly):
        return read_assembly(source, catalog, bom, variant)
    if not bom and variant is None:
        return source
    path, board = Path(source.source), source.board
    bom = bom or (board.bom if is_board_file(path) else None)
    return read_assembly(path, catalog, bom, board.variant if variant is None else variant)


@frozen
class LoadOptions:
    env: Annotated[
        list[str] | None,
        _load_option(
            "CONDITION",
            'A catalog name, or inline: "-40..125 C, 24/day". Several add up.',
            autocompletion=_condition_names,
        ),
    ] = None
    profile: Annotated[
        list[Path] | None, _load_option("FILE", "A profile file. Several add up.")
    ] = None
    log: Annotated[
        list[Path] | None, _load_option("FILE", "A temperature log or weather file.")
    ] = None
    column: log_options.ColumnOption = None
    unit: log_options.UnitOption = None
    date_order: log_options.DateOrderOption = None
    time_unit: log_options.TimeUnitOption = None
    interval: log_options.IntervalOption = None
    heating: HeatingOptions = field(default_factory=HeatingOptions)

    def __post_init__(self) -> None:
        if len(self.log or ()) > 1:
            raise InputError(
                "--log is given more than once, and logs of one time cannot be added up",
                "Join them into one file; or turn each into a profile with "
                '"solderrel profile LOG --output FILE.toml", and give those with --profile, '
                "whose cycles all add up.",
            )
        if not self.log and any(
            (self.column, self.unit, self.date_order, self.time_unit, self.interval)
        ):
            raise InputError("the options for reading a log need one", "Add --log FILE.")

    def counted_log(self, years: float | None) -> "LogProfile | None":
        """Return the log's cycles, stretched to a service life. A batch counts them once."""
        if not self.log:
            return None
        if years not in self._counted_logs:
            self._counted_logs[years] = log_options.analysed_log(
                self.log[0],
                column=self.column,
                unit=self.unit,
                date_order=self.date_order,
                time_unit=self.time_unit,
                interval=self.interval,
                years=years,
            )
        return self._counted_logs[years]

    def profiles(self, catalog: Catalog, years: float | None) -> list[Profile]:
        """Return the loads of each ``--log``, ``--env`` and ``--profile``."""
        if not self._stated_profiles:
            with option_named("--env"):
                conditions = [read_condition(text, catalog) for text in self.env or ()]
            files = [read_profile(path, catalog) for path in self.profile or ()]
            self._stated_profiles.extend([*conditions, *files])
        log = self.counted_log(years)
        profiles = [*([log.profile] if log else []), *self._stated_profiles]
        if not (profiles and self.heating.stated):
            return profiles
        if years not in self._heated_profiles:
            self._heated_profiles[years] = with_heating(added_up(profiles), self.heating.stated)
        return [self._heated_profiles[years]]

    def applied_to(self, assembly: Assembly, catalog: Catalog) -> Assembly:
        """Return an assembly under these loads, or else under its own with this power and box."""
        if profiles := self.profiles(catalog, assembly.target.years):
            assembly = with_profiles(assembly, profiles)
        elif self.heating.stated:
            assembly = with_heating(assembly, self.heating.stated)
        return with_part_channels(assembly)

    @cached_property
    def _heated_profiles(self) -> dict[float | None, Profile]:
        return {}

    @cached_property
    def _stated_profiles(self) -> list[Profile]:
        return []

    @cached_property
    def _counted_logs(self) -> dict[float | None, "LogProfile"]:
        return {}


@frozen
class AssemblyOptions:
    """Declare one parameter of this type, and call `read`."""

    loads: LoadOptions
    model: Annotated[
        str | None,
        _assembly_option(
            "NAME",
            f"The model for every part: {', '.join(MODELS)}.",
            autocompletion=lambda: list(MODELS),
        ),
    ] = None
    solder: Annotated[str | None, _assembly_option("NAME", "The solder; unstated, SAC305.")] = None
    years: Annotated[str | None, _assembly_option("N", "The service life to judge.")] = None
    target_cycles: Annotated[
        str | None, _assembly_option("N", "Or the cycles to survive, under one load or a test.")
    ] = None
    max_failed: Annotated[
        str | None,
        _assembly_option("SHARE", 'The share of boards that may fail; unstated, "1 %".'),
    ] = None
    temperature_rises: Annotated[
        Path | None,
        _assembly_option("FILE", 'A table of "ref" and "rise (K)" or "dissipation (W)".'),
    ] = None
    bom: Annotated[
        Path | None, _assembly_option("FILE", "A bill of materials, for a board file.")
    ] = None
    variant: Annotated[str | None, _assembly_option("NAME", VARIANT_HELP)] = None
    library: LibraryOption = None

    @cached_property
    def catalog(self) -> Catalog:
        return read_catalog(self.library)

    @cached_property
    def _settings(self) -> dict[str, Input]:
        return read_settings(
            self.catalog,
            lambda name: flag("target_cycles" if name == "cycles" else name),
            years=self.years,
            cycles=self.target_cycles,
            max_failed=self.max_failed,
            model=self.model,
            solder=self.solder,
        )

    def check(self) -> None:
        """Raise the options' own errors now, so that a batch does not repeat them for each file."""
        years = value_or(self._settings, "years", None)
        self.loads.profiles(self.catalog, years)

    def read(self, source: Path | Assembly) -> Assembly:
        """Read an assembly or a board file, and change it as the options say."""
        return self.applied_to(assembly_of(source, self.catalog, self.bom, self.variant))

    def applied_to(self, assembly: Assembly) -> Assembly:
        """Change an assembly as the options say."""
        assembly = self.loads.applied_to(with_settings(assembly, self._settings), self.catalog)
        if self.temperature_rises:
            from solderrel.readers.temperature_rises import with_temperature_rises

            assembly = with_temperature_rises(assembly, self.temperature_rises, self.catalog)
        if doubts := unusual_target(assembly.target):
            assembly = assembly.with_notices(*doubts)
        return with_cycles_as_years(assembly)


@frozen
class LifeOptions(AssemblyOptions):
    """For a command that goes beyond the solder joints."""

    holes: Annotated[
        bool,
        typer.Option("--holes", help="Assess the plated holes too.", rich_help_panel=_ASSEMBLY),
    ] = False

    def applied_to(self, assembly: Assembly) -> Assembly:
        if self.holes:
            assembly = replace(assembly, tables={"holes": {}, **assembly.tables})
        return super().applied_to(assembly)
