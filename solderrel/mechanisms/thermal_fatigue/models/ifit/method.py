"""The constants of the iFIT method for one kind of part and solder (Särkkä 2008, chapter 5)."""

from solderrel.catalog.batch import Unassessable
from solderrel.catalog.constant_sets import stress_ductility
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.solders import constants_of
from solderrel.design.families import FAMILIES
from solderrel.design.kinds import Choice
from solderrel.design.load import Load
from solderrel.design.vendor_test import REFERENCE_TEST
from solderrel.frozen import frozen
from solderrel.physics.engelmaier import Ductility
from solderrel.physics.ifit import JointKind
from solderrel.stats.weibull import eta_from_median
from solderrel.units import PPM

IFIT = "ifit"
"""Its name as a law."""
REFERENCE_ENVIRONMENT = "installed-telecom-45c"
_LEADED_DUCTILITY = Ductility(0.0, 0.581366)
"""Inferred for Table 53: its logarithm at 165 K, held fixed."""


@frozen
class Category:
    """One of the five kinds of part in Table 24."""

    name: str
    package: str
    """Whose ductility it takes. Chapter 5 gives its BGA that of plastic leadless parts."""
    beta: float
    typical_cte: float
    handbook_fit: float
    """RIAC's base rate for the nearest kind of part: a plastic IC or a ceramic capacitor."""
    families: tuple[str, ...]

    @property
    def leaded(self) -> bool:
        return self.package == "leaded"

    def joints(self, ductility: Ductility) -> JointKind:
        """Return its joints, in a solder of that ductility."""
        eta_over_median = float(eta_from_median(1.0, beta=self.beta))
        return JointKind(ductility, eta_over_median, swing_power=2 if self.leaded else 1)


_ORGANIC_ARRAYS = ("plastic-bga", "flip-chip-bga", "tape-bga", "micro-bga")
CATEGORIES = {
    category.name: category
    for category in (
        Category("plastic-bga", "plastic-leadless", 4.0, 14 * PPM, 4.85, _ORGANIC_ARRAYS),
        Category("ceramic-leadless", "ceramic", 4.0, 6.5 * PPM, 0.95, ("lccc", "chip", "led")),
        Category("bottom-terminated", "plastic-leadless", 4.0, 14 * PPM, 4.85, ("qfn", "lga")),
        Category("ceramic-bga", "ceramic", 4.0, 6.25 * PPM, 0.95, ("ceramic-bga", "column-array")),
        Category("cu-leaded", "leaded", 2.0, 12 * PPM, 4.85, ("gull-wing", "j-lead")),
    )
}
NEAREST_CATEGORY = {"wlcsp": "plastic-bga", "flip-chip": "plastic-bga"}
"""Bare silicon has no category. Of the two for ball arrays, this gives the shorter field life."""


@frozen
class Method:
    """A category's constants for one solder, and the conditions that the method refers to."""

    family: str
    category: Category
    solder: Entry
    kind: JointKind
    reference_test: Load
    reference_environment: Load


def family_named(text: str) -> str:
    """Return the family of a name, which may be that of its category."""
    name = Choice(tuple(dict.fromkeys([*CATEGORIES, *FAMILIES]))).read(text).value
    return CATEGORIES[name].families[0] if name in CATEGORIES else name


def category_of(family: str) -> Category:
    """Return the category of a family."""
    name = NEAREST_CATEGORY.get(family, family)
    return next(each for each in CATEGORIES.values() if name in (each.name, *each.families))


def joint_kind(category: Category, solder: Entry, catalog: Catalog) -> JointKind | None:
    """Return a category's constants for a solder, if the thesis has any."""
    constants = constants_of(solder, catalog, "engelmaier-stress")
    if constants is None:
        return None
    if category.leaded:
        # Leads have one ductility, for the solders that the thesis has on plastic parts.
        ductility = stress_ductility(constants, "plastic-leadless") and _LEADED_DUCTILITY
    else:
        ductility = stress_ductility(constants, category.package)
    return category.joints(ductility) if ductility else None


def method_for(family: str, solder_name: str, catalog: Catalog) -> Method:
    """Return the method's constants, or refuse a solder that it has none for."""
    category, solder = category_of(family), catalog.entry("solder", solder_name)
    kind = joint_kind(category, solder, catalog)
    if kind is None:
        raise Unassessable(f"iFIT has no constants for {category.name} parts in {solder.name}")
    test, field = (
        catalog.entry(section, name).profile().loads[0]
        for section, name in (("test", REFERENCE_TEST), ("environment", REFERENCE_ENVIRONMENT))
    )
    return Method(family, category, solder, kind, test, field)
