"""A test result for a part, in any of the three forms that reports give."""

from solderrel.design.inputs import Input, Inputs, under, values_of
from solderrel.design.load import Load
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.stats.weibull import eta_lower_bound
from solderrel.words import stated_percent

DEFAULT_TEST_BETA = 8.0
"""Särkkä's shape, for a chamber test that states none. Published ones run from 6 to 20; the field's
lower shape would inflate a bound on η."""
DEFAULT_CONFIDENCE = 0.9
REFERENCE_TEST = "IPC-9701-TC3"
USUAL_TEST_CYCLES = 1000.0
"""The characteristic life that stands in where a test has no result yet."""
RESULT_KEYS = ("test.characteristic_cycles", "test.first_failure_cycles", "test.survived_cycles")


def has_test(inputs: Inputs) -> bool:
    """Return whether a site states a test, on which its life is then anchored."""
    return "test.condition" in inputs


@frozen
class VendorTest:
    """The fields are the keys of a part's ``test`` table, in SI."""

    condition: Load
    characteristic_cycles: float | None = None
    first_failure_cycles: float | None = None
    survived_cycles: float | None = None
    samples: int | None = None
    beta: float | None = None
    confidence: float = DEFAULT_CONFIDENCE
    board_thickness: float | None = None
    board_copper_layers: int | None = None
    board_material: str | None = None
    solder: str | None = None
    mirrored: bool = False
    underfill: bool | None = None
    differences: tuple[tuple[str, Input], ...] = ()

    def __post_init__(self) -> None:
        if len(self._lives) != 1:
            raise InputError(
                "a test needs exactly one result",
                "Give characteristic_cycles, first_failure_cycles or survived_cycles.",
            )
        if self.is_bound and self.samples is None:
            raise InputError(
                "a first failure or a pass is no characteristic life, and bounds it only if the "
                "number of parts is known",
                "Add samples.",
            )

    @classmethod
    def of(cls, inputs: Inputs) -> "VendorTest | None":
        """Return the test that a part's inputs hold, if any."""
        given = values_of(under("test", inputs))
        if given and "condition" not in given:
            raise InputError("a test needs its condition", 'Add condition = "IPC-9701-TC3".')
        return cls(**given) if given else None

    @classmethod
    def with_result(cls, inputs: Inputs) -> "VendorTest | None":
        """Do as `of`, but return None for a test that is only planned, and has no result yet."""
        return cls.of(inputs) if inputs.keys() & RESULT_KEYS else None

    @property
    def is_bound(self) -> bool:
        """Whether `eta` is only a lower bound."""
        return self.characteristic_cycles is None

    @property
    def eta(self) -> float:
        """The characteristic life in test cycles, or its lower bound at the confidence."""
        if self.characteristic_cycles is not None:
            return self.characteristic_cycles
        beta = self.beta or DEFAULT_TEST_BETA
        return float(
            eta_lower_bound(
                self._lives[0], samples=self.samples or 1, beta=beta, confidence=self.confidence
            )
        )

    def summary(self, specimens: str = "parts") -> str:
        """Return the result in words, with whatever was assumed to turn it into η."""
        if not self.is_bound:
            return f"a characteristic life of {self.eta:,.0f} cycles at {self.condition.name}"
        outcome = "a first failure at" if self.first_failure_cycles else "no failure in"
        beta = f"{self.beta:g}" if self.beta else f"{DEFAULT_TEST_BETA:g}, assumed"
        tested = f"{self.samples} {specimens.removesuffix('s') if self.samples == 1 else specimens}"
        return (
            f"{outcome} {self._lives[0]:,.0f} cycles among {tested} at "
            f"{self.condition.name}, so a characteristic life of at least {self.eta:,.0f} cycles "
            f"({stated_percent(self.confidence)} confidence; beta {beta})"
        )

    def scatter_notices(self, field_beta: float) -> list[Notice]:
        """Warn if the field is taken to scatter less than the test did."""
        if self.beta is None or self.beta >= field_beta:
            return []
        words = (
            f"The test's beta of {self.beta:g} is below the {field_beta:g} taken for the field, "
            "which is unlikely to scatter less. Early failures are understated: lower beta."
        )
        return [Notice("test-scatters-more", words)]

    @property
    def _lives(self) -> list[float]:
        forms = (self.characteristic_cycles, self.first_failure_cycles, self.survived_cycles)
        return [cycles for cycles in forms if cycles is not None]
