"""An alloy is data: what each model takes from it, says of it, and will vouch for."""

import math
import re

import pytest
import tomli_w

from solderrel.catalog.entries import SOLDER_GROUPS
from solderrel.catalog.lookup import BUILT_IN
from solderrel.mechanisms.thermal_fatigue.models.registry import get_model
from solderrel.readers.measured.lives import read_measured_lives

CHAMBER = {"cold": "-40 C", "hot": "125 C", "hot_dwell": "15 min", "cold_dwell": "15 min"}
CHAMBER |= {"ramp": "15 min", "per_day": 24}
BGA = {"family": "plastic-bga", "body": "17 mm", "pitch": "1 mm", "joints": 256, "die": "8 mm"}
DESCRIBED = BGA | {"cte": "10 ppm/K", "joint": {"height": "0.4 mm"}}
STATED = {"silver": "3.8 %", "modulus": "52 GPa", "poisson": 0.34, "cte": "21 ppm/K"}
CREEP = {
    "law": "garofalo",
    "solder": "House",
    "rate_factor": "277984 /s",
    "stress_factor_per_mpa": 0.02447,
    "stress_exponent": 6.41,
    "activation_temperature": "6500 K",
}
"""Schubert's constants for SnAgCu, as a library would state them."""


@pytest.fixture
def library(tmp_path):
    def write(sets=None, name="House", **alloy):
        tables = {"solder": {name: {"melting_point": "206 C", **alloy}}}
        path = tmp_path / "library.toml"
        path.write_text(tomli_w.dumps(tables | ({"constants": sets} if sets else {})), "utf-8")
        return "--library", path

    return write


def messages(part, code):
    return " ".join(each["message"] for each in part.json["warnings"] if each["code"] == code)


def is_validated(part):
    return part.json["validation"]["validated"]


@pytest.mark.parametrize(
    ("model", "part", "group", "tested"),
    [
        ("load-sharing", BGA, "sac", "SAC305"),
        ("load-sharing", BGA, "tin-lead", "SnPb"),
        ("srs", DESCRIBED, "tin-lead", "SnPb"),
        ("engelmaier", DESCRIBED, "tin-lead", "SnPb"),
        ("engelmaier-stress", DESCRIBED, "tin-lead", "SnPb"),
    ],
)
def test_an_untested_alloy_takes_its_groups_life_but_not_its_record(
    one_part, library, model, part, group, tested
):
    part = part | {"model": model}
    known = one_part(part, CHAMBER, solder=tested)
    own = one_part(part, CHAMBER, *library(group=group, **STATED), solder="House")

    assert is_validated(known)
    assert not known.codes & {"borrowed-constants", "untested-alloy"}
    assert tested not in messages(known, "unused-input")
    assert own.cycles == known.cycles
    assert not is_validated(own)
    assert f"gives House the constants of {tested}" in messages(own, "borrowed-constants")
    assert "House: silver, modulus, poisson, cte." in messages(own, "unused-input")
    for wider, narrower in zip(own.band, known.band, strict=True):
        added = math.sqrt(math.log(wider) ** 2 - math.log(narrower) ** 2)
        assert added == pytest.approx(1.645 * 0.4)


def test_a_model_of_named_sets_says_what_it_leaves_of_an_alloy(one_part, library):
    part = BGA | {"model": "darveaux", "fe": {"energy": "0.2 MPa"}}

    own = one_part(part, CHAMBER, *library(group="tin-lead", modulus="30 GPa"), solder="House")

    assert "House: modulus." in messages(own, "unused-input")
    assert "for SnPb, not House" in messages(own, "outside-range")


def test_a_published_check_validates_its_own_alloy_alone(parts_of, library):
    options = (*library(group="tin-lead"), "--solder", "House")

    assert is_validated(parts_of("examples/ceramic-bga.toml")["U1"])
    assert not is_validated(parts_of("examples/ceramic-bga.toml", *options)["U1"])


def test_a_built_in_alloy_says_whose_constants_it_takes(one_part):
    tested, softened = (one_part(BGA, CHAMBER, solder=name) for name in ("SAC405", "SAC105"))

    assert "SAC405 the constants of SAC305" in messages(tested, "borrowed-constants")
    assert "does not use its silver, modulus" in messages(tested, "borrowed-constants")
    assert is_validated(tested)
    assert "SAC105 the constants of SAC305" in messages(softened, "borrowed-constants")
    assert "does not use" not in messages(softened, "borrowed-constants")
    assert not is_validated(softened)


def test_an_alloy_with_its_own_creep_law_has_its_modulus_and_expansion_used(one_part, library):
    def house(creep=CREEP, **changed):
        alloy = {"group": "other", "constants": "own", "modulus": "38 GPa", "cte": "22 ppm/K"}
        return one_part(BGA, CHAMBER, *library({"own": creep}, **alloy | changed), solder="House")

    same, known = house(), one_part(BGA, CHAMBER, solder="SAC305")

    assert same.cycles == pytest.approx(known.cycles)
    assert not same.codes & {"borrowed-constants", "unused-input"}
    assert not is_validated(same)
    assert "unfitted-creep-law" in same.codes - known.codes
    assert same.band[1] > known.band[1]
    assert house(cte="26 ppm/K").cycles < same.cycles
    assert house(modulus="50 GPa").cycles < same.cycles
    assert house(CREEP | {"rate_factor": "1e4 /s"}).cycles > same.cycles


def test_an_alloy_with_its_own_ductility_follows_engelmaiers_law(one_part, library):
    part = DESCRIBED | {"model": "engelmaier"}
    sets = {"own": {"law": "engelmaier", "ductility": 2 * 0.65}}

    own = one_part(part, CHAMBER, *library(sets, group="other", constants="own"), solder="House")

    exponent = -0.442 - 6e-4 * 42.5 + 1.74e-2 * math.log(1 + 360 / 15)
    assert own.cycles / one_part(part, CHAMBER).cycles == pytest.approx(2 ** (-1 / exponent))


def test_a_set_that_the_alloy_does_not_name_is_said_to_be_unused(one_part, library):
    own = one_part(BGA, CHAMBER, *library({"spare": CREEP}, group="sac"), solder="House")

    assert "the library's spare, unless House names it" in messages(own, "unused-input")


def test_a_restated_alloy_stays_tested_only_with_the_tested_constants(one_part, library):
    restated = library(name="SAC305", group="sac", modulus="50 GPa")
    assert is_validated(part := one_part(BGA, CHAMBER, *restated, solder="SAC305"))
    assert "SAC305: modulus." in messages(part, "unused-input")

    changed = library(name="SAC305", group="sac", constants="motalab-2012-anand", **STATED)
    assert not is_validated(one_part(BGA, CHAMBER, *changed, solder="SAC305"))


@pytest.mark.parametrize(
    ("alloy", "reason"),
    [
        ({"group": "other"}, "load-sharing has no constants for House"),
        ({"group": "low-silver-sac"}, "needs the silver content of House"),
        ({"group": "sac", "constants": "hsieh-creep"}, "needs the modulus of House"),
    ],
)
def test_an_alloy_that_lacks_what_the_model_needs_is_unassessed(one_part, library, alloy, reason):
    assert reason in one_part(BGA, CHAMBER, *library(**alloy), solder="House").reason


@pytest.mark.parametrize(
    ("constants", "cause"),
    [
        (["hsieh-crep"], 'Did you mean "hsieh-creep"'),
        (["hsieh-creep", "motalab-2012-anand"], "names two sets of the creep law"),
    ],
)
def test_badly_named_constants_are_refused_with_their_place(
    run, carrier, library, constants, cause
):
    options = library(group="sac", constants=constants)

    result = run("predict", carrier(), *options, "--solder", "House", "--model", "load-sharing")

    assert result.code == 2
    assert all(words in result.text for words in ("library.toml", "solder.House, constants", cause))


def test_the_tested_alloys_are_those_of_the_published_tests():
    published = {test.solder for test in read_measured_lives().tests}

    assert set(get_model("load-sharing").tested_alloys) == published


def test_groups_are_named_in_data_alone(root):
    for group in SOLDER_GROUPS.values():
        assert all(BUILT_IN.find("constants", name) for name in group.get("constants", ()))
    sources = (root / "solderrel").rglob("*.py")
    reads_group = re.compile(r"(solder|alloy|entry|fitted)\w*\[.group.\]")

    assert [path.name for path in sources if reads_group.search(path.read_text("utf-8"))] == [
        "solders.py"
    ]
