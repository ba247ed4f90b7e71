"""What a way of failing must supply. It returns lives or margins; the engine gives verdicts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, ClassVar

from solderrel.arrays import Array
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.inputs import Inputs
from solderrel.design.keys import PART_COUNTS
from solderrel.design.sections import InnerTables, Section
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Model
from solderrel.engine.spreads import Spread
from solderrel.frozen import frozen
from solderrel.notices import Notice

if TYPE_CHECKING:
    from solderrel.engine.changes import Change
    from solderrel.engine.prediction import PartPrediction
    from solderrel.engine.readings import OpenQuestion
    from solderrel.engine.working import Working


@frozen
class Finding:
    """The least margin of a mechanism whose mechanics can be trusted, but not its lives."""

    subject: str
    """For the headline: ``vibration``."""
    margin: float
    """What is allowed over what is found."""
    undecided: tuple[float, float]
    """Between these margins the method cannot tell."""
    summary: str
    """One sentence for the verdict."""
    result: object
    """What JSON holds under the mechanism's ``result_key``."""
    notices: tuple[Notice, ...] = ()
    command: str = ""
    """The one whose ``view`` shows the result, and whose ``analysis`` has ``changes_for`` it."""
    rests_on: frozenset[str] = frozenset()
    """The keys of the board and of its parts that would move the margin."""


class Mechanism:
    """One way of failing. A subclass overrides what it has: sites with lives, or a finding.

    A site is one place that can fail, such as a part's joints or a group of holes. It is held as
    a `Part`, whose inputs include ``family`` and ``model``.
    """

    subject: ClassVar[str]
    """What it assesses, for the scope of a report: ``vibration and shock``."""
    result_key: ClassVar[str]
    """Where a prediction's JSON holds its results."""
    tables: ClassVar[Mapping[str, Section | InnerTables]] = {}
    """Its own tables of the assembly file; `Assembly.tables` holds what was read."""
    compared_models: ClassVar[Sequence[str]] = ()
    """Those that ``--model all`` sets side by side."""
    spreads: ClassVar[Mapping[str, Spread]] = {}
    """How far the inputs that it assumes may lie from the truth."""
    hardly_seen: ClassVar[Mapping[str, str]] = {}
    """Inputs that matter far more in practice than to its model, each with words to say so."""
    counts_weakest_only: ClassVar[bool] = False
    """Whether its lives are to the first failure among all its sites, so that they do not add."""

    def sites(self, assembly: Assembly, catalog: Catalog) -> Iterable[Part]:
        return ()

    def skipped(self, assembly: Assembly) -> Iterable[Skipped]:
        """Return what it leaves out."""
        return ()

    def inputs_of(self, assembly: Assembly, site: Part, catalog: Catalog) -> Inputs:
        """Return all that is stated about a site, with the board's keys as ``board.KEY``."""
        raise NotImplementedError

    def checked(
        self, assembly: Assembly, designs: Sequence[Design], catalog: Catalog
    ) -> Iterable[Notice]:
        """Refuse a service that its sites cannot be in, and say what holds for all of them."""
        return ()

    def takes(self, key: str) -> bool:
        """Return whether a key of the assembly file is one of its sites' inputs."""
        return key.partition(".")[0] in ("board", *self.tables)

    def model(self, inputs: Inputs) -> Model:
        """Return the model of a site, for the reader to be told what it is."""
        raise NotImplementedError

    def lives(
        self, inputs: Inputs, cycles: Cycles, catalog: Catalog, count: int, tested: Inputs | None
    ) -> Iterator[Outcome]:
        """Yield the lives of ``count`` cases, anchored on the test of the ``tested`` design."""
        raise NotImplementedError

    def is_slow(self, inputs: Inputs) -> bool:
        """Return whether a run takes seconds, so that the engine must spare them."""
        return False

    def held_half_width(self, inputs: Inputs, key: str, value: float) -> float:
        """Return how much of a tolerance the model's own measured error already holds."""
        return 0.0

    def is_assumed(self, working: Working, key: str) -> bool:
        """Return whether an input that was used is one that nobody stated or settled."""
        return key not in working.stated and working.used[key].origin != "derived"

    def changes(self, design: Design, catalog: Catalog) -> Iterable[Change]:
        """Return the practical changes that suit a design."""
        return ()

    def open_questions(self, design: Design, catalog: Catalog) -> Iterable[OpenQuestion]:
        """Return what else its sites may all be, where nothing says which."""
        return ()

    def results(self, sites: Sequence[PartPrediction]) -> object:
        """Return what JSON holds of its sites, which come worst first."""
        return tuple(sites)

    def finding(self, assembly: Assembly, catalog: Catalog) -> Finding | None:
        return None


@frozen(eq=False)
class Draws:
    """A design at points within its tolerances."""

    life_factors: Array | None = None
    statistics: Inputs | None = None
    """The statistical keys that have a tolerance, at the same points."""
    notices: tuple[Notice, ...] = ()


@frozen(eq=False)
class Design:
    """Sites whose inputs are equal, and which are therefore computed once."""

    mechanism: Mechanism
    inputs: Inputs
    sites: tuple[Part, ...]
    tested: Inputs | None = None
    """The design before any change, so that an anchor stays with what was tested."""
    draws: Draws = Draws()
    """Drawn for the design as it was stated; a changed one keeps them."""

    @property
    def ref(self) -> str:
        return self.sites[0].ref

    @property
    def refs(self) -> tuple[str, ...]:
        return tuple(site.ref for site in self.sites)

    @property
    def is_slow(self) -> bool:
        return self.mechanism.is_slow(self.inputs)

    def changed_to(self, inputs: Inputs) -> Design:
        """Return the design with other inputs, and its test where it was."""
        return replace(self, inputs=inputs, tested=self.tested or self.inputs)

    def alone(self) -> Design:
        """Return one of its sites, as if a board carried nothing else."""
        inputs = {key: given for key, given in self.inputs.items() if key not in PART_COUNTS}
        return replace(self, inputs=inputs, sites=self.sites[:1])


def site_named(sites: Iterable[Part], assembly: Assembly, ref: str | None) -> Part:
    """Return a part, or one of some other sites; with no name, the only part or else site."""
    refs = {part.ref for part in assembly.parts}
    others = [] if ref is None and refs else [site for site in sites if site.ref not in refs]
    return replace(assembly, parts=(*others, *assembly.parts)).part(ref)


def design_named(designs: Sequence[Design], assembly: Assembly, ref: str | None) -> Design:
    """Return the design of one site, with that site alone; with no name, that of the only part."""
    sites = {site.ref: (design, site) for design in designs for site in design.sites}
    design, site = sites[site_named([site for _, site in sites.values()], assembly, ref).ref]
    return replace(design, sites=(site,))


def designs_of(
    assembly: Assembly, catalog: Catalog, mechanisms: Iterable[Mechanism]
) -> list[Design]:
    """Group the sites of an assembly by their inputs."""
    designs = []
    for mechanism in mechanisms:
        copies: dict[object, list[Part]] = {}
        for site in mechanism.sites(assembly, catalog):
            copies.setdefault(tuple(site.inputs.items()), []).append(site)
        designs += [
            Design(mechanism, mechanism.inputs_of(assembly, alike[0], catalog), tuple(alike))
            for alike in copies.values()
        ]
    return designs
